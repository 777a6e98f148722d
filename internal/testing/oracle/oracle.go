// Package oracle solves tiny problems by brute force, and makes up such problems,
// for tests. It tries every sequence of orders at every tick, and so shares no
// reasoning with the solvers. It suits up to 8 orders and a few hundred ticks,
// and with breaks or docks 5 or 6 orders and 60 ticks.
package oracle

import (
	"cmp"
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
	served, best := newFleet(p, extra).best()
	left := Left(p, served)
	return Optimum{left, best.cost}, !p.RequireAll || left == 0
}

// best tries the sets by the priority that they leave out. Serving none always works.
func (f *fleet) best() (served Set, best share) {
	sets := make([]Set, 1<<len(f.p.Orders))
	for i := range sets {
		sets[i] = Set(i)
	}
	slices.SortStableFunc(sets, func(a, b Set) int { return cmp.Compare(Left(f.p, a), Left(f.p, b)) })
	best.cost = Impossible
	for _, set := range sets {
		if best.days != nil && Left(f.p, set) > Left(f.p, served) {
			break
		}
		if found := f.serve(set, best.cost); found.days != nil {
			served, best = set, found
		}
	}
	return served, best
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
	f := newFleet(p, extra)
	costs := make([]model.Cost, 1<<len(p.Orders))
	for set := range costs {
		costs[set] = f.serve(Set(set), Impossible).cost
	}
	return costs
}
