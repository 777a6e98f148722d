package instance

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/segment"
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

func TestWaitingCountsTowardTheTripLimit(t *testing.T) {
	for limit, want := range map[model.Time][]segment.Timing{15: {{Duration: 23, Earliest: 15, Latest: 15}}, 14: nil} {
		if got := New(twoOrders(limit), Attachment{}).Timings([]Node{1, 2}); !slices.Equal(got, want) {
			t.Errorf("with a limit of %d: got %v, want %v", limit, got, want)
		}
	}
}

func TestAnAttachedOrderSetsItsVehicleApart(t *testing.T) {
	if types := New(twoOrders(15), Attachment{}).Types; len(types) != 1 || len(types[0].Members) != 2 {
		t.Errorf("identical vehicles gave %+v", types)
	}
	p := twoOrders(15)
	p.Vehicles[0].ID, p.Vehicles[1].ID = "a", "b"
	types := New(p, Attachment{Price: 7, Vehicle: map[int]int{0: 1}}).Types
	if len(types) != 2 || types[0].Surcharge[1] != 7 || types[1].Surcharge[1] != 0 {
		t.Errorf("got %+v", types)
	}
}
