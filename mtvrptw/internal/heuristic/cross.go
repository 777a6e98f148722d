package heuristic

import (
	"math"

	"github.com/tripd/tripd/model"
)

// cross lets u's trip go on with a close order and the rest of that one's trip,
// which gets the rest of u's in return. No run of insertions does that to long
// trips. It reports false if that broke a rule, and the change must be undone.
func (w *worker) cross(u node) bool {
	a := w.plan.tripOf[u]
	i := a.position(u) + 1
	var partner *trip
	at, least := 0, model.Distance(math.MaxInt64)
	for _, v := range w.problem.near[u][:min(len(w.problem.near[u]), crossNeighbours)] {
		b := w.plan.tripOf[v]
		if b == nil || b == a || a.visits[i-1].head.End() > w.problem.orders[v].span.Close || w.rng.chance(crossBlinkRate) {
			continue
		}
		j := b.position(v)
		there, ok := w.splice(a, i, b, j)
		if !ok {
			continue
		}
		if back, ok := w.splice(b, j, a, i); ok && there+back < least {
			partner, at, least = b, j, there+back
		}
	}
	return partner == nil || w.exchange(a, i, partner, at)
}

// splice returns the distance added if a's visits before i go on with b's from j,
// and whether the windows allow that.
func (w *worker) splice(a *trip, i int, b *trip, j int) (model.Distance, bool) {
	before, next := &a.visits[i-1], &b.visits[j]
	leg := a.role.roads.Leg(before.node, next.node)
	return leg.Distance - next.leg.Distance, max(before.head.End(), w.in.Hours.Open)+leg.Duration <= next.tail.Due
}

// divide gives the stops after u to a new trip of the same vehicle type, if one has the time.
func (w *worker) divide(u node) bool {
	a := w.plan.tripOf[u]
	d, slot := a.day, a.index+1
	if idle := w.plan.idle[w.in.TypeOf[d.vehicle]].members; len(idle) > 0 && (len(d.trips) == d.vehicleType.MaxTrips || w.rng.chance(0.5)) {
		d, slot = &w.plan.days[pick(&w.rng, idle)], 0
	}
	if len(d.trips) == d.vehicleType.MaxTrips {
		return true
	}
	return w.exchange(a, a.position(u)+1, w.plan.open(d, slot), 1)
}

// exchange swaps a's visits from position i on, which is not its first, with b's from j on.
func (w *worker) exchange(a *trip, i int, b *trip, j int) bool {
	w.plan.journal.edit(a)
	w.plan.journal.edit(b)
	a.visits, b.visits = exchangeEnds(a.visits, i, b.visits, j)
	w.plan.link(a, i)
	w.plan.link(b, j)
	if a.role.roads != b.role.roads {
		w.plan.linkAll(a)
		w.plan.linkAll(b)
	}
	if len(b.stops()) == 0 {
		w.plan.drop(b)
	} else if !w.plan.rebuild(b) || !w.plan.suits(b.day.vehicleType, b) {
		return false
	}
	return w.plan.rebuild(a) && w.plan.suits(a.day.vehicleType, a) && w.plan.derive(a.day) && (b.day == nil || w.plan.derive(b.day))
}
