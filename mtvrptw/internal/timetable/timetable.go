// Package timetable finds the cheapest plan that drives some given trips, under every
// rule of a working day, or proves that there is none. It tries every vehicle, every
// order of the trips and every timing, so it finishes only on small days.
//
// The times of a day are tied by precedences, and its cost is linear in them. What is
// left are choices, on which it branches: a service's window, a break's place, who has a
// dock first, and when a leg meets the traffic.
package timetable

import (
	"context"
	"fmt"
	"math"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Trip is a sequence of stops that a vehicle of some type can carry.
type Trip struct {
	Stops []instance.Node
	Type  instance.TypeID
	// However it is driven, it costs at least Least, and one of Timings fits within its time.
	Least   model.Cost
	Timings []segment.Timing
}

// AnyCost is the limit that every plan is below.
const AnyCost model.Cost = math.MaxInt64

// Solver remembers the days that it has timed. It serves one goroutine.
type Solver struct {
	in      *instance.Instance
	horizon model.Window
	days    map[string]timing
}

// New returns a solver for the instance.
func New(in *instance.Instance) *Solver {
	return &Solver{in: in, horizon: horizonOf(in), days: map[string]timing{}}
}

// Solve returns each vehicle's timed trips in the cheapest plan that it finds below
// limit, or nil. It reports whether it has proven that no plan of these trips is
// cheaper than both, which it has not if ctx ends first.
func (s *Solver) Solve(ctx context.Context, trips []Trip, limit model.Cost) (days [][]instance.Trip, proven bool) {
	a := assignment{
		solver: s, trips: trips, taken: make([]bool, len(trips)), limit: limit, proven: true,
		days: make([][][]instance.Node, len(s.in.TypeOf)), timed: make([][]instance.Trip, len(s.in.TypeOf)),
	}
	var least model.Cost
	for _, trip := range trips {
		least += trip.Least
	}
	a.nextVehicle(ctx, 0, 0, least)
	return a.best, a.proven
}

// mostRemembered keeps a solver to some tens of megabytes.
const mostRemembered = 50_000

// day times one vehicle's trips as if docks were plenty.
func (s *Solver) day(ctx context.Context, vehicle int, trips [][]instance.Node) timing {
	key := fmt.Sprint(s.in.TypeOf[vehicle], trips)
	t, known := s.days[key]
	if !known {
		d := draft{in: s.in, horizon: s.horizon}
		if t.proven = true; d.addDay(vehicle, trips) {
			t = d.cheapest(ctx, AnyCost, false)
		}
		if len(s.days) >= mostRemembered {
			clear(s.days)
		}
		if t.proven {
			s.days[key] = t
		}
	}
	return t
}
