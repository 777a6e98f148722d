package model

import "slices"

// Problem is one depot's service day, in integers. Nothing in it is optional:
// defaults are filled in, and an absent limit is [Unlimited] or [AnyTrips].
type Problem struct {
	// Date is the service day as YYYY-MM-DD; empty for a benchmark file.
	Date     string
	Units    Units
	Depot    Depot
	Vehicles []Vehicle
	Orders   []Order
	Travel   Travel
	// MaxTrip limits the time from a trip's departure to the start of each service.
	MaxTrip Time
	// RequireAll forbids leaving any order out.
	RequireAll bool
	// Warnings came up while the problem was read. Every plan repeats them.
	Warnings []string
}

// Depot is where every trip loads and ends.
type Depot struct {
	ID       string
	Place    Place
	Position *Position
	Hours    Window
	// Setup is spent before every departure, on top of the orders' loading.
	Setup Time
}

// Position is where something is drawn: longitude and latitude, or a benchmark
// file's plane coordinates.
type Position struct{ X, Y float64 }

// Window is a stretch of time that includes both of its ends.
type Window struct{ Open, Close Time }

// AnyTrips is the MaxTrips of a vehicle that has no such limit.
const AnyTrips = 1 << 30

// Vehicle is one vehicle for the day.
type Vehicle struct {
	ID string
	// Capacity has one entry for each of Units.Loads.
	Capacity []Load
	// Shift lies inside the depot's hours. A shift that closes before it opens
	// is empty.
	Shift    Window
	Skills   []string
	MaxTrips int
	// FixedCost is paid if the vehicle makes any trip.
	FixedCost Cost
	// DistanceCost is the price of one step of distance.
	DistanceCost Cost
	// TimeCost is the price of one tick between a trip's load start and its return.
	TimeCost Cost
}

// Order is one delivery.
type Order struct {
	ID, Name string
	Place    Place
	Position *Position
	// Demand has one entry for each of Units.Loads.
	Demand []Load
	// Windows say when service may start. There is at least one; they are in
	// order and do not overlap.
	Windows []Window
	// Service is spent at the stop, Loading at the depot.
	Service, Loading Time
	// Release is the earliest load start of the order's trip, or -Unlimited.
	Release Time
	// MaxRide limits the time from the departure to the start of this service.
	MaxRide  Time
	Skills   []string
	Priority Priority
	// Vehicles holds the ids of the only vehicles that may carry the order. If it
	// is nil, any may.
	Vehicles []string
	// Rejected is set on an order that cannot be planned at all, such as a bad
	// row. Only its ID, Name and Priority then have a meaning.
	Rejected *Rejection
}

// Allows reports whether the order's Vehicles let the vehicle with that id carry it.
func (o *Order) Allows(vehicle string) bool {
	return o.Vehicles == nil || slices.Contains(o.Vehicles, vehicle)
}

// Rejection says why an order is kept from the solver.
type Rejection struct {
	Reason Reason
	Detail string
}
