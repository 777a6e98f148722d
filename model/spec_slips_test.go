package model_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tripd/tripd/model"
)

func oneLeg(seconds, metres float64) *model.Spec {
	return &model.Spec{
		Date: "2027-01-12", Timezone: "UTC", Depot: model.DepotSpec{ID: "d", Open: "08:00", Close: "12:00"},
		Vehicles: []model.VehicleSpec{{ID: "van", Capacity: map[string]float64{"kg": 9}}}, Orders: []model.OrderSpec{{ID: "a"}},
		Travel: &model.TravelSpec{
			Locations: []string{"d", "a"}, Durations: []model.TravelRow{{0, seconds}, {1, 0}}, Distances: []model.TravelRow{{0, metres}, {1, 0}},
		},
	}
}

func TestARoutersRoundOffIsMendedWithAWarning(t *testing.T) {
	for _, leg := range [][2]float64{{0, -2.4}, {-0.1, 0}} {
		p, err := oneLeg(leg[0], leg[1]).Problem()
		if err != nil {
			t.Fatal(err)
		}
		if got := p.Travel.Leg(0, 1); got != (model.Leg{}) || !strings.Contains(fmt.Sprint(p.Warnings), `taken as 0 in the leg from "d" to "a"`) {
			t.Errorf("%v gave %+v, warning %q", leg, got, p.Warnings)
		}
	}
	for _, leg := range [][2]float64{{5, -1}, {-1, 5}, {5, -999}} {
		if _, err := oneLeg(leg[0], leg[1]).Problem(); err == nil {
			t.Errorf("%v is accepted", leg)
		}
	}
}

func TestAUnitThatNoVehicleListsIsNamedBesideTheFleets(t *testing.T) {
	spec := oneLeg(1, 1)
	spec.Orders[0].Demand = map[string]float64{"KG": 1}
	p, err := spec.Problem()
	if want := `[no vehicle has a capacity in "KG", which 1 of the orders need, and no order uses the fleet's ["kg"]]`; err != nil || fmt.Sprint(p.Warnings) != want {
		t.Errorf("got %+v, %v", p, err)
	}
}
