package scheduler

import "github.com/tripd/tripd/model"

// walk gives each step its earliest start from its floor on, with the breaks where
// the policy puts them, and reports whether that keeps every rule.
//
// Arriving later never lets a step start sooner. So where two steps lie further apart
// than a limit allows, the first must start later by as much: the walk lifts its floor
// and goes back to it. Without traffic, that finds a timing whenever the floors and
// the policy have one, unless it runs out of patience.
func (s *Scheduler) walk() bool {
	s.rests, s.lifts = s.rests[:0], 0
	for i := 0; i < len(s.steps); {
		if i = s.advance(i); i < 0 {
			return false
		}
	}
	return true
}

// stuck is the step to go on from when there is none.
const stuck = -1

// advance times the steps from the ith on, and returns the one to go on from.
func (s *Scheduler) advance(i int) int {
	steps := s.steps
	if i == 0 {
		first := &steps[0]
		first.at, first.waited, first.late = s.admit(first, 0, first.floor), 0, 0
		if next := s.oweBreaks(); next != 1 {
			return next
		}
		i++
	}
	for ; i < len(steps); i++ {
		st, before := &steps[i], &steps[i-1]
		arrival := before.end() + st.lag
		if st.road > 0 {
			arrival = s.vehicleType.Roads.Pace.Arrival(before.end(), st.road) + st.setup
		}
		if st.at = max(arrival, st.floor); st.windows != nil || s.base != nil && int(st.loading) == i {
			st.at = s.admit(st, i, st.at)
		}
		if s.owed != 0 && (st.end() > s.restFrom || i >= s.restAt) {
			var next int
			if arrival, next = s.takeBreaks(i, arrival); next <= i {
				return next
			}
		}
		if st.at > st.close {
			return stuck
		}
		st.waited, st.late = before.waited+st.at-arrival, before.late+st.lateCost*model.Cost(max(0, st.at-st.due))
		if over := st.at - steps[st.loading].end() - st.ride; over > 0 {
			return s.lift(int(st.loading), i, over)
		}
	}
	return s.finish()
}

// admit returns the earliest start of the ith step from t on that has a dock or a window.
func (s *Scheduler) admit(st *step, i int, t model.Time) model.Time {
	switch {
	case st.windows != nil:
		w := st.windows.WindowFor(t)
		if w < 0 {
			return t
		}
		st.due, st.close = st.windows.Windows[w].Close, st.windows.Allowed[w].Close
		return max(t, st.windows.Windows[w].Open)
	case s.base != nil && int(st.loading) == i:
		return s.base.firstFree(s.vehicle, t, st.work)
	}
	return t
}

// finish tests the limits that end at a return.
func (s *Scheduler) finish() int {
	for _, trip := range s.trips {
		for i := trip.home - 1; trip.limitsBack && i > trip.loading; i-- {
			if over := s.steps[trip.home].at - s.steps[i].at - s.steps[i].back; over > 0 {
				return s.lift(i, trip.home, over)
			}
		}
	}
	last := len(s.steps) - 1
	if over := s.steps[last].at - s.steps[0].at - s.vehicleType.MaxDuration.Or(model.Unlimited); over > 0 {
		return s.lift(0, last, over)
	}
	return s.skipBreaks()
}

// lift starts one step later, since another is too far from it.
func (s *Scheduler) lift(i, far int, by model.Time) int {
	if s.steps[far].waited == s.steps[i].waited {
		// With no waiting between them, only lighter traffic can bring them closer.
		if len(s.in.Traffic) == 0 {
			return stuck
		}
		by <<= min(s.lifts/s.effort.stride, 16)
	}
	return s.restart(i, s.steps[i].at+by)
}

// restart goes back to the ith step with a higher floor.
func (s *Scheduler) restart(i int, floor model.Time) int {
	if s.lifts++; s.lifts > s.effort.patience+len(s.steps) || floor > s.vehicleType.Shift.Close {
		return stuck
	}
	s.steps[i].floor = floor
	s.forgetRests(i)
	return i
}

// aim says how late [Scheduler.postpone] may make a day.
type aim uint8

const (
	// sameEnd only takes out waiting.
	sameEnd aim = iota
	// anyEnd lets the day end later too, which may take it out of traffic.
	anyEnd
	// anyLateness takes out waiting even where that makes a stop late.
	anyLateness
)

// postpone follows a walk that succeeded. It sets each loading's floor to its latest
// start, and keeps each break on its way. It reports whether any start moved.
func (s *Scheduler) postpone(a aim) (moved bool) {
	steps, rests, latestFirst := s.steps, s.rests, model.Unlimited
	latest := steps[len(steps)-1].at
	if a == anyEnd {
		latest = s.vehicleType.Shift.Close
	}
	for i := len(steps) - 1; i > 0; i-- {
		st, before, leave := &steps[i], &steps[i-1], model.Unlimited
		for ; len(rests) > 0 && rests[len(rests)-1].step == i; rests = rests[:len(rests)-1] {
			r := rests[len(rests)-1]
			b := &s.vehicleType.Breaks[r.which]
			if latest, s.policy.way[r.which] = latest-b.Duration, i; b.Worked {
				latestFirst = min(latestFirst, latest-b.Start.Open)
			} else {
				leave = min(leave, b.Start.Close)
			}
		}
		if st.road > 0 {
			leave = min(leave, s.vehicleType.Roads.Pace.Departure(latest-st.setup, st.road))
		} else {
			leave = min(leave, latest-st.lag)
		}
		if latest = min(leave-before.work, before.close); a != anyLateness && before.lateCost > 0 {
			latest = min(latest, before.due)
		}
		if i == 1 {
			latest = min(latest, latestFirst)
		}
		if latest = max(latest, before.at); int(before.loading) == i-1 {
			if s.base != nil && latest > before.at {
				latest = s.base.lastFree(s.vehicle, latest, before.work)
			}
			before.floor, moved = latest, moved || latest > before.at
		}
	}
	return moved
}
