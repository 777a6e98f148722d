package scheduler

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Wish returns the time at which an order had best be served, if there is one.
type Wish func(instance.Node) (model.Time, bool)

// Prefer holds a vehicle's trips back toward the wished times, where that costs nothing.
func Prefer(in *instance.Instance, vehicle int, day []instance.Trip, wish Wish) {
	if len(day) == 0 {
		return
	}
	f := &in.Types[in.TypeOf[vehicle]]
	starts, due := make([]model.Time, len(day)), f.Shift.Close
	for k, t := range slices.Backward(day) {
		latest := t.Start
		for _, timing := range f.Roads.Timings(t.Stops) {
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
