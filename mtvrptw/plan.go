package mtvrptw

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/reasons"
)

// writePlan spells a solution out in its user's units, as a feasible plan with
// no bound. Its cost leaves out any price on moving orders, and the idle time before
// the first trip of a working day that has begun.
func writePlan(p *model.Problem, in *instance.Instance, s *instance.Solution) *model.Plan {
	plan := emptyPlan(p, model.Feasible)
	served := make([]bool, len(p.Orders))
	cost := s.Cost
	for v, day := range s.Days {
		if len(day) > 0 && in.Types[in.TypeOf[v]].Begun {
			f := &in.Types[in.TypeOf[v]]
			cost -= f.IdleCost * model.Cost(day[0].Start-f.IdleSince)
		}
		var rests []model.Window
		for _, trip := range day {
			for _, rest := range trip.Rests {
				rests = append(rests, rest)
				plan.Vehicles[v].Breaks = append(plan.Vehicles[v].Breaks, model.Rest{Start: p.Units.Instant(rest.Open), End: p.Units.Instant(rest.Close)})
			}
			f := &in.Types[in.TypeOf[v]]
			plan.Vehicles[v].Trips = append(plan.Vehicles[v].Trips, writeTrip(&p.Units, in, f.Roads, trip, rests))
			cost -= f.TripCost(trip.Stops, 0, 0)
			for _, stop := range trip.Stops {
				served[in.Orders[stop].Index] = true
			}
		}
	}
	plan.Cost = p.Units.Money(cost)
	for i := range p.Orders {
		if !served[i] {
			plan.Unassigned = append(plan.Unassigned, reasons.Explain(p, i))
		}
	}
	p.Annotate(plan)
	return plan
}

// emptyPlan has every vehicle idle, and no list that would marshal as null.
func emptyPlan(p *model.Problem, status model.Status) *model.Plan {
	plan := &model.Plan{
		Status:     status,
		Vehicles:   make([]model.Schedule, len(p.Vehicles)),
		Unassigned: []model.Unassigned{},
		Warnings:   append([]string{}, p.Warnings...),
	}
	for v := range p.Vehicles {
		plan.Vehicles[v] = model.Schedule{ID: p.Vehicles[v].ID, Trips: []model.Trip{}}
	}
	return plan
}

func writeTrip(u *model.Units, in *instance.Instance, roads *instance.Roads, trip instance.Trip, rests []model.Window) model.Trip {
	out := model.Trip{LoadStart: u.Instant(trip.Start), Departure: u.Instant(trip.Departure), Return: u.Instant(trip.Return())}
	left, at := trip.Departure, instance.Depot
	for i, stop := range trip.Stops {
		arrival := roads.Pace.Arrival(left, roads.Road(at, stop), rests...)
		left, at = trip.Starts[i]+in.Orders[stop].Service, stop
		out.Stops = append(out.Stops, model.Stop{
			Order: in.Orders[stop].ID, Arrival: u.Instant(arrival), Start: u.Instant(trip.Starts[i]), End: u.Instant(left),
		})
	}
	return out
}
