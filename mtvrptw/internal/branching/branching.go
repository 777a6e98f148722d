// Package branching splits a node's plans in two, so that the master's solution
// belongs to neither half.
package branching

import (
	"math"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Decision is one half of a split. It sets exactly one of Row, Limit and Restriction.
type Decision struct {
	Row         *master.Row
	Limit       *Limit
	Restriction pricing.Restriction
}

// Limit narrows the range of a variable.
type Limit struct {
	master.Variable
	master.Range
}

// Split is two decisions of which every plan keeps at least one. The first is
// the likelier to hold a good plan.
type Split [2]Decision

// Subject is what a decision can be imposed on: a master, or its ascent.
type Subject interface {
	AddRows(rows []master.Row)
	Limit(v master.Variable, r master.Range)
	Bar(allows func(*pricing.Route) bool) bool
}

// Apply imposes the decision.
func (d Decision) Apply(m Subject) {
	switch {
	case d.Row != nil:
		m.AddRows([]master.Row{*d.Row})
	case d.Limit != nil:
		m.Limit(d.Limit.Variable, d.Limit.Range)
	default:
		m.Bar(d.Restriction.Allows)
	}
}

// onCount splits on a measure that is a whole number in every plan.
func onCount(m pricing.Measure, value float64) Split {
	more, fewer := master.AtLeast(m, math.Ceil(value)), master.AtMost(m, math.Floor(value))
	more.Lasting, fewer.Lasting = true, true
	return Split{{Row: &more}, {Row: &fewer}}
}

// OnVariable splits a variable's range after the value last.
func OnVariable(s *master.Solution, v master.Variable, last int) Split {
	r := s.Ranges[v]
	return Split{{Limit: &Limit{v, master.Range{Lo: r.Lo, Hi: last}}}, {Limit: &Limit{v, master.Range{Lo: last + 1, Hi: r.Hi}}}}
}

// arc requires that the trips which serve its ends use it, or that none does.
type arc struct {
	from, to instance.Node
	used     bool
}

func onArc(from, to instance.Node) Split {
	return Split{{Restriction: arc{from, to, true}}, {Restriction: arc{from, to, false}}}
}

func (a arc) AllowsArc(from, to instance.Node) bool {
	if from == a.from && to == a.to {
		return a.used
	}
	return !a.used || (from != a.from || from == instance.Depot) && (to != a.to || to == instance.Depot)
}

func (a arc) Allows(r *pricing.Route) bool {
	for from, to := range r.Arcs {
		if !a.AllowsArc(from, to) {
			return false
		}
	}
	return true
}

// pair requires that two orders ride together, or apart (Ryan and Foster 1981).
type pair struct {
	a, b     instance.Node
	together bool
}

func (p pair) Allows(r *pricing.Route) bool {
	if p.together {
		return r.Serves(p.a) == r.Serves(p.b)
	}
	return !r.Serves(p.a) || !r.Serves(p.b)
}

// carrier requires that an order goes with one vehicle type, or with any other.
type carrier struct {
	order       instance.Node
	vehicleType instance.TypeID
	only        bool
}

func (c carrier) Order() instance.Node { return c.order }

func (c carrier) AllowsFleet(f instance.TypeID) bool { return (f == c.vehicleType) == c.only }

func (c carrier) Allows(r *pricing.Route) bool {
	return c.AllowsFleet(r.Fleet) || !r.Serves(c.order)
}

// choice requires that a route's first order goes by that route, or by any other.
// It settles what arcs leave open: the vehicle type, and the window of each order.
type choice struct {
	route *pricing.Route
	taken bool
}

func onRoute(r *pricing.Route) Split {
	return Split{{Restriction: choice{r, true}}, {Restriction: choice{r, false}}}
}

func (c choice) Allows(r *pricing.Route) bool {
	return !r.Serves(c.route.Stops[0]) || c.route.Equal(r) == c.taken
}
