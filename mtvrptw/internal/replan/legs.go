package replan

import (
	"iter"
	"slices"

	"github.com/tripd/tripd/model"
)

// depot is the position before a trip's first call. The position after its last
// call is the depot too.
const depot = -1

// place returns false for an order whose facts are no longer known.
func (s *Split) place(t *trip, position int) (model.Place, bool) {
	if position == depot || position == len(t.calls) {
		return s.problem.Depot.Place, true
	}
	if o := s.order(t.calls[position].order); o != nil {
		return o.Place, true
	}
	return 0, false
}

// leg returns the direct drive between two positions as the problem now has it,
// and false if either place is no longer known.
func (s *Split) leg(t *trip, from, to int) (model.Leg, bool) {
	origin, knowsOrigin := s.place(t, from)
	destination, knowsDestination := s.place(t, to)
	if !knowsOrigin || !knowsDestination {
		return model.NoRoad(), false
	}
	return s.problem.Travel.Leg(origin, destination), true
}

// driveTime skips the calls between two positions. Where there is no direct road,
// the vehicle drives past them as planned.
func (s *Split) driveTime(t *trip, from, to int) model.Time {
	if direct, _ := s.leg(t, from, to); to > from+1 && direct.Drivable() {
		return direct.Duration
	}
	var total model.Time
	for ; from < to; from++ {
		total += t.plannedArrival(from+1) - t.plannedLeaving(from)
	}
	return total
}

func (t *trip) plannedLeaving(position int) model.Time {
	if position == depot {
		return t.planned.departure
	}
	return t.calls[position].planned.end
}

func (t *trip) plannedArrival(position int) model.Time {
	if position == len(t.calls) {
		return t.planned.back
	}
	return t.calls[position].planned.arrival
}

// legs yields the positions at both ends of each leg of the trip as it is shown.
func (t *trip) legs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		from := depot
		for to := range len(t.calls) + 1 {
			if to < len(t.calls) && !t.calls[to].shown {
				continue
			}
			if !yield(from, to) {
				return
			}
			from = to
		}
	}
}

// distance is the length of a trip through its stops. It reports false if part of
// the way is no longer known, and leaves that part out.
func (s *Split) distance(t *trip) (total model.Distance, whole bool) {
	whole = true
	for from, to := range t.legs() {
		direct, _ := s.leg(t, from, to)
		total += direct.Distance
		for ; !direct.Drivable() && from < to; from++ {
			step, _ := s.leg(t, from, from+1)
			total, whole = total+step.Distance, whole && step.Drivable()
		}
	}
	return total, whole
}

// takeEdits brings the legs and services that still lie ahead up to date with the
// problem, and reports whether any had changed. What is past stays as it was.
func (s *Split) takeEdits(tour *tour) (changed bool) {
	for _, t := range tour.trips {
		edited := trip{planned: t.planned, calls: slices.Clone(t.calls)}
		arrival := func(position int, actual model.Time) model.Time {
			drive := s.driveTime(t, position-1, position)
			if now, _ := s.leg(t, position-1, position); now.Drivable() && actual > s.present && now.Duration != drive {
				drive, changed = now.Duration, true
			}
			return edited.plannedLeaving(position-1) + drive
		}
		for i := range t.calls {
			c, e := &t.calls[i], &edited.calls[i].planned
			service := c.planned.end - c.planned.start
			if o := s.order(c.order); o != nil && c.actual.end > s.present && o.Service != service {
				service, changed = o.Service, true
			}
			e.arrival = arrival(i, c.actual.arrival)
			e.start = s.startOf(c, e.arrival)
			e.end = e.start + service
		}
		edited.planned.back = arrival(len(t.calls), t.actual.back)
		t.planned, t.calls = edited.planned, edited.calls
	}
	return changed
}
