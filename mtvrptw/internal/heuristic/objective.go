package heuristic

import (
	"math"
	"slices"
)

const (
	// overloadedShare is the share of trips that may be overloaded when a cooling begins.
	overloadedShare = 0.3
	// gatherWeight scales the price of scatter when a cooling begins.
	gatherWeight = 4
	// helpEnds is the progress by which overload and the price of scatter have faded out.
	helpEnds = 0.8
	// lastCall is the progress from which the toll soars while any trip is
	// overloaded, since a cooling that ends so is lost.
	lastCall = 0.93
	// absenceStep is the growth of one left-out order's penalty in an iteration.
	absenceStep = 0.0025
	// strictFactor puts a strict penalty well above what serving any order costs.
	strictFactor = 80
)

// An objective holds the prices by which the annealing's score departs from the
// plan's cost. They smooth what would otherwise be walls and cliffs, and only
// guide the search: the best plan is always chosen on its true value.
type objective struct {
	// gather is the price of the plan's scatter. A fixed cost is saved only by a
	// day's last order; this rewards the steps on the way.
	gather float64
	// unitPenalty is the price of leaving out one of priority.
	unitPenalty float64
	// pressing lets absence raise the penalty of each order that stays left out,
	// until it pushes out others that are easier to place.
	pressing bool
	absence  []float64
}

// score is what the annealing minimises, but for the penalties of the orders left out.
func (w *worker) score() float64 { return w.tolledCost() + w.gather*w.scatter }

func (w *worker) tolledCost() float64 {
	// The toll may be infinite, and so cannot be multiplied by 0.
	if w.overload.trips == 0 {
		return float64(w.Cost)
	}
	return float64(w.Cost) + w.toll*float64(w.overload.amount)
}

// penalty is what the annealing counts for leaving u out.
func (w *worker) penalty(u node) float64 {
	penalty := w.unitPenalty * float64(w.Orders[u].Priority)
	if w.pressing {
		penalty *= 1 + w.absence[u]
	}
	return penalty
}

func (w *worker) noteAbsence() {
	if w.pressing && len(w.left.members) > 0 {
		w.absence[pick(&w.rng, w.left.members)] += absenceStep
	}
}

// crowded reports whether an order is left out that could have a trip of its own.
func (p *plan) crowded() bool {
	return slices.ContainsFunc(p.left.members, func(u node) bool { return p.orders[u].alone })
}

// setPrices suits the objective to the progress of a cooling.
func (w *worker) setPrices(progress float64, pressing, lenient bool) {
	help := max(0, 1-progress/helpEnds)
	served := float64(max(1, len(w.servable)-len(w.left.members)))
	if w.pressing = pressing; pressing {
		w.unitPenalty, w.gather = max(2*w.reach, 3*float64(w.Cost)/served), 0
	} else {
		w.unitPenalty = strictFactor * (w.reach + float64(w.dearestVehicle) + float64(w.Cost)/served)
		w.gather = help * gatherWeight * math.Sqrt(float64(len(w.busy.members))/served)
	}
	if !lenient {
		w.toll = math.Inf(1)
		return
	}
	// At half a trip on average, the plan keeps every rule about half of the time.
	target := max(0.5, help*overloadedShare*float64(w.tripCount))
	// The more orders, the longer the plan takes to answer a change of the toll.
	step := min(0.3, 2/served)
	if progress > lastCall && w.overload.trips > 0 {
		step = max(step, 0.1)
	}
	w.toll *= 1 + step*min(2, float64(w.overload.trips)/target-1)
	w.toll = min(max(w.toll, w.fairToll/100), math.MaxFloat32)
}
