package daemon

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
)

// siftEvents returns the events that count, and by id the faults of those that do not:
// they name an order, a vehicle or an event that the day does not have, and never had.
func (s *snapshot) siftEvents() (events []model.Event, faults map[string]*message.Fault) {
	known := s.names()
	faults = map[string]*message.Fault{}
	for _, e := range s.events {
		if fault := s.faultOf(&e.Event, known); fault != nil && !e.Heeded {
			faults[e.ID] = fault
			continue
		}
		if e.Type == model.OrderCancelled && slices.Contains(s.reinstated, e.OrderID) {
			// The row has the last word, and all that is left of the event is its time.
			e.Type = model.OrdersChanged
		}
		events = append(events, e.Event)
	}
	return events, faults
}

// names is what events may refer to.
type names struct{ orders, vehicles, events, standing map[string]bool }

func (s *snapshot) names() names {
	known := names{map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]bool{}}
	for _, id := range s.orders.Cancelled {
		known.orders[id] = true
	}
	for i := range s.spec.Orders {
		known.orders[s.spec.Orders[i].ID] = true
	}
	for _, id := range s.inactive {
		known.vehicles[id] = true
	}
	for i := range s.spec.Vehicles {
		known.vehicles[s.spec.Vehicles[i].ID] = true
	}
	for i := range s.events {
		known.events[s.events[i].ID] = true
	}
	for _, e := range model.Standing(s.allEvents()) {
		known.standing[e.ID] = true
	}
	if s.current == nil {
		return known
	}
	for _, id := range s.current.Vehicles {
		known.vehicles[id] = true
	}
	for i := range s.current.Problem.Orders {
		known.orders[s.current.Problem.Orders[i].ID] = true
	}
	for _, d := range s.current.Plan.Dispatched {
		for _, stop := range d.Trip.Stops {
			known.orders[stop.Order] = true
		}
	}
	return known
}

func (s *snapshot) faultOf(e *model.Event, known names) *message.Fault {
	order, namesOrder := e.NamedOrder()
	vehicle, namesVehicle := e.NamedVehicle()
	switch {
	case !known.standing[e.ID]:
		return nil
	case namesVehicle && !known.vehicles[vehicle]:
		return message.NewFault(message.UnknownVehicle, fmt.Errorf("unknown vehicle %.80q at depot %q", vehicle, s.Depot))
	case namesOrder && !known.orders[order]:
		return message.NewFault(message.UnknownOrder, fmt.Errorf("unknown order %.80q at %s", order, s.Day))
	case e.Type == model.EventRetracted && !known.events[e.EventID]:
		return message.NewFault(message.UnknownEvent, fmt.Errorf("no event %.80q has been accepted for %s", e.EventID, s.Day))
	case e.Type == model.OrderRetried && s.retries[e.ID] == "":
		return message.NewFault(message.InvalidInput, fmt.Errorf(
			"order %.80q cannot be retried: it is cancelled, or its last attempt was not reported as failed by the time of this event", order))
	}
	return nil
}
