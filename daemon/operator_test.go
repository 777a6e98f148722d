package daemon_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// otherDatabase returns an operator's own database, and its URL.
func (w *world) otherDatabase() (*world, string) {
	url := testenv.Database(w)
	pool, err := postgres.Open(w.ctx(), "the operator's database", url)
	w.must(err)
	w.Cleanup(pool.Close)
	return &world{TB: w.TB, pool: pool}, url
}

func TestOrdersFromTheOperatorsQuery(t *testing.T) {
	w := newWorld(t)
	shop, url := w.otherDatabase()
	shop.sql(`create table sales (number int, branch text, day date, customer text, kg numeric);
		insert into sales values (1, 'bakery', '2099-06-02', 'a', 10), (2, 'bakery', '2099-06-02', 'b', 10), (3, 'dairy', '2099-06-02', 'c', 1)`)
	w.serve("--orders-database-url", url, "--orders-query",
		`select number as id, customer as location, json_build_object('kg', kg) as demand from sales where branch = $1 and day = $2;`)
	w.addDepot("bakery")
	w.plan(bakery, "r1")
	w.expect(stopsByID, "1; 2")

	w.event("added", model.OrderAdded, "05:00", orderD)
	w.event("replaced", model.OrderAdded, "05:00", `, "order": {"id": "1", "location": "c", "demand": {"kg": 10}}`)
	w.event("cancelled", model.OrderCancelled, "05:00", `, "order_id": "2"`)
	w.audit()
	w.expect(stopsByID, "1; d")
	w.expect(`select cost from tripd.current_plans`, "14")

	shop.sql(`alter table sales rename kg to weight`)
	w.request(bakery, "r2")
	w.expectFailure(bakery, "r2", message.InvalidInput, `orders_query: ERROR: column "kg"`)
}

func TestTheSinkDelaysOnlyItselfAndNeverGoesBack(t *testing.T) {
	w := newWorld(t)
	warehouse, url := w.otherDatabase()
	link := testenv.NewProxy(t, url)
	w.serve("--sink-database-url", link.URL, "--sink-table", "public.routes")
	w.addDepot("bakery")
	const routes = `select version, order_id from routes order by 2`
	w.plan(bakery, "r1")
	warehouse.await(routes, "1 a; 1 b; 1 c")

	link.Cut()
	w.sql(`update tripd.orders set cancelled = true where id = 'b'`)
	w.plan(bakery, "r2")
	w.plan(bakery, "r3")
	warehouse.expect(routes, "1 a; 1 b; 1 c")
	link.Restore()
	warehouse.await(routes, "3 a; 3 c")

	// An empty version clears the day, and an old one that comes again changes nothing.
	w.sql(`update tripd.orders set cancelled = true`)
	w.plan(bakery, "r4")
	warehouse.await(routes, "")
	w.sql(`insert into tripd.sink_outbox (depot_id, service_date, version) values ('bakery', '2099-06-02', 1)`)
	w.await(`select count(*) from tripd.sink_outbox`, "0")
	warehouse.expect(routes, "")
	warehouse.expect(`select version from routes_versions`, "4")
}

func TestTheSinkFillsAnOperatorsTableAndPassesADayThatItRefuses(t *testing.T) {
	w := newWorld(t)
	warehouse, url := w.otherDatabase()
	warehouse.sql(`create table tripd_stops (n serial, order_id varchar(9), depot_id text check (depot_id <> 'bakery'), service_date date, stop_no bigint)`)
	w.serve("--sink-database-url", url)
	w.addDepot("bakery")
	w.addDepot("dairy")
	w.plan(bakery, "r1")
	w.plan(storage.Day{Depot: "dairy", Date: date}, "r1")
	warehouse.await(`select depot_id, order_id, stop_no from tripd_stops order by 2`, "dairy a 1; dairy b 1; dairy c 1")
	warehouse.expect(`select depot_id from tripd_stops_versions`, "dairy")
}

func TestRetentionKeepsTheCurrentVersionAndTheNumbering(t *testing.T) {
	w := newWorld(t)
	w.serve("--retention", "1ms")
	w.addDepot("bakery")
	w.plan(bakery, "r1")
	w.plan(bakery, "r2")
	w.await(`select version, count(*) from tripd.stops group by 1`, "2 3")
	w.request(bakery, "r1")
	if answer := w.plan(bakery, "r3"); answer.Version != 3 {
		t.Errorf("got %+v", answer.Planned)
	}
}

func TestThePageAndTheMetrics(t *testing.T) {
	w := newWorld(t)
	// The solves are another daemon's: what is shown comes from Postgres.
	solver := w.spawn()
	w.addDepot("bakery")
	w.sql(`update tripd.orders set demand = '{"kg": 11}' where id = 'c'`)
	w.plan(bakery, "r1")
	w.sql(`delete from tripd.orders`)
	solving := w.trap(failpoint.BeforeSolve)
	w.request(storage.Day{Depot: "bakery", Date: "2099-06-03"}, "r2")
	held := solving()
	d := w.serve()
	expect := func(path string, wantStatus int, wants ...string) {
		t.Helper()
		status, body := d.get(path)
		for _, want := range wants {
			if status != wantStatus || !strings.Contains(strings.ReplaceAll(body, `": `, `":`), want) {
				t.Errorf("%s gave %d without %s:\n%s", path, status, want, body)
			}
		}
	}
	expect("/api/days", http.StatusOK, `"solving":true`, `"request_id":"r1"`)
	expect("/api/plan?depot=bakery&date=2099-06-02&format=csv", http.StatusOK, ",c,", "needs 11 kg")
	expect("/api/plan?depot=bakery&date=2099-06-04", http.StatusNotFound, "")
	expect("/api/plan?depot=%00&date=2099-06-02", http.StatusBadRequest, "")
	held.Close()
	w.settle()
	solver.terminate()

	w.sql(`insert into tripd.orders (depot_id, service_date, id, priority) values ('bakery', '2099-06-05', 'bad', 0)`)
	w.plan(storage.Day{Depot: "bakery", Date: "2099-06-05"}, "r3")
	w.publish(prefix.Request(), "?")
	w.settle()
	w.sql(`update tripd.depots set plan_at = '22:00'`)
	expect("/metrics", http.StatusOK,
		`tripd_queue_wait_seconds_count{kind="request"} 1`, `tripd_solve_seconds_count{kind="request"} 1`,
		`tripd_failures_total{code="malformed"} 1`, `tripd_plan_gap_ratio{depot="bakery"} 0`, `tripd_plan_unassigned_orders{depot="bakery"} 1`,
		`tripd_outbox_lag_seconds `, `tripd_nightly_plan_age_seconds{depot="bakery"} `, `tripd_database_up 1`)
}

func TestATokenGuardsAllButTheProbes(t *testing.T) {
	d := newWorld(t).serve("--http-token", "a-long-enough-secret")
	for path, want := range map[string]int{
		"/healthz": http.StatusOK, "/readyz": http.StatusOK, "/metrics": http.StatusUnauthorized, "/": http.StatusUnauthorized, "/api/days": http.StatusUnauthorized,
	} {
		if status, _ := d.get(path); status != want {
			t.Errorf("%s gave %d, want %d", path, status, want)
		}
	}
}
