package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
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
	// cost is what the plan's cost would rise by, and untimed the part of that which no
	// timing changes.
	cost, untimed model.Cost
	// timing is the trip's new one.
	timing segment.Timing
	// larger, if set, is the idle vehicle that takes the day over.
	larger *day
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
	veto   func(insertion) bool
	tariff tariff
	// relaxed tests an order's span in place of each of its windows.
	relaxed bool
	// refitting, if set, lets an insertion move its day to another vehicle type, and samples
	// the types. larger is the vehicle in hand.
	refitting *random
	larger    *day

	// Where days have timetables, the cheapest insertions under the limit wait in the
	// shortlist, at most so many. timetable is then that of the best one.
	shortlist []insertion
	most      int
	limit     model.Cost
	timetable scheduler.Timetable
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
	ins.best.day, ins.best.cost, ins.limit = nil, limit, limit
	ins.blocked.day, ins.blocked.cost = nil, limit
}

// offerInDay offers a trip that fits in place of those from one position of its day up
// to another, and takes so much longer than they do.
func (ins *inserter) offerInDay(candidate *insertion, from, to int, longer model.Time) {
	if d := candidate.day; d.vehicleType.SpanMatters() {
		idle, ok := d.stretch(from, to, candidate.timing, longer)
		if candidate.cost += idle; !ok {
			return
		}
	}
	switch {
	case candidate.cost >= ins.best.cost || ins.veto != nil && ins.veto(*candidate):
	case ins.problem.scheduled:
		ins.enlist(*candidate)
	default:
		ins.best = *candidate
	}
}

// affords adds the price of an overlap to a cost, unless that alone rules the insertion out.
func (ins *inserter) affords(cost *model.Cost, overlap model.Time) bool {
	if overlap <= 0 {
		return true
	}
	due := ins.tariff.overlap * float64(overlap)
	if due >= float64(ins.best.cost-*cost) {
		return false
	}
	*cost += model.Cost(due)
	return true
}

// lateness prices the order's own service, if it starts at the given time.
func (ins *inserter) lateness(window int32, start model.Time) model.Cost {
	if window == anyWindow {
		return 0
	}
	return ins.order.lateCost * model.Cost(max(0, start-ins.in.Orders[ins.node].Windows[window].Close))
}

// tryTrip considers each position of t, unless this search already has.
func (ins *inserter) tryTrip(t *trip) {
	if t.seen == ins.number {
		return
	}
	t.seen = ins.number
	excess := ins.plan.addedOverload(t, ins.node)
	penalty := charge(ins.tariff.overload, excess)
	admitted := penalty < float64(ins.best.cost) && ins.admits(t.day.vehicleType, t)
	if admitted {
		ins.scan(t, t.day.vehicleType, model.Cost(penalty))
	}
	if ins.refitting != nil && (excess > 0 || !admitted) {
		ins.tryLarger(t)
	}
}

// admits reports whether a vehicle of f may take the order on top of t, leaving aside its load.
func (ins *inserter) admits(f *instance.VehicleType, t *trip) bool {
	return f.Carries[ins.node] && f.MaxStops.Allows(len(t.visits)-1)
}

// scan considers each position of t, at the prices of f.
func (ins *inserter) scan(t *trip, f *instance.VehicleType, surcharge model.Cost) {
	u, o := ins.node, ins.order
	if f.Surcharge != nil {
		surcharge += f.Surcharge[u]
	}
	leave, done := max(t.release, o.release)+t.loading+t.role.loading(o), o.span.Open+o.service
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
		in, out := t.role.roads.Leg(before.node, u), t.role.roads.Leg(u, next.node)
		detour := in.Distance - next.leg.Distance
		if t.ends() {
			switch last := next.node == instance.Depot; {
			case last && !o.collects:
				out = model.Leg{}
			case !last && o.collects:
				detour += t.wayHome()
			}
		}
		detour += out.Distance
		// Time is left out of this bound: an added stop all but never saves any.
		cost := surcharge + f.DistanceCost*model.Cost(detour)
		if cost < ins.best.cost && out.Drivable() && f.MaxDistance.Allows(t.day.distance+detour) {
			ins.tryPosition(t, at, in.Duration, out.Duration, cost)
		}
	}
}

// tryPosition tests the rules of time, given the two drives and the cost of all but time.
func (ins *inserter) tryPosition(t *trip, at int, in, out model.Time, cost model.Cost) {
	o, d, f, before := ins.order, t.day, t.day.vehicleType, &t.visits[at-1].head
	for _, window := range ins.choices {
		head, ok := o.serve(*before, in, ins.plan.window(stop{ins.node, window}))
		if !ok {
			continue
		}
		loading, release := t.loading+t.role.loading(o), max(t.release, o.release)
		timing, ok := segment.Join(head, out, &t.visits[at].tail, loading, release)
		longer := timing.Duration - t.timing.Duration
		// A longer trip may take the place of idle time.
		if !ok || cost+f.TimeCost*model.Cost(longer)-f.IdleCost*model.Cost(max(0, longer)) >= ins.best.cost {
			continue
		}
		candidate := insertion{d, t, at, window, cost + f.TimeCost*model.Cost(longer), cost, timing, ins.larger}
		if t.collects || o.collects {
			penalty, ok := ins.pickupPenalty(t, at)
			if !ok {
				return
			}
			candidate.cost, candidate.untimed = candidate.cost+penalty, cost+penalty
		}
		if o.lateCost > 0 {
			leave := max(head.Earliest, max(release, d.slots[t.index].Open)+loading)
			candidate.cost += ins.lateness(window, leave+head.Duration-o.service)
		}
		overlap := d.addedOverlap(t.index, t.index+1, timing)
		if overlap > 0 && candidate.cost < ins.blocked.cost && ins.larger == nil {
			ins.blocked = candidate
		}
		if ins.affords(&candidate.cost, overlap) {
			ins.offerInDay(&candidate, t.index, t.index+1, longer)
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

// put carries out the best insertion. It reports false if that broke a rule after all,
// and the change must be undone.
func (ins *inserter) put() (ok bool) {
	p, at := ins.plan, &ins.best
	if s := (stop{ins.node, at.window}); at.trip == nil {
		ok = p.fill(p.open(at.day, at.at), []stop{s})
	} else {
		p.journal.edit(at.trip)
		ok = p.add(at.trip, at.at, s)
	}
	ok = p.derive(at.day) && ok
	if p.problem.scheduled {
		at.day.timetable, ins.timetable = ins.timetable, at.day.timetable
		p.adopt(at.day)
	}
	if at.larger != nil {
		return ok && p.transfer(at.day, at.larger) && p.timeDays()
	}
	return ok
}

// with returns the day's sequences as they would be with this insertion of u.
func (at *insertion) with(u node) [][]node {
	var r route
	at.day.write(&r)
	trips := r.sequences()
	if at.trip == nil {
		return slices.Insert(trips, at.at, []node{u})
	}
	trips[at.trip.index] = slices.Insert(trips[at.trip.index], at.at-1, u)
	return trips
}
