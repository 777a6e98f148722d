package pricing

import "math"

// The values in this file change the speed of pricing, and never what it may claim.

// breadths go by effort. Most negative trips use only a node's best arcs.
var breadths = [...]breadth{
	Quick:    {arcs: 8, room: 1},
	Thorough: {arcs: 20, room: 3},
	Exact:    {arcs: math.MaxInt, room: math.MaxInt, strict: true},
}

// sifting is the breadth of a thorough pass under duals that favour some arcs.
var sifting = breadth{arcs: 3, favoured: true, room: 20, strict: true}

// Labelling.
const (
	bucketsPerNode                  = 32      // more would leave most of them empty
	firstNeighbours, mostNeighbours = 8, 18   // each may double a node's labels; a memory has 32 bits
	vicinitySize, waitingCounts     = 60, 0.2 // a heuristic pass keeps to the nearest orders, where a wait counts less than a drive
	preferTime                      = 0.5     // as an axis, since windows also order paths
	middleStep, middleMargin        = 25, 100 // in thousandths of the axis: small, since the duals move too
	imbalance                       = 1.25    // between the directions: less is noise
	mostOverloads, overloadWeight   = 30, 3   // a wasted pass without loads costs what about three save
	tripsPerOrder, fewestOffered    = 2, 100  // more trips through one order are near copies
	scaleSteps, quickWalkArcs       = 160, 6  // the q-routes' time grows with both
)

// The beams of a sweep, by effort: the most paths of one node and bucket, the most arcs from one
// order, and the slices of departures that a surveyor tries at a time.
var (
	beamWidth  = [...]int{Quick: 2, Thorough: 5, Exact: 6}
	beamArcs   = [...]int{Quick: 15, Thorough: 36, Exact: math.MaxInt}
	beamSlices = [...]int{Quick: 4, Thorough: 2}
)

// Sweeps.
const (
	sweepBuckets, mostSweepBuckets              = 24, 400 // about a bucket for each half of a lag
	slicesPerDay                                = 7       // narrower slices found no better trips
	loadPrices                                  = 4       // from nothing to most of what a load earns
	sweptPerOrder                               = 3       // trips offered: a beam costs more than they do in the master
	beamsPerProof                               = 2       // a beam that finds nothing is followed by an exact sweep anyway
	lineTries                                   = 8       // a path that these do not dominate is seldom dominated by the rest of its line
	lateSteps                                   = 4       // lateness is charged at a path's earliest, which errs by at most one such step
	firstSurveyNeighbours, mostSurveyNeighbours = 6, 12   // more raise the estimate by less than they slow its proof
	worthRemembering                            = 0.02    // the cycle of a route of less value is noise
)

// details holds the levels of completions. Each takes about four times as long as the one before.
var details = [...]detail{{25, 3, 25, 4}, {50, 6, 50, 10}, {100, 12, 50, 24}, {200, 24, 100, 48}}

// Completions.
const (
	surveyLevel, fewForTables                = 3, 60       // coarser tables leave too many paths on a day of more orders
	pathsPerTable, tablesPerPath             = 2, 6        // in work: beyond these, the next level up or down is quicker
	looseRatio, certainRatio                 = 1.3, 2      // a family whose bounds are so much lower drops few paths that the other keeps
	judgedLevel                              = 2           // coarser tables say little of their family
	cellsPerLabel, meanWalks, mostKeptTables = 4, 5, 8     // the tables then take about the labels' memory
	mostGridCells, mostTableWork             = 20_000, 4e9 // a few seconds
	mostSlices                               = 200         // of a shift: rides so short leave few paths anyway
	fewestPerDistrict                        = 6           // smaller districts save no tests
)

// The work of a sweep's steps, each roughly in nanoseconds.
const (
	scanWork, lookUpWork, walkWork, offerWork, cellWork, settleWork = 2, 12, 25, 40, 50, 400

	freeWork                            = 5_000_000 // less is not worth any table
	sweepWorkPerCheck, sweepWorkPerWork = 200_000, 1000
)

// Reduced-cost fixing.
const (
	worthFixing                         = 0.8        // a share of the last gap: a wider one would end as that did
	pricingPerFixing, fixingAdvance     = 4, 100_000 // labels: fixing must not starve pricing
	freeFixingLabels, fixingLabelsRatio = 20_000, 12 // a gap that takes more labels would drop few arcs
	overestimate                        = 2          // a sample of paths misses the rivals that would thin them out
	widestListed, alwaysListed          = 0.03, 25   // of the duals: past so many orders, sweeps cannot list a wider gap
	sampleHalvings                      = 5          // a still narrower gap holds little but the LP's routes
)

// Threads and counted work.
const (
	labelsPerThread, routesPerThread              = 5000, 20_000  // fewer do not pay for a goroutine
	stepsPerWork, walkStepsPerWork, routesPerWork = 100, 1000, 30 // each about a microsecond
	checkEvery                                    = 20_000        // steps between looks at the context
)
