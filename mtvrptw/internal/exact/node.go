package exact

import (
	"context"
	"slices"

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
	// triedAtLength says that it or an ancestor has tried to list its routes at length.
	triedAtLength bool
	// paused says that it was put back half done, so that parent is its own LP.
	paused bool
}

func (n *node) pooled() bool {
	_, ok := n.pricer.(*pricing.Pool)
	return ok
}

func (n *node) labelled() bool {
	_, ok := n.pricer.(*pricing.Labeller)
	return ok
}

// swept reports whether the node is labelled in a way that a price on time does not slow.
func (n *node) swept() bool {
	labeller, ok := n.pricer.(*pricing.Labeller)
	return ok && labeller.Sweeps()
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
			w.lp.AddTrips(w.search.incumbentTrips())
		}
		return w.warmUp(ctx, n)
	}
	if w.loaded != n.parent {
		w.lp.Load(n.parent)
	}
	w.loaded, n.parent = nil, nil
	if n.paused {
		return nil
	}
	n.history.Apply(w.lp)
	if r := n.history.Restriction; r != nil {
		n.pricer = n.pricer.Restrict(r)
	}
	return nil
}

// pause returns a node that goes on where an active one stands.
func (w *worker) pause(n *node) *node {
	w.loaded = w.lp.Snapshot()
	return &node{bound: n.bound, depth: n.depth, history: n.history, parent: w.loaded, pricer: n.pricer, intervals: n.intervals, triedAtLength: n.triedAtLength, exclusions: n.exclusions, paused: true}
}

// gridSize shares the first intervals out among the vehicle types where more can be
// added on demand. Labelling from both ends begins with none: a price on time makes it far slower.
func (w *worker) gridSize(n *node) int {
	switch {
	case !w.search.Features.has(IntervalsOnDemand):
		return n.intervals
	case !n.pooled() && !n.swept():
		return 1
	}
	return max(fewestIntervals, n.intervals/max(1, len(w.search.goal.Network.Types)))
}

// incumbentTrips returns the best plan's trips, each as the route that fits within its time.
func (s *search) incumbentTrips() (trips []pricing.Trip) {
	in := s.goal.Network.Instance
	for vehicle, day := range s.Best.Best().Days {
		for _, trip := range day {
			routes := pricing.Routes(in, in.TypeOf[vehicle], trip.Stops)
			if i := slices.IndexFunc(routes, func(r pricing.Route) bool { return r.Fits(trip.Start, trip.Return()) }); i >= 0 {
				trips = append(trips, pricing.Trip{Route: &routes[i], Start: max(trip.Start, routes[i].Earliest)})
			}
		}
	}
	return trips
}
