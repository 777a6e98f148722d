package exact

import (
	"context"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/branching"
	"github.com/tripd/tripd/mtvrptw/internal/cuts"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// node is a set of plans: those that keep every decision of its history.
type node struct {
	// bound is proven for the plans of the node that beat the incumbent. Once the
	// node is in the tree, it changes only under the tree's lock.
	bound   float64
	depth   int
	history *branching.History
	// parent and pricer are the parent's until the node is loaded.
	parent *master.Snapshot
	pricer pricing.Pricer
	// intervals is the size of the uniform grid.
	intervals int
	// exclusions counts the failed repairs that rows were added against.
	exclusions int
}

func (n *node) pooled() bool {
	_, ok := n.pricer.(*pricing.Pool)
	return ok
}

func (n *node) labelled() bool {
	_, ok := n.pricer.(*pricing.Labeller)
	return ok
}

// bytes estimates the memory that a waiting node holds on to.
func (n *node) bytes() int64 {
	var size int64
	if n.parent != nil {
		size = n.parent.Bytes()
	}
	return size + n.pricer.Bytes()
}

// load makes the worker's LP the node's.
func (w *worker) load(ctx context.Context, n *node) error {
	if n.history == nil {
		w.lp.Load(w.search.goal.Root())
		w.lp.AddRows(cuts.Grid(w.search.goal.Network.Instance, w.gridSize(n)))
		if !n.pooled() {
			w.lp.AddTrips(w.incumbentTrips())
		}
		return w.warmUp(ctx, n)
	}
	if w.loaded != n.parent {
		w.lp.Load(n.parent)
	}
	w.loaded, n.parent = nil, nil
	n.history.Apply(w.lp)
	if r := n.history.Restriction; r != nil {
		n.pricer = n.pricer.Restrict(r)
	}
	return nil
}

// gridSize shares the first intervals out among the vehicle types where more can be
// added on demand. Labelling begins with none: a price on time makes it far slower.
func (w *worker) gridSize(n *node) int {
	switch {
	case !w.search.Features.has(IntervalsOnDemand):
		return n.intervals
	case !n.pooled():
		return 1
	}
	return max(fewestIntervals, n.intervals/max(1, len(w.search.goal.Network.Types)))
}

func (w *worker) incumbentTrips() []pricing.Trip {
	var trips []pricing.Trip
	for vehicle, day := range w.search.Best.Best().Days {
		for _, trip := range day {
			f := w.search.goal.Network.TypeOf[vehicle]
			route := &pricing.Route{Stops: trip.Stops, Fleet: f, Timing: w.timingOf(trip, w.search.goal.Network.Types[f].Shift)}
			route.Cost = w.search.goal.Network.Types[f].TripCost(trip.Stops, w.search.goal.Network.Distance(trip.Stops), route.Duration)
			trips = append(trips, pricing.Trip{Route: route, Start: trip.Start})
		}
	}
	return trips
}

// timingOf returns every start at which the trip would take as long as it does.
func (w *worker) timingOf(trip instance.Trip, shift model.Window) instance.Timing {
	own := instance.Timing{Duration: trip.Duration, Earliest: trip.Start, Latest: trip.Start}
	for _, timing := range w.search.goal.Network.Timings(trip.Stops) {
		if timing, ok := timing.Within(shift); ok && timing.Duration == own.Duration && timing.Dominates(own) {
			return timing
		}
	}
	return own
}
