package pricing

import (
	"math/bits"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Measure is what one row of the master counts of a trip. Each measure also
// knows how its dual enters pricing, so the two cannot drift apart.
type Measure interface {
	// Of is the trip's coefficient in the row. The set holds the trip's stops.
	Of(t Trip, stops Set) float64
	// Charge makes every trip's reduced cost lower by dual times its coefficient.
	Charge(d *Duals, dual float64)
}

// Set is a set of nodes.
type Set []uint64

// NewSet returns the set of the members, with room for all of so many nodes.
func NewSet(nodes instance.Node, members ...instance.Node) Set {
	s := make(Set, (nodes+63)/64)
	s.Add(members...)
	return s
}

// Add puts nodes in the set.
func (s Set) Add(nodes ...instance.Node) {
	for _, node := range nodes {
		s[node>>6] |= 1 << (node & 63)
	}
}

// Has reports whether the node is in the set.
func (s Set) Has(node instance.Node) bool { return s[node>>6]>>(node&63)&1 != 0 }

func (s Set) meets(other Set) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

// EveryType makes [Trips] count the trips of all vehicle types together.
const EveryType instance.TypeID = -1

// Trips counts the trips of a vehicle type.
type Trips struct{ Fleet instance.TypeID }

// Of implements [Measure].
func (m Trips) Of(t Trip, _ Set) float64 {
	return indicator(m.Fleet == EveryType || m.Fleet == t.Fleet)
}

// Charge implements [Measure].
func (m Trips) Charge(d *Duals, dual float64) {
	for f := range d.types {
		if m.Fleet == EveryType || m.Fleet == instance.TypeID(f) {
			d.types[f].trip += dual
		}
	}
}

// Busy is the share of the interval from From to To during which a trip holds a
// vehicle of the type.
type Busy struct {
	Fleet    instance.TypeID
	From, To model.Time
}

// Of implements [Measure].
func (m Busy) Of(t Trip, _ Set) float64 {
	if t.Fleet != m.Fleet {
		return 0
	}
	return float64(max(0, min(m.To, t.Start+t.Duration)-max(m.From, t.Start))) / float64(m.To-m.From)
}

// Charge implements [Measure].
func (m Busy) Charge(d *Duals, dual float64) { d.types[m.Fleet].clock.charge(m.From, m.To, -dual) }

// Compulsory is the least that [Busy] can be, over every start of the route.
// For a single tick it is 1 if the route is certainly out then.
type Compulsory Busy

// Of implements [Measure]. The overlap rises and then falls as the start moves,
// so it is least at one end of the window.
func (m Compulsory) Of(t Trip, _ Set) float64 {
	return min(Busy(m).Of(Trip{t.Route, t.Earliest}, nil), Busy(m).Of(Trip{t.Route, t.Latest}, nil))
}

// Charge implements [Measure].
func (m Compulsory) Charge(d *Duals, dual float64) { d.others = append(d.others, pricedRow{m, -dual}) }

// SubsetRow is a subset-row cut. It counts a trip once for each two visits that it pays to three orders.
type SubsetRow struct {
	Orders [3]instance.Node
	// Memory, if set, holds Orders and more. A visit is forgotten when the trip
	// leaves it, which keeps labels comparable.
	Memory Set
}

// Of implements [Measure].
func (m *SubsetRow) Of(t Trip, stops Set) float64 {
	if !stops.Has(m.Orders[0]) && !stops.Has(m.Orders[1]) && !stops.Has(m.Orders[2]) {
		return 0
	}
	return m.pairs(t.Stops)
}

func (m *SubsetRow) pairs(stops []instance.Node) float64 {
	pairs, odd := 0.0, false
	for _, stop := range stops {
		switch {
		case stop == m.Orders[0] || stop == m.Orders[1] || stop == m.Orders[2]:
			pairs, odd = pairs+indicator(odd), !odd
		case odd && m.Memory != nil:
			odd = m.Memory.Has(stop)
		}
	}
	return pairs
}

// Charge implements [Measure].
func (m *SubsetRow) Charge(d *Duals, dual float64) {
	d.subsetRows = append(d.subsetRows, pricedSubsetRow{m, -dual})
}

// Packing counts the whole batches of so many that a trip takes from a set of
// orders. Only a pool can price it.
type Packing struct {
	Orders Set
	Batch  int
}

// Of implements [Measure].
func (m *Packing) Of(_ Trip, stops Set) float64 {
	taken := 0
	for i, word := range m.Orders {
		taken += bits.OnesCount64(word & stops[i])
	}
	if taken < m.Batch {
		return 0
	}
	return float64(taken / m.Batch)
}

// Charge implements [Measure].
func (m *Packing) Charge(d *Duals, dual float64) {
	d.packings = append(d.packings, pricedSet{orders: m.Orders, penalty: -dual, batch: m.Batch})
}

// Entries counts how often a trip enters a set of orders.
type Entries struct{ Orders Set }

// Of implements [Measure].
func (m *Entries) Of(t Trip, stops Set) float64 {
	if stops != nil && !m.Orders.meets(stops) {
		return 0
	}
	entries, inside := 0.0, false
	for _, stop := range t.Stops {
		entries += indicator(!inside && m.Orders.Has(stop))
		inside = m.Orders.Has(stop)
	}
	return entries
}

// Charge implements [Measure].
func (m *Entries) Charge(d *Duals, dual float64) {
	d.entries = append(d.entries, pricedSet{orders: m.Orders, penalty: -dual})
}

// Touches counts the trips that serve any of a set of orders. Only a pool can price it.
type Touches struct{ Orders Set }

// Of implements [Measure].
func (m *Touches) Of(_ Trip, stops Set) float64 { return indicator(m.Orders.meets(stops)) }

// Charge implements [Measure].
func (m *Touches) Charge(d *Duals, dual float64) {
	d.touches = append(d.touches, pricedSet{orders: m.Orders, penalty: -dual})
}

// Clash counts the routes of a vehicle type that play any of some parts. Only a pool can price it.
type Clash struct {
	Fleet instance.TypeID
	Parts []Part
}

// Part is played by each route that serves Order and is no easier to schedule than Timing.
type Part struct {
	Order instance.Node
	segment.Timing
}

// Of implements [Measure].
func (m *Clash) Of(t Trip, _ Set) float64 {
	if t.Fleet == m.Fleet {
		for _, part := range m.Parts {
			if part.Dominates(t.Timing) && t.Serves(part.Order) {
				return 1
			}
		}
	}
	return 0
}

// Charge implements [Measure].
func (m *Clash) Charge(d *Duals, dual float64) { d.others = append(d.others, pricedRow{m, -dual}) }

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
