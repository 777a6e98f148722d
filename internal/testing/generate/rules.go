package generate

import (
	"math/rand/v2"

	"github.com/tripd/tripd/model"
)

// addRules gives a day every rule of a working day, each to some of its vehicles or orders.
func addRules(r *rand.Rand, s *model.Spec) {
	docks := 1 + len(s.Vehicles)/5
	s.Depot.Docks = &docks
	s.Bases = []model.BaseSpec{{ID: "yard", Site: site(point{east: regionKm / 2}), Setup: 300, Docks: &docks}}
	s.Traffic = []model.TrafficSpec{{During: window(7*hour, 9*hour), SpeedFactor: 0.75}, {During: window(16*hour, 18*hour), SpeedFactor: 0.8}}
	for i := range s.Vehicles {
		v := &s.Vehicles[i]
		v.IdleCostPerHour, v.MaxDuration, v.MaxDistance = v.CostPerHour, seconds(10*hour), new(200_000.0)
		v.Breaks = []model.BreakSpec{{Duration: *seconds(30), Worked: &[2]float64{*seconds(3 * hour), *seconds(6 * hour)}}}
		switch i % 5 {
		case 0:
			v.Preloaded = true
		case 1:
			v.Returns, v.MaxStops = new(false), new(12)
		case 2:
			v.SpeedFactor = new(0.9)
			v.Breaks = []model.BreakSpec{{Duration: *seconds(45), Window: new(window(11*hour, 13*hour))}}
		case 3:
			v.Base = "yard"
		}
	}
	for i := range s.Orders {
		o := &s.Orders[i]
		o.Setup, o.Service = 90, o.Service-90
		if r.IntN(3) == 0 {
			o.Pickup = map[string]float64{"crates": float64(1 + r.IntN(4))}
			if r.IntN(8) == 0 {
				o.MaxRideBack = seconds(2 * hour)
			}
		}
		if r.IntN(2) == 0 {
			o.MaxLate, o.LateCostPerHour = *seconds(15), 40
		}
	}
}
