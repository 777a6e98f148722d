package survey

import (
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// The values in this file change how soon a bound is reached, and never whether it holds.

// Rows. Twice the intervals gained nothing on working days.
const (
	intervals, fewestIntervals, mostIntervalRows = 32, 2, 200 // for each vehicle type, and for all together
	ordersPerCut                                 = 4          // each row slows every later step
	negligibleDual                               = 0.01       // of a typical one: such a cut is deleted
	grossExcess, slightExcess                    = 0.1, 0.01  // of a capacity, on average: it is kept from the start, or later
	secondLimitMargin                            = 0.015      // completions know one limit, so a second makes proofs far dearer
)

// The ascent. Strides are shares of a typical dual.
const (
	columnsPerOrder, stepsPerTrim  = 20, 5    // a step costs far less than a beam; trimming sorts all columns
	rushFlaw, rushSteps            = 0.04, 5  // with greater flaws, a rush overshoots
	settlingSteps                  = 4        // each halves what is left
	polishingStride, mostPolishing = 0.04, 40 // longer strides make new flaws as fast as they mend old ones
	ripeShare                      = 0.12     // of the margin: an estimate that moves less has arrived
)

// The ways up: twice for the first estimate, and after each round of cuts.
var (
	firstWays = []master.Stretch{
		{Steps: 6, Effort: pricing.Quick, First: 0.5, Last: 0.4},
		{Steps: 12, Effort: pricing.Quick, First: 0.4, Last: 0.2},
	}
	ripeningWay = master.Stretch{Steps: 16, Effort: pricing.Thorough, First: 0.3, Last: 0.1}
)

// Rounds. Margins are shares of the orders' duals.
const (
	firstMargin, leastMargin      = 0.22, 0.001 // the first is proven at once, and the ascent is no more exact than the least
	narrower, wider               = 0.38, 1.5   // after a round, and after too many labels
	slightlyNarrower              = 0.82        // once a proof has overflowed: about halfway back to its margin
	marginPerGap, widestGap       = 0.08, 0.1   // a margin stays above that share of a gap, which counts as no wider
	tripsMargin                   = 0.02        // a trip more or less moves a bound by less than a greater margin
	mostSplits, ripeningsPerSplit = 16, 8       // each part needs a proof of its own
	triesPerPart, mostOverflows   = 6, 6        // the next round, or none, does better than more of these
	wholeShare                    = 0.25        // of the margin: what one proof for two halves may lose
	spareShare                    = 0.2         // of the margin: left for the negative trips that a proof finds
	flawShare                     = 0.5         // of the margin: with greater flaws, a proof would fail
	stall, mostStalls             = 0.01, 2     // of the gap: so many rounds in a row that gain less are the last
)

// Fleets for the heuristic.
const (
	mostFleets    = 4     // it has time for few
	clearlyBetter = 0.005 // of the duals: a smaller gain is the LP's own gap
	spareVehicle  = 0.1   // the ascent's values are no more exact
)
