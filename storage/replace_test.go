package storage_test

import (
	"fmt"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

var (
	monday  = storage.Day{Depot: "d", Date: "2099-06-01"}
	tuesday = storage.Day{Depot: "d", Date: "2099-06-02"}
)

// underWay has the vans v1 to v3 and four orders on Monday: v1 has left with "aboard", "open"
// is planned for later on v2, and "rush" came by event.
func underWay(t *testing.T) db {
	d := newDB(t)
	d.sql(`
		insert into tripd.depots (id, timezone, opens, closes) values ('d', 'UTC', '06:00', '14:00');
		insert into tripd.vehicles (depot_id, id, capacity, fixed_cost) select 'd', 'v' || n, '{"kg": 9}', 50 from generate_series(1, 3) n;
		insert into tripd.orders (depot_id, service_date, id, event_id) select 'd', '2099-06-01', id, nullif(id = 'rush', false)::text
			from unnest('{aboard, open, rush, same}'::text[]) id;
		insert into tripd.plans values ('d', '2099-06-01', 1, 'feasible', 0, 0, 0, 'r', now(), 2, 0, '{}', '{}', '{}');
		insert into tripd.stops select 'd', '2099-06-01', 1, vehicle, 1, 1, id, t, t, t, t, t, t, id = 'aboard'
			from (values ('v1', 'aboard'), ('v2', 'open')) s (vehicle, id), cast('2099-06-01 07:00Z' as timestamptz) t`)
	return d
}

func (d db) importSheet(day storage.Day, rows storage.Rows, opt storage.ImportOptions, want string) {
	d.Helper()
	changes, err := d.ImportSheet(d.Context(), day, rows, opt)
	d.must(err)
	c := changes[0]
	if got := fmt.Sprint("added ", c.Added, " changed ", c.Changed, " off ", c.Off, " removed ", c.Removed, " kept ", c.Kept); got != want {
		d.Errorf("\n got %s\nwant %s", got, want)
	}
}

func (d db) expectFleet(day storage.Day, want string) {
	d.Helper()
	got := ""
	for _, v := range d.read(day).Vehicles {
		got += fmt.Sprintf("%s:%v:%v ", v.ID, v.Capacity["kg"], v.FixedCost)
	}
	if got != want {
		d.Errorf("%s has the fleet %q, want %q", day, got, want)
	}
}

func TestReplaceNamesWhatItDeletesAndSparesWhatIsUnderWay(t *testing.T) {
	d := underWay(t)
	const orders = `select id from tripd.orders order by 1`
	replace := storage.ImportOptions{Mode: storage.Replace}
	_, err := d.ImportSheet(t.Context(), monday, storage.Rows{Orders: []model.OrderSpec{}}, replace)
	d.expectRefusal(err, "--force")

	sheet := storage.Rows{Orders: []model.OrderSpec{{ID: "new"}, {ID: "same"}}}
	const change = "added [new] changed [] off [] removed [open] kept [aboard rush]"
	d.importSheet(monday, sheet, storage.ImportOptions{Mode: storage.Replace, DryRun: true}, change)
	d.expect(orders, "(aboard) (open) (rush) (same)")
	d.importSheet(monday, sheet, replace, change)
	d.expect(orders, "(aboard) (new) (rush) (same)")

	sheet = storage.Rows{Orders: []model.OrderSpec{{ID: "same", Name: "other"}}, Cancelled: []string{"new"}}
	d.importSheet(monday, sheet, replace, "added [] changed [same] off [new] removed [] kept [aboard rush]")
	d.importSheet(monday, storage.Rows{Orders: []model.OrderSpec{}}, storage.ImportOptions{Mode: storage.Replace, Force: true},
		"added [] changed [] off [] removed [new same] kept [aboard rush]")
	d.importSheet(tuesday, storage.Rows{Vehicles: []model.VehicleSpec{{ID: "v3"}}}, replace, "added [] changed [v3] off [] removed [v2] kept [v1]")
}

func TestARosterChangesOneDay(t *testing.T) {
	d := underWay(t)
	roster := storage.ImportOptions{Mode: storage.Replace, Roster: true}
	sheet := storage.Rows{
		Vehicles: []model.VehicleSpec{{ID: "v2"}, {ID: "hired", Capacity: map[string]float64{"kg": 4}}},
		Inactive: []string{"v3"}, Zeros: map[string][]string{"v2": {"fixed_cost"}},
	}
	d.importSheet(tuesday, sheet, roster, "added [hired] changed [v2] off [v3] removed [v1] kept []")
	d.expectFleet(tuesday, "hired:4:0 v2:9:0 ")
	d.expectFleet(monday, "v1:9:50 v2:9:50 v3:9:50 ")

	d.importSheet(tuesday, storage.Rows{Vehicles: []model.VehicleSpec{{ID: "v1"}}}, storage.ImportOptions{Roster: true},
		"added [] changed [v1] off [] removed [] kept [hired v2]")
	d.expectFleet(tuesday, "hired:4:0 v1:9:50 v2:9:0 ")
	d.importSheet(monday, storage.Rows{Vehicles: []model.VehicleSpec{{ID: "v3"}}}, roster, "added [] changed [v3] off [] removed [v2] kept [v1]")

	_, err := d.ImportSheet(t.Context(), monday, storage.Rows{Vehicles: []model.VehicleSpec{}}, roster)
	d.expectRefusal(err, "--force")
	d.sql(`delete from tripd.vehicles; delete from tripd.roster`)
	d.importSheet(tuesday, storage.Rows{Vehicles: []model.VehicleSpec{{ID: "first"}}}, roster, "added [first] changed [] off [] removed [] kept []")
	d.expectFleet(monday, "first:0:0 ")
}

func TestEveryTableHasAKey(t *testing.T) {
	newDB(t).expect(`
		select relname from pg_class c where relnamespace = 'tripd'::regnamespace and relkind = 'r'
			and not exists (select from pg_index where indrelid = c.oid and indisprimary)`, "")
}

func TestDeletingARunDeletesItsEvent(t *testing.T) {
	d := newDB(t)
	d.sql(`
		with run as (insert into tripd.runs (kind, request_id, depot_id) values ('event', 'a', 'd'), ('event', 'b', 'd') returning id, request_id)
		insert into tripd.events (run_id, depot_id, service_date, type, at, body) select id, 'd', now(), request_id, now(), '{}' from run;
		delete from tripd.runs where request_id = 'a'`)
	d.expect(`select type from tripd.events`, "(b)")
}

// Postgres 13 has no multiranges. Hiding the type makes this one as unable to read them.
func TestAnOrdersQueryNeedsNoMultiranges(t *testing.T) {
	d := emptyDB(t)
	d.sql(`update pg_type set typname = 'hidden' where typname = 'tstzmultirange'`)
	d.must(postgres.Snapshot(t.Context(), d.pool, func(tx pgx.Tx) error {
		orders, err := storage.New(tx).QueryOrders(t.Context(), monday, "UTC", `select 7 as id, timestamp '2099-06-01 08:00' as window_end`)
		if err == nil && (len(orders.Open) != 1 || len(orders.Open[0].Windows) != 1) {
			t.Errorf("got %+v", orders)
		}
		return err
	}))
}

func TestOrdersThatAQueryHidesAreCounted(t *testing.T) {
	d := underWay(t)
	warning, err := d.Unread(t.Context(), monday, storage.Orders{Open: []model.OrderSpec{{ID: "rush"}}})
	if d.must(err); warning != "tripd.orders has 3 orders for this day that are not planned, because orders_query is read in its place" {
		t.Errorf("got %q", warning)
	}
}
