package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// A place is where an order could go: before a visit of a trip or, with no trip,
// on its own into a gap of a day.
type place struct {
	day  *day
	trip *trip
	// at is the position of the visit or the gap.
	at     int
	window int32
	// cost is what the plan's cost would rise by, and timing the trip's new one.
	cost   model.Cost
	timing instance.Timing
}

// A look is the search for one order's cheapest place.
type look struct {
	*plan
	node  node
	order *order
	// floor is the order's row of the floors, if there are any.
	floor []floorCode
	// choices are the windows to try.
	choices []int32
	// number tells this look from the earlier ones.
	number uint64
	// best has no day until a place is found; its cost is the one to beat.
	best place
	// blocked is the cheapest place that fails only on the vehicle's other trips.
	blocked place
	// veto, if set, may turn down a place that is about to become the best.
	veto func(place) bool
	// toll is the price of one step of overload. It is infinite where none is allowed.
	toll float64
	// relaxed tests an order's span in place of each of its windows.
	relaxed bool
}

// begin starts a look for a place for u that costs less than limit.
func (l *look) begin(u node, limit model.Cost) {
	l.node, l.order = u, &l.orders[u]
	if l.floors != nil {
		l.floor = l.floors.row(u)
	}
	l.number++
	l.choices = append(l.choices[:0], anyWindow)
	if !l.relaxed {
		// Windows often tie, so each look begins with another.
		l.choices = l.choices[:0]
		for w := range l.order.windows {
			l.choices = append(l.choices, int32(w))
		}
		if n := uint64(len(l.choices)); n > 1 {
			l.choices[0], l.choices[l.number%n] = l.choices[l.number%n], 0
		}
	}
	l.best.day, l.best.cost = nil, limit
	l.blocked.day, l.blocked.cost = nil, limit
}

func (l *look) offer(candidate place) {
	if l.veto == nil || !l.veto(candidate) {
		l.best = candidate
	}
}

// tryTrip considers each position of t, unless this look already has.
func (l *look) tryTrip(t *trip) {
	if t.seen == l.number {
		return
	}
	var toll model.Cost
	if excess := l.order.bulk - max(0, t.room); excess > 0 {
		due := l.toll * float64(excess)
		if due >= float64(l.best.cost) {
			return
		}
		toll = model.Cost(due)
	}
	l.scan(t, toll)
}

func (l *look) scan(t *trip, surcharge model.Cost) {
	t.seen = l.number
	u, o, f := l.node, l.order, t.day.vehicleType
	if !l.holds(f, t, u) {
		return
	}
	if f.Surcharge != nil {
		surcharge += f.Surcharge[u]
	}
	leave, done := max(t.release, o.release)+t.loading+o.loading, o.span.Open+o.service
	for at := t.firstDueFrom(done); at < len(t.visits); at++ {
		before, next := &t.visits[at-1], &t.visits[at]
		ready := max(before.head.ready, leave+before.head.busy)
		if ready > o.span.Close || leave > before.head.last || before.head.busy > o.ride {
			return
		}
		if l.floor != nil {
			a, b := l.floor[before.node], l.floor[next.node]
			detour := l.floors.distances[a.distance] + l.floors.distances[b.distance] - next.leg.Distance
			if surcharge+f.DistanceCost*model.Cost(detour) >= l.best.cost {
				continue
			}
			start := max(ready+l.floors.durations[a.duration], o.span.Open)
			if start > o.span.Close || start+o.service+l.floors.durations[b.duration] > next.tail.due {
				continue
			}
		}
		in, out := l.Leg(before.node, u), l.Leg(u, next.node)
		// Time is left out of this bound: an added stop all but never saves any.
		cost := surcharge + f.DistanceCost*model.Cost(in.Distance+out.Distance-next.leg.Distance)
		if cost < l.best.cost && out.Drivable() {
			l.tryPosition(t, at, in.Duration, out.Duration, cost)
		}
	}
}

// tryPosition tests the rules of time, given the two drives and the cost of all but time.
func (l *look) tryPosition(t *trip, at int, in, out model.Time, cost model.Cost) {
	o, d, before := l.order, t.day, &t.visits[at-1].head
	for _, window := range l.choices {
		w := l.window(stop{l.node, window})
		if !before.reaches(in, o, w) {
			continue
		}
		timing, ok := join(before.then(in, o, w), out, &t.visits[at].tail, t.loading+o.loading, max(t.release, o.release))
		total := cost + d.vehicleType.TimeCost*model.Cost(timing.Duration-t.timing.Duration)
		switch {
		case !ok || total >= l.best.cost:
		case fits(timing, d.gaps[t.slot].Open, d.gaps[t.slot+1].Close):
			l.offer(place{d, t, at, window, total, timing})
		case total < l.blocked.cost:
			l.blocked = place{d, t, at, window, total, timing}
		}
	}
}

// ownTripMayPay reports whether a trip of the order's own could beat the best place.
func (l *look) ownTripMayPay() bool {
	return l.order.alone && l.leastRate*model.Cost(l.order.out.Distance+l.order.back.Distance) < l.best.cost
}

// tryDay considers a trip of the order's own in each gap of d. The order must be
// able to ride alone.
func (l *look) tryDay(d *day) {
	o, f := l.order, d.vehicleType
	if len(d.trips) >= f.MaxTrips || !f.Carries[l.node] {
		return
	}
	cost := f.DistanceCost * model.Cost(o.out.Distance+o.back.Distance)
	if len(d.trips) == 0 {
		cost += f.FixedCost
	}
	if f.Surcharge != nil {
		cost += f.Surcharge[l.node]
	}
	if cost >= l.best.cost {
		return
	}
	start, home := departure(), homecoming()
	for _, window := range l.choices {
		w := l.window(stop{l.node, window})
		timing, ok := join(start.then(o.out.Duration, o, w), o.back.Duration, &home, l.Setup+o.loading, max(l.Hours.Open, o.release))
		total := cost + f.TimeCost*model.Cost(timing.Duration)
		for gap := 0; ok && gap < len(d.gaps) && total < l.best.cost; gap++ {
			if fits(timing, d.gaps[gap].Open, d.gaps[gap].Close) {
				l.offer(place{d, nil, gap, window, total, timing})
			}
		}
	}
}

// tryWholeDay considers every place that d has.
func (l *look) tryWholeDay(d *day) {
	for _, t := range d.trips {
		l.tryTrip(t)
	}
	if l.ownTripMayPay() {
		l.tryDay(d)
	}
}

// put gives the order a place.
func (l *look) put(at *place) {
	s := stop{l.node, at.window}
	if at.trip == nil {
		l.fill(l.open(at.day, at.at), []stop{s})
	} else {
		l.edit(at.trip)
		l.add(at.trip, at.at, s)
	}
	l.schedule(at.day)
}

// with returns the day's sequences as they would be with u in this place.
func (at *place) with(u node) [][]node {
	trips := at.day.write(nil).sequences()
	if at.trip == nil {
		return slices.Insert(trips, at.at, []node{u})
	}
	trips[at.trip.slot] = slices.Insert(trips[at.trip.slot], at.at-1, u)
	return trips
}
