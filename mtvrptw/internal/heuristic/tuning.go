package heuristic

import "time"

// The rounds of a run.
const (
	// roundFactor times the square of the number of orders is the length of a
	// round, beyond which a fresh one gains more than a slower cooling.
	roundFactor, shortestRound = 3, 2000
	// fewestRounds is how many must fit into the budget for rounds to pay. It takes more to
	// outdo a long cooling that is followed by trials of fleets.
	fewestRounds, fewestRoundsWithTrials = 4, 12
	// Full heat forgets the incumbent, and gentleHeat refines it. Each has gentleRun rounds in turn.
	gentleHeat, gentleRun = 0.35, 2
	// warmUp is the share of a long cooling that is spent on a quick one first, so
	// that a run cut short has a good plan too. It is skipped if that is too few iterations, in
	// all or for each order, to improve on the first plan.
	warmUp, leastWarmUp, leastWarmUpEffort = 0.03, 10_000, 10
	// A cooling offers its best plan after reportEvery iterations plus reportEffort for each
	// order, since the copy takes longer on a large day.
	reportEvery, reportEffort = 1024, 4
	// In a mixed fleet or on rough roads, every shakeEvery-th short cooling begins from a random plan.
	shakeEvery = 3
	// usualRate is about how many iterations a thread makes in a second. It only
	// shapes a run; the clock sets its pace. It is scheduledRate where days need timetables.
	usualRate, scheduledRate = 100_000, 50_000
)

// The choice of the fleet.
const (
	// Where vehicles have fixed costs, every hireEvery-th short cooling tries one fleet: the best
	// plan's, or one of fleetDraws close ones.
	hireEvery, fleetDraws = 2, 16
	// A fleet's share of the trials is inverse to its excess over the best cost, plus luck.
	// Each priority more that it leaves out counts as shortfallFactor times the mean cost of an order.
	luck, worstExcess, shortfallFactor = 0.005, 0.05, 1.0
	// A large day tries fleets from trialsFrom to trialsUntil of a budget of at least trialsNeed
	// iterations an order.
	trialsFrom, trialsUntil, trialsNeed = 0.35, 0.8, 500
	// Such a trial has trialEffort iterations an order, within these shares of the budget.
	trialEffort, shortestTrial, longestTrial = 200, 0.04, 0.12
	// lastHeat is that of the cooling after the trials.
	lastHeat = 0.2
	// A fleet that has served too little is given up at the progress trialEnds. From trialDoubted
	// on, it is if it leaves out more than hopelessOrders plus hopelessShare of all.
	trialEnds, trialDoubted, hopelessOrders, hopelessShare = 0.9, 0.6, 2, 0.01
	// At most mostSuggestions fleets wait, and none is tried after it has had mostSuggestedTries.
	mostSuggestions, mostSuggestedTries = 8, 6
)

// The outlines that the exact search suggests.
const (
	// Later ones come from a tighter LP, so only mostOutlines wait.
	mostOutlines = 4
	// Every ownEvery-th short cooling passes them over, so that they cannot crowd out the search's own ideas.
	ownEvery = 3
	// outlineHeat mends an outline without forgetting it.
	outlineHeat = 0.15
)

// fleetChanges are the steps from one fleet to a close one. Only the first suits a uniform fleet.
var fleetChanges = [...]struct{ fewer, more int }{{1, 0}, {1, 0}, {1, 1}, {1, 1}, {2, 1}, {1, 2}}

// One cooling.
const (
	// A cooling at full heat begins at the geometric mean of the reach and the
	// mean hop. It ends at cold times the mean hop.
	cold = 0.1
	// pressingHeat scales the temperature on an overfull day, so that priority does not freeze.
	pressingHeat = 4
	// quench is the last part of a cooling, in which the temperature falls to 0.
	quench = 0.05
	// fullEffort is the number of iterations an order from which a cooling has
	// the time to mend what full heat and strains undo.
	fullEffort = 200
	// pressingEnds is the progress from which penalties are true to the priorities.
	pressingEnds = 0.85
	// batch is the number of iterations between two readings of the clock.
	batch = 32
)

// checkpoints are the progresses at which a cooling takes stock.
var checkpoints = [...]float64{0.2, 0.8, 0.88, 0.94, 0.98}

