package oracle

import (
	"reflect"
	"testing"

	"github.com/tripd/tripd/model"
)

// line has the depot at 0 and two orders at 3 and 5 on one road. Their own trips
// are 6 and 10 long, and a trip to both is 10.
func line() *model.Problem {
	at := []int{0, 3, 5}
	m := model.NewMatrix(len(at))
	for i := range at {
		for j := range at {
			apart := max(at[i]-at[j], at[j]-at[i])
			m.Set(model.Place(i), model.Place(j), model.Leg{Duration: model.Time(apart), Distance: model.Distance(apart)})
		}
	}
	day := model.Window{Close: 30}
	p := &model.Problem{
		Units: model.Units{TimeScale: 1, DistanceScale: 1, CostScale: 1, Loads: []model.LoadUnit{{Name: "kg", Scale: 1}}},
		Depot: model.Depot{Hours: day}, Travel: m, MaxTrip: model.Unlimited,
		Vehicles: []model.Vehicle{{Capacity: []model.Load{2}, Shift: day, MaxTrips: model.AnyTrips, DistanceCost: 1}},
	}
	for i := range 2 {
		p.Orders = append(p.Orders, model.Order{
			ID: string(rune('a' + i)), Place: model.Place(i + 1), Demand: []model.Load{1}, Windows: []model.Window{day},
			Service: 1, MaxRide: model.Unlimited, Priority: model.Priority(i + 1),
		})
	}
	return p
}

func TestSolveKeepsEachRule(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*model.Problem, *model.Vehicle)
		want Optimum
	}{
		"one trip":   {func(*model.Problem, *model.Vehicle) {}, Optimum{0, 10}},
		"capacity":   {func(_ *model.Problem, v *model.Vehicle) { v.Capacity[0] = 1 }, Optimum{0, 16}},
		"max trips":  {func(_ *model.Problem, v *model.Vehicle) { v.Capacity[0], v.MaxTrips = 1, 1 }, Optimum{1, 10}},
		"touching":   {func(_ *model.Problem, v *model.Vehicle) { v.Capacity[0], v.Shift.Close = 1, 18 }, Optimum{0, 16}},
		"shift":      {func(_ *model.Problem, v *model.Vehicle) { v.Capacity[0], v.Shift.Close = 1, 17 }, Optimum{1, 10}},
		"trip limit": {func(p *model.Problem, _ *model.Vehicle) { p.MaxTrip = 5 }, Optimum{0, 16}},
		"ride limit": {func(p *model.Problem, _ *model.Vehicle) { p.Orders[1].MaxRide = 4 }, Optimum{2, 6}},
		"skills":     {func(p *model.Problem, _ *model.Vehicle) { p.Orders[1].Skills = []string{"cold"} }, Optimum{2, 6}},
		"release":    {func(p *model.Problem, _ *model.Vehicle) { p.Orders[1].Release = 19 }, Optimum{0, 16}},
		"prices": {func(p *model.Problem, v *model.Vehicle) {
			p.Depot.Setup, p.Orders[0].Loading, v.FixedCost, v.TimeCost = 2, 1, 100, 2
		}, Optimum{0, 100 + 10 + 2*15}},
		"waiting is aboard": {func(p *model.Problem, _ *model.Vehicle) {
			p.MaxTrip = 10
			p.Orders[0].Windows, p.Orders[1].Windows = []model.Window{{Open: 3, Close: 3}}, []model.Window{{Open: 2, Close: 4}, {Open: 20, Close: 20}}
		}, Optimum{0, 16}},
		"no road home": {func(p *model.Problem, _ *model.Vehicle) {
			p.Travel.(*model.Matrix).Set(2, 0, model.NoRoad())
			p.Orders[0].MaxRide = 3
		}, Optimum{2, 6}},
	} {
		t.Run(name, func(t *testing.T) {
			p := line()
			c.edit(p, &p.Vehicles[0])
			if got, ok := Solve(p, nil); !ok || got != c.want {
				t.Errorf("got %+v, %t; want %+v", got, ok, c.want)
			}
			p.RequireAll = true
			if _, ok := Solve(p, nil); ok != (c.want.Left == 0) {
				t.Errorf("with every order required, possible is %t", ok)
			}
		})
	}
}

func TestRandomRepeatsAndVaries(t *testing.T) {
	const problems = 200
	full := 0
	for seed := range uint64(problems) {
		p := Random(seed, 5, AllRules)
		if !reflect.DeepEqual(p, Random(seed, 5, AllRules)) {
			t.Fatalf("seed %d gives two problems", seed)
		}
		if best, _ := Solve(p, nil); best.Left == 0 {
			full++
		}
	}
	if full < problems/5 || full > problems*4/5 {
		t.Errorf("%d of %d problems can be served in full; want many of both kinds", full, problems)
	}
}
