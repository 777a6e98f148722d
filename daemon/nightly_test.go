package daemon_test

import (
	"testing"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// missNight gives the bakery a plan_at that passed an hour ago, and moves its
// orders to the day that opens in two hours.
func (w *world) missNight() storage.Day {
	w.sql(`update tripd.depots set opens = date_trunc('second', (now() at time zone 'UTC' + '2 hours')::time::interval);
		update tripd.orders set service_date = (now() at time zone 'UTC' + '2 hours')::date, window_start = null, window_end = null;
		update tripd.depots set closes = opens + '8 hours', plan_at = (opens - '3 hours')::time::interval`)
	return storage.Day{Depot: "bakery", Date: storage.Date(rows(w, w.pool, `select distinct service_date from tripd.orders`))}
}

func TestAMissedNightIsPlannedOnce(t *testing.T) {
	w := newWorld(t)
	w.addDepot("bakery")
	day := w.missNight()
	first, second := w.serve(), w.serve()
	if answer := w.answer(day, "nightly-"+string(day.Date)); answer.Cost != 12 {
		t.Errorf("got %+v", answer.Planned)
	}
	first.stop()
	second.stop()

	// The restarted daemon has looked at the bakery by the time it finds a later depot.
	w.serve()
	w.sql(`insert into tripd.depots (id, timezone, opens, closes, plan_at, lat, lon) select 'later', timezone, opens, closes, plan_at, 0, 0 from tripd.depots`)
	w.await(`select depot_id, version from tripd.plans order by 1`, "bakery 1; later 1")
	if runs := w.audit(); runs != 2 {
		t.Errorf("%d runs, want 2", runs)
	}
}

func TestNothingWaitsBehindANightlyRun(t *testing.T) {
	w := newWorld(t)
	w.spawn("--workers", "1")
	w.addDepot("bakery")
	solving := w.trap(failpoint.BeforeSolve)
	day := w.missNight()
	nightly := solving()

	w.addDepot("dairy")
	w.plan(storage.Day{Depot: "dairy", Date: date}, "elsewhere")
	w.expect(`select state from tripd.runs where kind = 'nightly'`, "running")

	w.publish(prefix.Event(), rows(w, w.pool, `select json_build_object(
		'id', 'e1', 'depot', 'bakery', 'date', '`+string(day.Date)+`', 'type', '`+string(model.OrdersChanged)+`', 'at', now())`))
	if replan := w.answer(day, "e1"); replan.Version != 1 {
		t.Errorf("got %+v", replan.Planned)
	}
	w.awaitExit(nightly.pid)
	if resumed := w.answer(day, "nightly-"+string(day.Date)); resumed.Version != 2 {
		t.Errorf("got %+v", resumed.Planned)
	}
	w.audit()
}
