package pricing

import "math"

// The values in this file change the speed of pricing, and never what it may claim.

// bucketRoom is the most labels that each effort keeps in one bucket.
var bucketRoom = [...]int{Quick: 1, Thorough: 3, Exact: math.MaxInt}

// Labelling.
const (
	bucketsPerNode                  = 32      // more would leave most of them empty
	firstNeighbours, mostNeighbours = 8, 24   // each may double a node's labels; a memory has 32 bits
	quickArcs, thoroughArcs         = 8, 20   // most negative trips use only a node's best arcs
	vicinitySize, waitingCounts     = 60, 0.2 // those are among the nearest, where a wait counts less than a drive
	preferTime                      = 0.5     // as an axis, since windows also order paths
	middleStep, middleMargin        = 25, 100 // in thousandths of the axis: small, since the duals move too
	imbalance                       = 1.25    // between the directions: less is noise
	mostOverloads, overloadWeight   = 30, 3   // a wasted pass without loads costs what about three save
	tripsPerOrder, fewestOffered    = 2, 100  // more trips through one order are near copies
	scaleSteps, quickWalkArcs       = 160, 6  // the q-routes' time grows with both
)

// Reduced-cost fixing.
const (
	worthFixing, worthRetrying          = 0.8, 0.7   // shares of the last gap: a wider one would end as that did
	pricingPerFixing, fixingAdvance     = 4, 100_000 // labels: fixing must not starve pricing
	freeFixingLabels, fixingLabelsRatio = 20_000, 12 // a gap that takes more labels would drop few arcs
	pathsPerLabel                       = 4          // labels merge paths over different orders
	sampleHalvings                      = 5          // a still narrower gap holds little but the LP's routes
)

// Threads and counted work.
const (
	labelsPerThread, routesPerThread              = 5000, 20_000  // fewer do not pay for a goroutine
	stepsPerWork, walkStepsPerWork, routesPerWork = 100, 1000, 30 // each about a microsecond
	checkEvery                                    = 20_000        // steps between looks at the context
)
