package model

import (
	"errors"
	"fmt"
	"math"
	"strings"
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

func TestStanding(t *testing.T) {
	down := Event{ID: "down", Type: VehicleDown, At: time.Unix(5, 0)}
	retract := func(id, target string) Event {
		return Event{ID: id, Type: EventRetracted, At: time.Unix(9, 0), EventID: target}
	}
	for want, events := range map[string][]Event{
		"undo":       {retract("undo", "down"), down},
		"down redo":  {down, retract("undo", "down"), retract("redo", "undo")},
		"again redo": {down, retract("undo", "down"), retract("redo", "undo"), retract("again", "down")},
		"down lost":  {down, retract("lost", "unknown")},
		"down a":     {down, retract("a", "b"), retract("b", "a")},
	} {
		var ids []string
		for _, e := range Standing(events) {
			ids = append(ids, e.ID)
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAddRetries(t *testing.T) {
	event := func(second int64, kind EventType, order string) Event {
		return Event{ID: fmt.Sprint(second), Type: kind, At: time.Unix(second, 0), OrderID: order}
	}
	failed, retried := event(1, StopFailed, "A"), event(2, OrderRetried, "A")
	for name, c := range map[string]struct {
		events []Event
		want   string
	}{
		"once":           {[]Event{retried, failed}, "A#2"},
		"never failed":   {[]Event{retried}, ""},
		"failed later":   {[]Event{retried, event(3, StopFailed, "A")}, ""},
		"done after all": {[]Event{failed, retried, event(3, StopDone, "A")}, ""},
		"still pending":  {[]Event{failed, retried, event(3, OrderRetried, "A")}, "A#2"},
		"by either id": {
			[]Event{failed, retried, event(3, StopFailed, "A#2"), event(4, OrderRetried, "A#2"), event(5, StopFailed, "A#3"), event(6, OrderRetried, "A")},
			"A#2 A#3 A#4",
		},
		"id in use": {[]Event{event(1, StopFailed, "B"), event(2, OrderRetried, "B")}, "B#3"},
	} {
		s := Spec{Orders: []OrderSpec{{ID: "A"}, {ID: "B"}, {ID: "B#2"}}}
		s.AddRetries(c.events)
		var ids []string
		for _, o := range s.Orders[3:] {
			if ids = append(ids, o.ID); o.Location != o.ID[:1] {
				t.Errorf("%s: %s is at the location %q", name, o.ID, o.Location)
			}
		}
		if got := strings.Join(ids, " "); got != c.want {
			t.Errorf("%s: added %q, want %q", name, got, c.want)
		}
	}
}

func TestValidateClock(t *testing.T) {
	opens := time.Date(2027, 1, 12, 6, 0, 0, 0, time.UTC)
	closes := opens.Add(8 * time.Hour)
	for _, c := range []struct {
		kind    EventType
		now, at time.Duration
		refused bool
	}{
		{StopDone, 0, MostAhead, false}, {StopFailed, 0, MostAhead + time.Second, true},
		{VehicleDown, 0, time.Hour, false}, {StopDone, -time.Second, time.Hour, false}, {StopDone, 9 * time.Hour, 10 * time.Hour, false},
	} {
		e := Event{Type: c.kind, At: opens.Add(c.at)}
		if err := e.ValidateClock(opens.Add(c.now), opens, closes); (err != nil) != c.refused {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
