package scheduler

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// partialDay is one way to drive a day's first trips.
type partialDay struct {
	// whole is the timing of them all, and last that of the last one.
	whole, last segment.Timing
	// driven adds up their durations.
	driven model.Time
	before *partialDay
}

// chain finds the cheapest timing of trips that keep their least durations. That is
// exact without breaks, traffic, lateness and docks: a trip that starts sooner then
// ends no sooner, and waiting on the road costs at least as much as at the base.
func chain(in *instance.Instance, f *instance.VehicleType, day [][]instance.Node) ([]instance.Trip, bool) {
	ways := []*partialDay{{whole: segment.Timing{Earliest: f.Shift.Open, Latest: f.Shift.Close}}}
	for k, stops := range day {
		ways = appendTrip(f, ways, f.Roads.TimingsWith(stops, in.EndsOf(f, stops, k, len(day))))
	}
	if len(ways) == 0 {
		return nil, false
	}
	cost := func(way *partialDay) model.Cost {
		return f.TimeCost*model.Cost(way.driven) + f.IdleCost*model.Cost(f.Paid(way.whole)-way.driven)
	}
	best := slices.MinFunc(ways, func(a, b *partialDay) int { return cmp.Compare(cost(a), cost(b)) })
	trips := make([]instance.Trip, len(day))
	for k, way := len(day)-1, best; k >= 0; k, way = k-1, way.before {
		trips[k] = instance.Trip{Stops: day[k], Start: way.last.Earliest, Duration: way.last.Duration}
	}
	if f.SpanMatters() {
		trips[0].Start = best.whole.Earliest
	}
	drive(in, f, trips)
	return trips, true
}

// appendTrip returns the ways that no other beats, by their ends.
func appendTrip(f *instance.VehicleType, ways []*partialDay, timings []segment.Timing) (next []*partialDay) {
	for _, timing := range timings {
		timing, fits := timing.Within(f.Shift)
		for _, way := range ways {
			if whole, ok := way.whole.Before(timing); fits && ok && f.MaxDuration.Allows(whole.Duration) {
				next = append(next, &partialDay{whole, timing, way.driven + timing.Duration, way})
			}
		}
	}
	slices.SortFunc(next, func(a, b *partialDay) int {
		return cmp.Or(cmp.Compare(a.whole.End(), b.whole.End()), cmp.Compare(f.TimeCost*model.Cost(a.driven), f.TimeCost*model.Cost(b.driven)))
	})
	kept := next[:0]
	for _, way := range next {
		if !slices.ContainsFunc(kept, func(rival *partialDay) bool {
			return (rival.driven <= way.driven || f.TimeCost == 0) && (!f.SpanMatters() || rival.whole.Dominates(way.whole))
		}) {
			kept = append(kept, way)
		}
	}
	return kept
}

// drive fills in the times of trips from their starts and durations. A trip that
// would start before the one before it is back starts then.
func drive(in *instance.Instance, f *instance.VehicleType, day []instance.Trip) {
	free := f.Shift.Open
	for k := range day {
		t := &day[k]
		t.Start, t.Starts = max(t.Start, free), make([]model.Time, len(t.Stops))
		if t.Departure, free = t.Start, t.Return(); k > 0 || !f.Preloaded {
			loading, _ := f.Roads.Preparation(t.Stops)
			t.Departure += loading
		}
		// Serving as soon as the ride back and a window allow is best for every other rule.
		clock, at := t.Departure, instance.Depot
		for i, stop := range t.Stops {
			order := &in.Orders[stop]
			clock = max(clock+f.Roads.Lag(at, stop), free-order.Back)
			clock = max(clock, order.Windows[order.WindowFor(clock)].Open)
			t.Starts[i], at = clock, stop
		}
	}
}
