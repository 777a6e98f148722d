package scheduler

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Effort says how hard the scheduler looks for a day's timing.
type Effort struct {
	// patience is how often a walk may go back, besides once for each step. Its lifts
	// out of traffic double after every stride of them.
	patience, stride int
	thorough         bool
}

// Quick takes a handful of walks. Thorough takes a number that grows with the day.
var (
	Quick    = Effort{patience: 2, stride: 1}
	Thorough = Effort{patience: 60, stride: 6, thorough: true}
)

// A score ranks timings: by cost, and then by the two ties.
type score struct {
	cost model.Cost
	ties [2]model.Time
}

func (a score) better(b score) bool {
	return a.cost < b.cost || a.cost == b.cost && slices.Compare(a.ties[:], b.ties[:]) < 0
}

// A result is a walk that succeeded.
type result struct {
	score  score
	starts []model.Time
	rests  []rest
	policy policy
	// waits says that it has waiting that is paid for.
	waits bool
}

// Time looks for the cheapest timing of the day that was described, and returns the
// price of its time and its lateness. It reports false if it finds none under the limit.
// Every timing that it finds keeps every rule of time, but it may miss the best, or all.
func (s *Scheduler) Time(effort Effort, limit model.Cost) (model.Cost, bool) {
	s.effort, s.best.score = effort, score{cost: math.MaxInt64}
	if s.busy >= model.Unlimited {
		return 0, false
	}
	s.policy = lazyPolicy()
	s.policy.none = true
	s.from(-model.Unlimited)
	// Without breaks, the earliest timing has the least lateness if each stop has one window.
	if !s.walk() {
		return 0, false
	}
	if !effort.thorough && s.steps[len(s.steps)-1].late+s.vehicleType.TimeCost*model.Cost(s.busy) >= limit {
		return 0, false
	}
	if s.quickly(limit); effort.thorough {
		s.placeBreaks()
		s.improve()
	}
	return s.best.score.cost, s.best.score.cost < limit
}

// from clears the floors, and lets the day begin at the given time or later.
func (s *Scheduler) from(first model.Time) {
	for i := range s.steps {
		s.steps[i].floor = s.steps[i].open
	}
	s.steps[0].floor = max(s.steps[0].open, first)
}

// quickly goes on from the earliest walk without breaks.
func (s *Scheduler) quickly(limit model.Cost) {
	f, last := s.vehicleType, &s.steps[len(s.steps)-1]
	if !s.owes(s.steps[0].at, last.at) {
		s.note()
	}
	moved := last.waited > 0 && s.postpone(sameEnd)
	first := max(s.steps[0].floor, s.steps[0].at)
	// Breaks only add to the day as it now stands, and lighter traffic seldom takes much off.
	if !s.effort.thorough && last.late+f.IdleCost*model.Cost(last.at-first)+(f.TimeCost-f.IdleCost)*model.Cost(s.busy) >= limit {
		return
	}
	s.policy = lazyPolicy()
	if !moved && s.found() {
		s.leaveTraffic()
		return
	}
	if s.try() && !s.best.waits && (len(s.rests) == 0 || last.late == 0 && f.IdleCost == f.TimeCost) {
		s.leaveTraffic()
		return
	}
	if len(f.Breaks) == 0 {
		s.leaveTraffic()
		return
	}
	// A break has cost more than its length, or might cost less. It may do better where
	// the day would wait anyway, or with a start that makes room for it.
	var resting model.Time
	s.policy.none = true
	if s.from(first); !s.walk() {
		return
	}
	chosen := lazyPolicy()
	for which, b := range f.Breaks {
		if b.Owed(s.steps[0].at, last.at+resting) {
			chosen.way[which], resting = s.bestWay(which), resting+b.Duration
		}
	}
	if resting > 0 && !s.settle(chosen, first-resting) || !s.found() {
		s.settle(lazyPolicy(), first-resting)
	}
}

// settle tries a policy from a given start, and then without needless waiting.
func (s *Scheduler) settle(p policy, first model.Time) bool {
	s.policy = p
	if s.from(first); !s.try() {
		return false
	}
	if s.steps[len(s.steps)-1].waited > 0 && s.postpone(sameEnd) && !s.try() {
		return true
	}
	s.leaveTraffic()
	return true
}

// leaveTraffic follows a walk that succeeded, and tries the day as late as it can be.
func (s *Scheduler) leaveTraffic() {
	if len(s.in.Traffic) == 0 || s.vehicleType.TimeCost == 0 || !s.walked {
		return
	}
	first, last := s.steps[0].at, s.steps[len(s.steps)-1].at
	early := func(t model.Traffic) bool { return t.During.Open <= first+(last-first)/2 && first < t.During.Close }
	if slices.ContainsFunc(s.in.Traffic, early) && (s.effort.thorough || s.hasSlack()) && s.postpone(anyEnd) {
		s.try()
	}
}

// hasSlack reports whether the last walk could start later by enough to meet other traffic.
func (s *Scheduler) hasSlack() bool {
	const worthwhile = 20 // The slack must be at least the day's length over this.
	least := (s.steps[len(s.steps)-1].at - s.steps[0].at) / worthwhile
	for i := range s.steps {
		if st := &s.steps[i]; st.due-st.at+st.waited < least {
			return false
		}
	}
	return true
}

func (s *Scheduler) found() bool { return s.best.score.cost < math.MaxInt64 }

// try walks, and keeps the result if it is the best so far.
func (s *Scheduler) try() bool {
	if s.walked = s.walk(); s.walked {
		s.note()
	}
	return s.walked
}

func (s *Scheduler) note() {
	f, last := s.vehicleType, &s.steps[len(s.steps)-1]
	var driven, waited model.Time
	for _, trip := range s.trips {
		driven += s.steps[trip.home].at - s.steps[trip.loading].at
		waited += s.steps[trip.home].waited - s.steps[trip.loading].waited
	}
	paid := f.Paid(segment.Timing{Duration: last.at - s.steps[0].at, Earliest: s.steps[0].at})
	now := score{cost: f.TimeCost*model.Cost(driven) + f.IdleCost*model.Cost(paid-driven) + last.late}
	if s.ties != nil && now.cost <= s.best.score.cost {
		now.ties = s.ties(s.steps)
	}
	if s.walked = true; !now.better(s.best.score) {
		return
	}
	b := &s.best
	b.score, b.policy, b.waits = now, s.policy, waited > 0 || f.IdleCost > 0 && last.waited > 0
	b.starts, b.rests = slices.Grow(b.starts[:0], len(s.steps))[:len(s.steps)], append(b.rests[:0], s.rests...)
	for i := range s.steps {
		b.starts[i] = s.steps[i].at
	}
}
