package model

import (
	"fmt"
	"maps"
	"slices"

	"github.com/tripd/tripd/internal/text/decimal"
)

const (
	finestLoadScale = 1_000_000_000
	// mostLoad bounds all the demands, pickups and capacities of one unit, added up.
	mostLoad = 1 << 61
)

// setLoads gives each unit the coarsest power of ten in which its amounts are
// whole. Where there is none, it rounds so that no vehicle is ever overloaded.
func (s *Spec) setLoads(p *Problem) error {
	amounts := map[string][]float64{}
	collect := func(of map[string]float64) {
		for unit, x := range of {
			amounts[unit] = append(amounts[unit], x)
		}
	}
	for i := range s.Vehicles {
		collect(s.Vehicles[i].Capacity)
	}
	for i := range s.Orders {
		if p.Orders[i].Rejected == nil {
			collect(s.Orders[i].Demand)
			collect(s.Orders[i].Pickup)
		}
	}
	if len(amounts) > MaxLoadUnits {
		return &InputError{Field: "capacity and demand", Cause: fmt.Sprintf("name %d units; the limit is %d", len(amounts), MaxLoadUnits)}
	}
	for _, unit := range slices.Sorted(maps.Keys(amounts)) {
		scale := loadScale(amounts[unit])
		if slices.ContainsFunc(amounts[unit], func(x float64) bool { return !decimal.Whole(x, scale) }) {
			p.Warnings = append(p.Warnings, fmt.Sprintf("amounts of %s are held in steps of %g: demands are rounded up and capacities down", quote(unit), 1/float64(scale)))
		}
		p.Units.Loads = append(p.Units.Loads, LoadUnit{Name: unit, Scale: scale})
	}
	p.Warnings = append(p.Warnings, s.unitWarnings(p)...)
	for i := range s.Vehicles {
		p.Vehicles[i].Capacity = p.Units.loads(s.Vehicles[i].Capacity, decimal.Down)
	}
	for i := range s.Orders {
		o, demand, pickup := &p.Orders[i], s.Orders[i].Demand, s.Orders[i].Pickup
		if o.Rejected != nil {
			demand, pickup = nil, nil
		}
		o.Demand, o.Pickup = p.Units.loads(demand, decimal.Up), p.Units.loads(pickup, decimal.Up)
		if !o.Collects() {
			o.Pickup = nil
		}
	}
	return nil
}

func loadScale(amounts []float64) int64 {
	scale, total := int64(1), 0.0
	for _, x := range amounts {
		scale, total = decimal.Refine(scale, x, finestLoadScale), total+x
	}
	for total*float64(scale) > mostLoad {
		scale /= 10
	}
	return scale
}

func (u *Units) loads(amounts map[string]float64, round func(float64, int64) int64) []Load {
	loads := make([]Load, len(u.Loads))
	for i, unit := range u.Loads {
		loads[i] = Load(round(amounts[unit.Name], unit.Scale))
	}
	return loads
}
