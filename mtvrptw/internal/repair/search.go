package repair

import (
	"cmp"
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/model"
)

// vehicle is a vehicle's state in a partial schedule.
type vehicle struct {
	free model.Time
	// room is how many more trips it may make.
	room, id int
}

// search builds schedules in time order, depth first: the vehicle that is free
// soonest takes one of the remaining trips.
type search struct {
	Problem
	// urgent lists the trips by their latest returns.
	urgent []int
	// counted says that the limit on a vehicle's trips can bind.
	counted bool
	// done has a byte for each trip, 1 once it is scheduled.
	done []byte
	days [][]int
	// failed holds, for each value of done, the fleets from which the rest was impossible.
	failed     map[string][][]vehicle
	remembered int
	steps      Steps
}

func (p Problem) search(ctx context.Context, limit Steps) ([][]int, Verdict) {
	s := &search{
		Problem: p, urgent: p.byDeadline(), counted: p.MaxTrips < len(p.Trips), steps: limit,
		done: make([]byte, len(p.Trips)), days: make([][]int, p.Vehicles), failed: map[string][][]vehicle{},
	}
	fleet := make([]vehicle, p.Vehicles)
	for v := range fleet {
		fleet[v] = vehicle{-model.Unlimited, min(p.MaxTrips, len(p.Trips)), v}
	}
	verdict := s.complete(ctx, fleet, len(p.Trips))
	return s.days, verdict
}

// complete schedules the remaining trips. It owns fleet.
func (s *search) complete(ctx context.Context, fleet []vehicle, remaining int) Verdict {
	if remaining == 0 {
		return Scheduled
	}
	if s.steps--; s.steps < 0 || s.steps%stepsPerCheck == 0 && crew.Spend(ctx, stepsPerCheck) != nil {
		return GaveUp
	}
	fleet = s.normalise(fleet)
	if s.hopeless(fleet, remaining) {
		return Impossible
	}
	verdict := s.branch(ctx, fleet, remaining)
	if verdict == Impossible && s.remembered < mostRemembered {
		s.failed[string(s.done)] = append(s.failed[string(s.done)], fleet)
		s.remembered += len(fleet) + len(s.done)/16
	}
	return verdict
}

// branch tries each next trip for the first vehicle. Where trips are not
// counted, swapping two days' tails shows that the vehicle free soonest may take
// the trip that starts soonest, and it need not idle through a gap that another
// trip would fill. Where they are, neither holds, and it may also stop for the day.
func (s *search) branch(ctx context.Context, fleet []vehicle, remaining int) Verdict {
	v, soonestEnd := fleet[0], model.Unlimited
	for trip, t := range s.Trips {
		if s.done[trip] == 0 && !s.counted {
			soonestEnd = min(soonestEnd, max(v.free, t.Earliest)+t.Duration)
		}
	}
	for _, trip := range s.urgent {
		t := s.Trips[trip]
		start := max(v.free, t.Earliest)
		if s.done[trip] == 1 || start >= soonestEnd && start+t.Duration > soonestEnd {
			continue
		}
		next := slices.Clone(fleet)
		if next[0].free = start + t.Duration; s.counted {
			next[0].room--
		}
		s.done[trip], s.days[v.id] = 1, append(s.days[v.id], trip)
		if verdict := s.complete(ctx, next, remaining-1); verdict != Impossible {
			return verdict
		}
		s.done[trip], s.days[v.id] = 0, s.days[v.id][:len(s.days[v.id])-1]
	}
	if s.counted {
		return s.complete(ctx, slices.Clone(fleet[1:]), remaining)
	}
	return Impossible
}

// normalise drops the vehicles that are full and sorts the rest. Being free
// before any remaining trip can start is no advantage, and is forgotten.
func (s *search) normalise(fleet []vehicle) []vehicle {
	soonest := model.Unlimited
	for trip, t := range s.Trips {
		if s.done[trip] == 0 {
			soonest = min(soonest, t.Earliest)
		}
	}
	fleet = slices.DeleteFunc(fleet, func(v vehicle) bool { return v.room == 0 })
	for i := range fleet {
		fleet[i].free = max(fleet[i].free, soonest)
	}
	slices.SortFunc(fleet, func(a, b vehicle) int { return cmp.Or(cmp.Compare(a.free, b.free), cmp.Compare(a.room, b.room)) })
	return fleet
}

func (s *search) hopeless(fleet []vehicle, remaining int) bool {
	room := 0
	for _, v := range fleet {
		room += v.room
	}
	if room < remaining {
		return true
	}
	for trip, t := range s.Trips {
		if s.done[trip] == 0 && t.Latest < fleet[0].free {
			return true
		}
	}
	return slices.ContainsFunc(s.failed[string(s.done)], func(other []vehicle) bool { return noWorse(other, fleet) }) || s.tooMuchDue(fleet)
}

// noWorse reports whether each vehicle of b is matched by one of a that is free
// no later and has no less room.
func noWorse(a, b []vehicle) bool {
	if len(a) < len(b) {
		return false
	}
	for i := range b {
		if a[i].free > b[i].free || a[i].room < b[i].room {
			return false
		}
	}
	return true
}

// tooMuchDue reports whether, by some trip's latest return, more work is due
// than the vehicles have time for. A trip has done at least what it would from
// its latest start.
func (s *search) tooMuchDue(fleet []vehicle) bool {
	for _, last := range s.urgent {
		if s.done[last] == 1 {
			continue
		}
		deadline := s.Trips[last].Latest + s.Trips[last].Duration
		var spare model.Time
		for _, v := range fleet {
			spare += max(0, deadline-v.free)
		}
		for trip, t := range s.Trips {
			if s.done[trip] == 0 {
				spare -= max(0, min(t.Duration, deadline-t.Latest))
			}
		}
		if spare < 0 {
			return true
		}
	}
	return false
}
