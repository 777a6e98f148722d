package storage_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/testing/formattest"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func workingDay(d db) (*model.Spec, storage.Day) {
	var spec model.Spec
	d.must(json.Unmarshal([]byte(`{
		"date": "2027-01-12", "timezone": "Europe/Berlin",
		"depot": {"id": "d", "lat": 52.5, "lon": 13.4, "open": "05:00", "close": "18:00", "docks": 2},
		"bases": [{"id": "south", "lat": 52.4, "lon": 13.4, "location": "yard", "open": "06:00", "setup": 300, "docks": 1}],
		"traffic": [{"during": ["2027-01-12T06:00:00Z", "09:00"], "speed_factor": 0.7}],
		"vehicles": [
			{"id": "plain", "capacity": {"crates": 9}},
			{"id": "van", "base": "south", "driver": "early shift", "cost_per_hour": 22, "idle_cost_per_hour": 11, "max_duration": 32400,
			 "max_distance": 140000, "max_stops": 20, "speed_factor": 0.9, "preloaded": true, "returns": false,
			 "breaks": [{"duration": 1800, "worked": [10800, 21600]}, {"duration": 900, "window": ["2027-01-12T13:00:00Z", null]}]}],
		"orders": [
			{"id": "a", "lat": 52.5, "lon": 13.5, "pickup": {"crates": 4}, "max_ride_back": 3600, "setup": 240, "vehicles": ["van"],
			 "max_late": 900, "late_cost_per_hour": 60, "address": "Uferweg 3", "phone": "030 0000", "notes": "side door"},
			{"id": "b", "lat": 52.5, "lon": 13.5, "vehicles": []},
			{"id": "c", "lat": 52.5, "lon": 13.5}]}`), &spec))
	return &spec, storage.Day{Depot: "d", Date: "2027-01-12"}
}

func (d db) problem(spec *model.Spec) *model.Problem {
	d.Helper()
	p, err := spec.Problem()
	d.must(err)
	return p
}

func importedWorkingDay(t *testing.T) (db, *model.Spec, storage.Day) {
	d := newDB(t)
	spec, day := workingDay(d)
	_, err := d.Import(t.Context(), spec, storage.Merge)
	d.must(err)
	return d, spec, day
}

func TestImportKeepsTheRulesOfAWorkingDay(t *testing.T) {
	d, spec, day := importedWorkingDay(t)
	if got, want := d.problem(d.read(day)), d.problem(spec); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	d.expect(`select traffic->0->'during'->>0, breaks->1->'window'->>0 from tripd.depots, tripd.vehicles v where v.id = 'van'`, "(07:00:00,14:00:00)")
	d.expect(`select num_nonnulls(breaks, pickup, vehicles) from tripd.vehicles v, tripd.orders o where v.id = 'plain' and o.id = 'c'`, "(0)")

	_, err := d.ImportRows(t.Context(), day, storage.Rows{Vehicles: []model.VehicleSpec{{ID: "new", Base: "soth"}}}, storage.Merge)
	d.expectRefusal(err, `vehicle "new"`, `"soth"`, `"south"`)
	spec.Traffic = append(spec.Traffic, spec.Traffic[0])
	_, err = d.Import(t.Context(), spec, storage.Merge)
	d.expectRefusal(err, "overlaps traffic[0]")
}

func TestTheRosterOverridesAVehicleForOneDay(t *testing.T) {
	d, _, day := importedWorkingDay(t)
	d.sql(`update tripd.vehicles set active = false where id = 'plain';
		insert into tripd.roster (depot_id, service_date, vehicle_id, active, driver, shift_end, breaks, returns) values
			('d', '2027-01-12', 'van', null, 'stand-in', '12:00', '[]', true),
			('d', '2027-01-13', 'van', false, null, null, null, null), ('d', '2027-01-13', 'plain', true, null, null, null, null)`)
	today := d.read(day).Vehicles
	if v := today[0]; len(today) != 1 || v.Driver != "stand-in" || v.Shift[1] != "12:00:00" || len(v.Breaks) > 0 || !*v.Returns || v.Base != "south" {
		t.Errorf("today has %+v", today)
	}
	if tomorrow := d.read(storage.Day{Depot: "d", Date: "2027-01-13"}).Vehicles; len(tomorrow) != 1 || tomorrow[0].ID != "plain" {
		t.Errorf("tomorrow has %+v", tomorrow)
	}
	if later := d.read(storage.Day{Depot: "d", Date: "2027-01-14"}).Vehicles; len(later) != 1 || later[0].Driver != "early shift" {
		t.Errorf("the day after has %+v", later)
	}
}

func TestABadRuleInARowIsNamed(t *testing.T) {
	d, _, day := importedWorkingDay(t)
	d.sql(`update tripd.orders set pickup = '[4]' where id = 'a'; update tripd.orders set vehicles = '{van,null}' where id = 'b'`)
	spec := d.read(day)
	d.expectRefusal(&model.InputError{Cause: spec.Orders[0].Rejected.Detail + spec.Orders[1].Rejected.Detail}, "pickup [4]", "vehicles: must not hold a null")
	d.sql(`update tripd.vehicles set breaks = '[{"duraton": 900}]' where id = 'van'`)
	_, _, err := d.Fleet(t.Context(), spec)
	d.expectRefusal(err, `vehicle "van"`, "breaks", `"duraton"`, `"duration"`)
	d.sql(`update tripd.depots set traffic = '{"speed_factor": 1}'`)
	_, err = d.Depot(t.Context(), day)
	d.expectRefusal(err, `depot "d"`, "traffic", "must be a list")
}

func TestAQueryMayReturnTheRulesOfAnOrder(t *testing.T) {
	d, spec, day := importedWorkingDay(t)
	d.must(pgx.BeginFunc(t.Context(), d.pool, func(tx pgx.Tx) error {
		got, err := storage.New(tx).QueryOrders(t.Context(), day, spec.Timezone, `
			select 'a' as id, 52.5 as lat, 13.5 as lon, json_build_object('crates', 4) as pickup, 3600 as max_ride_back_s, 240 as setup_s,
				array['van'] as vehicles, 900 as max_late_s, 60 as late_cost_per_hour, 'Uferweg 3' as address, '030 0000' as phone, 'side door' as notes`)
		if err == nil && (len(got.Warnings) > 0 || !reflect.DeepEqual(got.Open, spec.Orders[:1])) {
			t.Errorf("got %+v", got)
		}
		return err
	}))
}

func TestTheViewsShowBreaksLatenessAndTheDriversText(t *testing.T) {
	d := newDB(t)
	p, plan := formattest.WorkingDay(t, nil)
	for range 2 {
		d.must(d.AddVersion(t.Context(), &storage.Version{Summary: storage.Summary{Day: storage.Day{Depot: "hub", Date: "2027-01-12"}}, Problem: p, Plan: plan}))
	}
	d.expect(`select order_id, late_s, address, phone, notes, driver, base from tripd.current_stops order by 1`,
		`(A,0,"3 Mill Lane","020 0000","side door","early shift",) (B,0,,,,"early shift",) (C,600,,,,,) (D,0,,,,,south)`)
	d.expect(`select version, vehicle_id, break_no, (start_at at time zone 'UTC')::time, end_at - start_at from tripd.current_breaks order by 2`,
		"(2,blue,1,08:45:00,00:10:00) (2,red,1,09:00:00,00:15:00)")
}
