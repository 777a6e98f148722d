package scheduler

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Wish returns the time at which an order had best be served, if there is one.
type Wish func(instance.Node) (model.Time, bool)

// Prefer moves a vehicle's trips toward the wished times, where that costs nothing.
func (s *Scheduler) Prefer(vehicle int, day []instance.Trip, wish Wish) {
	if len(day) == 0 {
		return
	}
	if f := &s.in.Types[s.in.TypeOf[vehicle]]; chains(s.in, f) && !f.SpanMatters() {
		holdBack(s.in, f, day, wish)
		return
	}
	s.wish = wish
	copy(day, s.retime(vehicle, day, wish.missed, s.improve))
	s.wish = nil
}

// missed adds up how far the services are from their wished times.
func (wish Wish) missed(steps []step) (ties [2]model.Time) {
	for i := range steps {
		if st := &steps[i]; st.node != instance.Depot {
			if wished, ok := wish(st.node); ok {
				ties[0] += max(wished-st.at, st.at-wished)
			}
		}
	}
	ties[1] = aboardAndWorked(steps)[0]
	return ties
}

// appendWishes appends the shifts of a trip that serve one of its stops as wished.
func (s *Scheduler) appendWishes(shifts []model.Time, trip span) []model.Time {
	for i := trip.loading + 1; i < trip.home; i++ {
		if wished, ok := s.wish(s.steps[i].node); ok {
			shifts = append(shifts, wished-s.steps[i].at)
		}
	}
	return shifts
}

// holdBack suits trips that are as early as they can be, and cost the same at any of
// their timing's starts.
func holdBack(in *instance.Instance, f *instance.VehicleType, day []instance.Trip, wish Wish) {
	starts, due := make([]model.Time, len(day)), f.Shift.Close
	for k, t := range slices.Backward(day) {
		latest := t.Start
		for _, timing := range f.Roads.TimingsWith(t.Stops, in.EndsOf(f, t.Stops, k, len(day))) {
			if timing.Duration == t.Duration && timing.Earliest <= t.Start {
				latest = max(latest, min(timing.Latest, due-t.Duration))
			}
		}
		starts[k], due = t.Start, latest
		if delay, wished := wish.delay(t); wished {
			due = min(latest, t.Start+max(delay, 0))
			starts[k] = due
		}
	}
	for k := range day {
		day[k].Start = starts[k]
	}
	drive(in, f, day)
}

// delay returns by how much a trip's wished times are later than its own. It is their
// median, since that moves them least in all.
func (wish Wish) delay(t instance.Trip) (model.Time, bool) {
	var delays []model.Time
	for i, start := range t.Starts {
		if wished, ok := wish(t.Stops[i]); ok {
			delays = append(delays, wished-start)
		}
	}
	if len(delays) == 0 {
		return 0, false
	}
	slices.Sort(delays)
	return delays[(len(delays)-1)/2], true
}
