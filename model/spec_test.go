package model_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tripd/tripd/model"
)

func TestDefaults(t *testing.T) {
	s := smallDay()
	s.MaxTrip, s.Vehicles, s.Orders = nil, []model.VehicleSpec{{ID: "van"}}, []model.OrderSpec{{ID: "b"}}
	p, hours := convert(t, s), model.Window{Open: tick("05:00:00"), Close: tick("14:00:00")}
	vehicle := model.Vehicle{ID: "van", Capacity: []model.Load{}, Shift: hours, MaxTrips: model.AnyTrips, DistanceCost: 1}
	order := model.Order{
		ID: "b", Place: 2, Demand: []model.Load{}, Windows: []model.Window{hours},
		Release: -model.Unlimited, MaxRide: model.Unlimited, Priority: 1,
	}
	if !reflect.DeepEqual(p.Vehicles[0], vehicle) || !reflect.DeepEqual(p.Orders[0], order) || p.MaxTrip != model.Unlimited || p.Units.CostScale != 1000 {
		t.Errorf("got %+v", p)
	}
}

func TestFractionsOfSecondsNeverLoosenARule(t *testing.T) {
	s := smallDay()
	s.MaxTrip, s.Orders[0].Service, s.Travel.Durations[0][1] = new(99.9), 10.1, 600.01
	s.Orders[0].Windows = []model.WindowSpec{{"2027-01-12T06:00:00.2+01:00", "2027-01-12T07:00:00.9+01:00"}}
	p := convert(t, s)
	got := []model.Time{p.MaxTrip, p.Orders[0].Service, p.Travel.Leg(0, 1).Duration, p.Orders[0].Windows[0].Open, p.Orders[0].Windows[0].Close}
	if want := []model.Time{99, 11, 601, tick("06:00:01"), tick("07:00:00")}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWindowsAreSortedAndMerged(t *testing.T) {
	s := smallDay()
	s.Orders[0].Windows = []model.WindowSpec{{"10:00", "11:00"}, {"15:00", ""}, {"", "06:00"}, {"10:15", "10:30"}, {"11:00", "12:00"}}
	want := []model.Window{
		{Open: tick("05:00:00"), Close: tick("06:00:00")},
		{Open: tick("10:00:00"), Close: tick("12:00:00")},
		{Open: tick("15:00:00"), Close: tick("15:00:00")},
	}
	if got := convert(t, s).Orders[0]; !slices.Equal(got.Windows, want) || got.Rejected != nil {
		t.Errorf("got %+v", got)
	}
}

func TestShiftLiesInsideTheDepotsHours(t *testing.T) {
	s := smallDay()
	s.Vehicles = []model.VehicleSpec{{ID: "early", Shift: &model.WindowSpec{"03:00", "08:00"}}, {ID: "late", Shift: &model.WindowSpec{"15:00", "18:00"}}}
	p := convert(t, s)
	if early, late := p.Vehicles[0].Shift, p.Vehicles[1].Shift; early.Open != tick("05:00:00") || late.Close >= late.Open || len(p.Warnings) != 1 {
		t.Errorf("got %v, %v and %q", early, late, p.Warnings)
	}
}

func TestLoadsAreExact(t *testing.T) {
	s := smallDay()
	s.Orders[0].Demand["m3"], s.Orders[1].Demand["m3"] = 1.005, 1.0/3
	s.Orders[1].Demand["crates"] = 7
	p := convert(t, s)
	units := []model.LoadUnit{{Name: "crates", Scale: 1}, {Name: "kg", Scale: 10}, {Name: "m3", Scale: 1e9}}
	got := [][]model.Load{p.Vehicles[0].Capacity, p.Orders[0].Demand, p.Orders[1].Demand}
	want := [][]model.Load{{0, 3, 0}, {0, 1, 1_005_000_000}, {7, 2, 333_333_334}}
	if !slices.Equal(p.Units.Loads, units) || !reflect.DeepEqual(got, want) || len(p.Warnings) != 1 {
		t.Errorf("got %v, %v and %q", p.Units.Loads, got, p.Warnings)
	}
}

func TestPricesAreExactInTheLeastScale(t *testing.T) {
	p := convert(t, smallDay())
	// 0.4 a kilometre is 1/2500 a metre, and 22 an hour is 11/1800 a second.
	if v := p.Vehicles[0]; p.Units.CostScale != 45_000 || v.FixedCost != 2_250_000 || v.DistanceCost != 18 || v.TimeCost != 275 {
		t.Errorf("got scale %d and %+v", p.Units.CostScale, v)
	}
}

func TestDearDaysLoseDecimalsRatherThanOverflow(t *testing.T) {
	s := smallDay()
	s.Vehicles[0].FixedCost, s.Vehicles[0].CostPerKm, s.Travel.Distances[0][1] = 1e5, new(0.123457), 4000.001
	p := convert(t, s)
	if p.Vehicles[0].FixedCost > 1<<53 || p.Units.Money(p.Vehicles[0].FixedCost) != 1e5 || !slices.Equal(p.Warnings, []string{"cost_per_km 0.123457 is rounded to 0.1235"}) {
		t.Errorf("got %+v and %q", p.Vehicles[0], p.Warnings)
	}
}

func TestABadOrderIsRejectedAlone(t *testing.T) {
	for want, o := range map[string]model.OrderSpec{
		"windows 09:00 to 08:00: ends before it starts": {Windows: []model.WindowSpec{{"09:00", "08:00"}}},
		`windows "8:60"`:                     {Windows: []model.WindowSpec{{"8:60", "09:00"}}},
		"windows: has 101":                   {Windows: make([]model.WindowSpec, model.MaxWindows+1)},
		"demand.kg -1: must not be negative": {Demand: map[string]float64{"kg": -1}},
		"demand.kg NaN":                      {Demand: map[string]float64{"kg": math.NaN()}},
		"lat 200: must be from -90 to 90":    {Site: model.Site{Lat: new(200.0), Lon: new(1.0)}},
		"lon: is required":                   {Site: model.Site{Lat: new(2.0)}},
		`location "nowhere"`:                 {Site: model.Site{Location: "nowhere"}},
		"service +Inf":                       {Service: math.Inf(1)},
		"loading -5":                         {Loading: -5},
		"max_ride -1":                        {MaxRide: new(-1.0)},
		`release "soon"`:                     {Release: "soon"},
		"priority 0":                         {Priority: new(0)},
	} {
		s := smallDay()
		o.ID = "a"
		s.Orders[0] = o
		p := convert(t, s)
		got := p.Orders[0].Rejected
		if got == nil || got.Reason != model.ReasonInvalid || !strings.Contains(got.Detail, want) || p.Orders[0].Priority != 1 || p.Orders[1].Rejected != nil {
			t.Errorf("want %q, got %+v", want, got)
		}
	}
}

func TestOtherFaultsFailTheDayByName(t *testing.T) {
	for want, spoil := range map[string]func(*model.Spec){
		`date "2027-02-30"`:                     func(s *model.Spec) { s.Date = "2027-02-30" },
		`timezone "Mars/Base"`:                  func(s *model.Spec) { s.Timezone = "Mars/Base" },
		`timezone ""`:                           func(s *model.Spec) { s.Timezone = "" },
		"max_trip -1":                           func(s *model.Spec) { s.MaxTrip = new(-1.0) },
		`depot "depot": open: is required`:      func(s *model.Spec) { s.Depot.Open = "" },
		"05:00 to 02:00: ends before":           func(s *model.Spec) { s.Depot.Close = "02:00" },
		"within 31 days":                        func(s *model.Spec) { s.Depot.Close = "999:00" },
		`depot "depot": location "x"`:           func(s *model.Spec) { s.Depot.Location = "x" },
		`depot "depot": lat and lon`:            func(s *model.Spec) { s.Travel = nil },
		`vehicle "van": capacity.kg -1`:         func(s *model.Spec) { s.Vehicles[0].Capacity["kg"] = -1 },
		`vehicle "van": shift 09:00 to 08:00`:   func(s *model.Spec) { s.Vehicles[0].Shift = &model.WindowSpec{"09:00", "08:00"} },
		`vehicle "van": cost_per_hour -2`:       func(s *model.Spec) { s.Vehicles[0].CostPerHour = -2 },
		`vehicle "van": max_trips -1`:           func(s *model.Spec) { s.Vehicles[0].MaxTrips = new(-1) },
		`vehicles[1]: id "van": is a duplicate`: func(s *model.Spec) { s.Vehicles = append(s.Vehicles, s.Vehicles[0]) },
		`orders[1]: id "a": is a duplicate`:     func(s *model.Spec) { s.Orders[1].ID = "a" },
		"orders[1]: id: is required":            func(s *model.Spec) { s.Orders[1].ID = "" },
		"the limit is 20000":                    func(s *model.Spec) { s.Orders = make([]model.OrderSpec, model.MaxOrders+1) },
		"distances: has 0 rows":                 func(s *model.Spec) { s.Travel.Distances = nil },
		"durations[1]: has 1 entries":           func(s *model.Spec) { s.Travel.Durations[1] = model.TravelRow{1} },
		"durations[1][2] -4":                    func(s *model.Spec) { s.Travel.Durations[1][2] = -4 },
		`locations "a": appears twice`:          func(s *model.Spec) { s.Travel.Locations[2] = "a" },
		"too much to add up":                    func(s *model.Spec) { s.Vehicles[0].CostPerKm, s.Travel.Distances[0][1] = new(1e9), 1e10 },
	} {
		s := smallDay()
		spoil(s)
		if _, err := s.Problem(); !isInputError(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestALegThatLacksAFigureCannotBeDriven(t *testing.T) {
	s := smallDay()
	s.Travel.Durations[0][1], s.Travel.Distances[0][2], s.Travel.Distances[1][1], s.Travel.Distances[1][0] = math.NaN(), math.NaN(), math.NaN(), 4000.5
	p := convert(t, s)
	got := []model.Leg{p.Travel.Leg(0, 1), p.Travel.Leg(0, 2), p.Travel.Leg(1, 1), p.Travel.Leg(1, 0)}
	if want := []model.Leg{model.NoRoad(), model.NoRoad(), {}, {Duration: 600, Distance: 40005}}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestEstimate(t *testing.T) {
	s := smallDay()
	s.Travel, s.Depot.Site = nil, model.Site{Lat: new(0.0), Lon: new(179.5)}
	s.Orders[0].Site = model.Site{Lat: new(0.0), Lon: new(-179.5)}
	s.Orders = append(s.Orders, model.OrderSpec{ID: "pole", Site: model.Site{Lat: new(90.0), Lon: new(0.0)}})
	p, err := s.ProblemWith(model.Estimate{Speed: 36, Detour: 2})
	if err != nil {
		t.Fatal(err)
	}
	// A degree of a great circle is 111,195.08 metres.
	got := []model.Leg{p.Travel.Leg(0, p.Orders[0].Place), p.Travel.Leg(p.Orders[2].Place, 0), p.Travel.Leg(0, 0)}
	if want := []model.Leg{{Duration: 22_240, Distance: 222_391}, {Duration: 2_001_512, Distance: 20_015_115}, {}}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if p.Orders[1].Rejected == nil || len(p.Warnings) != 1 || !strings.Contains(p.Warnings[0], "straight-line estimate") {
		t.Errorf("got %+v and %q", p.Orders[1], p.Warnings)
	}
}

func TestTravelRowJSON(t *testing.T) {
	var row model.TravelRow
	if err := json.Unmarshal([]byte("[ 0,12 ,\n null, 1.5e1, 12345678901.5 ]"), &row); err != nil || fmt.Sprint(row) != "[0 12 NaN 15 1.23456789015e+10]" {
		t.Errorf("got %v, %v", row, err)
	}
	if text, err := json.Marshal(row); err != nil || string(text) != "[0,12,null,15,12345678901.5]" {
		t.Errorf("got %s, %v", text, err)
	}
	for _, text := range []string{`["1"]`, `[[1,2]]`, `7`, `[true]`, `[1e999]`} {
		if json.Unmarshal([]byte(text), &row) == nil {
			t.Errorf("%s was read as %v", text, row)
		}
	}
}
