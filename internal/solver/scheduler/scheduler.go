// Package scheduler decides when a vehicle drives a given sequence of trips.
//
// Where each trip can keep its least duration, chaining their timings is exact: see
// [Exact]. Breaks, traffic, lateness and docks end that. The scheduler then walks the
// day step by step from several starts, and keeps the cheapest walk.
package scheduler

import (
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// A Scheduler times one day after another, around the docks that the other vehicles
// hold. It is for one goroutine.
type Scheduler struct {
	in *instance.Instance
	// docks is by base, and nil where there are enough. held is by vehicle.
	docks []*docks
	held  [][]model.Window

	// The day in hand. busy is the least time that its trips take.
	vehicle     int
	vehicleType *instance.VehicleType
	base        *docks
	steps       []step
	trips       []span
	busy        model.Time

	// The walk in hand. owed has a bit for each break still to take, and none is taken
	// before the time restFrom or the step restAt.
	policy   policy
	rests    []rest
	owed     uint
	restFrom model.Time
	restAt   int
	lifts    int
	walked   bool

	// The search in hand. ties, if set, ranks timings of equal cost.
	effort         Effort
	ties           func([]step) [2]model.Time
	wish           Wish
	best           result
	origin, shifts []model.Time
}

// New returns a scheduler for which no vehicle holds a dock yet.
func New(in *instance.Instance) *Scheduler {
	s := &Scheduler{in: in}
	for b, base := range in.Bases {
		if !base.Scarce {
			continue
		}
		if s.docks == nil {
			s.docks, s.held = make([]*docks, len(in.Bases)), make([][]model.Window, len(in.TypeOf))
		}
		s.docks[b] = &docks{count: base.Depot.Docks}
		for _, w := range base.Docked {
			s.docks[b].acquire(loading{w, nobody})
		}
	}
	return s
}

// Exact reports whether every timing that the scheduler finds for the instance is the
// cheapest, and every failure a proof that there is none.
func Exact(in *instance.Instance) bool {
	for f := range in.Types {
		if !chains(in, &in.Types[f]) {
			return false
		}
	}
	return true
}

func chains(in *instance.Instance, f *instance.VehicleType) bool {
	return len(f.Breaks) == 0 && len(in.Traffic) == 0 && !in.SoftWindows && !in.Bases[f.Roads.Base].Scarce
}

// Solution times and prices, for each vehicle, its sequences of stops in the order
// driven. It keeps the sequences, which the caller must not change afterwards.
func Solution(in *instance.Instance, days [][][]instance.Node) (*instance.Solution, error) {
	// Vehicles take their docks in turn. One that finds none goes first in the next attempt.
	const attempts = 8
	turns := make([]int, len(days))
	for vehicle := range turns {
		turns[vehicle] = vehicle
	}
	for attempt := 1; ; attempt++ {
		s, timed := New(in), make([][]instance.Trip, len(in.TypeOf))
		failed := slices.IndexFunc(turns, func(vehicle int) bool {
			trips, ok := s.Day(vehicle, days[vehicle])
			timed[vehicle] = trips
			s.Hold(vehicle, Loadings(trips))
			return !ok
		})
		if failed < 0 {
			return in.Price(timed)
		}
		vehicle := turns[failed]
		if failed == 0 || s.docks == nil || attempt == attempts {
			return nil, fmt.Errorf("vehicle %d cannot drive the trips %v", vehicle, days[vehicle])
		}
		turns = slices.Insert(slices.Delete(turns, failed, failed+1), 0, vehicle)
	}
}

// Day is [Scheduler.Day] for a vehicle that has the docks to itself.
func Day(in *instance.Instance, vehicle int, day [][]instance.Node) ([]instance.Trip, bool) {
	return New(in).Day(vehicle, day)
}

// Day returns the cheapest timing that it finds of one vehicle's trips in the given
// order. It reports false if it finds none that keeps every rule.
func (s *Scheduler) Day(vehicle int, day [][]instance.Node) ([]instance.Trip, bool) {
	if len(day) == 0 || !carries(s.in, vehicle, day) {
		return nil, len(day) == 0
	}
	if f := &s.in.Types[s.in.TypeOf[vehicle]]; chains(s.in, f) {
		return chain(s.in, f, day)
	}
	s.describe(vehicle, day)
	if _, ok := s.Time(Thorough, math.MaxInt64); !ok {
		return nil, false
	}
	return s.result(day), true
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
