package model

// Dispatch is a frozen trip as it was planned, before any event moved it. Each
// replan times the trip afresh from this record and the facts as they then stand,
// so no event counts twice, none can come too late, and any can be taken back.
type Dispatch struct {
	Vehicle string `json:"vehicle"`
	// Trip is never changed once it is recorded.
	Trip Trip `json:"trip"`
	// Base is where it loads; it is empty for the depot.
	Base string `json:"base,omitempty"`
	// Breaks are those that were planned since the trip before, up to this one's return.
	// A vehicle's last dispatch also has those that have begun since.
	Breaks []Rest `json:"breaks,omitempty"`
	// Since is when notice froze a trip that has yet to load, and otherwise zero.
	Since Instant `json:"since,omitzero"`
	// Edited is when the day's legs or service times were first seen to differ from
	// the trip's. It is zero again once they agree.
	Edited Instant `json:"edited,omitzero"`
	// Withdrawn says when each order that the day no longer has was first missed.
	Withdrawn map[string]Instant `json:"withdrawn,omitempty"`
}

// Drive is a leg as the roads gave it, in seconds and metres. A plan keeps these
// so that it can still be timed and priced when one of its orders is gone.
type Drive struct {
	Duration float64 `json:"duration"`
	Distance float64 `json:"distance"`
}

// Prices are a vehicle's, in its user's currency.
type Prices struct {
	FixedCost       float64 `json:"fixed_cost"`
	CostPerKm       float64 `json:"cost_per_km"`
	CostPerHour     float64 `json:"cost_per_hour"`
	IdleCostPerHour float64 `json:"idle_cost_per_hour,omitempty"`
}

// Prices returns those of a vehicle on a calendar day.
func (u *Units) Prices(v *Vehicle) Prices {
	const metresPerKm, secondsPerHour = 1000, 3600
	scale := float64(u.CostScale)
	return Prices{
		FixedCost:       u.Money(v.FixedCost),
		CostPerKm:       float64(v.DistanceCost) * metresPerKm * float64(u.DistanceScale) / scale,
		CostPerHour:     float64(v.TimeCost) * secondsPerHour / scale,
		IdleCostPerHour: float64(v.IdleCost) * secondsPerHour / scale,
	}
}
