// Package report joins a plan to its problem, so that every way of showing a
// plan gives the same figures in the same words. It never reads the travel
// matrix, which a stored plan does not have.
package report

import "github.com/tripd/tripd/model"

// Report is a plan with the facts of its problem filled in.
type Report struct {
	Problem    *model.Problem
	Plan       *model.Plan
	Vehicles   []Vehicle
	Unassigned []Unassigned
	// Used, Trips and Stops count the vehicles that drive, and what they do.
	Used, Trips, Stops int

	orders map[string]*model.Order
}

// Vehicle is one vehicle's day.
type Vehicle struct {
	ID string
	// Shift is the depot's hours for a vehicle that has left the fleet.
	Shift model.Window
	Trips []Trip
}

// Trip is one trip, numbered from 1 within its vehicle's day.
type Trip struct {
	Number                       int
	LoadStart, Departure, Return model.Time
	Frozen                       bool
	// Loads has the units of which the trip carries any.
	Loads []Amount
	Stops []Stop
}

// Stop is one delivery, numbered from 1 within its trip.
type Stop struct {
	Number              int
	Order               *model.Order
	Arrival, Start, End model.Time
	// Aboard runs from the departure to Start. Limit is the most that it may
	// be, or model.Unlimited.
	Aboard, Limit model.Time
	Outcome       model.Outcome
	Violations    []model.Violation
}

// Unassigned is an order that the plan leaves out.
type Unassigned struct {
	Order  *model.Order
	Reason model.Reason
	Detail string
}

// New joins plan to p. A replan may name orders and vehicles that p no longer
// has; they appear with their ids alone.
func New(p *model.Problem, plan *model.Plan) *Report {
	r := &Report{Problem: p, Plan: plan, orders: make(map[string]*model.Order, len(p.Orders))}
	for i := range p.Orders {
		// Of two rows with one id, the one that can be planned is the one meant.
		if order := &p.Orders[i]; r.orders[order.ID] == nil || order.Rejected == nil {
			r.orders[order.ID] = order
		}
	}
	fleet := make(map[string]*model.Vehicle, len(p.Vehicles))
	for i := range p.Vehicles {
		fleet[p.Vehicles[i].ID] = &p.Vehicles[i]
	}
	for _, schedule := range plan.Vehicles {
		r.addVehicle(schedule, fleet[schedule.ID])
	}
	for _, left := range plan.Unassigned {
		r.Unassigned = append(r.Unassigned, Unassigned{r.Order(left.Order), left.Reason, left.Detail})
	}
	return r
}

// Order returns the order with an id, or one that has nothing but that id.
func (r *Report) Order(id string) *model.Order {
	if order := r.orders[id]; order != nil {
		return order
	}
	return &model.Order{ID: id, MaxRide: model.Unlimited}
}

func (r *Report) addVehicle(schedule model.Schedule, known *model.Vehicle) {
	if known == nil {
		known = &model.Vehicle{Shift: r.Problem.Depot.Hours}
	}
	vehicle := Vehicle{ID: schedule.ID, Shift: known.Shift}
	for i := range schedule.Trips {
		trip := r.trip(i+1, &schedule.Trips[i])
		trip.Loads = r.loads(trip.Stops, known.Capacity)
		vehicle.Trips = append(vehicle.Trips, trip)
		r.Trips++
		r.Stops += len(trip.Stops)
	}
	if len(vehicle.Trips) > 0 {
		r.Used++
	}
	r.Vehicles = append(r.Vehicles, vehicle)
}

func (r *Report) trip(number int, planned *model.Trip) Trip {
	tick := r.Problem.Units.Time
	trip := Trip{
		Number: number, Frozen: planned.Frozen,
		LoadStart: tick(planned.LoadStart), Departure: tick(planned.Departure), Return: tick(planned.Return),
	}
	for i, s := range planned.Stops {
		stop := Stop{
			Number: i + 1, Order: r.Order(s.Order),
			Arrival: tick(s.Arrival), Start: tick(s.Start), End: tick(s.End),
			Limit: r.Problem.MaxTrip, Outcome: s.Outcome, Violations: s.Violations,
		}
		stop.Aboard = stop.Start - trip.Departure
		if stop.Order.Rejected == nil {
			stop.Limit = min(stop.Limit, stop.Order.MaxRide)
		}
		trip.Stops = append(trip.Stops, stop)
	}
	return trip
}

// Path returns those places of a trip that have coordinates, from the depot
// and back to it.
func (r *Report) Path(trip Trip) []model.Position {
	var path []model.Position
	visit := func(at *model.Position) {
		if at != nil {
			path = append(path, *at)
		}
	}
	visit(r.Problem.Depot.Position)
	for _, stop := range trip.Stops {
		visit(stop.Order.Position)
	}
	visit(r.Problem.Depot.Position)
	return path
}
