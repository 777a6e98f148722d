package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tripd/tripd/model"
)

// tightPlan serves smallDay with no slack in any rule but the shift's end.
func tightPlan() *model.Plan {
	return &model.Plan{Status: model.Feasible, Cost: 50 + 4 + 22*35.0/60, Vehicles: []model.Schedule{{ID: "van", Trips: []model.Trip{{
		LoadStart: at("06:00:00"), Departure: at("06:06:00"), Return: at("06:35:00"),
		Stops: []model.Stop{
			{Order: "a", Arrival: at("06:16:00"), Start: at("06:16:00"), End: at("06:20:00")},
			{Order: "b", Arrival: at("06:25:00"), Start: at("06:25:00"), End: at("06:25:00")},
		},
	}}}}}
}

func TestCheckPassesATightPlan(t *testing.T) {
	if found := model.Check(convert(t, smallDay()), tightPlan()); len(found) > 0 {
		t.Error(found)
	}
}

// expectOnly demands the one violation, with the words of its explanation.
func expectOnly(t *testing.T, found []model.Violation, want string) {
	t.Helper()
	rule, detail, _ := strings.Cut(want, ": ")
	if len(found) != 1 || string(found[0].Rule) != rule || !strings.Contains(found[0].Detail, detail) {
		t.Errorf("want only %q, got %v", want, found)
	}
}

func TestCheckNoticesEachRuleTightenedByOneStep(t *testing.T) {
	for want, tighten := range map[string]func(*model.Spec){
		"loading: departs at 06:06, but loading starts at 06:00 and takes 361 s": func(s *model.Spec) { s.Depot.Setup++ },
		`release: order "b" at 06:00:01`:                                         func(s *model.Spec) { s.Orders[1].Release = "06:00:01" },
		"window: starts at 06:16, outside its window of 06:00 to 06:15:59 or":    func(s *model.Spec) { s.Orders[0].Windows[0][1] = "06:15:59" },
		"trip_limit: 1140 s after the departure; its limit max_ride is 1139 s":   func(s *model.Spec) { s.Orders[1].MaxRide = new(1139.0) },
		"trip_limit: max_trip is 1139 s":                                         func(s *model.Spec) { s.MaxTrip = new(1139.0) },
		"capacity: carries 0.3 kg; the capacity is 0.299 kg":                     func(s *model.Spec) { s.Vehicles[0].Capacity["kg"] = 0.299 },
		"capacity: carries 1 crate; the capacity is 0 crates":                    func(s *model.Spec) { s.Orders[0].Demand["crates"] = 1 },
		`skills: "chilled"`:                    func(s *model.Spec) { s.Vehicles[0].Skills = nil },
		"shift: begin at 06:00:01":             func(s *model.Spec) { s.Vehicles[0].Shift[0] = "06:00:01" },
		"shift: end at 06:34:59":               func(s *model.Spec) { s.Depot.Close = "06:34:59" },
		"max_trips: its max_trips is 0":        func(s *model.Spec) { s.Vehicles[0].MaxTrips = new(0) },
		"service: takes 241 s":                 func(s *model.Spec) { s.Orders[0].Service++ },
		"travel: the drive takes 301 s":        func(s *model.Spec) { s.Travel.Durations[1][2]++ },
		"travel: reaches the depot at 06:35":   func(s *model.Spec) { s.Travel.Durations[2][0]++ },
		"travel: cannot be driven":             func(s *model.Spec) { s.Travel.Durations[0][1] = math.NaN() },
		"orders: cannot be served: priority 0": func(s *model.Spec) { s.Orders[0].Priority = new(0) },
		`orders: "c" is missing`:               func(s *model.Spec) { s.Orders = append(s.Orders, model.OrderSpec{ID: "c"}) },
		`orders: "b" is unknown`:               func(s *model.Spec) { s.Orders = s.Orders[:1] },
		`vehicles: "van" is unknown`:           func(s *model.Spec) { s.Vehicles = nil },
		"cost: its trips cost 67.8333":         func(s *model.Spec) { s.Vehicles[0].FixedCost++ },
	} {
		s := smallDay()
		tighten(s)
		expectOnly(t, model.Check(convert(t, s), tightPlan()), want)
	}
}

