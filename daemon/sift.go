package daemon

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
)

// siftEvents returns the events that count, and by id the faults of those that
// name an order or a vehicle that the day does not have, and never had.
func (s *snapshot) siftEvents() (events []model.Event, unknown map[string]*message.Fault) {
	orders, vehicles := map[string]bool{}, slices.Clone(s.inactive)
	for _, id := range s.orders.Cancelled {
		orders[id] = true
	}
	for i := range s.spec.Orders {
		orders[s.spec.Orders[i].ID] = true
	}
	for i := range s.spec.Vehicles {
		vehicles = append(vehicles, s.spec.Vehicles[i].ID)
	}
	if s.current != nil {
		vehicles = append(vehicles, s.current.Vehicles...)
		for i := range s.current.Problem.Orders {
			orders[s.current.Problem.Orders[i].ID] = true
		}
	}
	unknown = map[string]*message.Fault{}
	for _, e := range s.events {
		switch {
		case !e.Heeded && aboutOrder(e.Type) && !orders[e.OrderID]:
			unknown[e.ID] = message.NewFault(message.UnknownOrder, fmt.Errorf("unknown order %.80q at %s", e.OrderID, s.Day))
		case !e.Heeded && aboutVehicle(e.Type) && !slices.Contains(vehicles, e.VehicleID):
			unknown[e.ID] = message.NewFault(message.UnknownVehicle, fmt.Errorf("unknown vehicle %.80q at depot %q", e.VehicleID, s.Depot))
		default:
			events = append(events, e.Event)
		}
	}
	return events, unknown
}

func aboutOrder(t model.EventType) bool {
	return t == model.OrderCancelled || t == model.StopDone || t == model.StopFailed
}

func aboutVehicle(t model.EventType) bool {
	return t == model.VehicleDelayed || t == model.VehicleDown || t == model.VehicleUp
}
