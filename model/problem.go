package model

import "slices"

// Problem is one depot's service day, in integers, with its defaults filled in.
//
// Four limits must always be set, if only to [Unlimited] or [AnyTrips]: MaxTrip,
// a vehicle's MaxTrips, and an order's Release and MaxRide. Every rule of a working
// day, such as a break or a pickup, is absent while its field has its zero value.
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
	// Bases are further places at which vehicles load. Their hours lie inside the depot's.
	Bases []Depot
	// Traffic is in time order, and its periods do not overlap.
	Traffic []Traffic
}

// BaseOf returns where a vehicle loads and returns: one of the bases, or the depot.
func (p *Problem) BaseOf(v *Vehicle) *Depot {
	for i := range p.Bases {
		if v.Base != "" && p.Bases[i].ID == v.Base {
			return &p.Bases[i]
		}
	}
	return &p.Depot
}

// Depot is where trips load and end: the depot itself, or one of its bases.
type Depot struct {
	ID       string
	Place    Place
	Position *Position
	Hours    Window
	// Setup is spent before every departure, on top of the orders' loading.
	Setup Time
	// Docks is the most vehicles that may be between a load start and its departure
	// at once, or 0 for any number.
	Docks int
}

// Position is where something is drawn: longitude and latitude, or a benchmark
// file's plane coordinates.
type Position struct{ X, Y float64 }

// Window is a stretch of time that includes both of its ends.
type Window struct{ Open, Close Time }

func (w Window) cutTo(hours Window) Window {
	return Window{Open: max(w.Open, hours.Open), Close: min(w.Close, hours.Close)}
}

// AnyTrips is the MaxTrips of a vehicle that has no such limit.
const AnyTrips = 1 << 30

// Vehicle is one vehicle for the day. Its working day runs from its first load
// start to its last return.
type Vehicle struct {
	ID string
	// Capacity has one entry for each of Units.Loads.
	Capacity []Load
	// Shift lies inside the hours of the depot and of the vehicle's base. A shift
	// that closes before it opens is empty.
	Shift    Window
	Skills   []string
	MaxTrips int
	// FixedCost is paid if the vehicle makes any trip.
	FixedCost Cost
	// DistanceCost is the price of one step of distance.
	DistanceCost Cost
	// TimeCost is the price of one tick between a trip's load start and its return.
	TimeCost Cost
	// IdleCost is the price of one tick of the working day between trips. It is at
	// most TimeCost.
	IdleCost Cost

	// Base is the id of one of the problem's bases, or empty for the depot.
	Base string
	// Driver is text for people. No rule reads it.
	Driver string
	// MaxStops limits each trip.
	MaxStops Limit[int]
	// SpeedFactor is the vehicle's share of the matrix's speed; 0 means 1. See [Pace].
	SpeedFactor float64
	Breaks      []Break
	// MaxDuration and MaxDistance limit the working day.
	MaxDuration Limit[Time]
	MaxDistance Limit[Distance]
	// Preloaded spares the first trip the base's setup and the orders' loading.
	Preloaded bool
	// OpenEnd ends the last trip with its last service, unless it has a pickup.
	OpenEnd bool
}

// Order is one delivery, one collection, or both.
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

	// Pickup is collected at the stop and rides to the trip's end. It is nil, or has
	// one entry for each of Units.Loads.
	Pickup []Load
	// MaxRideBack limits the time from the end of this service to the trip's return.
	MaxRideBack Limit[Time]
	// Setup is spent between the arrival and the service, unless the trip's previous
	// stop has the same Place.
	Setup Time
	// MaxLate is how long after a window closes the service may still start, and
	// LateCost the price of each tick of that.
	MaxLate  Time
	LateCost Cost
	Contact
}

// Contact is an order's text for the driver. No rule reads it.
type Contact struct {
	Address string `json:"address,omitempty"`
	Phone   string `json:"phone,omitempty"`
	Notes   string `json:"notes,omitempty"`
}

// Collects reports whether the order has anything to pick up.
func (o *Order) Collects() bool {
	return slices.ContainsFunc(o.Pickup, func(amount Load) bool { return amount > 0 })
}

// Lateness returns how long after the close of the last window that has opened a
// service starts, and whether it may start then.
func (o *Order) Lateness(start Time) (late Time, allowed bool) {
	for _, w := range slices.Backward(o.Windows) {
		if w.Open <= start {
			late = max(0, start-w.Close)
			return late, late <= o.MaxLate
		}
	}
	return 0, false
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
