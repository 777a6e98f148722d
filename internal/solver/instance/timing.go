package instance

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// Timing is the least Duration of some stretch of work, and the starts from
// Earliest to Latest that achieve it. No other start is ever better: a later
// one misses a window, and an earlier one ends no sooner and only waits longer.
//
// For a path it runs from the departure to the start of the last service; for a
// whole trip, from the start of loading to the return.
type Timing struct {
	Duration, Earliest, Latest model.Time
}

// Then extends a path by gap, the last service and the next leg, to a service
// that starts within w. The result's departures are a subset of t's, so every
// earlier stop keeps the least ride time that it had.
func (t Timing) Then(gap model.Time, w model.Window) (Timing, bool) {
	arrival := t.Duration + gap
	if t.Earliest+arrival > w.Close {
		return t, false
	}
	wait := max(0, w.Open-arrival-t.Latest)
	return Timing{
		Duration: arrival + wait,
		Earliest: max(w.Open-arrival, t.Earliest) - wait,
		Latest:   min(w.Close-arrival, t.Latest),
	}, true
}

// Within keeps the starts at which the whole stretch lies inside w.
func (t Timing) Within(w model.Window) (Timing, bool) {
	t.Earliest, t.Latest = max(t.Earliest, w.Open), min(t.Latest, w.Close-t.Duration)
	return t, t.Earliest <= t.Latest
}

// Dominates reports whether t can stand in for u: for each start s of u, t can
// start at max(s, t.Earliest), which is no sooner, and yet end no later.
func (t Timing) Dominates(u Timing) bool {
	return t.Duration <= u.Duration && t.Earliest+t.Duration <= u.Earliest+u.Duration && t.Latest >= u.Latest
}

// Preparation returns how long the stops take to load, with the depot's setup,
// and the earliest time at which that can begin.
func (in *Instance) Preparation(stops []Node) (loading, release model.Time) {
	loading, release = in.Setup, in.Hours.Open
	for _, stop := range stops {
		loading += in.Orders[stop].Loading
		release = max(release, in.Orders[stop].Release)
	}
	return loading, release
}

// Distance is the length of the trip through the stops.
func (in *Instance) Distance(stops []Node) model.Distance {
	var total model.Distance
	at := Depot
	for _, stop := range stops {
		total += in.Leg(at, stop).Distance
		at = stop
	}
	return total + in.Leg(at, Depot).Distance
}

// Timings returns the non-dominated ways to drive the stops as one trip: none if
// it breaks a rule of time, and several only where an order has several windows.
// Capacity, skills and each vehicle's own shift are left to the caller.
func (in *Instance) Timings(stops []Node) []Timing {
	loading, release := in.Preparation(stops)
	paths := []Timing{{Earliest: release + loading, Latest: in.Hours.Close}}
	if paths[0].Earliest > paths[0].Latest {
		return nil
	}
	var next []Timing
	at := Depot
	for _, stop := range stops {
		gap, order := in.Orders[at].Service+in.Leg(at, stop).Duration, &in.Orders[stop]
		for _, path := range paths {
			for _, w := range order.Windows {
				if t, ok := path.Then(gap, w); ok && t.Duration <= order.MaxRide {
					next = keepBest(next, t)
				}
			}
		}
		paths, next, at = next, paths[:0], stop
	}
	home := in.Orders[at].Service + in.Leg(at, Depot).Duration
	for _, path := range paths {
		if t, ok := path.Closed(loading, home).Within(in.Hours); ok {
			next = keepBest(next, t)
		}
	}
	return next
}

// Closed turns a path's timing into its trip's, given the time before the
// departure and the time after the start of the last service.
func (t Timing) Closed(loading, home model.Time) Timing {
	return Timing{Duration: loading + t.Duration + home, Earliest: t.Earliest - loading, Latest: t.Latest - loading}
}

func keepBest(best []Timing, t Timing) []Timing {
	if slices.ContainsFunc(best, func(b Timing) bool { return b.Dominates(t) }) {
		return best
	}
	return append(slices.DeleteFunc(best, t.Dominates), t)
}
