package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// An insertion is where an order could go: before a visit of a trip or, with no trip,
// on its own into a slot of a day.
type insertion struct {
	day  *day
	trip *trip
	// at is the position of the visit or the slot.
	at     int
	window int32
	// cost is what the plan's cost would rise by, and timing the trip's new one.
	cost   model.Cost
	timing segment.Timing
}

// An inserter searches for one order's cheapest insertion.
type inserter struct {
	in      *instance.Instance
	problem *problem
	plan    *plan
	node    node
	order   *order
	// bounds is the order's row of the bounds, if there are any.
	bounds []boundCode
	// choices are the windows to try.
	choices []int32
	// number tells this search from the earlier ones.
	number uint64
	// best has no day until an insertion is found; its cost is the one to beat.
	best insertion
	// blocked is the cheapest insertion that fails only on the vehicle's other trips.
	blocked insertion
	// veto, if set, may turn down an insertion that is about to become the best.
	veto func(insertion) bool
	// loadPenalty is the price of one step of overload. It is infinite where none is allowed.
	loadPenalty float64
	// relaxed tests an order's span in place of each of its windows.
	relaxed bool
}

// begin starts the search for an insertion of u that costs less than limit.
func (ins *inserter) begin(u node, limit model.Cost) {
	ins.node, ins.order = u, &ins.problem.orders[u]
	if ins.problem.legBounds != nil {
		ins.bounds = ins.problem.legBounds.row(u)
	}
	ins.number++
	ins.choices = append(ins.choices[:0], anyWindow)
	if !ins.relaxed {
		// Windows often tie, so each search begins with another.
		ins.choices = ins.choices[:0]
		for w := range ins.order.windows {
			ins.choices = append(ins.choices, int32(w))
		}
		if n := uint64(len(ins.choices)); n > 1 {
			ins.choices[0], ins.choices[ins.number%n] = ins.choices[ins.number%n], 0
		}
	}
	ins.best.day, ins.best.cost = nil, limit
	ins.blocked.day, ins.blocked.cost = nil, limit
}

func (ins *inserter) offer(candidate insertion) {
	if ins.veto == nil || !ins.veto(candidate) {
		ins.best = candidate
	}
}

// tryTrip considers each position of t, unless this search already has.
func (ins *inserter) tryTrip(t *trip) {
	if t.seen == ins.number {
		return
	}
	var penalty model.Cost
	if excess := ins.order.bulk - max(0, t.room); excess > 0 {
		due := ins.loadPenalty * float64(excess)
		if due >= float64(ins.best.cost) {
			return
		}
		penalty = model.Cost(due)
	}
	ins.scan(t, penalty)
}

func (ins *inserter) scan(t *trip, surcharge model.Cost) {
	t.seen = ins.number
	u, o, f := ins.node, ins.order, t.day.vehicleType
	if !ins.plan.holds(f, t, u) {
		return
	}
	if f.Surcharge != nil {
		surcharge += f.Surcharge[u]
	}
	leave, done := max(t.release, o.release)+t.loading+o.loading, o.span.Open+o.service
	for at := t.firstDueFrom(done); at < len(t.visits); at++ {
		before, next := &t.visits[at-1], &t.visits[at]
		ready := max(before.head.Earliest, leave) + before.head.Duration
		if ready > o.span.Close || leave > before.head.Latest || before.head.Duration > o.ride {
			return
		}
		if ins.bounds != nil {
			a, b := ins.bounds[before.node], ins.bounds[next.node]
			detour := ins.problem.legBounds.distances[a.distance] + ins.problem.legBounds.distances[b.distance] - next.leg.Distance
			if surcharge+f.DistanceCost*model.Cost(detour) >= ins.best.cost {
				continue
			}
			start := max(ready+ins.problem.legBounds.durations[a.duration], o.span.Open)
			if start > o.span.Close || start+o.service+ins.problem.legBounds.durations[b.duration] > next.tail.Due {
				continue
			}
		}
		in, out := ins.in.Leg(before.node, u), ins.in.Leg(u, next.node)
		// Time is left out of this bound: an added stop all but never saves any.
		cost := surcharge + f.DistanceCost*model.Cost(in.Distance+out.Distance-next.leg.Distance)
		if cost < ins.best.cost && out.Drivable() {
			ins.tryPosition(t, at, in.Duration, out.Duration, cost)
		}
	}
}

