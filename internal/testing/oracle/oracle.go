// Package oracle solves tiny problems by brute force, and makes up such problems,
// for tests. It tries every sequence of orders at every tick, and so shares no
// reasoning with the solvers. It suits up to 8 orders and a few hundred ticks.
package oracle

import (
	"math"
	"slices"

	"github.com/tripd/tripd/model"
)

// Set has bit i for the problem's order i.
type Set uint

// Has reports whether the order is in s.
func (s Set) Has(order int) bool { return s>>order&1 == 1 }

// Impossible is the cost of a set that no plan serves.
const Impossible model.Cost = math.MaxInt64 / 4

// Surcharge is an extra price for serving an order with a vehicle. Nil means none.
type Surcharge func(order, vehicle int) model.Cost

// Optimum is the value of the best plans.
type Optimum struct {
	// Left is the priority left out, that of rejected orders included.
	Left model.Priority
	// Cost includes any surcharges.
	Cost model.Cost
}

// Solve returns the optimum, and false if all orders are required but no plan
// serves them.
func Solve(p *model.Problem, extra Surcharge) (Optimum, bool) {
	best := Optimum{Left: math.MaxInt64}
	for served, cost := range Costs(p, extra) {
		left := Left(p, Set(served))
		if cost < Impossible && (left < best.Left || left == best.Left && cost < best.Cost) {
			best = Optimum{left, cost}
		}
	}
	return best, !p.RequireAll || best.Left == 0
}

// Left is the priority of the orders outside served.
func Left(p *model.Problem, served Set) (left model.Priority) {
	for i := range p.Orders {
		if !served.Has(i) {
			left += p.Orders[i].Priority
		}
	}
	return left
}

// Costs returns, for each [Set], the least cost of serving exactly those orders.
func Costs(p *model.Problem, extra Surcharge) []model.Cost {
	fleet := onlyEmpty(p)
	for v := range p.Vehicles {
		next := slices.Clone(fleet)
		for own, cost := range vehicleCosts(p, &p.Vehicles[v]) {
			if own == 0 || cost == Impossible {
				continue
			}
			cost += p.Vehicles[v].FixedCost
			for i := range p.Orders {
				if extra != nil && Set(own).Has(i) {
					cost += extra(i, v)
				}
			}
			extend(next, fleet, Set(own), cost)
		}
		fleet = next
	}
	return fleet
}

// onlyEmpty is a table by set in which nothing can be served yet.
func onlyEmpty(p *model.Problem) []model.Cost {
	table := slices.Repeat([]model.Cost{Impossible}, 1<<len(p.Orders))
	table[0] = 0
	return table
}

// extend improves to with each entry of from that can take on more orders at the
// given cost.
func extend(to, from []model.Cost, more Set, cost model.Cost) {
	for set, before := range from {
		if Set(set)&more == 0 && before < Impossible {
			to[Set(set)|more] = min(to[Set(set)|more], before+cost)
		}
	}
}

// vehicleCosts returns the least cost of one vehicle's trips, by the set served.
func vehicleCosts(p *model.Problem, v *model.Vehicle) []model.Cost {
	if v.Shift.Close < v.Shift.Open {
		return onlyEmpty(p)
	}
	trips := Trips(p, v)
	// by[t] is the table of the days that are over t ticks into the shift. Each
	// round allows one trip more.
	by := make([][]model.Cost, v.Shift.Close-v.Shift.Open+1)
	for t := range by {
		by[t] = onlyEmpty(p)
	}
	for range min(v.MaxTrips, len(p.Orders)) {
		next := make([][]model.Cost, len(by))
		for t := range by {
			next[t] = slices.Clone(by[t])
		}
		for trip, cost := range trips {
			extend(next[trip.Return-v.Shift.Open], by[trip.LoadStart-v.Shift.Open], trip.Orders, cost)
		}
		for t := 1; t < len(next); t++ {
			extend(next[t], next[t-1], 0, 0)
		}
		by = next
	}
	return by[len(by)-1]
}
