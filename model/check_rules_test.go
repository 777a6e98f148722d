package model_test

import (
	"testing"

	"github.com/tripd/tripd/model"
)

// workingDay is smallDay from a base, with every rule of a working day.
func workingDay() *model.Spec {
	s := smallDay()
	s.MaxTrip, s.Orders[1].MaxRide = nil, nil
	s.Depot.Location, s.Depot.Setup = "a", 9000
	s.Bases = []model.BaseSpec{{ID: "yard", Site: model.Site{Location: "depot"}, Setup: 300, Docks: new(1), Close: "07:50"}}
	s.Traffic = []model.TrafficSpec{{During: model.WindowSpec{"06:10", "06:30"}, SpeedFactor: 0.5}}
	v := &s.Vehicles[0]
	v.Base, v.Driver, v.Preloaded, v.Returns, v.SpeedFactor = "yard", "early shift", true, new(false), new(0.8)
	v.MaxStops, v.MaxDuration, v.MaxDistance, v.IdleCostPerHour = new(1), new(6600.0), new(12000.0), 6
	v.Breaks = []model.BreakSpec{
		{Duration: 600, Window: &model.WindowSpec{"06:40", "07:00"}},
		{Duration: 600, Worked: &[2]float64{2279, 2279}},
		{Duration: 600, Window: &model.WindowSpec{"05:50", "05:55"}},
		{Duration: 600, Window: &model.WindowSpec{"07:00", "07:50"}},
	}
	a := &s.Orders[0]
	a.Setup, a.MaxLate, a.LateCostPerHour, a.MaxRideBack, a.Pickup = 120, 60, 60, new(1620.0), map[string]float64{"kg": 0.3}
	a.Contact = model.Contact{Address: "Uferweg 3", Phone: "030 0000", Notes: "side door"}
	return s
}

// workingPlan serves workingDay with no slack. The leg out takes 600 s at 0.8 and
// 300 s at 0.4. The leg back takes 540 s at 0.4 and 480 s at 0.8, and a break.
func workingPlan() *model.Plan {
	return &model.Plan{Status: model.Feasible, Cost: 50 + 0.4*12 + 22*65.5/60 + 6*44.5/60 + 1, Vehicles: []model.Schedule{{
		ID: "van",
		Trips: []model.Trip{{
			LoadStart: at("06:00:00"), Departure: at("06:00:00"), Return: at("06:48:00"),
			Stops: []model.Stop{{Order: "a", Arrival: at("06:15:00"), Start: at("06:17:00"), End: at("06:21:00")}},
		}, {
			LoadStart: at("07:32:30"), Departure: at("07:37:30"), Return: at("07:50:00"),
			Stops: []model.Stop{{Order: "b", Arrival: at("07:50:00"), Start: at("07:50:00"), End: at("07:50:00")}},
		}},
		Breaks: []model.Rest{{Start: at("06:37:59"), End: at("06:47:59")}, {Start: at("07:00:00"), End: at("07:10:00")}},
	}}}
}

func workingProblem(t *testing.T, edit func(*model.Spec)) *model.Problem {
	s := workingDay()
	edit(s)
	return convert(t, s)
}

func TestCheckNoticesEachRuleOfAWorkingDay(t *testing.T) {
	if found := model.Check(workingProblem(t, func(*model.Spec) {}), workingPlan()); len(found) > 0 {
		t.Fatal(found)
	}
	for want, tighten := range map[string]func(*model.Spec){
		`capacity: 0.31 kg after the pickup of order "a"`: func(s *model.Spec) { s.Orders[0].Pickup["kg"] = 0.31 },
		"max_ride_back: returns 1620 s after":             func(s *model.Spec) { *s.Orders[0].MaxRideBack-- },
		"setup: its setup takes 121 s":                    func(s *model.Spec) { s.Orders[0].Setup++ },
		"window: its max_late of 59 s":                    func(s *model.Spec) { s.Orders[0].MaxLate, s.Orders[0].LateCostPerHour = 59, 61 },
		"cost: its trips cost":                            func(s *model.Spec) { s.Vehicles[0].IdleCostPerHour++ },
		"max_duration: works for 6600 s":                  func(s *model.Spec) { *s.Vehicles[0].MaxDuration-- },
		"max_distance: drives 12000 m":                    func(s *model.Spec) { *s.Vehicles[0].MaxDistance -= 0.5 },
		"loading: takes 360 s":                            func(s *model.Spec) { s.Vehicles[0].Preloaded = false },
		"loading: takes 301 s":                            func(s *model.Spec) { s.Bases[0].Setup++ },
		"shift: end at 07:49:59":                          func(s *model.Spec) { s.Bases[0].Close = "07:49:59" },
		"travel: let it cover 599.6 s":                    func(s *model.Spec) { s.Traffic[0].During[0] = "06:09:59" },
		`travel: reaches base "yard" at 06:48`:            func(s *model.Spec) { s.Traffic[0].During[1] = "06:30:01" },
		"breaks: no break of 601 s":                       func(s *model.Spec) { s.Vehicles[0].Breaks[0].Duration++ },
		"breaks: starts from 06:38 to 06:38":              func(s *model.Spec) { s.Vehicles[0].Breaks[1].Worked = &[2]float64{2280, 2280} },
		"breaks: starts from 05:50:01 to":                 func(s *model.Spec) { s.Vehicles[0].Breaks[2].Window[0] = "05:50:01" },
		"breaks: starts from 07:00 to 07:49:59":           func(s *model.Spec) { s.Vehicles[0].Breaks[3].Window[1] = "07:49:59" },
	} {
		expectOnly(t, model.Check(workingProblem(t, tighten), workingPlan()), want)
	}
}

