package mtvrptw

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/reasons"
)

// writePlan spells a solution out in its user's units, as a feasible plan with
// no bound. Its cost leaves out any price on moving orders.
func writePlan(p *model.Problem, in *instance.Instance, s *instance.Solution) *model.Plan {
	plan := emptyPlan(p, model.Feasible)
	served := make([]bool, len(p.Orders))
	var cost model.Cost
	for v, day := range s.Days {
		vehicle := &p.Vehicles[v]
		if len(day) > 0 {
			cost += vehicle.FixedCost
		}
		for _, trip := range day {
			plan.Vehicles[v].Trips = append(plan.Vehicles[v].Trips, writeTrip(&p.Units, in, trip))
			cost += vehicle.DistanceCost*model.Cost(in.Distance(trip.Stops)) + vehicle.TimeCost*model.Cost(trip.Duration)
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

// writeTrip serves each stop as soon as a window allows. From a fixed departure
// that is best for every rule at once.
func writeTrip(u *model.Units, in *instance.Instance, trip instance.Trip) model.Trip {
	loading, _ := in.Preparation(trip.Stops)
	clock, at := trip.Start+loading, instance.Depot
	out := model.Trip{LoadStart: u.Instant(trip.Start), Departure: u.Instant(clock)}
	for _, stop := range trip.Stops {
		order := &in.Orders[stop]
		arrival := clock + in.Leg(at, stop).Duration
		start := arrival
		for _, w := range order.Windows {
			if arrival <= w.Close {
				start = max(arrival, w.Open)
				break
			}
		}
		clock, at = start+order.Service, stop
		out.Stops = append(out.Stops, model.Stop{
			Order: order.ID, Arrival: u.Instant(arrival), Start: u.Instant(start), End: u.Instant(clock),
		})
	}
	out.Return = u.Instant(clock + in.Leg(at, instance.Depot).Duration)
	return out
}
