package pricing

import (
	"context"
	"errors"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// meeting is the trip that a path makes with one of the other direction.
type meeting struct {
	other *label
	cost  float64
	segment.Timing
	start model.Time
}

// mayMeet is a quick test that fails only if meet would find nothing. The side
// is sealed, and l is a path of the other direction.
func (s *side) mayMeet(l *label, a *arc, bar float64) bool {
	room := s.pass.profile.reach - s.pass.profile.leastKey(l, a, !s.isBackward)
	return room >= 0 && l.bound+a.cost-s.pass.stops[a.to].reducedCost+s.leastCost[int(a.to)*bucketsPerNode+s.bucketOf(room)] <= bar
}

// meet looks for a label at the end of a that completes l into a trip of reduced
// cost at most bar, and remembers nothing of forbidden. It returns the cheapest
// such meeting, or else the first.
func (s *side) meet(l *label, used usage, a *arc, forbidden memory, bar float64, cheapest bool) (best meeting, found bool) {
	link := a.cost - s.pass.stops[a.to].reducedCost
	first, latest, room := int(a.to)*bucketsPerNode, -l.progress(!s.isBackward)-a.lag, s.pass.profile.capacity-l.load
	for at := first + s.bucketOf(s.pass.profile.reach-s.pass.profile.leastKey(l, a, !s.isBackward)); at >= first && l.bound+link+s.leastCost[at] <= bar; at-- {
		for i := range s.buckets[at] {
			e := &s.buckets[at][i]
			if l.bound+link+e.cost > bar {
				break
			}
			if e.progress > latest || e.load > room || e.memory&forbidden != 0 {
				continue
			}
			if m, ok := s.complete(l, used, a, e.id, bar); ok {
				if best, found, bar = m, true, m.cost; !cheapest {
					return best, true
				}
			}
		}
	}
	return best, found
}

func (s *side) complete(l *label, used usage, a *arc, id int32, bar float64) (meeting, bool) {
	other := &s.labels[id]
	link := a.cost - s.pass.stops[a.to].reducedCost
	for w := range s.pass.cutWords {
		link += s.pass.cutPenalty(w, l.cutStates[w]&other.cutStates[w])
	}
	if l.bound+link+other.bound > bar {
		return meeting{}, false
	}
	forward, ofForward, backward, ofBackward := other, s.usageOf(id), l, used
	if s.isBackward {
		forward, ofForward, backward, ofBackward = backward, ofBackward, forward, ofForward
	}
	timing, ok := s.pass.profile.further.join(forward, ofForward, a.lag, backward, ofBackward)
	if !ok {
		return meeting{}, false
	}
	price, start := s.pass.timePrice(timing)
	cost := l.cost + link + other.cost + price
	return meeting{other, cost, timing, start}, cost <= bar
}

// completes returns the filter that passes the extensions that s can complete within gap.
func (s *side) completes(gap float64) filter {
	return func(l *label, used usage, a *arc) bool {
		if !s.mayMeet(l, a, gap) {
			return false
		}
		_, found := s.meet(l, used, a, s.pass.ng.carry(l.memory, l.node, a.to), gap, false)
		return found
	}
}

// cheapestTrips labels from both ends and joins the halves. Every trip is joined
// at the arc on which its forward key passes half, or at its last if it never does.
func (p *pass) cheapestTrips(ctx context.Context, c *crew.Crew) ([]candidate, error) {
	var sides [2]*side
	var faults [2]error
	c.Split(len(sides), func(i int) {
		sides[i] = p.newSide(i == 1)
		faults[i] = sides[i].grow(ctx, [...]int64{p.half, p.profile.reach - p.half - 1}[i], nil)
	})
	forward, backward := sides[0], sides[1]
	defer forward.release()
	defer backward.release()
	if p.effort == Exact {
		p.profile.rebalance(len(forward.labels), len(backward.labels))
	}
	if err := errors.Join(faults[:]...); err != nil {
		return nil, err
	}
	lists := make([][]candidate, min(1+len(forward.labels)/labelsPerThread, 1+c.Free()))
	c.Split(len(lists), func(part int) {
		list := newShortlist(p.graph.Nodes(), tripsPerOrder)
		for id := part; id < len(forward.labels); id += len(lists) {
			if id/len(lists)%256 == 0 && crew.Spend(ctx, 256) != nil {
				break
			}
			if !forward.labels[id].dominated {
				forward.joinWith(backward, int32(id), &list)
			}
		}
		lists[part] = list.entries
	})
	return slices.Concat(lists...), ctx.Err()
}

// joinWith lists the best trips that begin with a forward label.
func (s *side) joinWith(backward *side, id int32, list *shortlist) {
	l := &s.labels[id]
	try := func(a *arc, key instance.Node) {
		bar := list.bar(key)
		if !backward.mayMeet(l, a, bar) || a.to != instance.Depot && !s.crossesHalf(l, a) {
			return
		}
		if m, ok := backward.meet(l, s.usageOf(id), a, s.pass.ng.carry(l.memory, l.node, a.to), bar, true); ok && m.cost < bar {
			stops := s.spell(nil, l)
			slices.Reverse(stops)
			stops = backward.spell(stops, m.other)
			route := &Route{Stops: stops, Fleet: s.pass.profile.id, Cost: s.pass.profile.vehicleType.TripCost(stops, s.pass.profile.roads.Distance(stops), m.Duration), Timing: m.Timing}
			list.add(key, candidate{m.cost, Trip{route, m.start}})
		}
	}
	for i := range s.arcs[l.node] {
		if a := &s.arcs[l.node][i]; l.time.Ready <= a.last && l.load+a.load <= s.pass.profile.capacity {
			try(a, a.to)
		}
	}
	if s.pass.graph.Has(l.node, instance.Depot) {
		home := s.pass.arc(l.node, instance.Depot, false)
		try(&home, l.node)
	}
}

func (s *side) crossesHalf(l *label, a *arc) bool {
	m := label{node: a.to, load: l.load + s.pass.stops[a.to].load}
	for _, w := range s.pass.stops[a.to].windows {
		if s.pass.forward(l, a, w, &m) && s.pass.profile.key(&m, false) > s.pass.half {
			return true
		}
	}
	return false
}
