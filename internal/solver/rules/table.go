package rules

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// The usual sets of parts.
const (
	// proofs is all that a proof needs.
	proofs = Plans | Bounds | Dominance | Repair
	// untimed adds the shortcuts for a rule that cares neither when a trip leaves nor where it waits.
	untimed = proofs | AnyDeparture | FreeWaiting
)

// table has a row for each rule. The fields that every part handles, or none
// reads, are listed in its test.
var table = []rule{
	{name: "several trips (use --single-trip, or a max_trips of 1)", fields: "Vehicle.MaxTrips", exact: proofs | AnyDeparture,
		ofVehicle: func(v *model.Vehicle) bool { return v.MaxTrips > 1 }},
	{name: "cost_per_hour", fields: "Vehicle.TimeCost", exact: proofs | AnyDeparture,
		ofVehicle: func(v *model.Vehicle) bool { return v.TimeCost > 0 }},
	{name: "several windows", fields: "Order.Windows", exact: untimed,
		ofOrder: func(o *model.Order, _ model.Window) bool { return len(o.Windows) > 1 }},
	{name: "loading", fields: "Order.Loading", exact: proofs,
		ofOrder: func(o *model.Order, _ model.Window) bool { return o.Loading > 0 }},
	{name: "release", fields: "Order.Release", exact: proofs,
		ofOrder: func(o *model.Order, hours model.Window) bool { return o.Release > hours.Open }},
	{name: "max_trip or max_ride", fields: "Problem.MaxTrip Order.MaxRide", exact: proofs,
		ofOrder: func(o *model.Order, hours model.Window) bool { return o.MaxRide < hours.Close-hours.Open }},
	{name: "vehicles", fields: "Order.Vehicles", exact: untimed | MILP,
		ofOrder: func(o *model.Order, _ model.Window) bool { return o.Vehicles != nil }},

	{name: "pickup", fields: "Order.Pickup", exact: untimed,
		ofOrder: func(o *model.Order, _ model.Window) bool { return o.Collects() }},
	{name: "max_ride_back", fields: "Order.MaxRideBack", exact: proofs,
		ofOrder: func(o *model.Order, _ model.Window) bool { return o.MaxRideBack.Set }},
	{name: "setup", fields: "Order.Setup", exact: untimed,
		ofOrder: func(o *model.Order, _ model.Window) bool { return o.Setup > 0 }},
	{name: "max_stops", fields: "Vehicle.MaxStops", exact: untimed,
		ofVehicle: func(v *model.Vehicle) bool { return v.MaxStops.Set }},
	{name: "speed_factor", fields: "Vehicle.SpeedFactor", exact: untimed,
		ofVehicle: func(v *model.Vehicle) bool { return v.SpeedFactor != 0 && v.SpeedFactor != 1 }},
	{name: "base", fields: "Problem.Bases Vehicle.Base", exact: untimed,
		ofVehicle: func(v *model.Vehicle) bool { return v.Base != "" }},

	{name: "breaks", fields: "Vehicle.Breaks Break.Duration Break.Start Break.Worked", exact: Plans, relaxed: Bounds,
		ofVehicle: func(v *model.Vehicle) bool { return len(v.Breaks) > 0 }},
	{name: "idle_cost_per_hour", fields: "Vehicle.IdleCost", exact: Plans | Dominance, relaxed: Bounds,
		ofVehicle: func(v *model.Vehicle) bool { return v.IdleCost > 0 }},
	{name: "max_duration", fields: "Vehicle.MaxDuration", exact: Plans | Dominance, relaxed: Bounds,
		ofVehicle: func(v *model.Vehicle) bool { return v.MaxDuration.Set }},
	{name: "max_distance", fields: "Vehicle.MaxDistance", exact: Plans | Dominance, relaxed: Bounds,
		ofVehicle: func(v *model.Vehicle) bool { return v.MaxDistance.Set }},
	{name: "preloaded", fields: "Vehicle.Preloaded", exact: Plans, relaxed: Bounds,
		ofVehicle: func(v *model.Vehicle) bool { return v.Preloaded }},
	{name: "returns", fields: "Vehicle.OpenEnd", exact: Plans, relaxed: Bounds,
		ofVehicle: func(v *model.Vehicle) bool { return v.OpenEnd }},
	{name: "docks", fields: "Depot.Docks", exact: Plans, relaxed: Bounds,
		ofDay: func(p *model.Problem) bool {
			return p.Depot.Docks > 0 || slices.ContainsFunc(p.Bases, func(b model.Depot) bool { return b.Docks > 0 })
		}},
	{name: "max_late", fields: "Order.MaxLate Order.LateCost", exact: Plans, relaxed: Bounds,
		ofOrder: func(o *model.Order, _ model.Window) bool { return o.MaxLate > 0 }},
	{name: "traffic", fields: "Problem.Traffic Traffic.During Traffic.SpeedFactor", exact: Plans, relaxed: Bounds,
		ofDay: func(p *model.Problem) bool { return len(p.Traffic) > 0 }},
}
