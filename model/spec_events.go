package model

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// AddOrders adds or replaces the order of each standing [OrderAdded] event, and
// then calls [Spec.AddRetries]. Of several events for one order the newest counts,
// whatever order they come in.
func (s *Spec) AddOrders(events []Event) {
	s.Orders = slices.Clone(s.Orders)
	position := s.orderPositions()
	for _, e := range Standing(events) {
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
	s.AddRetries(events)
}

func (s *Spec) orderPositions() map[string]int {
	position := make(map[string]int, len(s.Orders))
	for i := range s.Orders {
		position[s.Orders[i].ID] = i
	}
	return position
}

// AddRetries adds a new attempt for each standing [OrderRetried] event: a copy of
// the order, with its id and #2, #3 and so on. An event counts only if the order's
// last attempt had failed by then. It returns the new ids, by the ids of the events.
//
// s must not yet hold the attempts, unless an [OrderAdded] event has replaced them.
func (s *Spec) AddRetries(events []Event) map[string]string {
	standing := Standing(events)
	failed, added := map[string]time.Time{}, map[string]time.Time{}
	for _, e := range standing {
		switch {
		case e.Type == StopFailed:
			failed[e.OrderID] = e.At
		case e.Type == StopDone:
			delete(failed, e.OrderID)
		case e.Type == OrderAdded && e.Order != nil:
			added[e.Order.ID] = e.At
		}
	}
	s.Orders = slices.Clip(s.Orders)
	position := s.orderPositions()
	// first leads from an attempt to its order, and last from an order to its newest attempt.
	made, first, last := map[string]string{}, map[string]string{}, map[string]string{}
	for _, e := range standing {
		order := cmp.Or(first[e.OrderID], e.OrderID)
		before := cmp.Or(last[order], order)
		at, hasFailed := failed[before]
		source, exists := position[before]
		if e.Type != OrderRetried || !exists || !hasFailed || at.After(e.At) {
			continue
		}
		id := freeAttempt(order, func(id string) bool {
			_, present := position[id]
			return first[id] != "" || present && added[id].Before(e.At)
		})
		made[e.ID], first[id], last[order] = id, order, id
		if _, replaced := position[id]; !replaced {
			position[id] = len(s.Orders)
			s.Orders = append(s.Orders, s.Orders[source].retried(id, e.Windows))
		}
	}
	return made
}

func freeAttempt(order string, taken func(id string) bool) string {
	for attempt := 2; ; attempt++ {
		if id := fmt.Sprint(order, "#", attempt); !taken(id) {
			return id
		}
	}
}

func (o OrderSpec) retried(id string, windows *[]WindowSpec) OrderSpec {
	o.ID, o.Location = id, cmp.Or(o.Location, o.ID)
	if windows != nil {
		o.Windows = *windows
	}
	return o
}
