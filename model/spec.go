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
}

// TimeSpec is an RFC 3339 time or a wall clock HH:MM[:SS], whose hours from 24
// on mean the next day. It is empty when absent.
type TimeSpec string

// WindowSpec is a first and a last time. An empty end is the depot's.
type WindowSpec [2]TimeSpec

// Site says where a depot or an order is.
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
