package model

import (
	"encoding/json"
	"time"
)

// Status is what a plan promises.
type Status string

// The statuses. Optimal and Infeasible are proofs.
const (
	// Optimal means that no plan is better.
	Optimal Status = "optimal"
	// Feasible means that every rule holds.
	Feasible Status = "feasible"
	// Infeasible means that no plan serves every order, though all are required.
	Infeasible Status = "infeasible"
	// Unknown means that time ran out before any plan served every required order.
	Unknown Status = "unknown"
)

// HasSchedule reports whether a plan of this status can be driven.
func (s Status) HasSchedule() bool { return s == Optimal || s == Feasible }

// Reason says why an order is left out.
type Reason string

// The reasons. All but the first and last mean that the order could not have a
// trip of its own on an idle fleet.
const (
	ReasonInvalid     Reason = "invalid"
	ReasonCapacity    Reason = "capacity"
	ReasonSkills      Reason = "skills"
	ReasonUnreachable Reason = "unreachable"
	ReasonWindow      Reason = "window"
	ReasonTripLimit   Reason = "trip_limit"
	ReasonRelease     Reason = "release"
	ReasonFleetBusy   Reason = "fleet_busy"
)

// Plan answers a [Problem], in its user's units. It marshals to the plan JSON.
type Plan struct {
	Status Status  `json:"status"`
	Cost   float64 `json:"cost"`
	// LowerBound is proven for every plan that leaves out no more priority, or nil.
	LowerBound *float64 `json:"lower_bound"`
	// Gap is (Cost-LowerBound)/Cost, and nil until the priority left out is proven least.
	Gap *float64 `json:"gap"`
	// MaxExtraPriority is proven: no plan serves more than this much priority beyond what
	// this one serves. It is nil if no order is left out, or if nothing is known.
	MaxExtraPriority *Priority `json:"max_extra_priority,omitempty"`
	// Vehicles lists the whole fleet, idle vehicles too.
	Vehicles   []Schedule   `json:"vehicles"`
	Unassigned []Unassigned `json:"unassigned"`
	Warnings   []string     `json:"warnings"`
	Stats      Stats        `json:"stats"`
	// Present is the moment that a replan was made for.
	Present Instant `json:"present,omitzero"`
	// Changes is how a replan differs from the plan before it.
	Changes *Changes `json:"changes,omitempty"`
	// Dispatched is what the next replan needs to know of the frozen trips.
	Dispatched []Dispatch `json:"dispatched,omitempty"`
	// Prices holds those of each vehicle at work, so that the next replan can price
	// its trips even if it has left the fleet.
	Prices map[string]Prices `json:"prices,omitempty"`
	// Cause says in words what a daemon made this version for.
	Cause string `json:"cause,omitempty"`
}

// Schedule is one vehicle's day, with its trips in time order.
type Schedule struct {
	ID    string `json:"id"`
	Trips []Trip `json:"trips"`
	// Breaks are in time order.
	Breaks []Rest `json:"breaks,omitempty"`
	// Down marks a vehicle that is out of service at a replan's present.
	Down bool `json:"down,omitempty"`
	// Base is where the vehicle loads; it is empty for the depot.
	Base   string `json:"base,omitempty"`
	Driver string `json:"driver,omitempty"`
}

// Rest is a [Break] as it is planned. It may lie inside a trip or between two.
type Rest struct {
	Start Instant `json:"start"`
	End   Instant `json:"end"`
	// Frozen marks a break of the part of the day that was under way at a replan.
	Frozen bool `json:"frozen,omitempty"`
}

// Trip loads at the depot, makes its stops and returns.
type Trip struct {
	LoadStart Instant `json:"load_start"`
	Departure Instant `json:"departure"`
	Return    Instant `json:"return"`
	Stops     []Stop  `json:"stops"`
	// Frozen marks a trip that was under way when the day was replanned.
	Frozen bool `json:"frozen,omitempty"`
	// DriveHome is the leg from the last stop. Only a replan states it.
	DriveHome *Drive `json:"drive_home,omitempty"`
}

// Stop is the delivery of one order. The vehicle waits from Arrival to Start.
type Stop struct {
	Order   string  `json:"order"`
	Arrival Instant `json:"arrival"`
	Start   Instant `json:"start"`
	End     Instant `json:"end"`
	// Outcome is empty until the stop has been reported.
	Outcome Outcome `json:"outcome,omitempty"`
	// Assumed marks a stop that is taken to be done, though nobody has reported it.
	Assumed bool `json:"assumed,omitempty"`
	// Drive is the leg that leads here. Only a replan states it.
	Drive *Drive `json:"drive,omitempty"`
	// Violations lists the rules that a stop of a frozen trip misses.
	Violations []Violation `json:"violations,omitempty"`
	// Late is the seconds by which an order with max_late starts after its window.
	Late float64 `json:"late,omitempty"`
	Contact
}

// Outcome is how a stop ended.
type Outcome string

// The outcomes.
const (
	OutcomeDone   Outcome = "done"
	OutcomeFailed Outcome = "failed"
)

// Rule names a rule of the model.
type Rule string

// Violation is one broken rule, explained with its numbers.
type Violation struct {
	Rule   Rule   `json:"rule"`
	Detail string `json:"detail"`
}

// Unassigned is an order that the plan leaves out.
type Unassigned struct {
	Order  string `json:"order"`
	Reason Reason `json:"reason"`
	Detail string `json:"detail"`
}

// Stats counts the work behind a plan.
type Stats struct {
	Seconds    float64 `json:"seconds"`
	Structures int     `json:"structures"`
	Nodes      int     `json:"nodes"`
	Iterations int     `json:"iterations,omitempty"`
}

// Changes compares the stops of two versions of a day.
type Changes struct {
	// Added and Removed are the orders that gained and lost a stop.
	Added   []string `json:"added"`
	Removed []string `json:"removed"`
	Moved   []Move   `json:"moved"`
	Shifted []Shift  `json:"shifted"`
}

// Move is an order that changed vehicle.
type Move struct {
	Order string `json:"order"`
	From  string `json:"from"`
	To    string `json:"to"`
}

// Shift is an order whose service now starts at another time.
type Shift struct {
	Order string  `json:"order"`
	From  Instant `json:"from"`
	To    Instant `json:"to"`
}

// Instant is a moment in a plan: a Clock time on a calendar day, or else a
// Number in a benchmark file's unit.
type Instant struct {
	Clock  time.Time
	Number float64
}

// MarshalJSON writes an RFC 3339 string or a number.
func (i Instant) MarshalJSON() ([]byte, error) {
	if i.Clock.IsZero() {
		return json.Marshal(i.Number)
	}
	return i.Clock.MarshalJSON()
}

// UnmarshalJSON reads an RFC 3339 string or a number.
func (i *Instant) UnmarshalJSON(data []byte) error {
	*i = Instant{}
	if len(data) > 0 && data[0] == '"' {
		return i.Clock.UnmarshalJSON(data)
	}
	return json.Unmarshal(data, &i.Number)
}
