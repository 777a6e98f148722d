package daemon_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func TestSQLToSchedules(t *testing.T) {
	t.Parallel()
	for name, server := range map[string]func(testing.TB) *testenv.Server{
		"embedded NATS":  testenv.NATS,
		"installed NATS": func(t testing.TB) *testenv.Server { return testenv.InstalledNATS(t) },
	} {
		t.Run(name, func(t *testing.T) {
			w := worldOn(t, testenv.Database(t), server(t).URL)
			// Both migrate the empty database at once.
			first, second := w.launch(), w.launch()
			first.await()
			second.await()
			w.addDepot("bakery")

			w.request(bakery, "r1")
			answer := w.plan(bakery, "r1")
			if answer.Version != 1 || answer.Status != model.Optimal || answer.Cost != 12 || len(answer.Vehicles) != 2 {
				t.Errorf("got %+v", answer)
			}
			w.expect(`select version, status, cost, lower_bound, request_id from tripd.current_plans`, "1 optimal 12 12 r1")
			w.expect(`select order_id, stop_no, arrival_at - departure_at, end_at - start_at, return_at - end_at from tripd.current_stops order by 1`,
				"a 1 00:01:00 00:05:00 00:01:00; b 1 00:02:00 00:05:00 00:02:00; c 1 00:03:00 00:05:00 00:03:00")

			// An id is used up only for its own depot and date.
			if empty := w.plan(storage.Day{Depot: "bakery", Date: "2099-06-03"}, "r1"); empty.Status != model.Optimal || empty.Cost != 0 {
				t.Errorf("a day without orders gave %+v", empty)
			}
			if runs := w.audit(); runs != 2 {
				t.Errorf("%d runs, want 2", runs)
			}
		})
	}
}

func TestFaultyMessagesFailOnceAndBlockNothing(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	event := func(fields string) string {
		return `{"id": "x", "depot": "bakery", "date": "2099-06-02", ` + fields + `}`
	}
	cases := []struct {
		subject, body string
		id            string
		code          message.Code
		naming        string
	}{
		{"request", `plan please`, "", message.Malformed, "request"},
		{"request", ``, "", message.Malformed, "request"},
		{"request", `{"depot": "bakery", "date": "2099-06-02"}`, "", message.Malformed, "id: is required"},
		{"request", `{"id": "a\u0000b", "depot": "bakery", "date": "2099-06-02"}`, "", message.Malformed, "NUL"},
		{"request", `{"id": "` + strings.Repeat("x", 9000) + `", "depot": "bakery", "date": "2099-06-02"}`, "", message.Malformed, "512 bytes"},
		{"request", `{"id": "r", "depot": 7, "date": "2099-06-02"}`, "r", message.Malformed, "depot"},
		{"request", `{"id": "r", "depot": "bakery", "date": "2099-06-02", "timelimit": "1s"}`, "r", message.Malformed, "time_limit"},
		{"request", `{"id": "r", "depot": "bakery", "date": "2099-06-02", "time_limit": "-1s"}`, "r", message.Malformed, "-1s"},
		{"request", `{"id": "r", "depot": "bakery", "date": "2099-02-30"}`, "r", message.InvalidDate, "2099-02-30"},
		{"request", `{"id": "long", "depot": "bakery", "date": "2099-06-02", "time_limit": "900h"}`, "long", message.InvalidInput, "max_time_limit"},
		{"request", `{"id": "r", "depot": "nowhere'; --", "date": "2099-06-02"}`, "r", message.UnknownDepot, "nowhere'; --"},
		{"event", event(`"type": "earthquake", "at": "2099-06-02T07:00:00Z"`), "x", message.Malformed, "earthquake"},
		{"event", event(`"type": "stop_done", "at": "2099-06-02T07:00:00Z"`), "x", message.Malformed, "order_id"},
		{"event", event(`"type": "orders_changed", "at": "2099-06-03T14:00:01Z"`), "x", message.InvalidTime, "2099-06-03T14:00:01Z"},
		{"event", strings.Replace(event(`"type": "order_added", "at": "2099-06-02T07:00:00Z", "order": {"id": "d", "name": "\u0000"}`), "x", "nul", 1), "nul", message.Malformed, "0x00"},
		{"event", strings.Replace(event(`"type": "order_added", "at": "2099-06-02T07:00:00Z", "order": {"id": "d", "release": "soon"}`), "x", "soon", 1), "soon", message.InvalidInput, `release "soon"`},
		{"event", strings.Replace(event(`"type": "orders_changed", "at": "2099-06-03T07:00:00+24:00"`), "x", "zone", 1), "zone", message.Malformed, ""},
	}
	for _, c := range cases {
		w.publish("tripd."+c.subject, c.body)
	}
	// A message that could not be read has not used up its id.
	w.plan(bakery, "r")
	w.audit()

	published := w.published()
	if len(published) != len(cases)+3 {
		t.Fatalf("%d messages, want one for each of %d faults, and a plan's 3", len(published), len(cases))
	}
	for i, c := range cases {
		var got message.Failed
		w.must(json.Unmarshal(published[i].Data, &got))
		if got.RequestID != c.id || got.Code != c.code || !strings.Contains(got.Text, c.naming) {
			t.Errorf("%.80s\ngave %s", c.body, published[i].Data)
		}
	}
	w.expect(`select (select count(*) from tripd.events), (select count(*) from tripd.orders)`, "0 3")
}

