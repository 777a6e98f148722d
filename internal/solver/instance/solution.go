package instance

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// Value is the objective: first the priority left out, then the cost.
type Value struct {
	Left model.Priority
	Cost model.Cost
}

// Better reports whether v is strictly better than w.
func (v Value) Better(w Value) bool {
	return v.Left < w.Left || v.Left == w.Left && v.Cost < w.Cost
}

// Trip is a sequence of stops whose loading begins at Start.
type Trip struct {
	Stops           []Node
	Start, Duration model.Time
}

// Solution is a timed plan that keeps every rule but, perhaps, RequireAll. It is
// not changed once built.
type Solution struct {
	// Days holds each vehicle's trips in time order, indexed like the problem's vehicles.
	Days [][]Trip
	Value
}

// NewSolution times and prices the given trips: for each vehicle, its
// sequences of stops in the order driven. It keeps the sequences, which the
// caller must not change afterwards.
func (in *Instance) NewSolution(days [][][]Node) (*Solution, error) {
	s := &Solution{Days: make([][]Trip, len(in.TypeOf))}
	served := make([]bool, len(in.Orders))
	for vehicle, day := range days {
		if len(day) == 0 {
			continue
		}
		trips, cost, ok := in.Schedule(vehicle, day)
		if !ok {
			return nil, fmt.Errorf("vehicle %d cannot drive the trips %v", vehicle, day)
		}
		s.Days[vehicle] = trips
		s.Cost += cost
		for _, stop := range slices.Concat(day...) {
			if served[stop] {
				return nil, fmt.Errorf("order %q is served twice", in.Orders[stop].ID)
			}
			served[stop] = true
		}
	}
	for node := range in.Orders {
		if !served[node] {
			s.Left += in.Orders[node].Priority
		}
	}
	return s, nil
}

// partialDay is one way to drive a day's first trips.
type partialDay struct {
	last   Trip
	free   model.Time
	cost   model.Cost
	before *partialDay
}

// Schedule finds the cheapest timing of one vehicle's trips in the given order,
// each as early as that allows. It reports false if they break a rule.
func (in *Instance) Schedule(vehicle int, day [][]Node) ([]Trip, model.Cost, bool) {
	if len(day) == 0 {
		return nil, 0, true
	}
	if in.TypeOf[vehicle] == NoType {
		return nil, 0, false
	}
	vehicleType := &in.Types[in.TypeOf[vehicle]]
	ways := []*partialDay{{free: vehicleType.Shift.Open, cost: vehicleType.FixedCost}}
	for _, stops := range day {
		ways = in.appendTrip(vehicleType, ways, stops)
	}
	if len(ways) == 0 || len(day) > vehicleType.MaxTrips {
		return nil, 0, false
	}
	best := ways[len(ways)-1]
	trips := make([]Trip, len(day))
	for i, way := len(day)-1, best; i >= 0; i, way = i-1, way.before {
		trips[i] = way.last
	}
	return trips, best.cost, true
}

// appendTrip keeps only the ways that are cheaper than all that end sooner.
func (in *Instance) appendTrip(vehicleType *VehicleType, ways []*partialDay, stops []Node) []*partialDay {
	if len(stops) == 0 || !in.Takes(vehicleType, stops) {
		return nil
	}
	var next []*partialDay
	distance := in.Distance(stops)
	for _, timing := range in.Timings(stops) {
		cost := vehicleType.TripCost(stops, distance, timing.Duration)
		for _, way := range ways {
			if t, ok := timing.Within(model.Window{Open: way.free, Close: vehicleType.Shift.Close}); ok {
				next = append(next, &partialDay{Trip{stops, t.Earliest, t.Duration}, t.Earliest + t.Duration, way.cost + cost, way})
			}
		}
	}
	slices.SortFunc(next, func(a, b *partialDay) int {
		return cmp.Or(cmp.Compare(a.free, b.free), cmp.Compare(a.cost, b.cost))
	})
	kept := next[:0]
	for _, way := range next {
		if len(kept) == 0 || way.cost < kept[len(kept)-1].cost {
			kept = append(kept, way)
		}
	}
	return kept
}

// Served counts the orders that have a stop.
func (s *Solution) Served() int {
	served := 0
	for _, day := range s.Days {
		for _, trip := range day {
			served += len(trip.Stops)
		}
	}
	return served
}
