package scheduler

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// twoOrders is the worked example of docs/algorithm.md.
func twoOrders(maxTrip model.Time) *model.Problem {
	day, travel := model.Window{Close: 100}, model.NewMatrix(3)
	for from, duration := range []model.Time{5, 4, 6} {
		travel.Set(model.Place(from), model.Place(from+1)%3, model.Leg{Duration: duration, Distance: model.Distance(duration)})
	}
	van := model.Vehicle{Shift: day, MaxTrips: model.AnyTrips, DistanceCost: 1, TimeCost: 10, FixedCost: 1000}
	return &model.Problem{
		Depot: model.Depot{Hours: day}, Travel: travel, MaxTrip: maxTrip, Vehicles: []model.Vehicle{van, van},
		Orders: []model.Order{
			{Place: 1, Windows: []model.Window{{Open: 10, Close: 20}}, Service: 2, MaxRide: model.Unlimited, Priority: 1},
			{Place: 2, Windows: []model.Window{{Open: 30, Close: 40}}, Service: 2, MaxRide: model.Unlimited, Priority: 1},
		},
	}
}

func TestDayTakesTheWindowThatCostsLeast(t *testing.T) {
	p := twoOrders(model.Unlimited)
	p.Orders[0].Windows = append(p.Orders[0].Windows, model.Window{Open: 28, Close: 29})
	in := instance.New(p, instance.Attachment{})
	trips, ok := Day(in, 0, [][]instance.Node{{1, 2}})
	if !ok || trips[0].Start != 23 || trips[0].Duration != 19 || in.DayCost(0, trips) != 1000+15+190 {
		t.Errorf("got %+v, %v", trips, ok)
	}
}

func TestPreferDelaysOnlyAsFarAsCostsNothing(t *testing.T) {
	p := twoOrders(model.Unlimited)
	p.Orders[0].Windows[0].Close = 50
	in := instance.New(p, instance.Attachment{})
	for wished, want := range map[model.Time][]model.Time{0: {24, 30}, 27: {27, 33}, 90: {34, 40}} {
		trips, _ := Day(in, 0, [][]instance.Node{{1, 2}})
		New(in).Prefer(0, trips, func(u instance.Node) (model.Time, bool) { return wished, u == 1 })
		if !slices.Equal(trips[0].Starts, want) {
			t.Errorf("a wish for %d gave %v, want %v", wished, trips[0].Starts, want)
		}
	}
}

func TestVehiclesLoadAroundEachOtherAndFrozenTrips(t *testing.T) {
	p := twoOrders(model.Unlimited)
	p.Depot.Docks, p.Depot.Setup = 1, 4
	p.Orders[1] = p.Orders[0]
	p.Travel.(*model.Matrix).Set(1, 0, model.Leg{Duration: 5})
	attached := instance.Attachment{Docked: map[string][]model.Window{"": {{Open: 0, Close: 7}}}}
	s, err := Solution(instance.New(p, attached), [][][]instance.Node{{{1}}, {{2}}})
	if err != nil || s.Days[0][0].Start != 7 || s.Days[1][0].Start != 11 {
		t.Fatalf("got %+v, %v", s, err)
	}
	attached.Docked[""][0].Close++
	if s, err = Solution(instance.New(p, attached), [][][]instance.Node{{{1}}, {{2}}}); err == nil {
		t.Errorf("the second van cannot be in time, but got %+v", s)
	}
}

func TestABegunDayIsIdleUntilItsNextLoad(t *testing.T) {
	for _, maxLate := range []model.Time{0, 1} {
		p := twoOrders(model.Unlimited)
		p.Vehicles[0].IdleCost, p.Orders[0].MaxLate, p.Orders[0].LateCost = 3, maxLate, 100
		in := instance.New(p, instance.Attachment{IdleSince: map[int]model.Time{0: -2}})
		trips, ok := Day(in, 0, [][]instance.Node{{1, 2}})
		if want := model.Cost(1000 + 15 + 10*23 + 3*17); !ok || in.DayCost(0, trips) != want {
			t.Errorf("got %+v at %d, want %d", trips, in.DayCost(0, trips), want)
		}
	}
}