func TestBadOrderCostsOneOrderAndBadFleetTheRequest(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	w.sql(`insert into tripd.orders (depot_id, service_date, id, location, demand, lat, lon, max_ride_s) values
		('bakery', '2099-06-02', 'heavy', 'a', '{"kg": 11}', 0, 0, 'Infinity'),
		('bakery', '2099-06-02', 'nan', 'a', null, 'NaN', 0, null),
		('bakery', '2099-06-02', 'words', 'a', '{"kg": "lots"}', null, null, null),
		('bakery', '2099-06-02', 'zero', 'a', null, null, null, 0)`)
	if answer := w.plan(bakery, "r1"); answer.Cost != 12 || len(answer.Unassigned) != 4 {
		t.Errorf("got %+v", answer.Planned)
	} else if extra := answer.Plan().MaxExtraPriority; extra == nil || *extra != 0 {
		t.Errorf("the extra priority is %v, want 0", extra)
	}
	w.expect(`select plan->>'max_extra_priority' from tripd.current_plans join tripd.plans using (depot_id, service_date, version)`, "0")
	w.expect(`select order_id, reason from tripd.current_unassigned order by 1`, "heavy capacity; nan invalid; words invalid; zero trip_limit")

	for i, c := range []struct{ harm, naming string }{
		{`update tripd.vehicles set id = repeat('é', 300) where id = 'van1'`, "512 bytes"},
		{`update tripd.vehicles set cost_per_km = -1 where id = 'van2'`, `vehicle "van2": cost_per_km -1`},
		{`update tripd.vehicles set capacity = '[1]' where id = 'van2'`, `vehicle "van2": capacity [1]`},
		{`update tripd.depots set timezone = 'Mars/Olympus'`, "Mars/Olympus"},
	} {
		w.sql(c.harm)
		w.request(bakery, fmt.Sprint("bad", i))
		w.expectFailure(bakery, fmt.Sprint("bad", i), message.InvalidInput, c.naming)
	}
	w.expect(`select max(attempts) from tripd.runs`, "1")
	w.audit()
}

