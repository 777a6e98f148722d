package scheduler

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Cheapen returns a timing of a vehicle's trips that costs no more than the given one.
func (s *Scheduler) Cheapen(vehicle int, day []instance.Trip) []instance.Trip {
	if other, ok := s.Day(vehicle, Sequences(day)); ok && s.in.TimeCost(vehicle, other) < s.in.TimeCost(vehicle, day) {
		return other
	}
	return day
}

// Compact returns a vehicle's trips as late as their last return allows, if that costs
// nothing. That takes waiting off the road, and makes the working day short.
func (s *Scheduler) Compact(vehicle int, day []instance.Trip) []instance.Trip {
	return s.retime(vehicle, day, aboardAndWorked, func() {
		if s.postpone(sameEnd) {
			s.try()
		}
	})
}

func aboardAndWorked(steps []step) (ties [2]model.Time) {
	for i := range steps {
		if st := &steps[i]; st.node != instance.Depot {
			ties[0] += st.at - steps[st.loading].end()
		}
	}
	ties[1] = steps[len(steps)-1].at - steps[0].at
	return ties
}

// retime walks a day as it is given, and lets a search go on from there. It returns the
// given day unless that finds a better one.
func (s *Scheduler) retime(vehicle int, day []instance.Trip, ties func([]step) [2]model.Time, search func()) []instance.Trip {
	if len(day) == 0 {
		return day
	}
	sequences := Sequences(day)
	s.describe(vehicle, sequences)
	s.effort, s.ties, s.best.score, s.origin = Thorough, ties, score{cost: math.MaxInt64}, s.origin[:0]
	defer func() { s.ties = nil }()
	var rests []model.Window
	for _, t := range day {
		s.origin, rests = append(append(append(s.origin, t.Start), t.Starts...), t.Return()), append(rests, t.Rests...)
	}
	for i, start := range s.origin {
		s.steps[i].at = start
	}
	given := score{s.in.TimeCost(vehicle, day), ties(s.steps)}
	if s.resume(s.origin, s.policyOf(rests)); s.try() {
		search()
	}
	if !s.best.score.better(given) {
		return day
	}
	return s.result(sequences)
}

// policyOf matches the rests of the timing in hand to the breaks, as well as it can.
func (s *Scheduler) policyOf(rests []model.Window) policy {
	p := lazyPolicy()
	for _, r := range rests {
		for which, b := range s.vehicleType.Breaks {
			if starts := s.starts(which); p.way[which] == lazily && b.Duration == r.Close-r.Open && starts.Open <= r.Open && r.Open <= starts.Close {
				p.way[which] = slices.IndexFunc(s.origin, func(start model.Time) bool { return start >= r.Close })
				break
			}
		}
	}
	return p
}
