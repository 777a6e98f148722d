package pricing

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// findings are a sweep's negative trips: the best that ends with each order, and the best
// that begins with it.
type findings struct {
	byLast, byFirst []ending
	// perTick is the least reduced cost for each tick that a trip lasts. A path that covers
	// a negative trip is no dearer and no longer, so dominance loses none of that.
	perTick float64
	// least is the least reduced cost so far, and trips are those spelt out.
	least float64
	trips []candidate
}

// ending is a settled path, and how it gets home. Its path is 0 once it is spelt out.
type ending struct {
	reducedCost float64
	segment.Timing
	path int32
	open bool
}

// close ends the trip after a settled path, in each way that it may.
func (s *sweep) close(l *path, id int32) {
	if !s.pass.graph.Has(l.node, instance.Depot) || l.cost >= s.mostEarnedAtHome() {
		return
	}
	home := s.homes[l.node]
	for i := range s.course.calls[instance.Depot].slots {
		if at := &s.course.calls[instance.Depot].slots[i]; at.zone >= l.zone {
			if s.end(l, id, &home, s.lag(l, &home, at), at.Window, false) {
				break
			}
		}
	}
	if open, ok := s.openEnd(l.node); ok {
		s.end(l, id, &open, open.lag, s.course.vehicleType.Shift, true)
	}
}

// mostEarnedAtHome bounds what the last leg can take off a reduced cost.
func (s *sweep) mostEarnedAtHome() float64 {
	return max(0, s.pass.duals.types[s.course.profile.id].open)
}

// openEnd returns the step that ends a trip with the service at a node.
func (s *sweep) openEnd(last instance.Node) (step, bool) {
	o := &s.pass.graph.Actual.Orders[last]
	return step{lag: o.Service, cost: s.rate*float64(o.Service) - s.pass.duals.types[s.course.profile.id].open}, s.course.openEnd && !o.Collects()
}

// end notes the trip that is over within w, and reports whether all of l's departures are.
func (s *sweep) end(l *path, id int32, a *step, lag model.Time, w model.Window, open bool) bool {
	head, ok := l.head.Then(lag, w)
	if !ok {
		return false
	}
	e := ending{l.cost + a.cost + s.rate*float64(head.Duration-l.head.Duration-a.lag), head.Closed(l.loading, 0), id, open}
	if e.reducedCost < 0 {
		e.reducedCost += s.leastPrice(e.Timing, open)
	}
	if e.reducedCost < 0 {
		first := l
		for s.settled[first.parent].node != instance.Depot {
			first = &s.settled[first.parent]
		}
		for _, best := range [...]*ending{&s.found.byLast[l.node], &s.found.byFirst[first.node]} {
			if e.reducedCost < best.reducedCost {
				*best = e
			}
		}
		s.found.perTick, s.found.least = min(s.found.perTick, e.reducedCost/float64(e.Duration)), min(s.found.least, e.reducedCost)
	}
	return head.Latest == l.head.Latest
}

// spell turns a run's endings into trips, while its paths are there.
func (s *sweep) spell() {
	f := &s.found
	s.pass.spent.Add(int64(len(s.settled)))
	for _, e := range f.byFirst {
		if e.path > 0 && e != f.byLast[s.settled[e.path].node] {
			f.trips = append(f.trips, s.candidate(e))
		}
	}
	for node := range f.byLast {
		if f.byLast[node].path > 0 {
			f.trips = append(f.trips, s.candidate(f.byLast[node]))
		}
		f.byLast[node].path, f.byFirst[node].path = 0, 0
	}
}

func (s *sweep) candidate(e ending) candidate {
	c := s.course
	r := &Route{Fleet: c.profile.id, Timing: e.Timing, Ends: instance.Ends{Preloaded: c.preloaded, Open: e.open}}
	for l := &s.settled[e.path]; l.node != instance.Depot; l = &s.settled[l.parent] {
		r.Stops = append(r.Stops, l.node)
	}
	slices.Reverse(r.Stops)
	r.Cost = c.vehicleType.TripCost(r.Stops, c.roads.DistanceWith(r.Stops, r.Ends), r.Duration) + s.settled[e.path].late
	_, start := s.cheapest(r.Timing, e.open)
	best := candidate{e.reducedCost, Trip{r, start}}
	if c.actual {
		return best
	}
	// Dominance has taken some of its starts, and a route must have them all.
	price, _ := s.pass.timePrice(r.Timing)
	for _, whole := range Routes(s.pass.graph.Instance, r.Fleet, r.Stops) {
		own, start := s.pass.timePrice(whole.Timing)
		if cost := e.reducedCost + own - price; best.trip.Route == r || cost < best.reducedCost {
			best = candidate{cost, Trip{&whole, start}}
		}
	}
	return best
}

// sum bounds the reduced costs of all the course's trips in one plan, after an exact sweep.
// No vehicle makes more than its trips or works beyond its shift, and no two trips end with
// the same order.
func (s *sweep) sum() float64 {
	t := s.course.vehicleType
	least, byOrder := s.found.least, 0.0
	for _, e := range s.found.byLast {
		byOrder += e.reducedCost
	}
	trips := t.MaxTrips
	if s.course.preloaded {
		trips = 1
	}
	sum := max(byOrder, least*float64(len(t.Members))*float64(trips))
	if byTime := s.found.perTick * float64(len(t.Members)) * float64(t.Shift.Close-t.Shift.Open); s.pass.timed && byTime > sum {
		return byTime
	}
	return sum
}