func TestTheLastTripComesHome(t *testing.T) {
	for name, edit := range map[string]func(*model.Spec){
		"by default":    func(s *model.Spec) { s.Vehicles[0].Returns = nil },
		"with a pickup": func(s *model.Spec) { s.Orders[1].Pickup = map[string]float64{"kg": 0.1} },
	} {
		t.Run(name, func(t *testing.T) {
			p := workingProblem(t, func(s *model.Spec) { edit(s); s.Vehicles[0].MaxDistance = nil })
			plan := workingPlan()
			plan.Cost += 0.4 * 4
			expectOnly(t, model.Check(p, plan), `travel: reaches base "yard" at 07:50`)
		})
	}
}

func TestWhereABreakMayNotFall(t *testing.T) {
	for want, rest := range map[string]model.Rest{
		"breaks: in its loading":       {Start: at("07:30:00"), End: at("07:32:31")},
		`breaks: service of order "a"`: {Start: at("06:18:00"), End: at("06:19:00")},
		"breaks: two breaks at once":   {Start: at("07:09:59"), End: at("07:20:00")},
		"setup: has 119 s":             {Start: at("06:16:00"), End: at("06:16:01")},
		"travel: let it cover 599.2 s": {Start: at("07:40:00"), End: at("07:40:01")},
		"times: break 3 lacks":         {Start: at("07:20:00")},
	} {
		plan := workingPlan()
		plan.Vehicles[0].Breaks = append(plan.Vehicles[0].Breaks, rest)
		expectOnly(t, model.Check(workingProblem(t, func(*model.Spec) {}), plan), want)
	}
}

func TestAWideBreakLeavesTheOnlyRestThatSuitsANarrowOne(t *testing.T) {
	p := workingProblem(t, func(s *model.Spec) { s.Vehicles[0].Breaks[0].Window[0] = "06:00" })
	if found := model.Check(p, workingPlan()); len(found) > 0 {
		t.Error(found)
	}
}

func TestSetupIsSparedAtTheSamePlaceAndStopsAreCounted(t *testing.T) {
	s, plan := smallDay(), tightPlan()
	s.Orders[1].Setup, s.Orders[1].Location, plan.Cost = 600, "a", plan.Cost-0.4*2
	if found := model.Check(convert(t, s), plan); len(found) > 0 {
		t.Error(found)
	}
	s.Vehicles[0].MaxStops = new(1)
	expectOnly(t, model.Check(convert(t, s), plan), "max_stops: makes 2 stops")
}

func TestLoadingsMayTouchAtADock(t *testing.T) {
	s := smallDay()
	s.Depot.Docks, s.Vehicles[0].CostPerHour = new(1), 0
	s.Vehicles = append(s.Vehicles, s.Vehicles[0])
	s.Vehicles[1].ID = "other"
	plan := tightPlan()
	first := &plan.Vehicles[0].Trips[0]
	first.Stops, plan.Cost = first.Stops[:1], 100+0.4*16
	plan.Vehicles = append(plan.Vehicles, model.Schedule{ID: "other", Trips: []model.Trip{{
		LoadStart: at("06:06:00"), Departure: at("06:11:00"), Return: at("06:31:00"),
		Stops: []model.Stop{{Order: "b", Arrival: at("06:21:00"), Start: at("06:21:00"), End: at("06:21:00")}},
	}}})
	if found := model.Check(convert(t, s), plan); len(found) > 0 {
		t.Error(found)
	}
	plan.Vehicles[1].Trips[0].LoadStart = at("06:05:59")
	expectOnly(t, model.Check(convert(t, s), plan), `docks: 2 vehicles load at "depot" at 06:05:59`)
}

func TestCheckStopsBlamesTheStopAtFault(t *testing.T) {
	s := smallDay()
	s.Orders[0].MaxRideBack, s.Orders[1].Pickup = new(899.0), map[string]float64{"kg": 0.4}
	p := convert(t, s)
	missed := model.CheckStops(p, &p.Vehicles[0], 1, &tightPlan().Vehicles[0].Trips[0], []*model.Order{&p.Orders[0], &p.Orders[1]})
	expectOnly(t, missed[0], "max_ride_back: is 899 s")
	expectOnly(t, missed[1], "capacity: after the pickup")
}

func TestAnnotateTellsTheDriver(t *testing.T) {
	plan := workingPlan()
	workingProblem(t, func(*model.Spec) {}).Annotate(plan)
	day := plan.Vehicles[0]
	if a, b := day.Trips[0].Stops[0], day.Trips[1].Stops[0]; day.Base != "yard" || day.Driver != "early shift" || a.Late != 60 || a.Notes != "side door" || b.Late != 0 {
		t.Errorf("got %+v", day)
	}
}
