package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// The ends of every trip. The vehicle's day bounds them later.
var departure, homecoming = segment.Departure(-model.Unlimited, model.Unlimited), segment.Return(model.Unlimited)

// A stop is an order and the window chosen for it, or the depot.
type stop struct {
	node   node
	window int32
}

// A visit is a stop within a trip.
type visit struct {
	stop
	// leg leads here from the visit before.
	leg model.Leg
	// head ends with this service, and tail begins with it.
	head segment.Head
	tail segment.Tail
}

// A trip's visits begin and end with the depot.
type trip struct {
	// room is the capacity left in the first unit.
	room model.Load
	// seen is the number of the last search that considered this trip.
	seen uint64
	// day is nil for a trip that is not in use; index is its position there.
	day   *day
	index int

	visits           []visit
	load             []model.Load
	loading, release model.Time
	distance         model.Distance
	timing           segment.Timing
	// saved says that the journal holds the trip as it was.
	saved bool
}

func (p *problem) newTrip() *trip {
	t := &trip{visits: make([]visit, 2, 16), load: make([]model.Load, len(p.in.Orders[instance.Depot].Demand))}
	t.visits[0].head, t.visits[1].tail = departure, homecoming
	return t
}

func (t *trip) stops() []visit { return t.visits[1 : len(t.visits)-1] }

func (t *trip) position(u node) int {
	at := 1
	for t.visits[at].node != u {
		at++
	}
	return at
}

// firstDueFrom returns the first position that may be reached as late as the given time.
func (t *trip) firstDueFrom(time model.Time) int {
	at := 1
	for at+8 < len(t.visits) && t.visits[at+7].tail.Due < time {
		at += 8
	}
	for t.visits[at].tail.Due < time {
		at++
	}
	return at
}

// copyFrom makes t the same as other, in memory of its own.
func (t *trip) copyFrom(other *trip) {
	visits, load := t.visits[:0], t.load[:0]
	*t = *other
	t.visits, t.load = visits, load
	t.visits, t.load = append(t.visits, other.visits...), append(t.load, other.load...)
}

// window is the time in which the stop is to be served.
func (p *plan) window(s stop) model.Window {
	o := &p.problem.orders[s.node]
	if len(o.windows) == 1 || s.window == anyWindow {
		return o.span
	}
	return o.windows[s.window]
}

// anyWindow relaxes a stop's windows to their span.
const anyWindow = -1

// link looks up the leg into the visit at the given position.
func (p *plan) link(t *trip, at int) {
	t.visits[at].leg = p.in.Leg(t.visits[at-1].node, t.visits[at].node)
}

// weigh adds up what does not depend on the order of t's stops.
func (p *plan) weigh(t *trip) {
	clear(t.load)
	t.loading, t.release = p.in.Setup, p.in.Hours.Open
	for i := range t.stops() {
		p.take(t, t.visits[i+1].node)
	}
}

func (p *plan) take(t *trip, u node) {
	o := &p.problem.orders[u]
	t.loading, t.release = t.loading+o.loading, max(t.release, o.release)
	if len(t.load) == 1 {
		t.load[0] += o.bulk
	} else {
		for unit, amount := range p.in.Orders[u].Demand {
			t.load[unit] += amount
		}
	}
	p.tripOf[u] = t
}

// retime renews t's heads from one position on and its tails from another one
// back, and reports whether the trip, taken alone, keeps every rule of time.
func (p *plan) retime(t *trip, heads, tails int) bool {
	visits, end := t.visits, len(t.visits)-1
	h, ok := visits[heads-1].head, true
	for i := heads; i < end; i++ {
		v := &visits[i]
		o, w := &p.problem.orders[v.node], p.window(v.stop)
		if h, ok = o.serve(h, v.leg.Duration, w); !ok {
			return false
		}
		v.head = h
	}
	rest := visits[tails+1].tail
	for i := tails; i > 0; i-- {
		v := &visits[i]
		o := &p.problem.orders[v.node]
		rest = rest.After(p.window(v.stop), o.ride, o.service+visits[i+1].leg.Duration)
		v.tail = rest
	}
	t.timing, ok = segment.Join(h, visits[end].leg.Duration, &visits[end].tail, t.loading, t.release)
	return ok && visits[end].leg.Drivable()
}

// rebuild derives all of t from its visits' stops and legs.
func (p *plan) rebuild(t *trip) bool {
	p.weigh(t)
	t.distance = 0
	for i := 1; i < len(t.visits); i++ {
		t.distance += t.visits[i].leg.Distance
	}
	return p.retime(t, 1, len(t.visits)-2)
}

// fill makes the stops t's only ones.
func (p *plan) fill(t *trip, stops []stop) bool {
	t.visits = t.visits[:1]
	for _, s := range stops {
		t.visits = append(t.visits, visit{stop: s})
	}
	t.visits = append(t.visits, visit{tail: homecoming})
	for at := 1; at < len(t.visits); at++ {
		p.link(t, at)
	}
	return p.rebuild(t)
}

// add puts s at a position where it is known to fit.
func (p *plan) add(t *trip, at int, s stop) {
	t.distance -= t.visits[at].leg.Distance
	t.visits = append(t.visits, visit{})
	copy(t.visits[at+1:], t.visits[at:])
	t.visits[at].stop = s
	p.link(t, at)
	p.link(t, at+1)
	t.distance += t.visits[at].leg.Distance + t.visits[at+1].leg.Distance
	p.take(t, s.node)
	p.retime(t, at, at)
}

// cut takes the visits from one position up to another out of t, and leaves
// their orders pending. The caller rebuilds t.
func (p *plan) cut(t *trip, from, to int) {
	for i := from; i < to; i++ {
		u := t.visits[i].node
		p.tripOf[u] = nil
		p.pending = append(p.pending, u)
	}
	t.visits = slices.Delete(t.visits, from, to)
	p.link(t, from)
}

// holds reports whether a vehicle of f can take u on top of t, leaving aside the
// first unit, for which t.room answers.
func (p *plan) holds(f *instance.VehicleType, t *trip, u node) bool {
	for unit := 1; unit < len(t.load); unit++ {
		if t.load[unit]+p.in.Orders[u].Demand[unit] > f.Capacity[unit] {
			return false
		}
	}
	return f.Carries[u]
}

// suits reports whether a vehicle of f has the skills and the capacity for t,
// again leaving aside the first unit.
func (p *plan) suits(f *instance.VehicleType, t *trip) bool {
	for i := range t.stops() {
		if !f.Carries[t.visits[i+1].node] {
			return false
		}
	}
	return len(t.load) < 2 || p.holds(f, t, instance.Depot)
}
