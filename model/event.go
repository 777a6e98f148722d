package model

import (
	"fmt"
	"slices"
	"strconv"
	"time"
)

// EventType says what happened.
type EventType string

// The events of a day.
const (
	OrdersChanged  EventType = "orders_changed"
	OrderAdded     EventType = "order_added"
	OrderCancelled EventType = "order_cancelled"
	StopDone       EventType = "stop_done"
	StopFailed     EventType = "stop_failed"
	VehicleDelayed EventType = "vehicle_delayed"
	VehicleDown    EventType = "vehicle_down"
	VehicleUp      EventType = "vehicle_up"
	OrderAssigned  EventType = "order_assigned"
	OrderRetried   EventType = "order_retried"
	EventRetracted EventType = "event_retracted"
)

// Event is something that happened to a day. Which of the fields after At are set
// depends on its Type.
type Event struct {
	ID        string     `json:"id"`
	Type      EventType  `json:"type"`
	At        time.Time  `json:"at"`
	Order     *OrderSpec `json:"order,omitempty"`
	OrderID   string     `json:"order_id,omitempty"`
	VehicleID string     `json:"vehicle_id,omitempty"`
	// Delay is in seconds.
	Delay float64 `json:"delay_s,omitempty"`
	// EventID names the event that is retracted.
	EventID string `json:"event_id,omitempty"`
	// Windows replace those of an order that is retried.
	Windows *[]WindowSpec `json:"windows,omitempty"`
}

const (
	// eventMargin is how far outside the depot's hours an event may lie.
	eventMargin = 24 * time.Hour
	// MostAhead is how far the present of an open day may run ahead of the clock.
	MostAhead = 10 * time.Minute
	// longestDelay is far more than any day can absorb.
	longestDelay = 7 * 24 * time.Hour
)

// Validate returns an [*InputError] unless e has a known type and the fields
// that the type needs.
func (e *Event) Validate() error {
	if e.ID == "" {
		return e.fault("id", "", "is required")
	}
	if e.At.IsZero() {
		return e.fault("at", "", "is required")
	}
	switch e.Type {
	case OrdersChanged:
	case OrderAdded:
		if e.Order == nil || e.Order.ID == "" {
			return e.fault("order", "", "is required, with its id")
		}
	case EventRetracted:
		if e.EventID == "" || e.EventID == e.ID {
			return e.fault("event_id", "", "is required, and must name another event")
		}
	case OrderCancelled, StopDone, StopFailed, OrderAssigned, OrderRetried:
		if e.OrderID == "" {
			return e.fault("order_id", "", "is required")
		}
	case VehicleDelayed, VehicleDown, VehicleUp:
		if e.VehicleID == "" {
			return e.fault("vehicle_id", "", "is required")
		}
	default:
		return e.fault("type", strconv.Quote(string(e.Type)), "must be orders_changed, order_added, order_cancelled, "+
			"order_assigned, order_retried, stop_done, stop_failed, vehicle_delayed, vehicle_down, vehicle_up or event_retracted")
	}
	if e.Windows != nil && e.Type != OrderRetried {
		return e.fault("windows", "", "belongs only to order_retried")
	}
	if e.Type == VehicleDelayed && !(e.Delay > 0 && e.Delay <= longestDelay.Seconds()) {
		return e.fault("delay_s", fmt.Sprint(e.Delay), "must be more than 0 seconds and at most a week")
	}
	return nil
}

// ValidateFor is [Event.Validate], and also refuses an event that lies more than
// a day outside the hours of p, or names an order or a vehicle that p lacks.
// It does not use p.Travel.
func (e *Event) ValidateFor(p *Problem) error {
	if err := e.Validate(); err != nil {
		return err
	}
	if err := e.ValidateTime(p.Units.Instant(p.Depot.Hours.Open).Clock, p.Units.Instant(p.Depot.Hours.Close).Clock); err != nil {
		return err
	}
	if id, named := e.NamedOrder(); named && !slices.ContainsFunc(p.Orders, func(o Order) bool { return o.ID == id }) {
		return e.fault("order_id", strconv.Quote(id), "unknown order on "+p.Date)
	}
	if id, named := e.NamedVehicle(); named && !slices.ContainsFunc(p.Vehicles, func(v Vehicle) bool { return v.ID == id }) {
		return e.fault("vehicle_id", strconv.Quote(id), fmt.Sprintf("unknown vehicle at depot %q", p.Depot.ID))
	}
	return nil
}

// NamedOrder returns the order that the day must already have for e to apply.
func (e *Event) NamedOrder() (id string, named bool) {
	return e.OrderID, e.isReport() || e.Type == OrderCancelled || e.Type == OrderAssigned || e.Type == OrderRetried
}

// NamedVehicle returns the vehicle that the day must have for e to apply.
func (e *Event) NamedVehicle() (id string, named bool) {
	return e.VehicleID, e.Type == VehicleDelayed || e.Type == VehicleDown || e.Type == VehicleUp || e.Type == OrderAssigned && e.VehicleID != ""
}

func (e *Event) isReport() bool { return e.Type == StopDone || e.Type == StopFailed }

// ValidateClock refuses the report of a stop that cannot have ended yet: while the
// clock is within the depot's hours, one dated more than [MostAhead] after it.
func (e *Event) ValidateClock(now, opens, closes time.Time) error {
	if e.isReport() && !now.Before(opens) && !now.After(closes) && e.At.After(now.Add(MostAhead)) {
		return e.fault("at", e.At.Format(time.RFC3339), fmt.Sprintf("is more than %.0f minutes ahead of the clock, which shows %s",
			MostAhead.Minutes(), now.In(opens.Location()).Format(time.RFC3339)))
	}
	return nil
}

// ValidateTime refuses an event that lies more than a day outside a depot's hours.
func (e *Event) ValidateTime(opens, closes time.Time) error {
	if e.At.Before(opens.Add(-eventMargin)) || e.At.After(closes.Add(eventMargin)) {
		return e.fault("at", e.At.Format(time.RFC3339), fmt.Sprintf("is more than a day outside the depot's hours, %s to %s",
			opens.Format(time.RFC3339), closes.Format(time.RFC3339)))
	}
	return nil
}

func (e *Event) fault(field, value, cause string) error {
	return &InputError{Where: fmt.Sprintf("event %q", e.ID), Field: field, Value: value, Cause: cause}
}
