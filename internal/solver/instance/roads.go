package instance

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Timing is [segment.Timing].
type Timing = segment.Timing

// Roads times trips as some vehicle types drive them.
type Roads struct {
	// Setup is spent before every departure.
	Setup model.Time

	in     *Instance
	travel model.Travel
	nodes  int
	// legs is nil beyond denseLimit.
	legs []model.Leg
}

// denseLimit is the most nodes for which the legs are copied into one table.
// Beyond it the table would cost more time and memory than it saves.
const denseLimit = 2100

func (r *Roads) tabulate() {
	if r.nodes <= denseLimit {
		r.legs = make([]model.Leg, r.nodes*r.nodes)
		for i := range r.legs {
			r.legs[i] = r.lookUp(Node(i/r.nodes), Node(i%r.nodes))
		}
	}
}

// Leg returns the drive between two nodes.
func (r *Roads) Leg(from, to Node) model.Leg {
	if r.legs == nil {
		return r.lookUp(from, to)
	}
	return r.legs[int(from)*r.nodes+int(to)]
}

func (r *Roads) lookUp(from, to Node) model.Leg {
	return r.travel.Leg(r.in.Orders[from].Place, r.in.Orders[to].Place)
}

// Lag is the least time from the start of one service, or from the departure, to
// the start of the next, or to the return.
func (r *Roads) Lag(from, to Node) model.Time {
	return r.in.Orders[from].Service + r.Leg(from, to).Duration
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

// Distance is the length of the trip through the stops.
func (r *Roads) Distance(stops []Node) (total model.Distance) {
	at := Depot
	for _, stop := range stops {
		total, at = total+r.Leg(at, stop).Distance, stop
	}
	return total + r.Leg(at, Depot).Distance
}

// Timings returns the non-dominated ways to drive the stops as one trip: none if
// it breaks a rule of time, and several only where an order has several windows.
// Capacity, skills and each vehicle's own shift are left to the caller.
func (r *Roads) Timings(stops []Node) []Timing {
	loading, release := r.Preparation(stops)
	heads, at := []segment.Head{segment.Departure(release+loading, r.in.Hours.Close)}, Depot
	var next []Timing
	for _, stop := range stops {
		lag, order := r.Lag(at, stop), &r.in.Orders[stop]
		for _, head := range heads {
			for _, w := range order.Windows {
				if longer, ok := segment.Serve(head, lag, w, order.MaxRide); ok {
					next = keepBest(next, longer)
				}
			}
		}
		heads, next, at = next, heads[:0], stop
	}
	for _, head := range heads {
		if t, ok := head.Closed(loading, r.Lag(at, Depot)).Within(r.in.Hours); ok {
			next = keepBest(next, t)
		}
	}
	return next
}

func keepBest(best []Timing, t Timing) []Timing {
	if slices.ContainsFunc(best, func(b Timing) bool { return b.Dominates(t) }) {
		return best
	}
	return append(slices.DeleteFunc(best, t.Dominates), t)
}
