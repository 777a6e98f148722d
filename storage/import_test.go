package storage_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
	"github.com/tripd/tripd/storage"
)

// everyRule falls on the day that Berlin's clocks go forward.
func everyRule(t *testing.T) (*model.Spec, storage.Day) {
	var spec model.Spec
	err := json.Unmarshal([]byte(`{
		"date": "2027-03-28", "timezone": "Europe/Berlin", "max_trip": 4000,
		"depot": {"id": "d", "location": "yard", "lat": 0, "lon": 0, "open": "2027-03-27T23:00:00+01:00", "close": "26:00", "setup": 120},
		"vehicles": [
			{"id": "big", "capacity": {"kg": 90.5, "box": 4}, "shift": ["02:30", "2027-03-28T11:00:00Z"], "skills": ["cold"],
			 "max_trips": 0, "fixed_cost": 9, "cost_per_km": 0, "cost_per_hour": 18},
			{"id": "plain", "capacity": {"kg": 20}}],
		"orders": [
			{"id": "007", "name": "O'Neill; --", "lat": 1, "lon": 2, "location": "mill", "demand": {"kg": 0.25},
			 "windows": [["09:00", "09:00"], ["06:00", "07:00"], ["24:30", "25:00"]],
			 "service": 60, "loading": 30, "release": "05:00", "max_ride": 900, "priority": 3},
			{"id": "mill", "skills": ["cold"]}],
		"travel": {"locations": ["yard", "mill"], "durations": [[0, 300.5], [310, null]], "distances": [[0, 2000.5], [2100, 0]]}}`), &spec)
	if err != nil {
		t.Fatal(err)
	}
	return &spec, storage.Day{Depot: "d", Date: "2027-03-28"}
}

func TestImportKeepsEveryRule(t *testing.T) {
	d := newDB(t)
	spec, day := everyRule(t)
	for range 2 {
		_, err := d.Import(t.Context(), spec, storage.Merge)
		d.must(err)
	}
	d.expect(`select from_location, to_location, duration_s, distance_m from tripd.travel order by 1, 2`,
		"(mill,mill,,0) (mill,yard,310,2100) (yard,mill,300.5,2000.5) (yard,yard,0,0)")
	d.expect(`select opens, closes, shift_start, shift_end from tripd.depots, tripd.vehicles v where v.id = 'big'`, "(-01:00:00,26:00:00,02:30:00,13:00:00)")

	stored := d.read(day)
	stored.Travel = spec.Travel
	want, err := spec.Problem()
	d.must(err)
	got, err := stored.Problem()
	d.must(err)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestImportIsAllOrNothing(t *testing.T) {
	d := newDB(t)
	for _, c := range []struct {
		harm   func(*model.Spec)
		naming []string
	}{
		{func(s *model.Spec) {
			s.Orders[0].Service, s.Orders[1].Priority, s.Vehicles[1].FixedCost = -1, new(0), -2
		}, []string{`"007"`, `"mill"`, `"plain"`}},
		{func(s *model.Spec) { s.Orders[1].ID = "007" }, []string{"duplicate"}},
		{func(s *model.Spec) { s.Orders[1].ID = "moon" }, []string{`location "moon"`}},
		{func(s *model.Spec) { s.Orders[1].Name = "\x00" }, []string{"0x00"}},
		{func(s *model.Spec) { s.Travel.Distances = s.Travel.Distances[:1] }, []string{"distances"}},
		{func(s *model.Spec) { s.Date, s.Depot.Open = "2027-10-31", "2027-10-31T02:30:00+01:00" }, []string{"daylight saving"}},
	} {
		spec, _ := everyRule(t)
		c.harm(spec)
		_, err := d.Import(t.Context(), spec, storage.Merge)
		d.expectRefusal(err, c.naming...)
		d.expect(`select id from tripd.depots union all select id from tripd.vehicles`, "")
	}
	_, err := d.ImportRows(t.Context(), someDay, storage.Rows{}, storage.Merge)
	if d.expectRefusal(err, `"d"`); !errors.Is(err, storage.ErrUnknownDepot) {
		t.Errorf("got %v", err)
	}
}

func TestImportMergesOrReplacesAndRevivesNothing(t *testing.T) {
	d := newDB(t)
	spec, day := everyRule(t)
	_, err := d.Import(t.Context(), spec, storage.Merge)
	d.must(err)
	d.sql(`update tripd.depots set plan_at = '22:00'; insert into tripd.orders (depot_id, service_date, id) values ('d', '2027-03-29', 'tomorrow')`)
	const orders = `select id, name, cancelled from tripd.orders order by 1`

	counts, err := d.ImportRows(t.Context(), day, storage.Rows{Orders: []model.OrderSpec{{ID: "007", Name: "new"}, {ID: "extra"}}, Cancelled: []string{"mill"}}, storage.Merge)
	d.must(err)
	d.expect(orders, "(007,new,f) (extra,,f) (mill,,t) (tomorrow,,f)")
	if got := fmt.Sprint(counts); got != "[{orders 2 1 0}]" {
		t.Errorf("counted %s", got)
	}

	spec.Vehicles, spec.Travel, spec.Orders[0].Name = spec.Vehicles[:1], nil, ""
	counts, err = d.Import(t.Context(), spec, storage.Replace)
	d.must(err)
	d.expect(orders, "(007,,f) (mill,,t) (tomorrow,,f)")
	d.expect(`select plan_at from tripd.depots`, "(22:00:00)")
	if got := fmt.Sprint(counts); got != "[{depots 1 0 0} {vehicles 1 1 0} {orders 2 1 1} {travel 0 4 0}]" {
		t.Errorf("counted %s", got)
	}
}

func TestAVersionComesBackWholeAndIsPrunedOnlyWhenSuperseded(t *testing.T) {
	d := newDB(t)
	spec, day := everyRule(t)
	p, err := spec.Problem()
	d.must(err)
	plan, err := mtvrptw.Solve(t.Context(), p, mtvrptw.Options{})
	d.must(err)
	for range 4 {
		d.must(d.AddVersion(t.Context(), &storage.Version{Summary: storage.Summary{Day: day}, Problem: p, Plan: plan}))
	}
	d.expect(`select version, vehicle_id, trip_no, stop_no, order_id from tripd.current_stops`, "(4,plain,1,1,007)")
	d.expect(`select version, order_id from tripd.current_unassigned`, "(4,mill)")

	got, err := d.Version(t.Context(), day, 2)
	d.must(err)
	p.Travel = nil
	wantPlan, _ := json.Marshal(plan)
	if gotPlan, _ := json.Marshal(got.Plan); got.Number != 2 || string(gotPlan) != string(wantPlan) || !reflect.DeepEqual(got.Problem, p) {
		t.Errorf("got %+v\nand %s", got.Problem, gotPlan)
	}

	// All are old, but the third was current until just now, and the sink lacks the first.
	d.sql(`update tripd.plans set created_at = now() - interval '2 days' where version < 4;
		insert into tripd.sink_outbox (depot_id, service_date, version) values ('d', '2027-03-28', 1)`)
	_, err = d.Prune(t.Context(), 24*time.Hour)
	d.must(err)
	d.expect(`select version from tripd.stops order by 1`, "(1) (3) (4)")
	if _, err := d.Version(t.Context(), day, 2); !errors.Is(err, storage.ErrNoPlan) {
		t.Errorf("got %v", err)
	}
}
