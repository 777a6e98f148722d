package heuristic

import (
	"math"
	"slices"
)

// An objective holds the prices by which the annealing's score departs from the
// plan's cost. They smooth what would otherwise be walls and cliffs, and only
// guide the search: the best plan is always chosen on its true value.
type objective struct {
	// gather is the price of the plan's scatter. A fixed cost is saved only by a
	// day's last order; this rewards the steps on the way.
	gather float64
	// priorityPenalty is the price of leaving out one of priority.
	priorityPenalty float64
	// pressing lets absence raise the penalty of each order that stays left out,
	// until it pushes out others that are easier to insert.
	pressing bool
	absence  []float64
}

// score is what the annealing minimises, but for the penalties of the orders left out.
func (w *worker) score() float64 { return w.penalisedCost() + w.objective.gather*w.plan.scatter }

func (w *worker) penalisedCost() float64 {
	// The penalty may be infinite, and so cannot be multiplied by 0.
	if w.plan.overload.trips == 0 {
		return float64(w.plan.value.Cost)
	}
	return float64(w.plan.value.Cost) + w.inserter.loadPenalty*float64(w.plan.overload.amount)
}

// penalty is what the annealing counts for leaving u out.
func (w *worker) penalty(u node) float64 {
	penalty := w.objective.priorityPenalty * float64(w.in.Orders[u].Priority)
	if w.objective.pressing {
		penalty *= 1 + w.objective.absence[u]
	}
	return penalty
}

func (w *worker) noteAbsence() {
	if w.objective.pressing && len(w.plan.left.members) > 0 {
		w.objective.absence[pick(&w.rng, w.plan.left.members)] += absenceStep
	}
}

// crowded reports whether an order is left out that could have a trip of its own.
func (p *plan) crowded() bool {
	return slices.ContainsFunc(p.left.members, func(u node) bool { return p.problem.orders[u].alone })
}

// setPrices suits the objective to the progress of a cooling.
func (w *worker) setPrices(progress float64, pressing, lenient bool, gathering float64) {
	help := max(0, 1-progress/helpEnds)
	served := float64(max(1, len(w.problem.servable)-len(w.plan.left.members)))
	if w.objective.pressing = pressing; pressing {
		w.objective.priorityPenalty, w.objective.gather = max(2*w.problem.reach, 3*float64(w.plan.value.Cost)/served), 0
	} else {
		w.objective.priorityPenalty = strictFactor * (w.problem.reach + float64(w.problem.dearestVehicle) + float64(w.plan.value.Cost)/served)
		w.objective.gather = help * gathering * math.Sqrt(float64(len(w.plan.busy.members))/served)
	}
	if !lenient {
		w.inserter.loadPenalty = math.Inf(1)
		return
	}
	// At half a trip on average, the plan keeps every rule about half of the time.
	target := max(0.5, help*overloadedShare*float64(w.plan.tripCount))
	// The more orders, the longer the plan takes to answer a change of the overload penalty.
	step := min(0.3, 2/served)
	if progress > lastCall && w.plan.overload.trips > 0 {
		step = max(step, 0.1)
	}
	w.inserter.loadPenalty *= 1 + step*min(2, float64(w.plan.overload.trips)/target-1)
	w.inserter.loadPenalty = min(max(w.inserter.loadPenalty, w.problem.fairLoadPenalty/100), math.MaxFloat32)
}
