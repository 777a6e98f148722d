package model

import (
	"errors"
	"math"
	"testing"
	"time"
)

func TestEventValidateForNamesTheField(t *testing.T) {
	opens := time.Date(2027, 1, 12, 6, 0, 0, 0, time.UTC)
	p := &Problem{
		Units: Units{Zone: time.UTC}, Depot: Depot{Hours: Window{Time(opens.Unix()), Time(opens.Add(8 * time.Hour).Unix())}},
		Orders: []Order{{ID: "A"}}, Vehicles: []Vehicle{{ID: "van"}},
	}
	for _, c := range []struct {
		event Event
		field string
	}{
		{Event{ID: "e", Type: StopDone, At: opens.Add(-24 * time.Hour), OrderID: "A"}, ""},
		{Event{ID: "e", Type: VehicleDelayed, At: opens.Add(32 * time.Hour), VehicleID: "van", Delay: 0.5}, ""},
		{Event{Type: OrdersChanged, At: opens}, "id"},
		{Event{ID: "e", Type: "stop_skipped", At: opens}, "type"},
		{Event{ID: "e", Type: OrdersChanged}, "at"},
		{Event{ID: "e", Type: OrdersChanged, At: opens.Add(-24*time.Hour - time.Second)}, "at"},
		{Event{ID: "e", Type: OrdersChanged, At: opens.Add(32*time.Hour + time.Second)}, "at"},
		{Event{ID: "e", Type: OrderAdded, At: opens, Order: &OrderSpec{}}, "order"},
		{Event{ID: "e", Type: OrderCancelled, At: opens}, "order_id"},
		{Event{ID: "e", Type: StopFailed, At: opens, OrderID: "B"}, "order_id"},
		{Event{ID: "e", Type: VehicleUp, At: opens}, "vehicle_id"},
		{Event{ID: "e", Type: VehicleDown, At: opens, VehicleID: "bus"}, "vehicle_id"},
		{Event{ID: "e", Type: VehicleDelayed, At: opens, VehicleID: "van"}, "delay_s"},
		{Event{ID: "e", Type: VehicleDelayed, At: opens, VehicleID: "van", Delay: math.Inf(1)}, "delay_s"},
	} {
		err := c.event.ValidateFor(p)
		if fault, ok := errors.AsType[*InputError](err); ok != (c.field != "") || ok && fault.Field != c.field {
			t.Errorf("%+v: got %v, want a fault in %q", c.event, err, c.field)
		}
	}
}

func TestAddOrdersKeepsTheNewest(t *testing.T) {
	added := func(second int64, id, name string) Event {
		return Event{ID: name, Type: OrderAdded, At: time.Unix(second, 0), Order: &OrderSpec{ID: id, Name: name}}
	}
	rows := []OrderSpec{{ID: "A", Name: "row"}}
	s := Spec{Orders: rows}
	s.AddOrders([]Event{added(3, "B", "new"), added(2, "A", "edit"), added(1, "B", "old")})
	if len(s.Orders) != 2 || s.Orders[0].Name != "edit" || s.Orders[1].Name != "new" || rows[0].Name != "row" {
		t.Errorf("the orders are %+v and the caller's rows %+v", s.Orders, rows)
	}
}
