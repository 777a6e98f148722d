package oracle

import (
	"testing"

	"github.com/tripd/tripd/model"
)

func only(open, last model.Time) []model.Window { return []model.Window{{Open: open, Close: last}} }

// On line, one trip to both orders takes 12 ticks; their own trips take 7 and 11.
func TestSolveKeepsEachRuleOfAWorkingDay(t *testing.T) {
	type day = *model.Problem
	type van = *model.Vehicle
	for name, c := range map[string]struct {
		edit func(day, van)
		want Optimum
	}{
		"pickups fill the van": {func(p day, _ van) { p.Orders[0].Pickup, p.Orders[1].Pickup = []model.Load{2}, []model.Load{1} }, Optimum{0, 16}},
		"a pickup comes last":  {func(p day, _ van) { p.Orders[0].Pickup = []model.Load{2} }, Optimum{0, 10}},
		"serving late shortens the ride back": {func(p day, v van) {
			p.Orders[0].MaxRideBack, p.Orders[0].Windows, p.Orders[1].Windows = model.AtMost[model.Time](8), only(3, 17), only(20, 20)
			v.Shift.Close, v.MaxTrips = 26, 1
		}, Optimum{0, 10}},
		"ride back": {func(p day, _ van) { p.Orders[1].MaxRideBack = model.AtMost[model.Time](4) }, Optimum{2, 6}},
		"one setup at one place": {func(p day, v van) {
			p.Orders[0].Setup, p.Orders[1].Setup, p.Orders[1].Place, v.TimeCost = 4, 4, 1, 1
		}, Optimum{0, 6 + 12}},
		"max stops":              {func(_ day, v van) { v.MaxStops = model.AtMost(1) }, Optimum{0, 16}},
		"each leg is rounded up": {func(_ day, v van) { v.SpeedFactor, v.TimeCost = 2, 1 }, Optimum{0, 10 + 8}},
		"base": {func(p day, v van) {
			p.Bases, v.Base = []model.Depot{{ID: "yard", Place: 2, Hours: v.Shift}}, "yard"
		}, Optimum{0, 4}},
		"a break splits a leg": {func(_ day, v van) {
			v.Breaks, v.TimeCost, v.Shift.Close = []model.Break{{Duration: 4, Start: only(1, 1)[0]}}, 1, 16
		}, Optimum{0, 10 + 16}},
		"a late start owes no break": {func(_ day, v van) {
			v.Breaks, v.TimeCost = []model.Break{{Duration: 4, Start: only(1, 1)[0]}}, 1
		}, Optimum{0, 10 + 12}},
		"an early load moves a worked break": {func(p day, v van) {
			v.Breaks, v.TimeCost = []model.Break{{Duration: 1, Start: only(4, 4)[0], Worked: true}}, 1
			p.Orders, p.Orders[0].Service, p.MaxTrip = p.Orders[:1], 3, 4
		}, Optimum{0, 6 + 11}},
		"idle time": {func(p day, v van) {
			p.Orders[0].Windows, p.Orders[1].Windows, p.MaxTrip, v.TimeCost, v.IdleCost = only(3, 3), only(20, 20), 5, 2, 1
		}, Optimum{0, 16 + 2*18 + 8}},
		"max duration":        {func(_ day, v van) { v.MaxDuration = model.AtMost[model.Time](11) }, Optimum{1, 10}},
		"max distance":        {func(_ day, v van) { v.Capacity[0], v.MaxDistance = 1, model.AtMost[model.Distance](15) }, Optimum{1, 10}},
		"preloaded":           {func(p day, v van) { p.Depot.Setup, v.Capacity[0], v.TimeCost, v.Preloaded = 5, 1, 1, true }, Optimum{0, 16 + 23}},
		"open end":            {func(_ day, v van) { v.Capacity[0], v.OpenEnd = 1, true }, Optimum{0, 6 + 5}},
		"a pickup comes home": {func(p day, v van) { p.Orders[1].Pickup, v.OpenEnd = []model.Load{1}, true }, Optimum{0, 10}},
		"a dock is worth a wait on the road": {func(p day, v van) {
			p.Depot.Setup, p.Depot.Docks, v.Capacity[0], v.TimeCost = 4, 1, 1, 1
			p.Orders[0].Windows, p.Orders[1].Windows, p.Vehicles = only(11, 11), only(12, 12), append(p.Vehicles, *v)
			p.Vehicles[1].ID = "other"
		}, Optimum{0, 16 + 26 + 3}},
		"lateness": {func(p day, _ van) { p.Orders[1].Windows, p.Orders[1].MaxLate, p.Orders[1].LateCost = only(0, 3), 2, 7 }, Optimum{0, 10 + 14}},
		"traffic": {func(p day, v van) {
			p.Traffic, v.TimeCost = []model.Traffic{{During: only(2, 30)[0], SpeedFactor: 0.5}}, 1
		}, Optimum{0, 10 + 20}},
	} {
		p := line()
		c.edit(p, &p.Vehicles[0])
		if got, _ := Solve(p, nil); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestTheBestPlanPassesCheck(t *testing.T) {
	for seed := range uint64(200) {
		p := Random(seed, 5, EveryRule&^RequireAll)
		plan := Plan(p, nil)
		if broken := model.Check(p, plan); len(broken) > 0 {
			t.Fatalf("seed %d: %v\n%s", seed, broken, Describe(p))
		}
	}
}

func TestJudgeClaimsNoticesAFalseClaim(t *testing.T) {
	p, apart := line(), line()
	apart.Vehicles[0].MaxStops = model.AtMost(1)
	plan := Plan(apart, nil)
	for bound, holds := range map[float64]bool{10: true, 10.5: false} {
		if plan.LowerBound = &bound; (JudgeClaims(p, plan) == nil) != holds {
			t.Errorf("a bound of %v gives %v", bound, JudgeClaims(p, plan))
		}
	}
	apart.Vehicles[0].MaxTrips = 1
	plan = Plan(apart, nil)
	if JudgeClaims(p, plan) == nil {
		t.Error("a plan may leave an order out and not say how much more could be served")
	}
	for most, holds := range map[model.Priority]bool{0: false, 1: true} {
		if plan.MaxExtraPriority = &most; (JudgeClaims(p, plan) == nil) != holds {
			t.Errorf("an extra priority of %d gives %v", most, JudgeClaims(p, plan))
		}
	}
	plan.MaxExtraPriority = new(model.Priority(1))
	if plan.Gap = new(0.5); JudgeClaims(p, plan) == nil {
		t.Error("a plan that needlessly leaves an order out may have a gap")
	}
}
