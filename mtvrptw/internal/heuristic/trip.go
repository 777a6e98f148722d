package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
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
	// room is how much more it can leave with in the first unit, up to its limit.
	room model.Load
	// seen is the number of the last search that considered this trip.
	seen uint64
	// day is nil for a trip that is not in use; index is its position there.
	day   *day
	index int

	visits []visit
	role   role
	// load is what it leaves with. In the first unit, peak is the most that it has aboard,
	// and limit the greater of that and the capacity.
	load             []model.Load
	peak, limit      model.Load
	collects         bool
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
const anyWindow = scheduler.AnyWindow

// link looks up the leg into the visit at the given position.
func (p *plan) link(t *trip, at int) {
	t.visits[at].leg = t.role.roads.Leg(t.visits[at-1].node, t.visits[at].node)
}

func (p *plan) linkAll(t *trip) {
	for at := 1; at < len(t.visits); at++ {
		p.link(t, at)
	}
}

// ends reports whether t ends with its last service.
func (t *trip) ends() bool { return t.role.mayEnd && !t.collects }

// wayHome is the distance that t is spared by ending with its last service.
func (t *trip) wayHome() model.Distance {
	if !t.ends() {
		return 0
	}
	return t.role.roads.Leg(t.visits[len(t.visits)-2].node, instance.Depot).Distance
}

// retime renews t's heads from one position on and its tails from another one
// back, and reports whether the trip, taken alone, keeps every rule of time.
func (p *plan) retime(t *trip, heads, tails int) bool {
	visits, end := t.visits, len(t.visits)-1
	var ok bool
	h := visits[heads-1].head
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
	if end := len(t.visits) - 1; p.problem.rolesDiffer {
		t.visits[end].leg = t.role.roads.Home(t.visits[end-1].node, instance.Ends{Open: t.ends()})
	}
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
	p.linkAll(t)
	return p.rebuild(t)
}

// add puts s before the visit at a position, and reports whether the trip holds.
func (p *plan) add(t *trip, at int, s stop) bool {
	t.distance -= t.visits[at].leg.Distance
	t.visits = append(t.visits, visit{})
	copy(t.visits[at+1:], t.visits[at:])
	t.visits[at].stop = s
	p.link(t, at)
	p.link(t, at+1)
	if t.collects || t.role.mayEnd || p.problem.orders[s.node].collects {
		return p.rebuild(t)
	}
	t.distance += t.visits[at].leg.Distance + t.visits[at+1].leg.Distance
	p.take(t, s.node)
	return p.retime(t, at, at)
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
