// Package report joins a plan to its problem, so that every way of showing a
// plan gives the same figures in the same words. It does without the travel
// matrix, which a stored plan does not have.
package report

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/model"
)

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
	// Base is the problem's depot, or one of its bases.
	Base   *model.Depot
	Driver string
	Breaks []model.Window
	Down   bool
}

// Trip is one trip, numbered from 1 within its vehicle's day.
type Trip struct {
	Number                       int
	LoadStart, Departure, Return model.Time
	Frozen                       bool
	// Loads has the units of which the trip takes any out, and Pickups those of
	// which it brings any back.
	Loads, Pickups []Amount
	Stops          []Stop
	Base           *model.Depot
	// Open marks a trip that ends at its last stop.
	Open bool
	// Metres is its length, if Measured is set.
	Metres   float64
	Measured bool
	// DockWait is the time before LoadStart that the vehicle waits for a dock.
	DockWait model.Time
	// BreaksBefore start since the trip before, and BreaksAfter since the last stop.
	BreaksBefore, BreaksAfter []model.Window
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
	Assumed       bool
	Violations    []model.Violation
	// Setup is the part of the time before Start that the order's setup takes.
	Setup, Late model.Time
	// Breaks start on the way to the stop, or while the vehicle waits there.
	Breaks []model.Window
	// Contact is the plan's, so it outlasts the order.
	model.Contact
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
	r.findDockWaits()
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
	vehicle := Vehicle{ID: schedule.ID, Shift: known.Shift, Driver: cmp.Or(schedule.Driver, known.Driver), Down: schedule.Down}
	base := cmp.Or(schedule.Base, known.Base)
	if vehicle.Base = r.Problem.BaseOf(&model.Vehicle{Base: base}); base != "" && vehicle.Base.ID != base {
		vehicle.Base = &model.Depot{ID: base}
	}
	for _, rest := range schedule.Breaks {
		vehicle.Breaks = append(vehicle.Breaks, model.Window{Open: r.Problem.Units.Time(rest.Start), Close: r.Problem.Units.Time(rest.End)})
	}
	for i := range schedule.Trips {
		trip := r.trip(i+1, &schedule.Trips[i])
		trip.Loads, trip.Pickups = r.loads(trip.Stops, demand, known.Capacity), r.loads(trip.Stops, pickup, nil)
		trip.Base = vehicle.Base
		trip.Open = known.OpenEnd && i == len(schedule.Trips)-1 && slices.ContainsFunc(trip.Stops, func(s Stop) bool { return s.End == trip.Return })
		r.measure(&trip, &schedule.Trips[i])
		vehicle.Trips = append(vehicle.Trips, trip)
		r.Trips++
		r.Stops += len(trip.Stops)
	}
	vehicle.placeBreaks()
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
			Limit: r.Problem.MaxTrip, Outcome: s.Outcome, Assumed: s.Assumed, Violations: s.Violations,
		}
		stop.Late, stop.Contact = model.Time(s.Late*float64(r.Problem.Units.TimeScale)), cmp.Or(s.Contact, stop.Order.Contact)
		if i == 0 || trip.Stops[i-1].Order.Place != stop.Order.Place {
			stop.Setup = min(stop.Order.Setup, max(0, stop.Start-stop.Arrival))
		}
		stop.Aboard = stop.Start - trip.Departure
		if stop.Order.Rejected == nil {
			stop.Limit = min(stop.Limit, stop.Order.MaxRide)
		}
		trip.Stops = append(trip.Stops, stop)
	}
	return trip
}

// Path returns those places of a trip that have coordinates, from its base
// and, unless it is open, back there.
func (r *Report) Path(trip Trip) []model.Position {
	var path []model.Position
	visit := func(at *model.Position) {
		if at != nil {
			path = append(path, *at)
		}
	}
	visit(trip.Base.Position)
	for _, stop := range trip.Stops {
		visit(stop.Order.Position)
	}
	if !trip.Open {
		visit(trip.Base.Position)
	}
	return path
}

// BaseID is the id of a base, and empty for the depot.
func (r *Report) BaseID(base *model.Depot) string {
	if base == &r.Problem.Depot {
		return ""
	}
	return base.ID
}
