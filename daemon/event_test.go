package daemon_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

const (
	orderD     = `, "order": {"id": "d", "demand": {"kg": 10}, "windows": [["10:00", "10:30"], ["12:00", "12:30"]]}`
	stopsByID  = `select order_id from tripd.current_stops order by 1`
	stopsState = `select order_id, frozen, coalesce(outcome, '-') from tripd.current_stops order by 1`
)

func TestADayOfEvents(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	w.sql(`update tripd.vehicles set active = false where id = 'van2'`)
	w.plan(bakery, "r1")

	w.event("done", model.StopDone, "07:40", `, "order_id": "a"`)
	w.answer(bakery, "done")
	w.expect(stopsState, "a t done; b f -; c f -")
	w.expect(`select to_char(end_at at time zone 'UTC', 'HH24:MI') from tripd.current_stops where order_id = 'a'`, "07:40")

	w.event("added", model.OrderAdded, "07:41", orderD)
	if changes := w.answer(bakery, "added").Changes; changes == nil || !slices.Equal(changes.Added, []string{"d"}) {
		t.Errorf("changes %+v", changes)
	}
	// An edit in SQL outlasts the event that added the order.
	w.sql(`update tripd.orders set demand = '{"kg": 99}' where id = 'd'`)
	w.event("edited", model.OrdersChanged, "07:42", "")
	w.event("cancelled", model.OrderCancelled, "07:42", `, "order_id": "c"`)
	w.answer(bakery, "cancelled")
	w.expect(stopsState, "a t done; b f -")
	w.expect(`select order_id, reason from tripd.current_unassigned`, "d capacity")

	w.sql(`update tripd.vehicles set active = true`)
	w.event("down", model.VehicleDown, "07:43", `, "vehicle_id": "van1"`)
	w.answer(bakery, "down")
	// A later request rewrites nothing that is under way, even if its row is gone.
	w.sql(`delete from tripd.orders where id = 'a'`)
	w.plan(bakery, "r2")
	w.expect(`select order_id, vehicle_id, frozen from tripd.current_stops order by 1`, "a van1 t; b van2 f")
	w.audit()
}

func TestEventsTwiceOutOfOrderAndBeforeAnyPlan(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	w.event("newer", model.OrderAdded, "05:10", `, "order": {"id": "d", "name": "newer"}`)
	w.event("older", model.OrderAdded, "05:00", `, "order": {"id": "d", "name": "older"}`)
	w.event("stale", model.OrderCancelled, "05:05", `, "order_id": "d"`)
	w.event("cancel", model.OrderCancelled, "05:10", `, "order_id": "b"`)
	w.event("overtaken", model.OrderAdded, "05:00", `, "order": {"id": "b"}`)
	w.event("newer", model.OrderAdded, "05:10", `, "order": {"name": "newer", "id": "d"}`)
	if runs := w.audit(); runs != 5 {
		t.Errorf("%d runs, want 5", runs)
	}
	w.expect(stopsByID, "a; c; d")
	w.expect(`select id, name, cancelled from tripd.orders where id in ('b', 'd') order by 1`, "b  t; d newer f")
}

func TestAnEventAboutAStrangerFailsAlone(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	w.plan(bakery, "r1")
	w.event("order", model.StopDone, "13:00", `, "order_id": "d"`)
	w.expectFailure(bakery, "order", message.UnknownOrder, `"d"`)
	w.expect(`select version from tripd.current_plans`, "1")

	// Neither moves the present, nor takes effect once its order exists.
	w.event("vehicle", model.VehicleDown, "13:00", `, "vehicle_id": "van9"`)
	w.event("added", model.OrderAdded, "05:00", orderD)
	w.expectFailure(bakery, "vehicle", message.UnknownVehicle, `"van9"`)
	w.audit()
	w.expect(stopsState, "a f -; b f -; c f -; d f -")
}

func TestEventsDuringASolveBecomeOneReplan(t *testing.T) {
	w := newWorld(t)
	w.spawn()
	w.addDepot("bakery")
	solving := w.trap(failpoint.BeforeSolve)
	w.request(bakery, "r1")
	solver := solving()
	for i := range 20 {
		w.event(fmt.Sprint("e", i), model.OrdersChanged, "05:00", "")
	}
	w.event("last", model.OrderAdded, "05:00", orderD)
	w.await(`select count(*) from tripd.events`, "21")
	solver.Close()
	if replan := w.answer(bakery, "e0"); replan.Version != 2 || replan.RequestID != "last" || len(replan.EventIDs) != 21 {
		t.Errorf("got %+v", replan.Planned)
	}
	w.expect(stopsByID, "a; b; c; d")
	w.audit()
}

