package instance

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Ends says what a trip is spared by being the first or the last of its day.
type Ends struct {
	// Preloaded spares it the setup and the loading, and Open the way home.
	Preloaded, Open bool
}

// EndsOf returns the ends of the trip at a position among so many trips.
func (in *Instance) EndsOf(f *VehicleType, stops []Node, position, trips int) Ends {
	return Ends{
		Preloaded: f.Preloaded && position == 0,
		Open:      f.OpenEnd && position == trips-1 && !slices.ContainsFunc(stops, func(u Node) bool { return in.Orders[u].Collects() }),
	}
}

// Takes reports whether one vehicle of the type may carry the stops, in that order,
// as one trip. The depot may be among them, and counts for nothing.
func (in *Instance) Takes(f *VehicleType, stops []Node) bool {
	orders := 0
	for _, stop := range stops {
		if !f.Carries[stop] {
			return false
		}
		if stop != Depot {
			orders++
		}
	}
	for unit, capacity := range f.Capacity {
		var load segment.Load
		for _, stop := range stops {
			load = load.Then(in.Orders[stop].Load(unit))
		}
		if load.Peak > capacity {
			return false
		}
	}
	return f.MaxStops.Allows(orders)
}

// Preparation returns how long the stops take to load, with the setup, and the
// earliest time at which that can begin.
func (r *Roads) Preparation(stops []Node) (loading, release model.Time) {
	loading, release = r.Setup, r.in.Hours.Open
	for _, stop := range stops {
		loading += r.in.Orders[stop].Loading
		release = max(release, r.in.Orders[stop].Release)
	}
	return loading, release
}

// Distance is the length of the trip through the stops and home.
func (r *Roads) Distance(stops []Node) model.Distance { return r.DistanceWith(stops, Ends{}) }

// DistanceWith is the length of a trip with the given ends.
func (r *Roads) DistanceWith(stops []Node, ends Ends) (total model.Distance) {
	at := Depot
	for _, stop := range stops {
		total, at = total+r.Leg(at, stop).Distance, stop
	}
	return total + r.Home(at, ends).Distance
}

// Home returns the leg that follows a trip's last stop.
func (r *Roads) Home(last Node, ends Ends) model.Leg {
	if ends.Open {
		return model.Leg{}
	}
	return r.Leg(last, Depot)
}

// Timings returns the non-dominated ways to drive the stops as one trip, with no
// stop late: none if it breaks a rule of time, and several only where an order has
// several windows. The load, skills and the rules of a day are left to the caller.
func (r *Roads) Timings(stops []Node) []segment.Timing { return r.TimingsWith(stops, Ends{}) }

// path is one way to drive a trip's first stops.
type path struct {
	head segment.Head
	back segment.RideBack
}

func (p path) Dominates(q path) bool { return p.head.Dominates(q.head) && p.back.Dominates(q.back) }

// TimingsWith is [Roads.Timings] for a trip with the given ends.
func (r *Roads) TimingsWith(stops []Node, ends Ends) (timings []segment.Timing) {
	loading, release := r.Preparation(stops)
	if ends.Preloaded {
		loading = 0
	}
	var buffers [2][2]path
	paths, next := append(buffers[0][:0], path{segment.Departure(release+loading, r.in.Hours.Close), segment.AnyRideBack()}), buffers[1][:0]
	at := Depot
	for _, stop := range stops {
		lag, order := r.Lag(at, stop), &r.in.Orders[stop]
		for _, p := range paths {
			for _, w := range order.Windows {
				if head, ok := segment.Serve(p.head, lag, w, order.MaxRide); ok {
					next = keepBest(next, path{head, p.back.Then(lag, w.Close, order.MaxRide, order.Back)})
				}
			}
		}
		paths, next, at = next, paths[:0], stop
	}
	home, lag := segment.Return(r.in.Hours.Close), r.in.Orders[at].Service+r.Home(at, ends).Duration
	for _, p := range paths {
		if t, ok := segment.Join(p.head, lag, &home, loading, release); ok {
			if t, ok = p.back.Join(lag, &home, segment.AnyRideBack(), loading, t); ok {
				timings = keepBest(timings, t)
			}
		}
	}
	return timings
}

func keepBest[T interface{ Dominates(T) bool }](best []T, t T) []T {
	if slices.ContainsFunc(best, func(b T) bool { return b.Dominates(t) }) {
		return best
	}
	return append(slices.DeleteFunc(best, func(b T) bool { return t.Dominates(b) }), t)
}
