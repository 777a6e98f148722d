package model

import (
	"cmp"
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
)

// Event is something that happened to a day. Which of the
// last four fields are set depends on its Type.
type Event struct {
	ID        string     `json:"id"`
	Type      EventType  `json:"type"`
	At        time.Time  `json:"at"`
	Order     *OrderSpec `json:"order,omitempty"`
	OrderID   string     `json:"order_id,omitempty"`
	VehicleID string     `json:"vehicle_id,omitempty"`
	// Delay is in seconds.
	Delay float64 `json:"delay_s,omitempty"`
}

const (
	// eventMargin is how far outside the depot's hours an event may lie.
	eventMargin = 24 * time.Hour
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
	case OrderCancelled, StopDone, StopFailed:
		if e.OrderID == "" {
			return e.fault("order_id", "", "is required")
		}
	case VehicleDelayed, VehicleDown, VehicleUp:
		if e.VehicleID == "" {
			return e.fault("vehicle_id", "", "is required")
		}
	default:
		return e.fault("type", strconv.Quote(string(e.Type)), "must be orders_changed, order_added, order_cancelled, "+
			"stop_done, stop_failed, vehicle_delayed, vehicle_down or vehicle_up")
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
	switch e.Type {
	case OrderCancelled, StopDone, StopFailed:
		if !slices.ContainsFunc(p.Orders, func(o Order) bool { return o.ID == e.OrderID }) {
			return e.fault("order_id", strconv.Quote(e.OrderID), "unknown order on "+p.Date)
		}
	case VehicleDelayed, VehicleDown, VehicleUp:
		if !slices.ContainsFunc(p.Vehicles, func(v Vehicle) bool { return v.ID == e.VehicleID }) {
			return e.fault("vehicle_id", strconv.Quote(e.VehicleID), fmt.Sprintf("unknown vehicle at depot %q", p.Depot.ID))
		}
	case OrdersChanged, OrderAdded:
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

// AddOrders adds or replaces the order of each [OrderAdded] event. Of several
// events for one order the newest counts, whatever order they come in.
func (s *Spec) AddOrders(events []Event) {
	s.Orders = slices.Clone(s.Orders)
	position := make(map[string]int, len(s.Orders))
	for i := range s.Orders {
		position[s.Orders[i].ID] = i
	}
	for _, e := range Chronicle(events) {
		if e.Type != OrderAdded || e.Order == nil {
			continue
		}
		if i, ok := position[e.Order.ID]; ok {
			s.Orders[i] = *e.Order
		} else {
			position[e.Order.ID] = len(s.Orders)
			s.Orders = append(s.Orders, *e.Order)
		}
	}
}

// Chronicle returns the events in the order in which they happened, each id
// once. Events of one instant go by type, so that an order is added before it is
// cancelled and a vehicle goes down before it comes up, and then by id.
func Chronicle(events []Event) []Event {
	sorted := slices.SortedStableFunc(slices.Values(events), func(a, b Event) int {
		return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.Type, b.Type), cmp.Compare(a.ID, b.ID))
	})
	seen := make(map[string]bool, len(events))
	return slices.DeleteFunc(sorted, func(e Event) bool {
		repeated := seen[e.ID]
		seen[e.ID] = true
		return repeated
	})
}
