package model_test

import (
	"math"
	"strings"
	"testing"

	"github.com/tripd/tripd/model"
)

func TestABadRuleIsRefusedWithItsFieldAndValue(t *testing.T) {
	for want, edit := range map[string]func(*model.Spec){
		`depot "depot": docks 0: must be at least 1`:            func(s *model.Spec) { s.Depot.Docks = new(0) },
		`base "yard": setup -1: must not be negative`:           func(s *model.Spec) { s.Bases[0].Setup = -1 },
		`base "yard": location "x": is not among`:               func(s *model.Spec) { s.Bases[0].Location = "x" },
		`base "depot": id "depot": is the depot's own id`:       func(s *model.Spec) { s.Bases[0].ID = "depot" },
		`bases[1]: id "yard": is a duplicate`:                   func(s *model.Spec) { s.Bases = append(s.Bases, s.Bases[0]) },
		`base "yard": lat and lon: are required`:                func(s *model.Spec) { s.Travel, s.Depot.Lat, s.Depot.Lon = nil, new(52.0), new(13.0) },
		`the nearest known one is "yard"`:                       func(s *model.Spec) { s.Vehicles[0].Base = "yrad" },
		"speed_factor 0: must be from 0.01 to 100":              func(s *model.Spec) { s.Vehicles[0].SpeedFactor = new(0.0) },
		"max_stops -1: must not be negative":                    func(s *model.Spec) { s.Vehicles[0].MaxStops = new(-1) },
		"max_distance NaN":                                      func(s *model.Spec) { s.Vehicles[0].MaxDistance = new(math.NaN()) },
		"idle_cost_per_hour 23: must be at most cost_per_hour":  func(s *model.Spec) { s.Vehicles[0].IdleCostPerHour = 23 },
		"breaks[0].duration: is required":                       func(s *model.Spec) { s.Vehicles[0].Breaks[0].Duration = 0 },
		"breaks[0]: needs either a window or worked":            func(s *model.Spec) { s.Vehicles[0].Breaks[0].Window = nil },
		"breaks[1].worked 2279 to 5: ends before it starts":     func(s *model.Spec) { s.Vehicles[0].Breaks[1].Worked[1] = 5 },
		"breaks: has 9 entries; the limit is 8":                 func(s *model.Spec) { s.Vehicles[0].Breaks = make([]model.BreakSpec, 9) },
		"traffic[1].during 06:10 to 06:30: overlaps traffic[0]": func(s *model.Spec) { s.Traffic = append(s.Traffic, s.Traffic[0]) },
		"traffic[0].speed_factor 0":                             func(s *model.Spec) { s.Traffic[0].SpeedFactor = 0 },
		"traffic[0].during: is required":                        func(s *model.Spec) { s.Traffic[0].During = model.WindowSpec{} },
		"too much to add up exactly": func(s *model.Spec) {
			s.Orders[0].MaxLate, s.Orders[0].LateCostPerHour, s.Vehicles[0].CostPerKm = 1e10, 1e9, new(0.001)
			s.Travel.Distances[0][1] = 0.001
		},
	} {
		s := workingDay()
		edit(s)
		if _, err := s.Problem(); !isInputError(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestABadRuleRejectsOnlyItsOrder(t *testing.T) {
	for want, edit := range map[string]func(*model.OrderSpec){
		"pickup.kg -1":          func(o *model.OrderSpec) { o.Pickup["kg"] = -1 },
		"max_ride_back -1":      func(o *model.OrderSpec) { o.MaxRideBack = new(-1.0) },
		"setup -1":              func(o *model.OrderSpec) { o.Setup = -1 },
		"max_late -1":           func(o *model.OrderSpec) { o.MaxLate = -1 },
		"late_cost_per_hour -1": func(o *model.OrderSpec) { o.LateCostPerHour = -1 },
		"has 2001 characters":   func(o *model.OrderSpec) { o.Notes = strings.Repeat("ü", 2001) },
	} {
		s := workingDay()
		edit(&s.Orders[0])
		p := convert(t, s)
		if bad := p.Orders[0].Rejected; bad == nil || !strings.Contains(bad.Detail, want) || p.Orders[1].Rejected != nil {
			t.Errorf("got %+v, want %q", bad, want)
		}
	}
}

func TestALimitOfZeroIsALimit(t *testing.T) {
	s := smallDay()
	s.Vehicles[0].MaxDistance, s.Orders[0].MaxRideBack = new(0.0), new(0.0)
	p := convert(t, s)
	if p.Vehicles[0].MaxDistance.Allows(1) || p.Orders[0].MaxRideBack.Allows(1) || !p.Orders[1].MaxRideBack.Allows(model.Unlimited) {
		t.Errorf("got %+v and %+v", p.Vehicles, p.Orders)
	}
}

func TestWithoutAMatrixALocationOrElseCoordinatesMakeOnePlace(t *testing.T) {
	s := smallDay()
	site := func(location string, lat float64) model.Site {
		return model.Site{Location: location, Lat: &lat, Lon: new(13.0)}
	}
	s.Travel, s.Depot.Site = nil, site("", 52)
	s.Orders = []model.OrderSpec{
		{ID: "a", Site: site("mall", 52.1), Setup: 60}, {ID: "b", Site: site("mall", 52.1001)},
		{ID: "c", Site: site("clinic", 52.1)}, {ID: "d", Site: site("", 52.2)}, {ID: "e", Site: site("", 52.2)},
	}
	if o := convert(t, s).Orders; o[0].Place != o[1].Place || o[0].Place == o[2].Place || o[3].Place != o[4].Place {
		t.Errorf("got %+v", o)
	}
}

// These types could be compared with == in the first release, as a map's key can.
var (
	_ map[model.Depot]bool
	_ map[model.DepotSpec]bool
	_ map[model.Site]bool
)
