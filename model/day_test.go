package model_test

import (
	"errors"
	"testing"
	"time"

	"github.com/tripd/tripd/model"
)

// smallDay has two orders, ten minutes from the depot and five from each other.
func smallDay() *model.Spec {
	return &model.Spec{
		Date: "2027-01-12", Timezone: "Europe/Berlin", MaxTrip: new(3600.0),
		Depot: model.DepotSpec{ID: "depot", Open: "05:00", Close: "14:00", Setup: 300},
		Vehicles: []model.VehicleSpec{{
			ID: "van", Capacity: map[string]float64{"kg": 0.3}, Shift: &model.WindowSpec{"06:00", "12:00"},
			Skills: []string{"chilled"}, FixedCost: 50, CostPerKm: new(0.4), CostPerHour: 22,
		}},
		Orders: []model.OrderSpec{
			{ID: "a", Demand: map[string]float64{"kg": 0.1}, Windows: []model.WindowSpec{{"06:00", "06:16"}, {"10:00", "11:00"}}, Service: 240, Loading: 60},
			{ID: "b", Demand: map[string]float64{"kg": 0.2}, Release: "06:00", Skills: []string{"chilled"}, MaxRide: new(1140.0)},
		},
		Travel: &model.TravelSpec{
			Locations: []string{"depot", "a", "b"},
			Durations: []model.TravelRow{{0, 600, 600}, {600, 0, 300}, {600, 300, 0}},
			Distances: []model.TravelRow{{0, 4000, 4000}, {4000, 0, 2000}, {4000, 2000, 0}},
		},
	}
}

func convert(t testing.TB, s *model.Spec) *model.Problem {
	t.Helper()
	p, err := s.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// at is a time on smallDay.
func at(clock string) model.Instant {
	moment, err := time.Parse(time.RFC3339, "2027-01-12T"+clock+"+01:00")
	if err != nil {
		panic(err)
	}
	return model.Instant{Clock: moment}
}

func tick(clock string) model.Time { return model.Time(at(clock).Clock.Unix()) }

func isInputError(err error) bool {
	_, ok := errors.AsType[*model.InputError](err)
	return ok
}