// addTown imports a day that takes the solver all the time that it is given.
func (w *world) addTown(id string, orders int, seed uint64) (storage.Day, *model.Spec) {
	w.Helper()
	spec := generate.Day(generate.Options{Orders: orders, Seed: seed})
	spec.Depot.ID, spec.Date = id, date
	w.must(w.store.Migrate(w.ctx()))
	_, err := w.store.Import(w.ctx(), spec, storage.Merge)
	w.must(err)
	return storage.Day{Depot: id, Date: date}, spec
}

func TestAnEventCutsALongRequestShort(t *testing.T) {
	w := newWorld(t)
	w.serve("--time-limit", "1h", "--replan-time-limit", "200ms")
	w.addTown("bakery", 400, 1)
	w.request(bakery, "r1")
	w.await(`select state from tripd.runs`, "running")
	w.event("e1", model.OrdersChanged, "01:00", "")
	w.expectWarning(w.answer(bakery, "r1"), "cut short")
	if replan := w.answer(bakery, "e1"); replan.Version != 2 {
		t.Errorf("got %+v", replan.Planned)
	}
}

func TestACrowdSharesTheDefaultTimeLimit(t *testing.T) {
	w := newWorld(t)
	w.serve("--time-limit", "1m", "--workers", "1")
	town, _ := w.addTown("town", 400, 1)
	w.request(town, "first")
	w.await(`select state from tripd.runs`, "running")
	w.sql(`insert into tripd.runs (kind, request_id, depot_id, service_date) select 'request', 'r', 'town', date '2100-01-01' + n from generate_series(1, 200) n`)
	w.expectWarning(w.answer(town, "first"), "share the workers")
}

func TestALockedOrderHoldsUpNoOtherMessage(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	user, err := w.pool.Begin(w.ctx())
	w.must(err)
	defer user.Rollback(w.ctx())
	_, err = user.Exec(w.ctx(), `update tripd.orders set name = 'being edited' where id = 'a'`)
	w.must(err)
	w.event("e1", model.OrderCancelled, "05:00", `, "order_id": "a"`)
	w.plan(bakery, "r1")
	w.must(user.Commit(w.ctx()))
	w.answer(bakery, "e1")
	w.expect(stopsByID, "b; c")
}

func TestTheClockIsThePresentOnlyOfADayThatIsOpen(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.sql(`insert into tripd.depots (id, timezone, opens, closes, lat, lon) values ('d', 'UTC', '00:00', '47:00', 0, 0);
		insert into tripd.vehicles (depot_id, id) values ('d', 'van');
		insert into tripd.orders (depot_id, service_date, id, lat, lon) values ('d', '2001-01-01', 'past', 0, 0.01), ('d', (now() at time zone 'UTC')::date, 'today', 0, 0.01)`)
	w.plan(storage.Day{Depot: "d", Date: "2001-01-01"}, "r")
	w.plan(storage.Day{Depot: "d", Date: storage.Date(rows(w, w.pool, `select service_date from tripd.orders where id = 'today'`))}, "r")
	w.expect(`select order_id, load_start_at >= (select created_at from tripd.depots) from tripd.current_stops order by 1`, "past f; today t")
}

func TestASolveFreezesNoTripAtAPresentAheadOfTheClock(t *testing.T) {
	w := newWorld(t)
	w.serve()
	now := time.Now().UTC()
	today := storage.Day{Depot: "d", Date: storage.Date(now.Format(time.DateOnly))}
	w.sql(`insert into tripd.depots (id, timezone, opens, closes, lat, lon) values ('d', 'UTC', '00:00', '47:00', 0, 0);
		insert into tripd.vehicles (depot_id, id) values ('d', 'van')`)
	at := now.Add(model.MostAhead - time.Second).Truncate(time.Second)
	added := model.Event{ID: "e", Type: model.OrderAdded, At: at, Order: &model.OrderSpec{ID: "a", Site: model.Site{Lat: new(0.0), Lon: new(0.01)}}}
	w.must(w.client.Event(w.ctx(), message.Event{Depot: today.Depot, Date: today.Date, Event: added}))
	w.answer(today, "e")
	w.plan(today, "r")
	w.expect(`select extract(epoch from load_start_at)::bigint, frozen from tripd.current_stops`, fmt.Sprint(at.Unix(), " f"))
}
