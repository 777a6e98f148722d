package benchmark_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/format/benchmark"
	"github.com/tripd/tripd/model"
)

const solomon = `3 shops

VEHICLE
NUMBER     CAPACITY
  2         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0       0       0     200       0
    1      3      4      10      20      60       9
    2      2      2      20       0     100       9
`

const vrplib = `NAME : shops
TYPE : VRPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 50
SERVICE_TIME : 9
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 2 2
DEMAND_SECTION
1 0
2 10
3 20
TIME_WINDOW_SECTION
1 0 200
2 20 60
3 0 100
DEPOT_SECTION
1
-1
EOF
`

func read(t testing.TB, text string, opt benchmark.Options) *model.Problem {
	t.Helper()
	if !benchmark.Recognise([]byte(text)) {
		t.Fatalf("not recognised:\n%s", text)
	}
	p, err := benchmark.Read("f", text, opt)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func edit(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func TestSolomon(t *testing.T) {
	p := read(t, solomon, benchmark.Options{})
	want := model.Order{
		ID: "1", Place: 1, Position: &model.Position{X: 3, Y: 4}, Demand: []model.Load{10}, Windows: []model.Window{{Open: 200, Close: 600}},
		Service: 90, Release: -model.Unlimited, MaxRide: model.Unlimited, Priority: 1,
	}
	vehicle := model.Vehicle{ID: "2", Capacity: []model.Load{50}, Shift: model.Window{Close: 2000}, MaxTrips: model.AnyTrips, DistanceCost: 1}
	if !reflect.DeepEqual(p.Orders[0], want) || !reflect.DeepEqual(p.Vehicles[1], vehicle) || !p.RequireAll || p.Units.CostScale != 10 {
		t.Errorf("got %+v", p)
	}
}

func TestOptions(t *testing.T) {
	p := read(t, solomon, benchmark.Options{
		Customers: 1, Vehicles: 5, Capacity: 12.5, MaxTrip: new(75.0), LoadingFactor: 0.25, SingleTrip: true, AllowUnserved: true,
	})
	got := fmt.Sprint(len(p.Orders), len(p.Vehicles), p.Vehicles[0].Capacity, p.Vehicles[0].MaxTrips, p.MaxTrip, p.Orders[0].Loading, p.Travel.Leg(0, 1), p.RequireAll)
	if want := "1 5 [125] 1 7500 225 {500 50} false"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestRoundings(t *testing.T) {
	for rounding, want := range map[benchmark.Rounding]model.Distance{
		benchmark.Trunc1: 28, benchmark.Trunc2: 282, benchmark.Nearest: 3, benchmark.Unrounded: 2_828_427,
	} {
		if leg := read(t, solomon, benchmark.Options{Rounding: rounding}).Travel.Leg(0, 2); leg != (model.Leg{Duration: model.Time(want), Distance: want}) {
			t.Errorf("%s: got %v", rounding, leg)
		}
	}
	if p := read(t, solomon, benchmark.Options{LoadingFactor: 0.2}); p.Units.TimeScale != 10 {
		t.Errorf("0.2 × 9 needs tenths, not 1/%d", p.Units.TimeScale)
	}
}

func TestVRPLIBAsItsUsersWriteIt(t *testing.T) {
	want := read(t, solomon, benchmark.Options{SingleTrip: true})
	for _, pairs := range [][]string{
		{}, {" : ", ": "}, {" : ", ":"}, {" ", "\t"}, {"-1\n", ""}, {"EOF\n", ""}, {"DEPOT_SECTION\n1\n-1\n", ""},
		{"_SECTION", "_SECTION :"}, {"CAPACITY", "Capacity"}, {"2 10\n3 20", "3 20\n\n2 10.0"},
		{"NAME", "COMMENT: see: NODE_COORD_SECTION\nCOMMENT: more\nNAME"},
		{"SERVICE_TIME : 9\n", "", "DEPOT_SECTION", "SERVICE_TIME_SECTION\n1 0\n2 9\n3 9\nDEPOT_SECTION"},
	} {
		if got := read(t, edit(vrplib, pairs...), benchmark.Options{Rounding: benchmark.Trunc1}); !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v", pairs, got)
		}
	}
}

func TestReloadsAndReleases(t *testing.T) {
	text := edit(vrplib, "DEPOT_SECTION", "RELEASE_TIME_SECTION\n1 0\n2 7\n3 0\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\nDEPOT_SECTION")
	if p := read(t, text, benchmark.Options{}); p.Vehicles[0].MaxTrips != model.AnyTrips || p.Orders[0].Release != 70 {
		t.Errorf("got %+v", p)
	}
	if p := read(t, "VEHICLES_MAX_RELOADS: 2\n"+text, benchmark.Options{}); p.Vehicles[0].MaxTrips != 3 {
		t.Errorf("two reloads allow %d trips", p.Vehicles[0].MaxTrips)
	}
}

func explicit(format, weights string) string {
	return "DIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + format +
		"\nEDGE_WEIGHT_SECTION\n" + weights + "\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"
}

func TestExplicitMatricesAreUsedAsGiven(t *testing.T) {
	for format, c := range map[string][2]string{
		"FULL_MATRIX":    {"0 1.25 2\n4 0\n3 5 6 0", "125 400 200 600"},
		"LOWER_ROW":      {"1.25\n2 3", "125 125 200 300"},
		"UPPER_ROW":      {"1.25 2 3", "125 125 200 300"},
		"LOWER_DIAG_ROW": {"0 1.25 0 2 3 0", "125 125 200 300"},
		"UPPER_DIAG_ROW": {"0 1.25 2 0 3 0", "125 125 200 300"},
	} {
		p := read(t, explicit(format, c[0]), benchmark.Options{Rounding: benchmark.Nearest})
		leg := p.Travel.Leg
		if got := fmt.Sprint(leg(0, 1).Distance, leg(1, 0).Distance, leg(0, 2).Duration, leg(2, 1).Distance); got != c[1] || p.Depot.Hours.Close < 1200 {
			t.Errorf("%s: got %s, and hours %v", format, got, p.Depot.Hours)
		}
	}
	if p := read(t, explicit("FULL_MATRIX", "0 1 2 4 0 3 5 6 0"), benchmark.Options{Customers: 1}); p.Travel.Leg(1, 0).Distance != 4 {
		t.Errorf("after dropping a customer, got %v", p.Travel.Leg(1, 0))
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for want, text := range map[string]string{
		"f line 12: has 6 values, not 7": edit(solomon, "100       9", "100"),
		`f line 11: DEMAND "ten"`:        edit(solomon, " 10 ", " ten "),
		"f line 11: window 20 to 6":      edit(solomon, "60", "6"),
		"f line 5: NUMBER 1e+09":         edit(solomon, "  2         50", "1e9 50"),
		"has no depot row":               "NUMBER CAPACITY\n2 50\n",
		`TYPE "PDPTW": is not supported`: edit(vrplib, "VRPTW", "PDPTW"),
		`"GEO": is not supported`:        edit(vrplib, "EUC_2D", "GEO"),
		`only with TYPE: VRPSPD`:         edit(vrplib, "EOF", "BACKHAUL_SECTION\n1 0"),
		`"DISTANCE": is not supported`:   "DISTANCE : 90\n" + vrplib,
		`must list node 1`:               edit(vrplib, "1\n-1", "2\n-1"),
		"DEMAND_SECTION: has 2 rows":     edit(vrplib, "2 10\n", ""),
		"node 3: appears twice":          edit(vrplib, "2 10\n", "3 10\n"),
		"demand -10":                     edit(vrplib, "2 10\n", "2 -10\n"),
		`x "NaN"`:                        edit(vrplib, "2 3 4", "2 NaN 4"),
		"from 1 to 20001":                edit(vrplib, "DIMENSION : 3", "DIMENSION : 2000000000"),
		"CAPACITY: is missing":           edit(vrplib, "CAPACITY : 50\n", ""),
		"has 2 values, but":              explicit("LOWER_ROW", "1 2"),
		"weight -2":                      explicit("LOWER_ROW", "1 -2 3"),
	} {
		if _, err := benchmark.Read("f", text, benchmark.Options{}); !isInputError(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if _, err := benchmark.Read("f", solomon, benchmark.Options{Customers: 3}); !isInputError(err) {
		t.Errorf("three of two customers gave %v", err)
	}
}

func isInputError(err error) bool {
	_, ok := errors.AsType[*model.InputError](err)
	return ok
}