func TestCheckNoticesEachEdit(t *testing.T) {
	for want, edit := range map[string]func(*model.Plan){
		`orders: "a" appears 2 times`: func(p *model.Plan) { p.Unassigned = []model.Unassigned{{Order: "a"}} },
		"vehicles: listed twice":      func(p *model.Plan) { p.Vehicles = append(p.Vehicles, model.Schedule{ID: "van"}) },
		"service: before the arrival": func(p *model.Plan) { p.Vehicles[0].Trips[0].Stops[1].Arrival = at("06:25:01") },
		"travel: at 06:15:59.5":       func(p *model.Plan) { p.Vehicles[0].Trips[0].Stops[0].Arrival = at("06:15:59.5") },
		`times: end of order "a"`:     func(p *model.Plan) { p.Vehicles[0].Trips[0].Stops[0].End = model.Instant{} },
		"lower_bound: 70 is above":    func(p *model.Plan) { p.LowerBound = new(70.0) },
		"lower_bound: priority is -1": func(p *model.Plan) { p.MaxExtraPriority = new(model.Priority(-1)) },
		"cost: NaN":                   func(p *model.Plan) { p.Cost = math.NaN() },
		`status: "best"`:              func(p *model.Plan) { p.Status = "best" },
		"status: always a plan":       func(p *model.Plan) { p.Status, p.Vehicles = model.Infeasible, nil },
	} {
		plan := tightPlan()
		edit(plan)
		expectOnly(t, model.Check(convert(t, smallDay()), plan), want)
	}
}

func TestTripsMayTouchButNotOverlap(t *testing.T) {
	s := smallDay()
	s.Vehicles[0].CostPerHour = 0
	p := convert(t, s)
	plan := tightPlan()
	first := &plan.Vehicles[0].Trips[0]
	first.Stops, first.Return, plan.Cost = first.Stops[:1], at("06:30:00"), 50+0.4*16
	plan.Vehicles[0].Trips = append(plan.Vehicles[0].Trips, model.Trip{
		LoadStart: at("06:30:00"), Departure: at("06:35:00"), Return: at("06:55:00"),
		Stops: []model.Stop{{Order: "b", Arrival: at("06:45:00"), Start: at("06:45:00"), End: at("06:45:00")}},
	})
	if found := model.Check(p, plan); len(found) > 0 {
		t.Error(found)
	}
	plan.Vehicles[0].Trips[1].LoadStart = at("06:29:59")
	expectOnly(t, model.Check(p, plan), "overlap: returns at 06:30")
	plan.Vehicles[0].Trips[1] = model.Trip{LoadStart: at("07:00:00"), Departure: at("07:05:00"), Return: at("07:05:00")}
	if found := model.Check(p, plan); !slices.ContainsFunc(found, func(v model.Violation) bool { return strings.Contains(v.Detail, "has no stop") }) {
		t.Errorf("an empty trip gave %v", found)
	}
}

func TestRequireAll(t *testing.T) {
	s := smallDay()
	s.RequireAll, s.Orders = true, append(s.Orders, model.OrderSpec{ID: "c"})
	p, plan := convert(t, s), tightPlan()
	plan.Unassigned = []model.Unassigned{{Order: "c"}}
	expectOnly(t, model.Check(p, plan), `require_all: "c"`)
	plan.Status = model.Unknown
	expectOnly(t, model.Check(p, plan), "status: has trips")
	if found := model.Check(p, &model.Plan{Status: model.Infeasible}); len(found) > 0 {
		t.Error(found)
	}
}
