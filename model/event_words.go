package model

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Describe says what happened, as a dispatcher would: "van4 down at 06:30". Times
// are on the zone's clock. A retraction looks for its event among the others.
func (e *Event) Describe(zone *time.Location, others []Event) string {
	if e.Type != EventRetracted {
		return e.headline() + " at " + e.At.In(zone).Format("15:04")
	}
	if i := slices.IndexFunc(others, func(other Event) bool { return other.ID == e.EventID }); i >= 0 {
		return "retracted: " + others[i].Describe(zone, nil)
	}
	return "retracted: event " + e.EventID
}

func (e *Event) headline() string {
	switch {
	case e.Type == OrderAdded && e.Order != nil:
		return "order " + e.Order.ID + " added"
	case e.Type == OrderCancelled:
		return "order " + e.OrderID + " cancelled"
	case e.Type == OrderAssigned && e.VehicleID == "":
		return "order " + e.OrderID + " freed for any vehicle"
	case e.Type == OrderAssigned:
		return "order " + e.OrderID + " assigned to " + e.VehicleID
	case e.Type == OrderRetried:
		return "order " + e.OrderID + " retried"
	case e.Type == StopDone:
		return "stop " + e.OrderID + " done"
	case e.Type == StopFailed:
		return "stop " + e.OrderID + " failed"
	case e.Type == VehicleDelayed && e.Delay < time.Minute.Seconds():
		return fmt.Sprintf("%s delayed by %.0f s", e.VehicleID, e.Delay)
	case e.Type == VehicleDelayed:
		return fmt.Sprintf("%s delayed by %.0f min", e.VehicleID, e.Delay/time.Minute.Seconds())
	case e.Type == VehicleDown:
		return e.VehicleID + " down"
	case e.Type == VehicleUp:
		return e.VehicleID + " back in service"
	}
	return strings.ReplaceAll(string(e.Type), "_", " ")
}
