// Package master is the linear programme of the method: its columns are trips,
// each order is covered once, and in each interval of time the trips of a vehicle type
// hold no more vehicles than it has.
package master

import (
	"math"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/text/decimal"
	"github.com/tripd/tripd/model"
)

// Objective is the quantity that a search minimises. The two levels of the
// problem's objective are solved one after the other: a single penalty large
// enough to rank them would swamp the LP's tolerances.
type Objective int

// The objectives.
const (
	LeastCost Objective = iota
	LeastLeft
)

// Score is a value of an [Objective]: a cost, or a priority left out.
type Score int64

// Goal is an objective over the plans that leave out at most some priority.
type Goal struct {
	Network   *network.Network
	Objective Objective
	// MostLeft caps the priority left out, that of unservable orders included.
	MostLeft model.Priority
	// Worst is a score that no plan exceeds. Every score is a multiple of Step.
	Worst, Step Score

	// scale is one unit of score in the LP, chosen to put a trip near typicalTrip.
	scale     float64
	mostTrips float64
}

const typicalTrip = 100

// NewGoal describes a search of the network.
func NewGoal(g *network.Network, objective Objective, mostLeft model.Priority) *Goal {
	goal := &Goal{Network: g, Objective: objective, MostLeft: mostLeft}
	for f := range g.Types {
		goal.mostTrips += float64(len(g.Types[f].Members)) * float64(g.Types[f].MaxTrips)
	}
	goal.mostTrips = min(goal.mostTrips, float64(g.Nodes()-1))
	var typical float64
	if objective == LeastCost {
		typical = goal.measureCosts()
	} else {
		typical = goal.measurePriorities()
	}
	goal.Step, goal.scale = max(goal.Step, 1), typicalTrip/max(typical, 1)
	return goal
}

// Unservable sums the priority of the orders that no trip can serve.
func Unservable(g *network.Network) model.Priority {
	var sum model.Priority
	for order := instance.Node(1); order < g.Nodes(); order++ {
		if !g.Servable(order) {
			sum += g.Orders[order].Priority
		}
	}
	return sum
}

// measureCosts sets Worst and Step, and returns the cost of a typical trip. No
// plan costs more than if every vehicle worked its whole shift, and every order
// were as late as it may be, reached by its longest arc and followed by a return to the
// farthest base. Both hold for the actual instance, whose plans the claims are about.
func (g *Goal) measureCosts() float64 {
	n := g.Network
	var longest, direct, grain model.Distance
	for to := instance.Node(1); to < n.Nodes(); to++ {
		var reach, home model.Distance
		for _, from := range n.Previous[to] {
			distance := n.Leg(from, to).Distance
			reach, grain = max(reach, distance), decimal.GCD(grain, distance)
		}
		for _, class := range n.Classes {
			roads := n.Actual.Types[class[0]].Roads
			if out := roads.Leg(instance.Depot, to).Distance; n.Has(instance.Depot, to) {
				reach, grain = max(reach, out), decimal.GCD(grain, out)
			}
			back := roads.Leg(to, instance.Depot).Distance
			home, grain = max(home, back), decimal.GCD(grain, back)
		}
		longest += reach + home
		direct += n.Leg(instance.Depot, to).Distance + n.Leg(to, instance.Depot).Distance
	}
	var step, shifts, driving, late model.Cost
	for node := range n.Actual.Orders {
		if o := &n.Actual.Orders[node]; o.MaxLate > 0 {
			late, step = late+o.LateCost*model.Cost(o.MaxLate), decimal.GCD(step, o.LateCost)
		}
	}
	typical, running, orders := 0.0, 0.0, float64(max(g.Network.Nodes()-1, 1))
	for f := range g.Network.Types {
		vehicleType := &g.Network.Types[f]
		shift := vehicleType.FixedCost + vehicleType.TimeCost*model.Cost(vehicleType.Shift.Close-vehicleType.Shift.Open)
		if vehicleType.Begun {
			shift += vehicleType.IdleCost * model.Cost(vehicleType.Shift.Open-vehicleType.IdleSince)
		}
		shifts += shift * model.Cost(len(vehicleType.Members))
		most := vehicleType.DistanceCost * model.Cost(longest)
		step = decimal.GCD(decimal.GCD(step, vehicleType.DistanceCost*model.Cost(grain)), decimal.GCD(vehicleType.FixedCost, decimal.GCD(vehicleType.TimeCost, vehicleType.IdleCost)))
		for _, surcharge := range vehicleType.Surcharge {
			most, step = most+surcharge, decimal.GCD(step, surcharge)
		}
		driving = max(driving, most)
		const tripsADay = 5
		drive := float64(vehicleType.DistanceCost) * float64(direct) / orders
		typical, running = max(typical, drive+float64(shift)/tripsADay), max(running, drive+float64(shift-vehicleType.FixedCost)/tripsADay)
	}
	g.Worst, g.Step = Score(shifts+driving+late), Score(step)
	typical = max(typical, float64(g.Worst)/orders/typicalTrip)
	// Beside a huge fixed cost, the trips' own costs must stay well above the LP's
	// tolerances, and the dearest plan below the artificial columns' last penalty.
	const dwarfs, widestSpread = 100, 1e6
	if running > 0 {
		typical = min(typical, max(dwarfs*running, float64(g.Worst)/widestSpread))
	}
	return typical
}

func (g *Goal) measurePriorities() float64 {
	var highest model.Priority
	for order := range g.Network.Orders {
		priority := g.Network.Orders[order].Priority
		highest, g.Step = max(highest, priority), decimal.GCD(g.Step, Score(priority))
	}
	g.Worst = Score(g.MostLeft)
	// The least difference must stay well above the LP's tolerances.
	const widestSpread = 1e6
	return min(float64(highest), widestSpread*float64(g.Step))
}

// Score returns a solution's score, and whether the goal admits the solution.
func (g *Goal) Score(v instance.Value) (Score, bool) {
	if g.Objective == LeastLeft {
		return Score(v.Left), v.Left <= g.MostLeft
	}
	return Score(v.Cost), v.Left <= g.MostLeft
}

// weight is what one step of cost counts in the LP.
func (g *Goal) weight() float64 {
	if g.Objective == LeastLeft {
		return 0
	}
	return g.scale
}

// roundoff bounds the error of the floating-point sums behind a bound, and of turning it
// into a score. Each sum has a few terms for each order, and each term errs by 1e-16.
func (g *Goal) roundoff(bound float64) float64 {
	const perOrder = 1e-14
	return perOrder * float64(g.Network.Nodes()) * (math.Abs(bound) + typicalTrip)
}

// resolution is the least saving that the search looks for, in units of money. It
// matters only where a price times a distance has more decimals than that.
const resolution = 1e-6

// Proves returns the least score that a plan can have, given a bound from the LP.
func (g *Goal) Proves(bound float64) Score {
	score := (bound - g.roundoff(bound)) / g.scale
	score = max(0, min(score, float64(g.Worst+g.Step)))
	return Score(math.Ceil(score/float64(g.Step))) * g.Step
}

// Cutoff returns the LP bound above which nothing scores better than best.
func (g *Goal) Cutoff(best Score) float64 {
	saving := float64(g.Step)
	if g.Objective == LeastCost && best <= g.Worst {
		// No bound can tell costs apart that differ by less than its own error.
		saving = max(saving, resolution*float64(g.Network.CostScale), 2*g.roundoff(float64(best)))
	}
	cutoff := (float64(best) - saving) * g.scale
	return cutoff + g.roundoff(cutoff)
}
