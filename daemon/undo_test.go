package daemon_test

import (
	"testing"
	"time"

	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// plannedBakery has a daemon, and the first version of the bakery's day.
func plannedBakery(t *testing.T) *world {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	w.pinFirstStop()
	w.plan(bakery, "r1")
	return w
}

// pinFirstStop keeps order a at 07:00, where a compact day would serve it later.
func (w *world) pinFirstStop() {
	w.Helper()
	w.sql(`update tripd.orders set window_end = window_start where id = 'a'`)
}

// tell sends an event of the bakery, and waits for its version.
func (w *world) tell(id string, kind model.EventType, at, fields string) *client.Answer {
	w.Helper()
	w.event(id, kind, at, fields)
	return w.answer(bakery, id)
}

func (w *world) retract(id, at string) *client.Answer {
	w.Helper()
	return w.tell("undo "+id, model.EventRetracted, at, `, "event_id": "`+id+`"`)
}

func TestARetractionUndoesASlip(t *testing.T) {
	w := plannedBakery(t)
	const schedules = `select order_id, vehicle_id, start_at from tripd.current_stops order by 1`
	before := rows(w, w.pool, schedules)
	if slip := w.tell("slip", model.StopDone, "19:05", `, "order_id": "a"`); slip.Cause != "stop a done at 19:05" {
		t.Errorf("the cause is %q", slip.Cause)
	}
	w.retract("slip", "07:06")
	w.expect(schedules, before)
	w.expect(`select order_id, frozen, assumed from tripd.current_stops order by 1`, "a t t; b f f; c f f")
	w.expect(`select cost, cause from tripd.current_plans`, "12 retracted: stop a done at 19:05")

	w.tell("down", model.VehicleDown, "07:30", `, "vehicle_id": "`+rows(w, w.pool, `select vehicle_id from tripd.current_stops where order_id = 'b'`)+`"`)
	w.retract("down", "07:31")
	w.expect(schedules, before)
	w.audit()
}

func TestAnEditThatIsTakenBackBringsThePlanBack(t *testing.T) {
	w := plannedBakery(t)
	const schedules = `select order_id, vehicle_id, start_at from tripd.current_stops order by 1`
	before := rows(w, w.pool, schedules)
	w.sql(`update tripd.orders set service_s = 4800 where id = 'a'`)
	if wrong := w.tell("edit", model.OrdersChanged, "07:02", ""); len(wrong.Changes.Shifted) == 0 {
		t.Fatalf("the edit moved nothing: %+v", wrong.Changes)
	}
	w.sql(`update tripd.orders set service_s = 300 where id = 'a'`)
	w.tell("back", model.OrdersChanged, "07:03", "")
	w.expect(schedules, before)
}

func TestARetractionPutsTheOrdersBack(t *testing.T) {
	w := plannedBakery(t)
	const orders = `select id, coalesce(name, '-'), cancelled, coalesce(event_id, '-') from tripd.orders order by 1`
	w.sql(`update tripd.orders set name = 'mine' where id = 'b'`)
	before := rows(w, w.pool, `select * from tripd.orders order by id`)
	w.tell("new", model.OrderAdded, "05:00", orderD)
	w.tell("first", model.OrderAdded, "05:01", `, "order": {"id": "b", "name": "first"}`)
	w.tell("second", model.OrderAdded, "05:02", `, "order": {"id": "b", "name": "second"}`)
	w.tell("cancel", model.OrderCancelled, "05:03", `, "order_id": "c"`)
	w.retract("first", "05:04")
	w.expect(orders, "a - f -; b second f second; c - t -; d - f new")
	for _, id := range []string{"second", "cancel", "new"} {
		w.retract(id, "05:05")
	}
	w.expect(`select * from tripd.orders order by id`, before)
	w.expect(stopsByID, "a; b; c")

	w.retract("undo first", "05:06")
	w.retract("undo cancel", "05:06")
	w.expect(orders, "a - f -; b first f first; c - t -")
	w.audit()
}

func TestEventsThatOvertakeWhatTheyNameFailAndAreRemembered(t *testing.T) {
	w := plannedBakery(t)
	w.event("undo", model.EventRetracted, "05:10", `, "event_id": "cancel"`)
	w.expectFailure(bakery, "undo", message.UnknownEvent, `"cancel"`)
	w.tell("cancel", model.OrderCancelled, "05:00", `, "order_id": "c"`)
	w.expect(stopsByID, "a; b; c")

	w.event("pin", model.OrderAssigned, "05:20", `, "order_id": "d", "vehicle_id": "van2"`)
	w.expectFailure(bakery, "pin", message.UnknownOrder, `"d"`)
	w.tell("add", model.OrderAdded, "05:15", orderD)
	w.expect(`select vehicle_id from tripd.current_stops where order_id = 'd'`, "van2")
	w.tell("repin", model.OrderAssigned, "05:21", `, "order_id": "d", "vehicle_id": "van1"`)
	w.expect(`select vehicle_id from tripd.current_stops where order_id = 'd'`, "van1")
	w.tell("free", model.OrderAssigned, "05:22", `, "order_id": "d", "vehicle_id": null`)

	w.event("retry", model.OrderRetried, "07:10", `, "order_id": "a", "windows": [["12:00", "13:00"]]`)
	w.expectFailure(bakery, "retry", message.InvalidInput, "not reported as failed")
	w.tell("failed", model.StopFailed, "07:05", `, "order_id": "a"`)
	w.expect(`select order_id, coalesce(outcome, '-') from tripd.current_stops where order_id like 'a%' order by 1`, "a failed; a#2 -")
	w.tell("done", model.StopDone, "12:05", `, "order_id": "a#2"`)
	w.expect(`select outcome from tripd.current_stops where order_id = 'a#2'`, "done")

	w.event("reversed", model.OrderRetried, "12:10", `, "order_id": "a", "windows": [["13:00", "12:00"]]`)
	w.expectFailure(bakery, "reversed", message.InvalidInput, "windows")
	w.audit()
}

func TestTheRowHasTheLastWordOnACancellation(t *testing.T) {
	w := plannedBakery(t)
	w.tell("b", model.OrderCancelled, "05:00", `, "order_id": "b"`)
	w.tell("c", model.OrderCancelled, "05:00", `, "order_id": "c"`)
	// A feed that deletes and inserts its rows knows nothing of the cancellation.
	w.sql(`update tripd.orders set cancelled = false where id = 'b';
		delete from tripd.orders where id = 'c';
		insert into tripd.orders (depot_id, service_date, id) values ('bakery', '` + date + `', 'c')`)
	answer := w.tell("changed", model.OrdersChanged, "05:01", "")
	w.expect(stopsByID, "a; b")
	w.expectWarning(answer, `order "b" is back`)
	w.expectWarning(answer, `retract event "c"`)
	w.tell("again", model.OrderCancelled, "05:02", `, "order_id": "b"`)
	w.expect(stopsByID, "a")
}

func TestAnIDWithAnotherBodyFails(t *testing.T) {
	w := plannedBakery(t)
	at, err := time.Parse(time.RFC3339, date+"T07:00:00Z")
	w.must(err)
	send := func(at time.Time, vehicle string) {
		w.must(w.client.Event(w.ctx(), message.Event{Depot: bakery.Depot, Date: date, Event: model.Event{ID: "e", Type: model.VehicleDown, At: at, VehicleID: vehicle}}))
	}
	for _, forget := range []string{`select`, `update tripd.runs set digest = null`} {
		send(at.In(time.FixedZone("east", 3600)), "van1")
		if answer := w.answer(bakery, "e"); answer.Version != 2 {
			t.Errorf("got version %d, want 2", answer.Version)
		}
		w.sql(forget)
		send(at, "van2")
		w.expectFailure(bakery, "e", message.IDReused, `"e"`)
		w.must(w.client.Request(w.ctx(), message.Request{ID: "r1", Depot: bakery.Depot, Date: date, TimeLimit: "1s"}))
		w.expectFailure(bakery, "r1", message.IDReused, `"r1"`)
		send(at, "van1")
		w.settle()
	}
	if runs := w.audit(); runs != 6 {
		t.Errorf("%d runs, want 2 and 4 that are refused", runs)
	}
}

func TestAReportFromTheFutureOfAnOpenDayIsRefused(t *testing.T) {
	w := newWorld(t)
	w.serve()
	now := time.Now().UTC()
	today := storage.Day{Depot: "d", Date: storage.Date(now.Format(time.DateOnly))}
	w.sql(`insert into tripd.depots (id, timezone, opens, closes, lat, lon) values ('d', 'UTC', '00:00', '47:00', 0, 0)`)
	send := func(id string, kind model.EventType) {
		w.must(w.client.Event(w.ctx(), message.Event{Depot: "d", Date: today.Date, Event: model.Event{ID: id, Type: kind, At: now.Add(12 * time.Hour), OrderID: "a"}}))
	}
	send("report", model.StopDone)
	w.expectFailure(today, "report", message.InvalidTime, "ahead of the clock")
	send("other", model.OrdersChanged)
	answer := w.answer(today, "other")
	if answer.Present.Clock.After(time.Now().Add(model.MostAhead)) {
		t.Errorf("the present is %v", answer.Present.Clock)
	}
	w.expectWarning(answer, "tripd.orders has no orders")
}

func TestAVehicleThatLeavesTheFleetIsStillPaidFor(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	w.sql(`update tripd.vehicles set fixed_cost = case id when 'van1' then 50 else 70 end`)
	w.pinFirstStop()
	w.plan(bakery, "r1")
	// A plan of the first release has no prices of its own.
	w.sql(`update tripd.plans set plan = plan::jsonb - 'prices'; delete from tripd.vehicles where id = 'van1'; delete from tripd.orders where id = 'a'`)
	w.tell("changed", model.OrdersChanged, "07:30", "")
	w.expect(`select order_id, vehicle_id, assumed from tripd.current_stops order by 1`, "a van1 t; b van2 f; c van2 f")
	w.expect(`select cost from tripd.current_plans`, "132")
}
