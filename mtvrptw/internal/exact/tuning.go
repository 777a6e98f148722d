package exact

import (
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/mtvrptw/internal/repair"
	"github.com/tripd/tripd/pricing"
)

// The values in this file change the search's speed, and never what it may claim.

// Memory.
const (
	bytesPerPath, bytesPerLabel = 400, 400 // with the tables and spare room that come with them
	mostSearches                = 4        // more labellings at once would leave each too little memory
	pathsAtOnce                 = 100_000  // past these it is quicker to label first
	bytesPerPathAtLength        = 200      // of those listed within a gap, under half end as routes
	pathsWithinGap              = 400_000  // a larger pool prices more slowly than labels do
)

// The ascent to the root's duals. Strides are shares of a typical dual.
const (
	longTrip                      = 10           // from so many stops on, labelling may not finish
	warmColumns, ascentColumns    = 3, 10        // for each order: each column slows every step
	stepsPerTrim                  = 5            // trimming sorts all columns
	mostExactSteps, mostIdleSteps = 25, 3        // exact passes are dear, and the LP finishes the job
	leastStride, mostStride       = 0.1, 1.0     // shorter strides stall, and longer ones swing like the LP
	firstStride, longStride       = 0.2, 0.3     // only a long stride that gains little shows the top
	overshoot                     = 3            // a pass that loses so many gaps to negative trips went too far
	closeEnough, concession       = 0.003, 0.005 // shares of a bound that are not worth another exact pass
	mostPasses                    = 100          // lowering the duals need not converge
)

// The ways up: for a relaxation, whose passes are cheap; for labelling; and for
// labelling a large day.
var (
	roughWay = []master.Stretch{{Steps: 40, Effort: pricing.Quick, First: 0.5, Last: 0.3}, {Steps: 30, Effort: pricing.Thorough, First: 0.3, Last: 0.05}}
	usualWay = []master.Stretch{{Steps: 15, Effort: pricing.Quick, First: 0.5, Last: 0.3}, {Steps: 30, Effort: pricing.Thorough, First: 0.3, Last: 0.05}}
	shortWay = []master.Stretch{{Steps: 10, Effort: pricing.Quick, First: 0.5, Last: 0.3}, {Steps: 16, Effort: pricing.Thorough, First: 0.3, Last: 0.05}}
)

// The sizes of day, in orders, up to which the tree is likely to close a gap.
const (
	ManyOrders       = 150 // where only distance has a price
	FewOrders        = 60  // where time has a price too
	MostForDayProofs = 20  // a wide one, under the rules of a day
	veryFewOrders    = 12  // nearly always, under any rules
)

// treeGap is the gap below which the tree beats the survey, on a day of few orders.
const treeGap = 0.015

// Column generation.
const (
	pooledColumns, labelledColumns = 3, 8     // kept for each order: a pool's are cheap to find again
	roundsPerTrim                  = 10       // trimming more often could make the LP go round in circles
	nearShare                      = 0.1      // of the gap: the node will be cut or split whatever that brings
	labelledNearShare              = 0.2      // the same, where the last of it takes many exact passes
	usualGap                       = 0.05     // stands in for the gap while there is no good plan
	strongestPull, weakestPull     = 0.8, 0.3 // a weaker pull toward the best duals only wastes a pass
	pullRecovery                   = 0.1      // a pull that just failed should return slowly
	mostUnproven                   = 20       // only an exact pass raises a bound, or finds new arcs
)

// Cuts. Each row slows every later solve, so a round adds only the most violated.
const (
	timesPerRound, setsPerRound          = 10, 10
	subsetRowsPerRound, packingsPerRound = 30, 25
	firstIntervals, fewestIntervals      = 20, 2 // the rest are added where they are needed
	finestGrid                           = 1280  // a finer uniform grid costs more than branching
	farFromWhole                         = 0.1   // making the number of trips whole then beats cutting
)

// tailing asks the last so many rounds of cuts to close a share of the gap.
type tailing struct {
	rounds int
	share  float64
}

// A cut at the root serves the whole tree, and a labelled node is dear to split.
var rootTailing, labelledTailing, poolTailing = tailing{3, 0.02}, tailing{2, 0.04}, tailing{1, 0.05}

// Branching, probing and repair.
const (
	strongCandidates, strongPivots     = 12, 60            // enough to rank splits, at a fraction of a labelled node's cost
	leastGain                          = 1e-3              // keeps a product of gains from vanishing
	plungeShare                        = 0.5               // deeper into the gap, a better plan would likely close the node
	sweptPlungeShare                   = 0.05              // such a tree seldom ends, so what counts is its least bound
	probeShare                         = 0.25              // of the gap: the best plans mostly use routes within it
	probePaths, probeWork              = 40_000, 1_000_000 // about a second
	wholeness                          = 3                 // in a rounding, a trip that loses half of its orders counts for an eighth
	largePool                          = 200_000           // a smaller pool's own tree soon finds its best plan
	pooledProbeRoutes, pooledProbeWork = 2000, 5_000_000   // so large a tree is worth some seconds

	repairSteps    repair.Steps = 30_000  // doubled each time a repair gives up
	mostDoublings               = 6       // branching is better than a still longer repair
	conflictSteps  repair.Steps = 2000    // shrinking a failed repair takes many tries
	timetableWork               = 300_000 // enough for days of a few trips; larger ones are out of reach anyway
	mostExclusions              = 20      // trimmed rows could come back for ever, while branching ends
)
