package benchmark

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tripd/tripd/internal/text/decimal"
	"github.com/tripd/tripd/model"
)

type vehicle struct {
	capacity, fixedCost, distanceCost float64
	// maxDuration is infinite where there is none.
	maxDuration float64
	// depot and clients are positions among the nodes. Nil clients allow all.
	depot   int
	clients []int
}

func newVehicle(capacity float64) vehicle {
	return vehicle{capacity: capacity, distanceCost: 1, maxDuration: math.Inf(1)}
}

// vary applies the options that concern the fleet.
func (f *file) vary(name string, opt Options) error {
	if opt.Vehicles > 0 {
		f.fleet = slices.Repeat(f.fleet[:1], opt.Vehicles)
	}
	if opt.SingleTrip {
		f.maxTrips = 1
	}
	for i := range f.fleet {
		v := &f.fleet[i]
		if v.capacity = cmp.Or(opt.Capacity, v.capacity); !(v.capacity >= 0) {
			return &model.InputError{Where: name, Field: "CAPACITY", Cause: "is missing or negative; set it there or with --capacity"}
		}
		if v.depot >= len(f.nodes) {
			return &model.InputError{Where: name, Field: "--customers", Value: fmt.Sprint(opt.Customers), Cause: fmt.Sprintf("cuts off node %d, the depot of vehicle %d", v.depot+1, i+1)}
		}
	}
	return nil
}

// dearest bounds the cost of a plan that drives at most so far.
func (f *file) dearest(distance float64) (cost float64) {
	rate := 0.0
	for _, v := range f.fleet {
		cost, rate = cost+v.fixedCost, max(rate, v.distanceCost)
	}
	return cost + rate*max(distance, 1)
}

// addFleet gives p its vehicles, and tells its orders which of them may carry them.
func (f *file) addFleet(p *model.Problem) {
	u := p.Units
	allowed := make([][]string, len(f.nodes))
	for i, v := range f.fleet {
		out := model.Vehicle{
			ID: strconv.Itoa(i + 1), Capacity: load(u, v.capacity), Shift: f.nodes[v.depot].window(u), MaxTrips: f.maxTrips,
			FixedCost:    model.Cost(decimal.Nearest(v.fixedCost, u.CostScale)),
			DistanceCost: model.Cost(decimal.Nearest(v.distanceCost, u.CostScale/u.DistanceScale)),
		}
		if v.depot > 0 {
			out.Base = strconv.Itoa(v.depot)
		}
		if !math.IsInf(v.maxDuration, 1) {
			out.MaxDuration = model.AtMost(ticks(u, v.maxDuration))
		}
		for _, client := range slices.Compact(slices.Sorted(slices.Values(v.clients))) {
			if client < len(allowed) {
				allowed[client] = append(allowed[client], out.ID)
			}
		}
		p.Vehicles = append(p.Vehicles, out)
	}
	for i := range p.Orders {
		if o := &p.Orders[i]; f.fleet[0].clients != nil && len(allowed[o.Place]) < len(f.fleet) {
			o.Vehicles = append([]string{}, allowed[o.Place]...)
		}
	}
}
