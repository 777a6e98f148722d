package pricing

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/model"
)

// Driven is the length of a vehicle type's trip on its Roads, in some Unit.
type Driven struct {
	Type  instance.TypeID
	Roads *instance.Roads
	Unit  model.Distance
}

// Of implements [Measure].
func (m Driven) Of(t Trip, _ Set) float64 {
	if t.Fleet != m.Type {
		return 0
	}
	return float64(m.Roads.Distance(t.Stops)) / float64(m.Unit)
}

// Charge implements [Measure].
func (m Driven) Charge(d *Duals, dual float64) {
	d.types[m.Type].roads = m.Roads
	d.types[m.Type].perDistance -= dual / float64(m.Unit)
}

// Spared counts a vehicle type's trips that have one of the Ends. Only a [Surveyor] makes such trips.
type Spared struct {
	Type instance.TypeID
	Ends instance.Ends
}

// Of implements [Measure].
func (m Spared) Of(t Trip, _ Set) float64 {
	if t.Fleet != m.Type {
		return 0
	}
	return indicator(m.Ends.Preloaded && t.Ends.Preloaded) + indicator(m.Ends.Open && t.Ends.Open)
}

// Charge implements [Measure].
func (m Spared) Charge(d *Duals, dual float64) {
	d.types[m.Type].preloaded += dual * indicator(m.Ends.Preloaded)
	d.types[m.Type].open += dual * indicator(m.Ends.Open)
}

// Held is like [Busy], but a preloaded trip holds its vehicle from the start of the shift, and one
// with an open end until the shift is over: the first is its vehicle's first trip, and the second its
// last. Only a [Surveyor] can price it.
type Held Busy

// Of implements [Measure].
func (m Held) Of(t Trip, _ Set) float64 {
	if t.Fleet != m.Fleet {
		return 0
	}
	from, to := m.From, m.To
	if !t.Ends.Preloaded {
		from = max(from, t.Start)
	}
	if !t.Ends.Open {
		to = min(to, t.Start+t.Duration)
	}
	return float64(max(0, to-from)) / float64(m.To-m.From)
}

// Charge implements [Measure].
func (m Held) Charge(d *Duals, dual float64) { d.types[m.Fleet].held.charge(m.From, m.To, -dual) }

// Docked is the least share of an interval during which a route holds a dock of a base,
// whenever it starts. Only a pool can price it.
//
// A start before the route's own is no better for its vehicle, but may be the only one
// with a free dock. So the column's start says nothing here.
type Docked struct {
	Network  *network.Network
	Base     int
	From, To model.Time
}

// Loading returns how long a route holds a dock of the base, and when that can begin.
func (m Docked) Loading(r *Route) (duration model.Time, starts model.Window) {
	g := m.Network
	if g.Actual.Types[r.Fleet].Roads.Base != m.Base {
		return 0, starts
	}
	duration, release := g.Types[r.Fleet].Roads.Preparation(r.Stops)
	starts = model.Window{Open: max(release, g.Types[r.Fleet].Shift.Open), Close: r.Latest}
	for _, stop := range r.Stops {
		starts.Open = max(starts.Open, g.Orders[stop].Windows[0].Open-g.Orders[stop].MaxRide-duration)
	}
	return duration, starts
}

// Of implements [Measure]. The overlap is least at one end of the starts.
func (m Docked) Of(t Trip, _ Set) float64 {
	duration, starts := m.Loading(t.Route)
	return float64(max(0, min(m.To-m.From, duration, starts.Open+duration-m.From, m.To-starts.Close))) / float64(m.To-m.From)
}

// Charge implements [Measure].
func (m Docked) Charge(d *Duals, dual float64) { d.others = append(d.others, pricedRow{m, -dual}) }
