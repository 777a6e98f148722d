package master

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/pricing"
)

// Programme is a node's rows and variables, apart from any way to solve them. It knows
// each column's entries, and what duals prove.
type Programme struct {
	goal *Goal
	state

	stops  pricing.Set
	visits []float64
}

func newProgramme(goal *Goal, s state) Programme {
	return Programme{goal: goal, state: s, stops: pricing.NewSet(goal.Network.Nodes()), visits: make([]float64, goal.Network.Nodes())}
}

// Rows returns the rows, which the caller must not change.
func (p *Programme) Rows() []*Row { return p.rows }

// eachEntry gives a column's coefficients in the rows from first on, which is 0
// or past the cap's row.
func (p *Programme) eachEntry(c *column, first int, put func(row int, value float64)) {
	switch c.kind {
	case tripColumn, barredColumn:
		clear(p.stops)
		p.stops.Add(c.Stops...)
		if first == 0 {
			p.eachVisit(c.Stops, put)
		}
		for i := max(first, p.goal.capRow()+1); i < len(p.rows); i++ {
			if value := p.rows[i].Of(c.Trip, p.stops); value != 0 {
				put(i, value)
			}
		}
	case variableColumn:
		for i := first; i < len(p.rows); i++ {
			put(i, p.goal.coefficient(Variable(c.variable), i, p.rows[i]))
		}
	case artificialColumn:
		if i := slices.Index(p.rows[first:], c.mends); i >= 0 {
			put(first+i, math.Copysign(1, c.mends.Lo))
		}
	}
}

// eachVisit gives a route's entries in the covering rows: how often it visits each order.
func (p *Programme) eachVisit(stops []instance.Node, put func(row int, value float64)) {
	for _, stop := range stops {
		p.visits[stop]++
	}
	for _, stop := range stops {
		put(int(stop)-1, p.visits[stop])
		p.visits[stop] = 0
	}
}

// withRightSigns returns a copy in which a row with no limit on one side has no
// dual on that side either, however small.
func (p *Programme) withRightSigns(raw []float64) Duals {
	const noise = 1e-10
	duals := make(Duals, len(p.rows))
	for i, row := range p.rows {
		dual := raw[i]
		if dual > noise && !math.IsInf(row.Lo, 0) || dual < -noise && !math.IsInf(row.Hi, 0) {
			duals[i] = dual
		}
	}
	return duals
}

// ForPricing arranges the duals for a pricer.
func (p *Programme) ForPricing(duals Duals) *pricing.Duals {
	d := pricing.NewDuals(p.goal.Network.Instance, p.goal.weight())
	copy(d.Orders[1:], duals)
	for i := p.goal.capRow() + 1; i < len(duals); i++ {
		if duals[i] != 0 {
			p.rows[i].Charge(d, duals[i])
		}
	}
	for f := range instance.TypeID(len(p.goal.Network.Types)) {
		if p.ranges[p.goal.Used(f)].Hi == 0 {
			d.Exclude(f)
		}
	}
	d.Seal()
	return d
}

// Bound is the Lagrangian bound of the duals, given the least reduced cost of
// any trip under them. With every row moved into the objective, a plan scores at
// least the rows' limits at their duals, plus the least that each variable can
// add, plus that reduced cost for each of its trips. This holds whatever the LP
// solver's accuracy, and whether or not column generation has ended.
func (p *Programme) Bound(duals Duals, offer pricing.Offer) float64 {
	bound := p.leastSum(duals, offer.Least)
	if offer.Sum < 0 {
		bound = max(bound, offer.Sum)
	}
	reduced, magnitude := make([]float64, len(p.ranges)), 0.0
	for i, dual := range duals {
		magnitude += math.Abs(dual)
		switch row := p.rows[i]; {
		case dual > 0:
			bound += dual * row.Lo
		case dual < 0:
			bound += dual * row.Hi
		default:
			continue
		}
		p.goal.eachVariable(i, p.rows[i], func(v Variable, value float64) { reduced[v] -= dual * value })
	}
	for v, r := range p.ranges {
		cost := reduced[v] + p.goal.costOf(Variable(v))
		bound += min(cost*float64(r.Lo), cost*float64(r.Hi))
	}
	// Huge duals cancel, and leave an error in proportion to themselves.
	const cancellation = 1e-14
	return bound - cancellation*magnitude
}

// leastSum bounds the reduced costs of a plan's trips together, plus what the plan's number of
// trips adds to the rows' limits at their duals.
//
// A row that allows at most k trips leaves k times the least. A row that asks for k or more, at a
// dual of μ, adds μ for each trip past the kth, and that pays for as much of those trips' reduced costs.
func (p *Programme) leastSum(duals Duals, least float64) float64 {
	sum := least * p.goal.mostTrips
	for i := p.goal.capRow() + 1; i < len(duals) && least < 0; i++ {
		if row := p.rows[i]; row.Measure == (pricing.Trips{Fleet: pricing.EveryType}) && row.PerVehicle == 0 {
			most := min(row.Hi, p.goal.mostTrips)
			if fewest := min(max(row.Lo, 0), most); duals[i] > 0 {
				sum = max(sum, least*fewest+min(0, least+duals[i])*(most-fewest))
			} else {
				sum = max(sum, least*most)
			}
		}
	}
	return sum
}

// ReducedCost returns a trip's reduced cost under the duals.
func (p *Programme) ReducedCost(duals Duals, trip pricing.Trip) float64 {
	cost := p.goal.weight() * float64(trip.Cost)
	p.eachEntry(&column{Trip: trip}, 0, func(i int, value float64) { cost -= duals[i] * value })
	return cost
}
