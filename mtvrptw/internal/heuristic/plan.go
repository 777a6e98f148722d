package heuristic

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// A day is one vehicle's trips in the order driven.
type day struct {
	vehicle     vehicle
	vehicleType *instance.VehicleType
	trips       []*trip
	// slots[k] opens with the earliest return from the trips before position k,
	// and closes with the latest start of the others.
	slots    []model.Window
	cost     model.Cost
	overload overload
	scatter  float64
	// saved says that the journal holds the day as it was.
	saved bool
}

// overload is what trips carry beyond their capacity in the first unit.
type overload struct {
	amount model.Load
	trips  int
}

// A plan is the solution that one thread changes. Between changes it keeps every
// rule but for its overload. Each change is journalled until it is kept or undone.
type plan struct {
	in      *instance.Instance
	problem *problem
	// days is indexed by vehicle; one that can make no trip has no vehicle type.
	days []day
	// tripOf is nil for an order that is left out or pending.
	tripOf []*trip
	// busy holds the vehicles with trips, and idle each vehicle type's others.
	busy set[vehicle]
	idle []set[vehicle]
	// left holds the servable orders that were left out before the present change.
	left set[node]
	// pending lists the orders that the present change has taken out, or is
	// trying to bring in.
	pending []node
	// value counts the cost as it stands, and the priority of those in left.
	value     instance.Value
	tripCount int
	overload  overload
	// scatter adds up each fixed cost times the root of its vehicle's stops. It
	// falls as stops move from short days to long ones.
	scatter float64
	spare   []*trip
	journal journal
}

func newPlan(pr *problem) *plan {
	vehicles := len(pr.in.TypeOf)
	p := &plan{
		in: pr.in, problem: pr, days: make([]day, vehicles), tripOf: make([]*trip, pr.in.Nodes()),
		busy: newSet[vehicle](vehicles), idle: make([]set[vehicle], len(pr.in.Types)), left: newSet[node](len(pr.orders)),
	}
	positions := make([]int32, vehicles)
	for v, f := range pr.in.TypeOf {
		if f != instance.NoType {
			p.idle[f].position = positions
			p.days[v] = day{vehicle: vehicle(v), vehicleType: &pr.in.Types[f]}
			p.schedule(&p.days[v])
		}
	}
	for u := range pr.in.Orders {
		p.value.Left += pr.in.Orders[u].Priority
		p.left.put(node(u), pr.orders[u].carried)
	}
	return p
}

// schedule derives d's slots and cost from its trips, and reports whether the
// vehicle has the time for them.
func (p *plan) schedule(d *day) bool {
	f, n := d.vehicleType, len(d.trips)
	if before := len(d.slots) - 1; before != n {
		p.tripCount += n - max(0, before)
		p.busy.put(d.vehicle, n > 0)
		p.idle[p.in.TypeOf[d.vehicle]].put(d.vehicle, n == 0)
		d.slots = slices.Grow(d.slots[:0], n+1)[:n+1]
	}
	var cost model.Cost
	var over overload
	var stops int
	free, ok := f.Shift.Open, n <= f.MaxTrips
	for k, t := range d.trips {
		t.day, t.index = d, k
		if len(t.load) > 0 {
			t.room = f.Capacity[0] - t.load[0]
		}
		if t.room < 0 {
			over = overload{over.amount - t.room, over.trips + 1}
		}
		d.slots[k].Open = free
		ok = ok && free <= t.timing.Latest
		free = max(free, t.timing.Earliest) + t.timing.Duration
		cost, stops = cost+price(f, t), stops+len(t.stops())
	}
	d.slots[n] = model.Window{Open: free, Close: f.Shift.Close}
	for k := n - 1; k >= 0; k-- {
		timing := &d.trips[k].timing
		d.slots[k].Close = min(timing.Latest, d.slots[k+1].Close-timing.Duration)
	}
	if n > 0 {
		cost += f.FixedCost
	}
	p.value.Cost += cost - d.cost
	p.overload.amount += over.amount - d.overload.amount
	p.overload.trips += over.trips - d.overload.trips
	scatter := float64(f.FixedCost) * math.Sqrt(float64(stops))
	p.scatter += scatter - d.scatter
	d.cost, d.overload, d.scatter = cost, over, scatter
	return ok && free <= f.Shift.Close
}

func price(f *instance.VehicleType, t *trip) model.Cost {
	cost := f.DistanceCost*model.Cost(t.distance) + f.TimeCost*model.Cost(t.timing.Duration)
	if f.Surcharge != nil {
		for i := range t.stops() {
			cost += f.Surcharge[t.visits[i+1].node]
		}
	}
	return cost
}

// open puts a new trip, with no stops yet, into a slot of d.
func (p *plan) open(d *day, slot int) *trip {
	if len(p.spare) == 0 {
		p.spare = append(p.spare, p.problem.newTrip())
	}
	t := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	p.journal.saveTrip(t)
	p.journal.saveDay(d)
	d.trips = slices.Insert(d.trips, slot, t)
	t.day, t.index = d, slot
	return t
}

// drop takes t out of its day, and leaves its orders pending.
func (p *plan) drop(t *trip) {
	d := t.day
	p.journal.edit(t)
	p.cut(t, 1, len(t.visits)-1)
	d.trips = slices.Delete(d.trips, t.index, t.index+1)
	t.day = nil
	p.schedule(d)
}

// settle follows cuts in t. Where the matrix is not metric a shorter trip can be
// slower, or impossible: then the rest of it goes too.
func (p *plan) settle(t *trip) {
	if len(t.stops()) == 0 || !p.rebuild(t) || !p.schedule(t.day) {
		p.drop(t)
	}
}

// handOver moves t into a slot of another vehicle's day. The caller schedules both.
func (p *plan) handOver(t *trip, to *day, slot int) {
	from := t.day
	p.journal.saveDay(from)
	p.journal.saveDay(to)
	from.trips = slices.Delete(from.trips, t.index, t.index+1)
	to.trips = slices.Insert(to.trips, slot, t)
}

// swapEnds exchanges a's trips from position i on with b's from j on. The caller
// schedules both days.
func (p *plan) swapEnds(a *day, i int, b *day, j int) {
	p.journal.saveDay(a)
	p.journal.saveDay(b)
	a.trips, b.trips = exchangeEnds(a.trips, i, b.trips, j)
}

// exchangeEnds returns a[:i]+b[j:] and b[:j]+a[i:], in the memory of a and b.
func exchangeEnds[T any](a []T, i int, b []T, j int) (_, _ []T) {
	for ; i < len(a) && j < len(b); i, j = i+1, j+1 {
		a[i], b[j] = b[j], a[i]
	}
	return append(a[:i], b[j:]...), append(b[:j], a[i:]...)
}
