package model

import "time"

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

// Event is something that happened to a day after it was planned. Which of the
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
