package scheduler

import (
	"math/bits"
	"slices"

	"github.com/tripd/tripd/model"
)

// A policy says where a walk takes the breaks.
type policy struct {
	// way holds, for each break, the position of the step that it comes just before.
	// At 0 the day begins too late to owe it, and past the last step it ends too soon.
	way [model.MaxBreaks]int
	// reversed takes the breaks on one way in the opposite order, and none takes no break.
	reversed, none bool
}

// lazily is the way of a break that is taken in the first wait that holds it, or else
// as late as possible.
const lazily = -1

func lazyPolicy() (p policy) {
	for b := range p.way {
		p.way[b] = lazily
	}
	return p
}

// A rest is a break as it is taken.
type rest struct {
	model.Window
	step, which int
}

// oweBreaks follows the timing of the first step, and returns the step to go on from.
func (s *Scheduler) oweBreaks() int {
	if s.owed = 0; s.policy.none {
		return 1
	}
	first := s.steps[0].at
	for which, b := range s.vehicleType.Breaks {
		over := b.Starts(first).Open + b.Duration
		switch {
		case first >= over:
		case !b.Worked && (s.policy.way[which] == 0 || s.steps[0].end() > b.Start.Close):
			return s.restart(0, over)
		default:
			s.owed |= 1 << which
		}
	}
	s.watchBreaks()
	return 1
}

// watchBreaks notes from which time, or which step, a walk must think of a break.
func (s *Scheduler) watchBreaks() {
	s.restFrom, s.restAt = model.Unlimited, len(s.steps)
	for owed := s.owed; owed != 0; owed &= owed - 1 {
		which := bits.TrailingZeros(owed)
		if way := s.policy.way[which]; way == lazily {
			s.restFrom = min(s.restFrom, s.starts(which).Open)
		} else {
			s.restAt = min(s.restAt, way)
		}
	}
}

func (s *Scheduler) starts(which int) model.Window {
	return s.vehicleType.Breaks[which].Starts(s.steps[0].at)
}

// takeBreaks rests on the way to the ith step, if it is time to, and starts the step
// later if it must. It returns the arrival, not counting any wait for a break to open,
// and the step to go on from.
func (s *Scheduler) takeBreaks(i int, arrival model.Time) (model.Time, int) {
	st, free := &s.steps[i], s.steps[i-1].end()
	var taken [model.MaxBreaks]model.Window
	for n := 0; ; n++ {
		which := s.nextBreak(i, free, arrival)
		if which < 0 {
			return arrival, i + 1
		}
		b, starts := &s.vehicleType.Breaks[which], s.starts(which)
		if free > starts.Close {
			if b.Worked {
				return 0, s.lift(0, i-1, free-starts.Close)
			}
			return 0, stuck
		}
		free = max(free, starts.Open) + b.Duration
		taken[n] = model.Window{Open: free - b.Duration, Close: free}
		s.rests, s.owed = append(s.rests, rest{taken[n], i, which}), s.owed&^(1<<which)
		s.watchBreaks()
		if st.road > 0 {
			reached := s.vehicleType.Roads.Pace.Arrival(s.steps[i-1].end(), st.road, taken[:n+1]...)
			arrival = model.Pace{}.Arrival(reached, st.setup, taken[:n+1]...)
			for _, w := range taken[:n+1] {
				if w.Open >= arrival {
					arrival += w.Close - w.Open
				}
			}
		} else {
			arrival += b.Duration
		}
		st.at = s.admit(st, i, max(arrival, free, st.floor))
	}
}

// nextBreak returns the most pressing of the breaks to take before the ith step, or -1.
func (s *Scheduler) nextBreak(i int, free, arrival model.Time) int {
	st, next := &s.steps[i], -1
	for owed := s.owed; owed != 0; owed &= owed - 1 {
		which := bits.TrailingZeros(owed)
		starts, now := s.starts(which), s.policy.way[which] == i
		if s.policy.way[which] == lazily {
			fitsInWait := max(arrival, free, starts.Open)+s.vehicleType.Breaks[which].Duration <= st.at
			now = fitsInWait || st.end() > starts.Close
		}
		if now && (next < 0 || starts.Close < s.starts(next).Close != s.policy.reversed) {
			next = which
		}
	}
	return next
}

// skipBreaks makes sure that the day ends too soon to owe the breaks that it has not
// taken. It returns the step to go on from.
func (s *Scheduler) skipBreaks() int {
	last := len(s.steps) - 1
	for owed := s.owed; owed != 0; owed &= owed - 1 {
		which := bits.TrailingZeros(owed)
		if over := s.steps[last].at - s.starts(which).Close; over > 0 && s.vehicleType.Breaks[which].Worked {
			return s.lift(0, last, over)
		} else if over > 0 {
			return stuck
		}
	}
	return len(s.steps)
}

// forgetRests takes back the breaks from the way to the ith step on.
func (s *Scheduler) forgetRests(i int) {
	for n := len(s.rests); n > 0 && s.rests[n-1].step >= i; n-- {
		s.owed, s.rests = s.owed|1<<s.rests[n-1].which, s.rests[:n-1]
	}
	s.watchBreaks()
}

// owes reports whether a working day between the two times must hold a break.
func (s *Scheduler) owes(first, last model.Time) bool {
	return slices.ContainsFunc(s.vehicleType.Breaks, func(b model.Break) bool { return b.Owed(first, last) })
}

// bestWay returns where the last walk suggests taking a break that it left out: where
// waiting or unpaid time hides most of it, or else as soon as it opens.
func (s *Scheduler) bestWay(which int) int {
	f, starts := s.vehicleType, s.starts(which)
	duration, best, most := f.Breaks[which].Duration, lazily, model.Cost(-1)
	for i := 1; i < len(s.steps) && s.steps[i-1].end() <= starts.Close; i++ {
		st := &s.steps[i]
		if st.at < starts.Open {
			continue
		}
		// A step of cost is added to each rate, since hidden time also keeps stops on time.
		hidden := model.Cost(min(st.waited-s.steps[i-1].waited, st.at-starts.Open, duration))
		saving := (f.TimeCost + 1) * hidden
		if int(st.loading) == i {
			saving = (f.IdleCost+1)*hidden + (f.TimeCost-f.IdleCost)*model.Cost(duration) + 1
		}
		if saving > most {
			best, most = i, saving
		}
	}
	return best
}