// tryPosition tests the rules of time, given the two drives and the cost of all but time.
func (ins *inserter) tryPosition(t *trip, at int, in, out model.Time, cost model.Cost) {
	o, d, before := ins.order, t.day, &t.visits[at-1].head
	for _, window := range ins.choices {
		head, ok := o.serve(*before, in, ins.plan.window(stop{ins.node, window}))
		if !ok {
			continue
		}
		timing, ok := segment.Join(head, out, &t.visits[at].tail, t.loading+o.loading, max(t.release, o.release))
		total := cost + d.vehicleType.TimeCost*model.Cost(timing.Duration-t.timing.Duration)
		switch {
		case !ok || total >= ins.best.cost:
		case timing.Fits(d.slots[t.index].Open, d.slots[t.index+1].Close):
			ins.offer(insertion{d, t, at, window, total, timing})
		case total < ins.blocked.cost:
			ins.blocked = insertion{d, t, at, window, total, timing}
		}
	}
}

// ownTripMayPay reports whether a trip of the order's own could beat the best insertion.
func (ins *inserter) ownTripMayPay() bool {
	return ins.order.alone && ins.problem.leastRate*model.Cost(ins.order.out.Distance+ins.order.back.Distance) < ins.best.cost
}

// tryDay considers a trip of the order's own in each slot of d. The order must be
// able to ride alone.
func (ins *inserter) tryDay(d *day) {
	o, f := ins.order, d.vehicleType
	if len(d.trips) >= f.MaxTrips || !f.Carries[ins.node] {
		return
	}
	cost := f.DistanceCost * model.Cost(o.out.Distance+o.back.Distance)
	if len(d.trips) == 0 {
		cost += f.FixedCost
	}
	if f.Surcharge != nil {
		cost += f.Surcharge[ins.node]
	}
	if cost >= ins.best.cost {
		return
	}
	for _, window := range ins.choices {
		head, _ := o.serve(departure, o.out.Duration, ins.plan.window(stop{ins.node, window}))
		timing, ok := segment.Join(head, o.back.Duration, &homecoming, ins.in.Setup+o.loading, max(ins.in.Hours.Open, o.release))
		total := cost + f.TimeCost*model.Cost(timing.Duration)
		for slot := 0; ok && slot < len(d.slots) && total < ins.best.cost; slot++ {
			if timing.Fits(d.slots[slot].Open, d.slots[slot].Close) {
				ins.offer(insertion{d, nil, slot, window, total, timing})
			}
		}
	}
}

// tryWholeDay considers every insertion that d has.
func (ins *inserter) tryWholeDay(d *day) {
	for _, t := range d.trips {
		ins.tryTrip(t)
	}
	if ins.ownTripMayPay() {
		ins.tryDay(d)
	}
}

// put carries an insertion out.
func (ins *inserter) put(at *insertion) {
	s := stop{ins.node, at.window}
	if at.trip == nil {
		ins.plan.fill(ins.plan.open(at.day, at.at), []stop{s})
	} else {
		ins.plan.journal.edit(at.trip)
		ins.plan.add(at.trip, at.at, s)
	}
	ins.plan.schedule(at.day)
}

// with returns the day's sequences as they would be with this insertion of u.
func (at *insertion) with(u node) [][]node {
	trips := at.day.write(nil).sequences()
	if at.trip == nil {
		return slices.Insert(trips, at.at, []node{u})
	}
	trips[at.trip.index] = slices.Insert(trips[at.trip.index], at.at-1, u)
	return trips
}
