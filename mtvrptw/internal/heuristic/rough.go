package heuristic

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Ruin and recreate builds a trip stop by stop, and expects each part of a good trip to
// be a trip that costs no more. That fails where legs are missing, or where a way
// through another order is the quicker one. Such roads are rough.

// findRough sets p.rough, if many orders are closer to the depot by way of a neighbour.
func (p *problem) findRough() {
	shortens := func(direct, first, second model.Leg) bool {
		return first.Drivable() && second.Drivable() &&
			(!direct.Drivable() || float64(first.Duration+second.Duration+1) < shortcut*float64(direct.Duration))
	}
	count := 0
	for _, u := range p.servable {
		if o := &p.orders[u]; slices.ContainsFunc(p.near[u], func(v node) bool {
			return shortens(o.out, p.orders[v].out, p.fastest.Leg(v, u)) || shortens(o.back, p.fastest.Leg(u, v), p.orders[v].back)
		}) {
			count++
		}
	}
	p.rough = float64(count) > roughShare*float64(len(p.servable))
}

// resequence puts a run of stops around u into their cheapest order in one step. Often a
// close order joins them first, and may take the place of one. It reports false if that
// broke a rule, and the change must be undone.
func (w *worker) resequence(u node) bool {
	p, t := w.plan, w.plan.tripOf[u]
	p.journal.edit(t)
	from := max(1, min(t.position(u)-w.rng.below(longestRun), len(t.visits)-1-longestRun))
	to := min(from+longestRun, len(t.visits)-1)
	if guest, ok := w.guestFor(t, u); ok {
		if w.rng.chance(0.5) {
			at := from + w.rng.below(to-from)
			p.cut(t, at, at+1)
			to--
		}
		w.takeOut(guest)
		t.visits = slices.Insert(t.visits, from, visit{stop: stop{node: guest}})
		p.weigh(t)
		to++
	}
	run := t.visits[from:to]
	s := sequencer{plan: p, trip: t, next: &t.visits[to], size: len(run), overlapPrice: w.inserter.tariff.overlap, least: math.Inf(1), steps: sequencingSteps}
	for i := range run {
		j := w.rng.below(i + 1)
		s.stops[i] = s.stops[j]
		s.stops[j] = run[i].stop
	}
	if s.extend(0, t.visits[from-1].node, t.visits[from-1].head, 0); math.IsInf(s.least, 1) {
		return false
	}
	for i := range run {
		run[i].stop = s.best[i]
	}
	p.linkAll(t)
	return p.rebuild(t) && p.suits(t.day.vehicleType, t) && p.derive(t.day)
}

// guestFor may draw an order that is not on t. It favours those that are left out.
func (w *worker) guestFor(t *trip, u node) (node, bool) {
	from := w.problem.near[u]
	if len(w.plan.left.members) > 0 && w.rng.chance(0.5) {
		from = w.plan.left.members
	}
	if len(from) == 0 || w.rng.chance(0.2) {
		return 0, false
	}
	guest := from[w.rng.below(1+w.rng.below(len(from)))]
	return guest, w.plan.tripOf[guest] != t && t.day.vehicleType.Carries[guest]
}

// A sequencer tries the orders of a run of stops depth first, for so many steps.
type sequencer struct {
	plan *plan
	trip *trip
	// next follows the run.
	next         *visit
	stops, best  [longestRun + 1]stop
	size, steps  int
	overlapPrice float64
	least        float64
}

// extend goes on from the first so many stops, which end at last.
func (s *sequencer) extend(done int, last node, head segment.Head, distance model.Distance) {
	t, f := s.trip, s.trip.day.vehicleType
	if s.steps--; s.steps < 0 || float64(f.TripCost(nil, distance, head.Duration)) >= s.least {
		return
	}
	if done == s.size {
		s.finish(last, head, distance)
	}
	for i := done; i < s.size; i++ {
		s.stops[done], s.stops[i] = s.stops[i], s.stops[done]
		u := s.stops[done].node
		o, leg := &s.plan.problem.orders[u], t.role.roads.Leg(last, u)
		for k, window := range o.windows {
			if served, ok := o.serve(head, leg.Duration, window); ok {
				s.stops[done].window = int32(k)
				s.extend(done+1, u, served, distance+leg.Distance)
			}
		}
		s.stops[done], s.stops[i] = s.stops[i], s.stops[done]
	}
}

// finish joins the run to the rest of the trip.
func (s *sequencer) finish(last node, head segment.Head, distance model.Distance) {
	t, d := s.trip, s.trip.day
	leg := t.role.roads.Leg(last, s.next.node)
	if s.next.node == instance.Depot {
		leg = t.role.roads.Home(last, instance.Ends{Open: t.ends()})
	}
	timing, ok := segment.Join(head, leg.Duration, &s.next.tail, t.loading, t.release)
	if !ok || !leg.Drivable() {
		return
	}
	overlap := overlapOf(timing, d.slots[t.index].Open, d.slots[t.index+1].Close)
	if cost := float64(d.vehicleType.TripCost(nil, distance+leg.Distance, timing.Duration)) + charge(s.overlapPrice, int64(overlap)); cost < s.least {
		s.least, s.best = cost, s.stops
	}
}
