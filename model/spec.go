package model

// Spec is a day as its user writes it: the problem JSON, or the same facts from
// Postgres or a spreadsheet. Durations are seconds and distances metres. A time
// is RFC 3339, or a wall clock HH:MM[:SS] on Date in Timezone.
type Spec struct {
	Date       string        `json:"date"`
	Timezone   string        `json:"timezone"`
	MaxTrip    *float64      `json:"max_trip,omitempty"`
	RequireAll bool          `json:"require_all,omitempty"`
	Depot      DepotSpec     `json:"depot"`
	Vehicles   []VehicleSpec `json:"vehicles"`
	Orders     []OrderSpec   `json:"orders"`
	Travel     *TravelSpec   `json:"travel,omitempty"`
	Bases      []BaseSpec    `json:"bases,omitempty"`
	Traffic    []TrafficSpec `json:"traffic,omitempty"`
}

// TimeSpec is an RFC 3339 time or a wall clock HH:MM[:SS], whose hours from 24
// on mean the next day. It is empty when absent.
type TimeSpec string

// WindowSpec is a first and a last time. An empty end is the depot's.
type WindowSpec [2]TimeSpec

// Site says where a depot, a base or an order is.
type Site struct {
	Lat *float64 `json:"lat,omitempty"`
	Lon *float64 `json:"lon,omitempty"`
	// Location names a row of the travel matrix; the id, if empty.
	Location string `json:"location,omitempty"`
}

// DepotSpec describes a [Depot].
type DepotSpec struct {
	ID string `json:"id"`
	Site
	Open  TimeSpec `json:"open"`
	Close TimeSpec `json:"close"`
	Setup float64  `json:"setup,omitempty"`
	Docks *int     `json:"docks,omitempty"`
}

// BaseSpec describes a further place at which vehicles load. Its hours default to
// the depot's; its setup and docks are its own.
type BaseSpec struct {
	ID string `json:"id"`
	Site
	Open  TimeSpec `json:"open,omitempty"`
	Close TimeSpec `json:"close,omitempty"`
	Setup float64  `json:"setup,omitempty"`
	Docks *int     `json:"docks,omitempty"`
}

// TrafficSpec describes a period of [Traffic].
type TrafficSpec struct {
	During      WindowSpec `json:"during"`
	SpeedFactor float64    `json:"speed_factor"`
}

// VehicleSpec describes a [Vehicle].
type VehicleSpec struct {
	ID          string             `json:"id"`
	Capacity    map[string]float64 `json:"capacity,omitempty"`
	Shift       *WindowSpec        `json:"shift,omitempty"`
	Skills      []string           `json:"skills,omitempty"`
	MaxTrips    *int               `json:"max_trips,omitempty"`
	FixedCost   float64            `json:"fixed_cost,omitempty"`
	CostPerKm   *float64           `json:"cost_per_km,omitempty"`
	CostPerHour float64            `json:"cost_per_hour,omitempty"`

	IdleCostPerHour float64     `json:"idle_cost_per_hour,omitempty"`
	Base            string      `json:"base,omitempty"`
	Driver          string      `json:"driver,omitempty"`
	MaxStops        *int        `json:"max_stops,omitempty"`
	SpeedFactor     *float64    `json:"speed_factor,omitempty"`
	Breaks          []BreakSpec `json:"breaks,omitempty"`
	MaxDuration     *float64    `json:"max_duration,omitempty"`
	MaxDistance     *float64    `json:"max_distance,omitempty"`
	Preloaded       bool        `json:"preloaded,omitempty"`
	// Returns is true if it is nil.
	Returns *bool `json:"returns,omitempty"`
}

// BreakSpec describes a [Break]. It has either a Window or Worked.
type BreakSpec struct {
	Duration float64 `json:"duration"`
	// Window holds the earliest and the latest start.
	Window *WindowSpec `json:"window,omitempty"`
	// Worked holds them as seconds since the working day began.
	Worked *[2]float64 `json:"worked,omitempty"`
}

// OrderSpec describes an [Order].
type OrderSpec struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
	Site
	Demand   map[string]float64 `json:"demand,omitempty"`
	Windows  []WindowSpec       `json:"windows,omitempty"`
	Service  float64            `json:"service,omitempty"`
	Loading  float64            `json:"loading,omitempty"`
	Release  TimeSpec           `json:"release,omitempty"`
	MaxRide  *float64           `json:"max_ride,omitempty"`
	Skills   []string           `json:"skills,omitempty"`
	Priority *int               `json:"priority,omitempty"`
	// Vehicles holds the ids of the only vehicles that may carry the order. If it
	// is nil, any may; if it is empty, none.
	Vehicles []string `json:"vehicles,omitzero"`
	// Rejected is set by a reader or a road service that found the order
	// unusable. The rest of the day is planned without it.
	Rejected *Rejection `json:"-"`

	Pickup          map[string]float64 `json:"pickup,omitempty"`
	MaxRideBack     *float64           `json:"max_ride_back,omitempty"`
	Setup           float64            `json:"setup,omitempty"`
	MaxLate         float64            `json:"max_late,omitempty"`
	LateCostPerHour float64            `json:"late_cost_per_hour,omitempty"`
	Contact
}

// TravelSpec is a travel matrix. Rows are origins, in the order of Locations.
type TravelSpec struct {
	Locations []string    `json:"locations"`
	Durations []TravelRow `json:"durations"`
	Distances []TravelRow `json:"distances"`
}

// TravelRow is one row of a [TravelSpec]. NaN stands for JSON's null: the leg
// cannot be driven.
type TravelRow []float64
