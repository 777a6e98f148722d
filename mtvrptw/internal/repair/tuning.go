package repair

// The values in this file change the speed of a repair, and never its verdict's truth.
const (
	greedyTries           = 5           // after these the exact search is quicker
	firstTurn, turnGrowth = 500, 4      // steps: most repairs end in the first turn, and the last turn outweighs the rest
	movesPerStep          = 10          // a step of the search takes about as long as so many moves
	cooling, firstHeat    = 20_000, 0.1 // moves, and a share of a typical trip's duration: short coolings start afresh often
	movesPerWork          = 10          // about a microsecond
	stepsPerCheck         = 256         // between looks at the context
	mostRemembered        = 2_000_000   // keeps a long search's memory to some tens of megabytes
)
