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

// prices holds a vehicle's three prices in the order of priceFields.
type prices [3]float64

var priceFields = [3]string{"fixed_cost", "cost_per_km", "cost_per_hour"}

func (v *VehicleSpec) prices() prices {
	perKm := 1.0
	if v.CostPerKm != nil {
		perKm = *v.CostPerKm
	}
	return prices{v.FixedCost, perKm, v.CostPerHour}
}

// setPrices finds the least CostScale in which a vehicle, a step of distance and
// a second all cost whole steps. It drops decimals from the prices only where
// the cost of some plan could be too large otherwise.
func (s *Spec) setPrices(p *Problem, longest Distance) error {
	// per is what each price is for: one vehicle, a kilometre's steps, an hour's ticks.
	per := [3]int64{1, 1000 * p.Units.DistanceScale, 3600}
	dearest := s.dearestPlan(p, float64(longest)/float64(per[1]))
	precision := int64(finestPriceScale)
	scale := s.costScale(per, precision)
	for dearest*float64(scale) > mostCost && precision > coarsestPriceScale {
		precision /= 10
		scale = s.costScale(per, precision)
	}
	if dearest*float64(scale) > mostRoundCost {
		return &InputError{Field: "vehicles", Cause: fmt.Sprintf("at these prices a plan could cost %.3g, too much to add up exactly; use a larger unit of money, and null for a leg that cannot be driven", dearest)}
	}
	p.Units.CostScale = scale
	for i := range s.Vehicles {
		var costs [3]Cost
		for kind, price := range s.Vehicles[i].prices() {
			top, bottom := unitPrice(price, per[kind], precision)
			costs[kind] = Cost(top * (scale / bottom))
			p.warnIfRounded(priceFields[kind], price, precision)
		}
		v := &p.Vehicles[i]
		v.FixedCost, v.DistanceCost, v.TimeCost = costs[0], costs[1], costs[2]
	}
	return nil
}

// dearestPlan bounds the money that any plan costs, and any one price: every
// vehicle works all day, and every order takes two of the longest legs.
func (s *Spec) dearestPlan(p *Problem, longestKm float64) float64 {
	hours := float64(p.Depot.Hours.Close-p.Depot.Hours.Open+1) / 3600
	total, perKm := 0.0, 0.0
	for i := range s.Vehicles {
		price := s.Vehicles[i].prices()
		total, perKm = total+price[0]+price[2]*hours, max(perKm, price[1])
	}
	return total + perKm*max(1, longestKm*2*float64(len(s.Orders)))
}

// costScale is the least common denominator of all the unit prices.
func (s *Spec) costScale(per [3]int64, precision int64) int64 {
	scale := int64(1)
	for i := range s.Vehicles {
		for kind, price := range s.Vehicles[i].prices() {
			_, bottom := unitPrice(price, per[kind], precision)
			scale *= bottom / gcd(scale, bottom)
		}
	}
	return scale
}

// unitPrice returns price/per in lowest terms.
func unitPrice(price float64, per, precision int64) (top, bottom int64) {
	top, bottom = decimal.Nearest(price, precision), per*precision
	common := gcd(top, bottom)
	return top / common, bottom / common
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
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
