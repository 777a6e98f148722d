// Package scheduler decides when a vehicle drives a given sequence of trips.
package scheduler

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Solution times and prices, for each vehicle, its sequences of stops in the order
// driven. It keeps the sequences, which the caller must not change afterwards.
func Solution(in *instance.Instance, days [][][]instance.Node) (*instance.Solution, error) {
	timed := make([][]instance.Trip, len(in.TypeOf))
	for vehicle, day := range days {
		var ok bool
		if timed[vehicle], ok = Day(in, vehicle, day); !ok {
			return nil, fmt.Errorf("vehicle %d cannot drive the trips %v", vehicle, day)
		}
	}
	return in.Price(timed)
}

// partialDay is one way to drive a day's first trips.
type partialDay struct {
	last   instance.Trip
	cost   model.Cost
	before *partialDay
}

// Day finds the cheapest timing of one vehicle's trips in the given order, each as
// early as that allows. It reports false if they break a rule.
func Day(in *instance.Instance, vehicle int, day [][]instance.Node) ([]instance.Trip, bool) {
	if len(day) == 0 || in.TypeOf[vehicle] == instance.NoType {
		return nil, len(day) == 0
	}
	f := &in.Types[in.TypeOf[vehicle]]
	ways := []*partialDay{{last: instance.Trip{Start: f.Shift.Open}}}
	for _, stops := range day {
		if len(stops) == 0 || !in.Takes(f, stops) {
			return nil, false
		}
		ways = appendTrip(f, ways, stops)
	}
	if len(ways) == 0 || len(day) > f.MaxTrips {
		return nil, false
	}
	trips := make([]instance.Trip, len(day))
	for i, way := len(day)-1, ways[len(ways)-1]; i >= 0; i, way = i-1, way.before {
		trips[i] = drive(in, f, way.last)
	}
	return trips, true
}

// appendTrip keeps only the ways that are cheaper than all that end sooner.
func appendTrip(f *instance.VehicleType, ways []*partialDay, stops []instance.Node) (next []*partialDay) {
	for _, timing := range f.Roads.Timings(stops) {
		for _, way := range ways {
			if t, ok := timing.Within(model.Window{Open: way.last.Return(), Close: f.Shift.Close}); ok {
				trip := instance.Trip{Stops: stops, Start: t.Earliest, Duration: t.Duration}
				next = append(next, &partialDay{trip, way.cost + f.TimeCost*model.Cost(t.Duration), way})
			}
		}
	}
	slices.SortFunc(next, func(a, b *partialDay) int {
		return cmp.Or(cmp.Compare(a.last.Return(), b.last.Return()), cmp.Compare(a.cost, b.cost))
	})
	kept := next[:0]
	for _, way := range next {
		if len(kept) == 0 || way.cost < kept[len(kept)-1].cost {
			kept = append(kept, way)
		}
	}
	return kept
}

// drive serves each stop as soon as a window allows. From a fixed departure that is
// best for every rule at once.
func drive(in *instance.Instance, f *instance.VehicleType, t instance.Trip) instance.Trip {
	loading, _ := f.Roads.Preparation(t.Stops)
	t.Departure, t.Starts = t.Start+loading, make([]model.Time, len(t.Stops))
	clock, at := t.Departure, instance.Depot
	for i, stop := range t.Stops {
		clock += f.Roads.Lag(at, stop)
		order := &in.Orders[stop]
		clock = max(clock, order.Windows[order.WindowFor(clock)].Open)
		t.Starts[i], at = clock, stop
	}
	return t
}
