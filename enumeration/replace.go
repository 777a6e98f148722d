package enumeration

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// replaces reports whether l may stand in for m, given that it dominates in distance
// and time. One of them continues the path in hand.
func (w *walker) replaces(l, m *label) bool {
	if length := len(w.stops) + 1; w.shared.rideBack && l.node() != instance.Depot &&
		!w.shared.rideBackOf(l.trail, length).Dominates(w.shared.rideBackOf(m.trail, length)) {
		return false
	}
	if !w.shared.everySequence && !w.graph.Collects {
		return w.sameOrders(l) && w.sameOrders(m)
	}
	for i, path := range [...]*label{l, m} {
		w.compared[i] = append(append(w.compared[i][:0], w.stops...), path.node())
		w.shared.spell(w.compared[i][:len(w.stops)], path.parent)
	}
	if w.shared.everySequence {
		return slices.Equal(w.compared[0], w.compared[1])
	}
	// With pickups, two paths over the same orders differ in their peak loads.
	for unit := range w.load {
		if w.peak(w.compared[0], unit) > w.peak(w.compared[1], unit) {
			return false
		}
	}
	return w.sameOrders(l) && w.sameOrders(m)
}

// rideBackOf returns what a path of the given length asks of its return.
func (e *enumerator) rideBackOf(t trail, length int) segment.RideBack {
	if length == 0 || !e.rideBack {
		return segment.AnyRideBack()
	}
	before, order := e.trails[length-1][t.parent], &e.Network.Orders[t.node()]
	latest := e.Network.Windows[t.node()][t.window].Close
	return e.rideBackOf(before, length-1).Then(e.roads.Lag(before.node(), t.node()), latest, order.MaxRide, order.Back)
}

func (w *walker) peak(stops []instance.Node, unit int) model.Load {
	var load segment.Load
	for _, stop := range stops {
		load = load.Then(w.graph.Orders[stop].Load(unit))
	}
	return load.Peak
}

// sameOrders reports whether l's parent visits the orders of the path in hand.
func (w *walker) sameOrders(l *label) bool {
	position := l.parent
	for length := len(w.stops); length > 0 && l.parent != w.position; length-- {
		t := w.shared.trails[length][position]
		if !w.visited[t.node()] {
			return false
		}
		position = t.parent
	}
	return true
}
