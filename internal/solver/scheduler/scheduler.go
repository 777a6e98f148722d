// Package scheduler decides when a vehicle drives a given sequence of trips.
package scheduler

import (
	"fmt"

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

// Day finds the cheapest timing of one vehicle's trips in the given order, each as
// early as that allows. It reports false if they break a rule.
func Day(in *instance.Instance, vehicle int, day [][]instance.Node) ([]instance.Trip, bool) {
	if len(day) == 0 || !carries(in, vehicle, day) {
		return nil, len(day) == 0
	}
	return chain(in, &in.Types[in.TypeOf[vehicle]], day)
}

// carries tests the rules that do not depend on time.
func carries(in *instance.Instance, vehicle int, day [][]instance.Node) bool {
	if in.TypeOf[vehicle] == instance.NoType {
		return false
	}
	f := &in.Types[in.TypeOf[vehicle]]
	var distance model.Distance
	for k, stops := range day {
		if len(stops) == 0 || !in.Takes(f, stops) {
			return false
		}
		if f.MaxDistance.Set {
			distance += f.Roads.DistanceWith(stops, in.EndsOf(f, stops, k, len(day)))
		}
	}
	return len(day) <= f.MaxTrips && f.MaxDistance.Allows(distance)
}