// The score.
const (
	// strainedShare is the share of trips, and of days, that may be under strain at full heat.
	strainedShare = 0.3
	// A strain's price changes in one batch by steering over the number of orders. In a short
	// cooling it changes faster, so that the steps add up to sweep.
	steering, sweep = 1.0, 30
	// The floors are the least prices when a cooling begins, as shares of the fair ones. They
	// grow floorRise times by its end.
	overloadFloor, overlapFloor, floorRise = 0.05, 0.2, 20
	// gatherWeight scales the price of scatter when a cooling begins.
	// Among vehicles of several sizes, only every gatherEvery-th cooling has that price.
	gatherWeight, gatherEvery = 4, 4
	// helpEnds is the progress by which strains and the price of scatter have faded out.
	helpEnds = 0.8
	// lastCall is the progress from which prices soar while there is any
	// strain, since a cooling that ends so is lost. They then change by lastStep in a batch.
	lastCall, lastStep = 0.93, 0.1
	// absenceStep is the growth of one left-out order's penalty in an iteration. It is
	// less where more than fewAbsent orders are left out.
	absenceStep, fewAbsent = 0.0025, 4
	// pressingFactor times the mean cost of an order is the price of priority while pressing.
	pressingFactor = 8
	// strictFactor puts a strict penalty well above what serving any order costs.
	strictFactor = 80
)

// Ruin.
const (
	// meanRemoved is about how many orders a ruin takes out, and longestString
	// the most from one trip.
	meanRemoved, longestString = 10, 10
	// splitRate is the share of strings that spare a run of stops in their
	// middle, and splitStop the chance that such a run ends at each stop.
	splitRate, splitStop = 0.5, 0.1
	// recalled bounds the left-out orders that one iteration tries to bring in.
	recalled = 5
	// Seeds come from focusWidth orders of the tour, which move on by drift in an iteration.
	focusWidth, drift = 16, 0.25
	// The chances of the moves that may come before the strings, each drawn if the
	// ones before it were not.
	shiftRate   = 0.2
	dismissRate = 0.01
	divideRate  = 0.05
	crossRate   = 0.6
	// crossNeighbours is how many close orders a crossing considers, and
	// crossBlinkRate the share of them that it passes over.
	crossNeighbours = 20
	crossBlinkRate  = 0.3
	// refitRate is the share of iterations, in a mixed fleet, in which days may change
	// their vehicles as they shrink and grow.
	refitRate = 0.2
	// longestEscort bounds the trip that is built around an order that cannot ride alone.
	longestEscort = 6
)

// Rough roads.
const (
	// Roads are rough if roughShare of the orders have a way to or from the depot that
	// takes less than shortcut times the direct one.
	roughShare, shortcut = 0.1, 0.8
	// resequenceRate is the chance that an iteration begins by resequencing up to longestRun
	// stops, in at most sequencingSteps steps.
	resequenceRate, longestRun, sequencingSteps = 0.1, 8, 1000
	// patienceRate is the share of iterations that go on past their limit, by up to
	// patience times the reach.
	patienceRate, patience = 0.5, 20
)

// Recreate.
const (
	// blinkRate is the share of insertions that are passed over, so that the greedy
	// choice is not always the same.
	blinkRate = 0.01
	// Up to smallDay orders, carelessRate of the iterations have carelessBlinkRate instead.
	smallDay, carelessRate, carelessBlinkRate = 50, 0.3, 0.3
	// fewOrders is the size up to which scanning every trip is quicker than
	// finding the trips of an order's neighbours.
	fewOrders = 128
	// sampleSize bounds the vehicles, or the vehicle types, that are asked to take a trip.
	sampleSize = 12
	// shortlisted is the most insertions of one order that the scheduler is asked to time.
	shortlisted = 4
	// tinyDay is the most orders for which there is time to schedule each day thoroughly.
	tinyDay = 8
	// ownTripRate is how often the first order gets a trip of its own regardless.
	ownTripRate = 0.02
)

// Neighbours.
const (
	// neighbours is the length of an order's list of close orders.
	neighbours = 64
	// waitWeight and lateWeight count forced waiting and lateness against driving.
	waitWeight, lateWeight = 0.02, 0.1
	// allPairsLimit is the most nodes for which every pair is compared.
	allPairsLimit = 2100
	// districtCandidates is how many orders each one is compared with beyond that.
	districtCandidates = 500
)

// Tidying.
const (
	// tidyTrials bounds the orders of one trip's stops that are timed, and longestTidied the
	// stops of such a trip, since listing their rearrangements takes cubic time.
	tidyTrials, longestTidied = 200, 100
)

// Recombination.
const (
	// collectFrom is the progress of a cooling from which its trips are collected.
	collectFrom = 0.1
	// firstOffer is the number of trips handed over at first. It then follows
	// what the exact engine finishes in time.
	firstOffer = 1500
	// longestRecombining is the part of the search's time that one call may take.
	longestRecombining = 0.15
	// poolLimit bounds the trips kept; at that size the worse half goes.
	poolLimit = 1 << 16
	// shortestRecombining is the least time that is worth a call.
	shortestRecombining = 50 * time.Millisecond
)
