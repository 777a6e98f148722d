package model

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/internal/text/decimal"
)

const (
	finestPriceScale = 1_000_000
	// mostCost bounds the steps of the dearest plan. Costs this small are exact
	// in a float64, and so in the linear programs.
	mostCost = 1 << 53
	// mostRoundCost is the bound when the prices have been rounded to
	// coarsestPriceScale. It still leaves an int64 room for sums of costs.
	mostRoundCost      = 1 << 60
	coarsestPriceScale = 1000
)

// prices holds a vehicle's prices in the order of priceFields.
type prices [4]float64

var priceFields = [4]string{"fixed_cost", "cost_per_km", "cost_per_hour", "idle_cost_per_hour"}

const (
	lateCostField = "late_cost_per_hour"
	ticksPerHour  = 3600
)

func (v *VehicleSpec) prices() prices {
	perKm := 1.0
	if v.CostPerKm != nil {
		perKm = *v.CostPerKm
	}
	return prices{v.FixedCost, perKm, v.CostPerHour, v.IdleCostPerHour}
}

// setPrices finds the least CostScale in which a vehicle, a step of distance and
// a second all cost whole steps. It drops decimals from the prices only where
// the cost of some plan could be too large otherwise.
func (s *Spec) setPrices(p *Problem, longest Distance) error {
	all := s.tariffs(p)
	dearest := s.dearestPlan(p, float64(longest)/float64(1000*p.Units.DistanceScale))
	precision := int64(finestPriceScale)
	scale := costScale(all, precision)
	for dearest*float64(scale) > mostCost && precision > coarsestPriceScale {
		precision /= 10
		scale = costScale(all, precision)
	}
	if dearest*float64(scale) > mostRoundCost {
		return &InputError{Field: "vehicles", Cause: fmt.Sprintf("at these prices a plan could cost %.3g, too much to add up exactly; use a larger unit of money, and null for a leg that cannot be driven", dearest)}
	}
	p.Units.CostScale = scale
	for _, t := range all {
		top, bottom := unitPrice(t.price, t.per, precision)
		*t.cost = Cost(top * (scale / bottom))
		p.warnIfRounded(t.field, t.price, precision)
	}
	return nil
}

// tariff is one of the user's prices, and the cost in the problem that it becomes.
type tariff struct {
	field string
	price float64
	// per is what the price is for: one vehicle, a kilometre's steps, an hour's ticks.
	per  int64
	cost *Cost
}

func (s *Spec) tariffs(p *Problem) (all []tariff) {
	per := [...]int64{1, 1000 * p.Units.DistanceScale, ticksPerHour, ticksPerHour}
	for i := range s.Vehicles {
		v := &p.Vehicles[i]
		costs := [...]*Cost{&v.FixedCost, &v.DistanceCost, &v.TimeCost, &v.IdleCost}
		for kind, price := range s.Vehicles[i].prices() {
			all = append(all, tariff{priceFields[kind], price, per[kind], costs[kind]})
		}
	}
	for i := range p.Orders {
		if o := &p.Orders[i]; o.Rejected == nil && o.MaxLate > 0 {
			all = append(all, tariff{lateCostField, s.Orders[i].LateCostPerHour, ticksPerHour, &o.LateCost})
		}
	}
	return all
}

// dearestPlan bounds the money that any plan costs, and any one price: every
// vehicle works all day, and every order takes two of the longest legs and is as
// late as it may be. Idle time costs no more than work.
func (s *Spec) dearestPlan(p *Problem, longestKm float64) float64 {
	hours := float64(p.Depot.Hours.Close-p.Depot.Hours.Open+1) / ticksPerHour
	total, perKm := 0.0, 0.0
	for i := range s.Vehicles {
		price := s.Vehicles[i].prices()
		total, perKm = total+price[0]+price[2]*hours, max(perKm, price[1])
	}
	for i := range p.Orders {
		if o := &p.Orders[i]; o.Rejected == nil {
			total += s.Orders[i].LateCostPerHour * float64(o.MaxLate) / ticksPerHour
		}
	}
	return total + perKm*max(1, longestKm*2*float64(len(s.Orders)))
}

// costScale is the least common denominator of all the unit prices.
func costScale(all []tariff, precision int64) int64 {
	scale := int64(1)
	for _, t := range all {
		_, bottom := unitPrice(t.price, t.per, precision)
		scale *= bottom / decimal.GCD(scale, bottom)
	}
	return scale
}

// unitPrice returns price/per in lowest terms.
func unitPrice(price float64, per, precision int64) (top, bottom int64) {
	top, bottom = decimal.Nearest(price, precision), per*precision
	common := decimal.GCD(top, bottom)
	return top / common, bottom / common
}

func (p *Problem) warnIfRounded(field string, price float64, precision int64) {
	if decimal.Whole(price, precision) {
		return
	}
	rounded := float64(decimal.Nearest(price, precision)) / float64(precision)
	warning := fmt.Sprintf("%s %v is rounded to %s", field, price, decimal.Format(rounded))
	if !slices.Contains(p.Warnings, warning) {
		p.Warnings = append(p.Warnings, warning)
	}
}
