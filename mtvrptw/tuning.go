package mtvrptw

import "time"

// How [Auto] shares its time between the heuristic and the exact search. None of these
// bears on what is claimed.
const (
	// openingIterations give a plan at once, and a cost to prune against.
	openingIterations = 10_000
	// After a burst, the heuristic rests for this many times its length: briefly while
	// plans still improve or a proof is far off, and long otherwise.
	shortRest, longRest = 1, 4
	// smallDaySettled is when the heuristic has found what it can on a small working day, whose
	// gap says more of the bound than of the plan.
	smallDaySettled = 10 * time.Second

	// nearGap is the gap from which a proof is in sight.
	nearGap = 0.01
	// fairGap tells a dispatcher enough, so that on a large day a better plan is worth more than a smaller gap.
	fairGap = 0.025
	// roughGap is so wide that it is the first bound's, and the next is worth waiting for.
	roughGap = 0.15
	// The exact search is judged once these shares of the time are spent: early where a
	// proof is unlikely and the bound is more than rough.
	shortPatience, usualPatience = 0.2, 0.5
	// judgements is how often that is done within the time limit.
	judgements = 20
)
