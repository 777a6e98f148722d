package scheduler

import (
	"math"
	"slices"

	"github.com/tripd/tripd/model"
)

const (
	// mostPolicies bounds the ways to place a day's breaks that are all tried. Beyond
	// it the breaks are moved one at a time.
	mostPolicies = 256
	// horizon is how many steps after a loading suggest times for it.
	horizon = 40
	// mostRounds bounds a local search, which seldom needs more than two.
	mostRounds = 6
)

// placeBreaks tries each break on each way.
func (s *Scheduler) placeBreaks() {
	breaks, ways := len(s.vehicleType.Breaks), len(s.steps)+1
	try := func(p policy) {
		for _, p.reversed = range []bool{false, true}[:min(2, max(1, breaks))] {
			if s.settle(p, -model.Unlimited) && s.in.SoftWindows && s.walked && s.postpone(anyLateness) {
				s.try()
			}
		}
	}
	if policies := math.Pow(float64(ways), float64(breaks)); policies <= mostPolicies {
		for number := range int(policies) {
			p := lazyPolicy()
			for which := range breaks {
				p.way[which], number = number%ways, number/ways
			}
			try(p)
		}
		return
	}
	for which := range breaks {
		p := lazyPolicy()
		if s.found() && !s.best.policy.none {
			p = s.best.policy
		}
		for p.way[which] = range ways {
			try(p)
		}
	}
}

// improve moves the best timing's trips, and its stops to other windows, while that helps.
func (s *Scheduler) improve() {
	for round := 0; round < mostRounds && s.found(); round++ {
		before := s.best.score
		for k := range s.trips {
			s.moveTrip(k)
		}
		s.changeWindows()
		if s.best.score == before {
			return
		}
	}
}

// resume sets the floors and the policy that give the best timing again.
func (s *Scheduler) resume(starts []model.Time, p policy) {
	s.policy, s.policy.none = p, false
	for i := range s.steps {
		st := &s.steps[i]
		switch st.floor = st.open; {
		case int(st.loading) == i:
			st.floor = starts[i]
		case st.windows != nil:
			st.floor = st.windows.Windows[st.windows.WindowFor(starts[i])].Open
		}
	}
}

// moveTrip tries the kth trip at other times: alone, with the trips after it, and with
// those before it.
func (s *Scheduler) moveTrip(k int) {
	s.origin = append(s.origin[:0], s.best.starts...)
	policies := [...]policy{s.best.policy, lazyPolicy()}
	if s.resume(s.origin, policies[0]); !s.walk() {
		return
	}
	groups := [...][]span{s.trips[k:], s.trips[k : k+1], s.trips[:k+1]}
	for _, shift := range s.shiftsFor(s.trips[k]) {
		for g, group := range groups {
			if g > 0 && len(group) == len(groups[g-1]) && group[0] == groups[g-1][0] || g == 2 && shift > 0 {
				continue
			}
			for _, p := range policies[:1+min(1, len(s.vehicleType.Breaks))] {
				s.resume(s.origin, p)
				for _, trip := range group {
					loading := &s.steps[trip.loading]
					loading.floor = max(loading.open, loading.floor+shift)
				}
				s.try()
			}
		}
	}
}

// shiftsFor follows a walk. The cost changes its slope only where some step meets the
// end of a wait, a window, a break or a period of traffic, so it returns the shifts of
// a trip that bring that about.
func (s *Scheduler) shiftsFor(trip span) []model.Time {
	f, loading := s.vehicleType, &s.steps[trip.loading]
	shifts := s.shifts[:0]
	shifts = append(shifts, loading.open-loading.at)
	if s.wish != nil {
		shifts = s.appendWishes(shifts, trip)
	}
	for i := trip.loading; i < min(len(s.steps), trip.loading+horizon); i++ {
		st := &s.steps[i]
		waited := st.waited - loading.waited
		meet := func(now, then model.Time) {
			if then > now {
				shifts = append(shifts, then-now+waited)
			} else if waited == 0 {
				shifts = append(shifts, then-now)
			}
		}
		shifts = append(shifts, waited)
		meet(st.at, st.open)
		meet(st.at, st.due)
		meet(st.at, st.close)
		if i > trip.home && len(s.steps) > horizon/2 {
			continue
		}
		for _, t := range s.in.Traffic {
			for _, change := range [...]model.Time{t.During.Open, t.During.Close} {
				if meet(st.end(), change); st.road > 0 {
					meet(st.at-st.setup, change)
				}
			}
		}
		for which, b := range f.Breaks {
			meet(st.at, s.starts(which).Open+b.Duration)
			meet(st.end(), s.starts(which).Close)
		}
	}
	// No shift can pass the earliest start, or make a stop of the trip too late.
	latest := model.Unlimited
	for i := trip.loading; i <= trip.home; i++ {
		if st := &s.steps[i]; st.windows == nil && len(s.in.Traffic)+len(f.Breaks) == 0 || i == trip.loading {
			latest = min(latest, st.close-st.at+st.waited-loading.waited)
		} else if st.windows == nil {
			latest = min(latest, st.close-loading.at)
		}
	}
	slices.Sort(shifts)
	s.shifts = slices.DeleteFunc(slices.Compact(shifts), func(by model.Time) bool { return by == 0 || by > latest || by < loading.open-loading.at })
	return s.shifts
}

// changeWindows tries each stop that has a choice from each of its windows on.
func (s *Scheduler) changeWindows() {
	for i := range s.steps {
		if s.steps[i].windows == nil {
			continue
		}
		for _, w := range s.steps[i].windows.Windows {
			s.resume(s.best.starts, lazyPolicy())
			for _, trip := range s.trips {
				s.steps[trip.loading].floor = s.steps[trip.loading].open
			}
			if s.steps[i].floor = w.Open; s.try() && s.postpone(sameEnd) {
				s.policy = lazyPolicy()
				s.try()
			}
		}
	}
}
