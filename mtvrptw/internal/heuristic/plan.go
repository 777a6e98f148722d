package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/model"
)

// A plan is the solution that one thread changes. Between changes it keeps every
// rule but for its strains. Each change is journalled until it is kept or undone.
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
	// hired, if set, limits the vehicles with trips. Their fixed costs are then as good as
	// paid: the search leaves out fixed, which is their sum.
	hired fleet
	fixed model.Cost
	// left holds the servable orders that were left out before the present change.
	left set[node]
	// pending lists the orders that the present change has taken out, or is
	// trying to bring in.
	pending []node
	// value counts the cost as it stands, and the priority of those in left.
	value     instance.Value
	tripCount int
	strains   strains
	// scatter adds up each fixed cost times the root of its vehicle's stops. It
	// falls as stops move from short days to long ones.
	scatter float64
	spare   []*trip
	journal journal
	// scheduler knows the docks that each day holds.
	scheduler *scheduler.Scheduler
}

func newPlan(pr *problem) *plan {
	vehicles := len(pr.in.TypeOf)
	p := &plan{
		in: pr.in, problem: pr, scheduler: scheduler.New(pr.in), days: make([]day, vehicles), tripOf: make([]*trip, pr.in.Nodes()),
		busy: newSet[vehicle](vehicles), idle: make([]set[vehicle], len(pr.in.Types)), left: newSet[node](len(pr.orders)),
	}
	positions := make([]int32, vehicles)
	for v, f := range pr.in.TypeOf {
		if f != instance.NoType {
			p.idle[f].position = positions
			p.days[v] = day{vehicle: vehicle(v), vehicleType: &pr.in.Types[f]}
			p.derive(&p.days[v])
			p.adopt(&p.days[v])
		}
	}
	for u := range pr.in.Orders {
		p.value.Left += pr.in.Orders[u].Priority
		p.left.put(node(u), pr.orders[u].carried)
	}
	return p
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
	t.day, t.index, t.role = d, slot, d.roleAt(slot, len(d.trips))
	return t
}

// drop takes t out of its day, and leaves its orders pending.
func (p *plan) drop(t *trip) {
	d := t.day
	p.journal.edit(t)
	p.cut(t, 1, len(t.visits)-1)
	d.trips = slices.Delete(d.trips, t.index, t.index+1)
	t.day = nil
	p.derive(d)
}

// settle follows cuts in t. Where the matrix is not metric a shorter trip can be
// slower, or impossible: then the rest of it goes too.
func (p *plan) settle(t *trip) {
	if len(t.stops()) == 0 || !p.rebuild(t) || !p.derive(t.day) {
		p.drop(t)
	}
}

// handOver moves t into a slot of another vehicle's day. The caller derives both.
func (p *plan) handOver(t *trip, to *day, slot int) {
	from := t.day
	p.journal.saveDay(from)
	p.journal.saveDay(to)
	from.trips = slices.Delete(from.trips, t.index, t.index+1)
	to.trips = slices.Insert(to.trips, slot, t)
}

// swapEnds exchanges a's trips from position i on with b's from j on. The caller
// derives both days.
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
