package master

// The values in this file change the master's speed, and never what its duals prove.

// The artificial columns begin cheap, which keeps the early duals in bounds, and
// grow dearer for as long as a solution needs them.
const (
	firstPenalty  = 4 * typicalTrip
	lastPenalty   = 1e9
	penaltyFactor = 8
)

// mostIdleSolves is far more solves without a pivot than degeneracy explains.
const mostIdleSolves = 50

// The ascent.
const (
	sweeps       = 30   // over the columns in one step: the next step mends what these leave
	follow       = 0.5  // of the way to the new duals: a centre that follows fully swings with each batch of trips
	mostMomentum = 0.95 // a rush must be able to stop
	overshoot    = 1.5  // near copies of a negative trip are likely to be negative too

	// Many trips share a cut's row, so its dual should move slowly. The duals of intervals and
	// counts must together reach a fixed cost, which is that of many orders.
	usualSoftness, busySoftness, tripsSoftness, fleetSoftness = 0.25, 1, 2.5, 10
)
