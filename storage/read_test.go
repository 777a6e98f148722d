package storage_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

const addDepot = `insert into tripd.depots (id, timezone, opens, closes, lat, lon) values ('d', 'Europe/Berlin', '05:00', '14:00', 52, 13);`

var someDay = storage.Day{Depot: "d", Date: "2027-01-12"}

func TestClockColumnsAreWallClocks(t *testing.T) {
	d := newDB(t)
	d.sql(addDepot)
	for _, c := range []struct{ date, opens, want, warning string }{
		{"2027-03-28", "05:00", "2027-03-28T05:00:00+02:00", ""},
		{"2027-03-27", "1 day 05:00", "2027-03-28T05:00:00+02:00", ""},
		{"2027-10-30", "29:00:30", "2027-10-31T05:00:30+01:00", ""},
		{"2027-03-29", "-23:00", "2027-03-28T01:00:00+01:00", ""},
		{"2027-03-28", "02:30", "2027-03-28T03:30:00+02:00", "does not exist"},
		{"2027-10-31", "02:30", "2027-10-31T02:30:00+02:00", "occurs twice"},
	} {
		d.sql(fmt.Sprintf(`update tripd.depots set opens = '%s', closes = '40:00'`, c.opens))
		p, err := d.read(storage.Day{Depot: "d", Date: storage.Date(c.date)}).Problem()
		d.must(err)
		if got := p.Units.Instant(p.Depot.Hours.Open).Clock.Format(time.RFC3339); got != c.want || !strings.Contains(p.Warnings[0], c.warning) {
			t.Errorf("%s on %s is %s, with %q; want %s", c.opens, c.date, got, p.Warnings, c.want)
		}
	}
	for _, opens := range []string{"1 month", "200000 days", "2000000000 hours"} {
		d.sql(fmt.Sprintf(`update tripd.depots set opens = '%s'`, opens))
		_, err := d.read(someDay).Problem()
		d.expectRefusal(err, `depot "d": open`)
	}
}

func TestAnyRowIsStoredAndABadOneIsInvalid(t *testing.T) {
	d := newDB(t)
	d.sql(addDepot)
	// Each edit maps to what its order's fault names, or to "" if it has none.
	edits := map[string]string{
		`window_start = '2027-01-12 09:00+01', window_end = '2027-01-12 08:00+01'`: "ends before it starts",
		`window_start = 'infinity'`:   `windows "infinity"`,
		`window_end = '20270-01-12'`:  "windows",
		`release_at = 'infinity'`:     `release "infinity"`,
		`demand = '{"kg": -1}'`:       "demand.kg -1",
		`demand = '{"kg": "5"}'`:      `demand {"kg": "5"}`,
		`demand = '{"kg": null}'`:     `demand {"kg": null}`,
		`demand = '{"kg": 1e999}'`:    "demand",
		`demand = '5'`:                "demand 5",
		`demand = '[1, 2]'`:           "demand [1, 2]",
		`lat = 200`:                   "lat 200",
		`lon = 'NaN'`:                 "lon NaN",
		`lon = null`:                  "lon",
		`service_s = -5`:              "service -5",
		`loading_s = 'Infinity'`:      "loading",
		`max_ride_s = -1`:             "max_ride -1",
		`priority = 0`:                "priority 0",
		`skills = '{cold, NULL}'`:     "skills",
		`skills = '{{a, b}, {c, d}}'`: "",
		`window_start = '-infinity', window_end = 'infinity', release_at = '-infinity'`:                       "",
		`more_windows = '{(,"2027-01-12 08:00+01"), ["2027-01-12 09:00+01",)}'`:                               "",
		`more_windows = '{}', demand = 'null'`:                                                                "",
		`demand = null, service_s = null, loading_s = null, skills = null, priority = null, cancelled = null`: "",
	}
	for edit := range edits {
		d.sql(fmt.Sprintf(`insert into tripd.orders (depot_id, service_date, id, lat, lon) values ('d', '2027-01-12', $$%[1]s$$, 52, 13);
			update tripd.orders set %[1]s where id = $$%[1]s$$`, edit))
	}
	d.sql(`insert into tripd.orders (depot_id, service_date, id) values ('d', '2027-01-12', '')`)
	p, err := d.read(someDay).Problem()
	d.must(err)
	if len(p.Orders) != len(edits) {
		t.Errorf("%d orders, want %d", len(p.Orders), len(edits))
	}
	for _, order := range p.Orders {
		fault, naming := order.Rejected, edits[order.ID]
		if (fault != nil) != (naming != "") || fault != nil && (fault.Reason != model.ReasonInvalid || !strings.Contains(fault.Detail, naming)) {
			t.Errorf("%s gave %+v, want a fault that names %q", order.ID, fault, naming)
		}
	}
}

func TestQueryOrders(t *testing.T) {
	d := emptyDB(t)
	query := func(text string) (orders storage.Orders, err error) {
		err = postgres.Snapshot(t.Context(), d.pool, func(tx pgx.Tx) error {
			orders, err = storage.New(tx).QueryOrders(t.Context(), someDay, "Europe/Berlin", text)
			return err
		})
		return orders, err
	}
	orders, err := query(`
		select id, depot_id, service_date::date, timestamp '2027-01-12 08:00' as window_end, 1 as prioriti, id = 3 as cancelled
		from (values (1, 'd', '2027-01-12'), (2, 'd', '2027-01-12'), (2, 'd', '2027-01-12'), (3, 'd', '2027-01-12'),
			(4, 'e', '2027-01-12'), (5, 'd', '2027-01-13')) o (id, depot_id, service_date) -- a comment ends it`)
	d.must(err)
	if len(orders.Open) != 2 || orders.Open[0].Windows[0][1] != "2027-01-12T07:00:00Z" || orders.Open[0].Rejected != nil ||
		orders.Open[1].Rejected == nil || fmt.Sprint(orders.Cancelled) != "[3]" || !strings.Contains(fmt.Sprint(orders.Warnings), "prioriti") {
		t.Errorf("got %+v", orders)
	}
	for text, naming := range map[string]string{
		`select 1 as number`:                   "id",
		`selekt`:                               "orders_query",
		`select 1 as id, 'north'::text as lat`: "north",
		fmt.Sprintf(`select generate_series(0, %d) as id`, model.MaxOrders): "limit",
	} {
		_, err := query(text)
		d.expectRefusal(err, naming)
	}
}
