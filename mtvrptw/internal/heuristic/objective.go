package heuristic

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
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
func (w *worker) score() float64 {
	if w.plan.hired != nil {
		return w.penalisedCost() - float64(w.plan.fixed)
	}
	return w.penalisedCost() + w.objective.gather*w.plan.scatter
}

func (w *worker) penalisedCost() float64 {
	return float64(w.plan.value.Cost) + w.inserter.tariff.of(&w.plan.strains)
}

func (w *worker) penalisedValue() instance.Value {
	return instance.Value{Left: w.plan.value.Left, Cost: model.Cost(min(w.penalisedCost(), 1<<62))}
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
	left := w.plan.left.members
	if !w.objective.pressing || len(left) == 0 {
		return
	}
	step := absenceStep
	if !w.in.RequireAll {
		// Where many must stay out, their priorities should choose which.
		step *= math.Pow(min(1, fewAbsent/float64(len(left))), 2)
	}
	w.objective.absence[pick(&w.rng, left)] += step
}

// crowded reports whether an order is left out that could have a trip of its own.
func (p *plan) crowded() bool {
	return slices.ContainsFunc(p.left.members, func(u node) bool { return p.problem.orders[u].alone })
}

// setPrices suits the objective to the progress of a cooling.
func (w *worker) setPrices(progress float64, pressing bool, gathering float64) {
	served := w.plan.served()
	if w.objective.pressing = pressing; pressing {
		w.objective.priorityPenalty, w.objective.gather = pressingFactor*max(w.problem.reach*2/3, float64(w.plan.value.Cost)/served), 0
	} else {
		w.objective.priorityPenalty = strictFactor * (w.problem.reach + float64(w.problem.dearestVehicle) + float64(w.plan.value.Cost)/served)
		w.objective.gather = help(progress) * gathering * math.Sqrt(float64(len(w.plan.busy.members))/served)
	}
}

// help fades from 1 to 0 as a cooling goes on.
func help(progress float64) float64 { return max(0, 1-progress/helpEnds) }

// served counts the orders on trips, and is at least 1.
func (p *plan) served() float64 { return float64(max(1, len(p.problem.servable)-len(p.left.members))) }

// steerTariff moves the prices toward those at which a fading share of trips and days is
// under strain.
func (w *worker) steerTariff(a *annealing, progress float64) {
	bent, prices, fair := &w.plan.strains, &w.inserter.tariff, w.problem.fair
	// The more orders, the longer the plan takes to answer a change of price.
	step := min(0.3, max(steering/w.plan.served(), sweep/a.batches))
	share := a.heat * strainedShare * help(progress)
	if (progress > lastCall || w.objective.pressing && progress > pressingEnds) && !bent.none() {
		step, share = max(step, lastStep), 0
	}
	// At half a trip or day on average, the plan keeps the rule about half of the time.
	target := func(all int) float64 { return max(0.5, share*float64(all)) }
	floor := math.Pow(floorRise, progress)
	prices.overload = bent.overload.steer(prices.overload, floor*overloadFloor*fair.overload, target(w.plan.tripCount), step)
	prices.overlap = bent.overlap.steer(prices.overlap, floor*overlapFloor*fair.overlap, target(len(w.plan.busy.members)), step)
	if !w.problem.mayOverlap {
		prices.overlap = math.Inf(1)
	}
}
