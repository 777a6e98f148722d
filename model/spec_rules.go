package model

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tripd/tripd/internal/text/decimal"
)

// readRules converts the rules of a vehicle's working day, but for max_distance,
// whose steps depend on the roads.
func (v *VehicleSpec) readRules(f *fields, hours Window, out *Vehicle) {
	out.Base, out.Driver = v.Base, f.text("driver", v.Driver)
	out.Preloaded, out.OpenEnd = v.Preloaded, v.Returns != nil && !*v.Returns
	out.MaxDuration = f.optionalLimit("max_duration", v.MaxDuration)
	if v.MaxDistance != nil {
		f.within("max_distance", min(*v.MaxDistance, maxDayMetres), 0, maxDayMetres)
	}
	if v.MaxStops != nil {
		out.MaxStops = AtMost(int(f.within("max_stops", float64(min(*v.MaxStops, MaxOrders)), 0, MaxOrders)))
	}
	if v.SpeedFactor != nil && *v.SpeedFactor != 1 {
		out.SpeedFactor = f.speedFactor("speed_factor", *v.SpeedFactor)
	}
	if v.IdleCostPerHour > v.CostPerHour {
		f.fail("idle_cost_per_hour", decimal.Format(v.IdleCostPerHour), "must be at most cost_per_hour, which is "+decimal.Format(v.CostPerHour))
	}
	if f.few("breaks", len(v.Breaks), MaxBreaks) {
		for i := range v.Breaks {
			out.Breaks = append(out.Breaks, v.Breaks[i].read(f, fmt.Sprintf("breaks[%d]", i), hours))
		}
	}
}

func (b *BreakSpec) read(f *fields, field string, hours Window) Break {
	out := Break{Duration: f.duration(field+".duration", b.Duration), Worked: b.Worked != nil}
	if out.Duration == 0 {
		f.fail(field+".duration", "", "is required, and must be more than 0 seconds")
	}
	switch {
	case (b.Window == nil) == (b.Worked == nil):
		f.fail(field, "", "needs either a window or worked, and not both")
	case b.Window != nil:
		out.Start = f.window(field+".window", *b.Window, hours)
	default:
		out.Start = Window{Open: f.duration(field+".worked", b.Worked[0]), Close: Time(f.within(field+".worked", b.Worked[1], 0, maxSeconds))}
		if out.Start.Close < out.Start.Open {
			f.fail(field+".worked", decimal.Format(b.Worked[0])+" to "+decimal.Format(b.Worked[1]), "ends before it starts")
		}
	}
	return out
}

// setMaxDistances rounds each limit down to the steps of the day's roads.
func (s *Spec) setMaxDistances(p *Problem) {
	for i := range s.Vehicles {
		if most := s.Vehicles[i].MaxDistance; most != nil && *most < maxDayMetres {
			p.Vehicles[i].MaxDistance = AtMost(Distance(decimal.Down(*most, p.Units.DistanceScale)))
		}
	}
}

// readRules converts an order's rules, but for its pickup and its price, whose
// steps depend on the whole day.
func (o *OrderSpec) readRules(f *fields, hours Window, out *Order) {
	f.amounts("pickup", o.Pickup)
	f.within(lateCostField, o.LateCostPerHour, 0, maxPrice)
	out.Setup = f.duration("setup", o.Setup)
	out.MaxRideBack = f.optionalLimit("max_ride_back", o.MaxRideBack)
	out.MaxLate = Time(f.within("max_late", min(o.MaxLate, maxSeconds), 0, maxSeconds))
	if len(out.Windows) > 0 {
		// No service starts so long after closing, and the cap keeps its price in range.
		out.MaxLate = min(out.MaxLate, max(0, hours.Close-out.Windows[0].Close)+24*ticksPerHour)
	}
	out.Contact = Contact{Address: f.text("address", o.Address), Phone: f.text("phone", o.Phone), Notes: f.text("notes", o.Notes)}
}

// readTraffic returns the periods in time order, without those that change nothing.
func (s *Spec) readTraffic(f *fields, hours Window) []Traffic {
	if !f.few("traffic", len(s.Traffic), MaxTraffic) {
		return nil
	}
	var all []Traffic
	for i, spec := range s.Traffic {
		field := fmt.Sprintf("traffic[%d]", i)
		if spec.During == (WindowSpec{}) {
			f.fail(field+".during", "", "is required")
		}
		period := Traffic{During: f.window(field+".during", spec.During, hours), SpeedFactor: f.speedFactor(field+".speed_factor", spec.SpeedFactor)}
		for j, other := range all {
			if max(period.During.Open, other.During.Open) < min(period.During.Close, other.During.Close) {
				f.fail(field+".during", string(spec.During[0]+" to "+spec.During[1]), fmt.Sprintf("overlaps traffic[%d]", j))
			}
		}
		all = append(all, period)
	}
	all = slices.DeleteFunc(all, func(t Traffic) bool { return t.SpeedFactor == 1 || t.During.Open == t.During.Close })
	return slices.SortedFunc(slices.Values(all), func(a, b Traffic) int { return cmp.Compare(a.During.Open, b.During.Open) })
}
