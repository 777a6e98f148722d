package cuts

// The values in this file change which cuts are found, and never whether one holds.

// The least violations for which a cut earns its row.
const (
	noticeable   = 0.01 // of a vehicle or a dock: such rows are few, and cheap to price
	worthCutting = 0.05 // a subset-row cut also takes a place in every label
	worthwhile   = 0.1  // a set's or a packing's row has many entries
)

// How far the searches for cuts go.
const (
	subsetRowsPerOrder, packingsPerOrder = 4, 2     // cuts on the same few orders say much the same thing
	smallestPacking, largestPacking      = 4, 20    // three orders make a subset row, and each more slows the search
	largestBatch                         = 5        // few trips take more orders of one set
	largestSet                           = 100      // growing a set looks at every order, for each that it adds
	mostForTwoPath, twoPathSteps         = 16, 2000 // the test is a search over sequences
)