func TestSubjectsEscapeIDsAndTellAVehicleThatHasLeft(t *testing.T) {
	w := newWorld(t)
	w.serve()
	day := storage.Day{Depot: "Süd.*", Date: date}
	w.addDepot(day.Depot)
	w.sql(`update tripd.vehicles set id = 'van >' where id = 'van1'`)
	w.plan(day, "r1")
	w.sql(`update tripd.vehicles set active = false where id = 'van >'`)
	w.plan(day, "r2")
	w.audit()

	var subjects []string
	second := w.published()[3:]
	for _, m := range second {
		subjects = append(subjects, m.Subject)
	}
	want := []string{
		"tripd.schedule.S%C3%BCd%2E%2A.2099-06-02.van%20%3E", "tripd.schedule.S%C3%BCd%2E%2A.2099-06-02.van2", "tripd.planned.S%C3%BCd%2E%2A.2099-06-02",
	}
	if !slices.Equal(subjects, want) || !strings.Contains(string(second[0].Data), `"vehicle":"van \u003e","trips":[]`) {
		t.Errorf("got %q, the first with %s", subjects, second[0].Data)
	}
}

func TestOSRMIsCachedAndItsOutageFailsTheRequest(t *testing.T) {
	w := newWorld(t)
	osrm := osrmtest.Start(t, osrmtest.World{})
	w.serve("--osrm-url", osrm.URL, "--max-attempts", "2")
	w.addDepot("bakery")
	w.sql(`delete from tripd.travel; update tripd.depots set lat = 50, lon = 10; update tripd.orders set lat = 50, lon = 10 + (ascii(id) - 96) / 100.0`)
	w.plan(bakery, "r1")
	osrm.Down.Store(true)
	if cached := w.plan(bakery, "r2"); cached.Cost != 12 || len(cached.Warnings) > 0 {
		t.Errorf("got %+v", cached.Planned)
	}

	w.sql(`update tripd.orders set lon = 10.04 where id = 'c'`)
	w.request(bakery, "r3")
	w.expectFailure(bakery, "r3", message.Unavailable, "OSRM")
	w.expect(`select state, attempts from tripd.runs where request_id = 'r3'`, "failed 2")
	w.audit()
}

func TestEditsOfTravelReachTheNextPlan(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	for i, step := range []struct {
		edit string
		cost float64
	}{
		{`select`, 12},
		{`insert into tripd.orders (depot_id, service_date, id, demand) values ('bakery', '2099-06-02', 'd', '{"kg": 10}')`, 20},
		{`update tripd.travel set distance_m = 2 * distance_m`, 40},
		{`delete from tripd.travel where to_location = 'd'`, 24},
		{`insert into tripd.travel values ('bakery', 'bakery', 'd', 60, 1000)`, 33},
		{`truncate tripd.travel; update tripd.depots set lat = 0, lon = 0; update tripd.orders set lat = 0, lon = 0`, 0},
	} {
		w.sql(step.edit)
		if answer := w.plan(bakery, fmt.Sprint(i)); answer.Cost != step.cost {
			t.Errorf("after %s the cost is %v, want %v", step.edit, answer.Cost, step.cost)
		}
	}
}

func TestRequireAllHoldsUntilTheDayIsUnderWay(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.addDepot("bakery")
	w.sql(`update tripd.depots set require_all = true; update tripd.orders set demand = '{"kg": 11}' where id = 'c'`)
	if answer := w.plan(bakery, "r1"); answer.Status != model.Infeasible {
		t.Errorf("got %+v", answer.Planned)
	}
	w.event("e1", model.OrdersChanged, "06:00", "")
	if answer := w.answer(bakery, "e1"); answer.Cost != 6 || len(answer.Unassigned) != 1 {
		t.Errorf("got %+v", answer.Planned)
	}
}

func TestADayWithoutOrdersNeedsNoRoads(t *testing.T) {
	w := newWorld(t)
	w.serve()
	w.sql(`insert into tripd.depots (id, timezone, opens, closes) values ('bakery', 'UTC', '06:00', '14:00')`)
	if empty := w.plan(bakery, "r1"); empty.Status != model.Optimal || empty.Cost != 0 || len(empty.Warnings) != 1 || !strings.Contains(empty.Warnings[0], "no orders") {
		t.Errorf("got %+v", empty.Planned)
	}
	w.sql(`insert into tripd.orders (depot_id, service_date, id) values ('bakery', $1, 'a')`, bakery.Date)
	w.request(bakery, "r2")
	w.expectFailure(bakery, "r2", message.InvalidInput, "lat and lon")
}
