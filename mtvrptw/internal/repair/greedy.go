package repair

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// greedy inserts the trips one by one, the least flexible first. After a try
// that fails, the trip that found no place moves to the front. It returns nil if
// no try succeeds, which proves nothing.
func (p Problem) greedy() [][]int {
	order := p.sortedBy(func(t segment.Timing) model.Time { return t.Latest - t.Earliest })
	days := make([][]int, p.Vehicles)
	for range greedyTries {
		for v := range days {
			days[v] = days[v][:0]
		}
		stuck := slices.IndexFunc(order, func(trip int) bool { return !p.insert(days, trip) })
		if stuck < 0 {
			return days
		}
		trip := order[stuck]
		copy(order[1:], order[:stuck])
		order[0] = trip
	}
	return nil
}

// insert puts a trip where it forces the least idle time and delay on its day.
func (p Problem) insert(days [][]int, trip int) bool {
	bestDay, bestPlace, least := -1, 0, model.Unlimited
	t := p.Trips[trip]
	var latest []model.Time
	for v, day := range days {
		if len(day) >= p.MaxTrips {
			continue
		}
		latest = slices.Grow(latest[:0], len(day)+1)[:len(day)+1]
		latest[len(day)] = model.Unlimited
		for i := len(day) - 1; i >= 0; i-- {
			latest[i] = min(p.Trips[day[i]].Latest, latest[i+1]-p.Trips[day[i]].Duration)
		}
		free := -model.Unlimited
		for i := range latest {
			first, last := max(free, t.Earliest), min(t.Latest, latest[i]-t.Duration)
			if first <= last {
				harm := model.Time(0)
				if i > 0 {
					harm += max(0, first-latest[i-1]-p.Trips[day[i-1]].Duration)
				}
				if i < len(day) {
					harm += max(0, p.Trips[day[i]].Earliest-last-t.Duration)
				}
				if harm += (t.Latest - t.Earliest - (last - first)) / 2; harm < least {
					bestDay, bestPlace, least = v, i, harm
				}
			}
			if i < len(day) {
				free = max(free, p.Trips[day[i]].Earliest) + p.Trips[day[i]].Duration
			}
		}
		if len(day) == 0 {
			break
		}
	}
	if bestDay >= 0 {
		days[bestDay] = slices.Insert(days[bestDay], bestPlace, trip)
	}
	return bestDay >= 0
}
