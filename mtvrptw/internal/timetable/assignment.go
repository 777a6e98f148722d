package timetable

import (
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// assignment deals the trips out, one vehicle's day after another.
type assignment struct {
	solver *Solver
	trips  []Trip
	taken  []bool
	days   [][][]instance.Node
	// timed holds the days that are complete, each timed as if docks were plenty.
	timed [][]instance.Trip

	best   [][]instance.Trip
	limit  model.Cost
	proven bool
}

// shift is a vehicle's day while trips are added to it.
type shift struct {
	vehicleType instance.TypeID
	member      int
	free        model.Time
	// least is what the other days cost at least, with the trips that have no day, and
	// own what this one does.
	least, own model.Cost
}

// nextVehicle begins the day of a type's member, or goes on to the next type once its
// trips are dealt out.
func (a *assignment) nextVehicle(ctx context.Context, f instance.TypeID, member int, least model.Cost) {
	in := a.solver.in
	for ; int(f) < len(in.Types) && a.firstLeft(f) < 0; f++ {
		member = 0
	}
	switch {
	case int(f) == len(in.Types):
		a.finish(ctx, least)
	case member < len(in.Types[f].Members):
		a.extend(ctx, shift{f, member, in.Types[f].Shift.Open, least, in.Types[f].FixedCost}, a.firstLeft(f))
	}
}

func (a *assignment) firstLeft(f instance.TypeID) int {
	for i, trip := range a.trips {
		if trip.Type == f && !a.taken[i] {
			return i
		}
	}
	return -1
}

// extend tries each next trip, and then the end of the day. The vehicles of a type are
// alike, so the day may be required to hold the first trip that was left, its anchor.
func (a *assignment) extend(ctx context.Context, s shift, anchor int) {
	if s.least+s.own >= a.limit {
		return
	}
	if crew.Spend(ctx, 1) != nil {
		a.proven = false
		return
	}
	f := &a.solver.in.Types[s.vehicleType]
	vehicle := f.Members[s.member]
	day := a.days[vehicle]
	for i, trip := range a.trips {
		if a.taken[i] || trip.Type != s.vehicleType || len(day) == f.MaxTrips {
			continue
		}
		longer := shift{s.vehicleType, s.member, model.Unlimited, s.least - trip.Least, s.own + trip.Least}
		for _, t := range trip.Timings {
			if t.Fits(s.free, f.Shift.Close) {
				longer.free = min(longer.free, max(s.free, t.Earliest)+t.Duration)
			}
		}
		if longer.free < model.Unlimited {
			a.taken[i], a.days[vehicle] = true, append(day, trip.Stops)
			a.extend(ctx, longer, anchor)
			a.taken[i], a.days[vehicle] = false, day
		}
	}
	if !a.taken[anchor] || s.member == len(f.Members)-1 && a.firstLeft(s.vehicleType) >= 0 {
		return
	}
	// A day without its docks costs no more than with them, and is the same in many plans.
	alone := a.solver.day(ctx, vehicle, day)
	if a.proven = a.proven && alone.proven; alone.days != nil && s.least+alone.cost < a.limit {
		a.timed[vehicle] = alone.days[0]
		a.nextVehicle(ctx, s.vehicleType, s.member+1, s.least+alone.cost)
		a.timed[vehicle] = nil
	}
}

// finish times a whole plan, whose days cost so much while docks are left aside.
func (a *assignment) finish(ctx context.Context, cost model.Cost) {
	s, plan := a.solver, slices.Clone(a.timed)
	if !fitsDocks(s.in, plan) {
		together := draft{in: s.in, horizon: s.horizon}
		for vehicle, day := range a.days {
			if len(day) > 0 {
				together.addDay(vehicle, day)
			}
		}
		t := together.cheapest(ctx, a.limit, true)
		if a.proven = a.proven && t.proven; t.days == nil {
			return
		}
		for i, d := range together.days {
			plan[d.vehicle], cost = t.days[i], t.cost
		}
	}
	if cost < a.limit {
		a.best, a.limit = plan, cost
	}
}
