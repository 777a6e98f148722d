package heuristic

import (
	"math"

	"github.com/tripd/tripd/model"
)

const (
	// crossNeighbours is how many close orders a crossing considers, and
	// crossBlinkRate the share of them that it passes over.
	crossNeighbours = 20
	crossBlinkRate  = 0.3
)

// cross lets u's trip go on with a close order and the rest of that one's trip,
// which gets the rest of u's in return. No run of insertions does that to long
// trips. It reports false if that broke a rule, and the change must be undone.
func (w *worker) cross(u node) bool {
	a := w.tripOf[u]
	i := a.position(u) + 1
	var partner *trip
	at, least := 0, model.Distance(math.MaxInt64)
	for _, v := range w.near[u][:min(len(w.near[u]), crossNeighbours)] {
		b := w.tripOf[v]
		if b == nil || b == a || a.visits[i-1].head.ready > w.orders[v].span.Close || w.rng.chance(crossBlinkRate) {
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
	leg := w.Leg(before.node, next.node)
	return leg.Distance - next.leg.Distance, max(before.head.ready, w.Hours.Open)+leg.Duration <= next.tail.due
}

// divide gives the stops after u to a new trip of the same vehicle type, if one has the time.
func (w *worker) divide(u node) bool {
	a := w.tripOf[u]
	d, gap := a.day, a.slot+1
	if idle := w.idle[w.TypeOf[d.vehicle]].members; len(idle) > 0 && (len(d.trips) == d.vehicleType.MaxTrips || w.rng.chance(0.5)) {
		d, gap = &w.days[pick(&w.rng, idle)], 0
	}
	if len(d.trips) == d.vehicleType.MaxTrips {
		return true
	}
	return w.exchange(a, a.position(u)+1, w.open(d, gap), 1)
}

// exchange swaps a's visits from position i on, which is not its first, with b's from j on.
func (w *worker) exchange(a *trip, i int, b *trip, j int) bool {
	w.edit(a)
	w.edit(b)
	a.visits, b.visits = exchangeEnds(a.visits, i, b.visits, j)
	w.link(a, i)
	w.link(b, j)
	if len(b.stops()) == 0 {
		w.drop(b)
	} else if !w.rebuild(b) || !w.suits(b.day.vehicleType, b) {
		return false
	}
	return w.rebuild(a) && w.suits(a.day.vehicleType, a) && w.schedule(a.day) && (b.day == nil || w.schedule(b.day))
}
