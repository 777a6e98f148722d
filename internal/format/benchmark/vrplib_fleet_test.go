package benchmark_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/format/benchmark"
	"github.com/tripd/tripd/model"
)

const mixed = `TYPE: MDVRPSPD
DIMENSION: 4
VEHICLES: 2
VEHICLES_MAX_DURATION: 45.25
NODE_COORD_SECTION
1 0 0
2 9 9
3 3 4
4 2 2
LINEHAUL_SECTION
1 0
2 0
3 10
4 0
BACKHAUL_SECTION
1 0
2 0
3 0
4 7
TIME_WINDOW_SECTION
1 0 100
2 10 200
3 0 100
4 0 100
CAPACITY_SECTION
2 30
1 20
VEHICLES_FIXED_COST_SECTION
1 0
2 500
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 1
2 1.5
VEHICLES_DEPOT_SECTION
1 1
2 2
VEHICLES_ALLOWED_CLIENTS_SECTION
1 3
2 3 4
DEPOT_SECTION
1
2
`

func TestDepotsAndAMixedFleet(t *testing.T) {
	p := read(t, mixed, benchmark.Options{})
	want := model.Vehicle{
		ID: "2", Capacity: []model.Load{30}, Shift: model.Window{Open: 1000, Close: 20000}, MaxTrips: 1,
		FixedCost: 50000, DistanceCost: 15, Base: "1", MaxDuration: model.AtMost[model.Time](4525),
	}
	if !reflect.DeepEqual(p.Vehicles[1], want) || p.Vehicles[0].Shift.Close != 10000 || p.Units.CostScale != 100 || p.BaseOf(&want).Place != 1 {
		t.Errorf("got %+v", p)
	}
	a, b := p.Orders[0], p.Orders[1]
	if a.ID != "2" || a.Demand[0] != 10 || a.Collects() || a.Vehicles != nil || b.Pickup[0] != 7 || b.Allows("1") || !b.Allows("2") {
		t.Errorf("got %+v", p.Orders)
	}
}

func TestFaultsOfAFleetAreNamed(t *testing.T) {
	for want, pair := range map[string][2]string{
		"CAPACITY_SECTION: has 1 rows, but VEHICLES is 2": {"2 30\n", ""},
		"line 27: vehicle 1: appears twice":               {"2 30\n", "1 30\n"},
		"VEHICLES_FIXED_COST -500: must not be negative":  {"2 500", "2 -500"},
		`depot "3": must be one node of DEPOT_SECTION`:    {"1 1\n2 2\n", "1 1\n2 3\n"},
		"client 5: must be a whole number from 1 to 4":    {"2 3 4\n", "2 3 5\n"},
		"pickup -7":                        {"4 7", "4 -7"},
		"reload depot 1: is not supported": {"\nDEPOT_SECTION", "\nVEHICLES_RELOAD_DEPOT_SECTION\n2 1\nDEPOT_SECTION"},
		"its costs are too large":          {"2 1.5", "2 9999999999.000001"},
	} {
		if _, err := benchmark.Read("f", edit(mixed, pair[:]...), benchmark.Options{Rounding: benchmark.Unrounded}); !isInputError(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
