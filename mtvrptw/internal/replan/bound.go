package replan

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// bound carries the open plan's lower bound and gap over to the whole day, where
// they are still proven there. They are not under a price on moving, nor where a
// cheaper plan might leave out the same priority by breaking more promises: the
// search has ruled out neither kind of plan for its cost.
func (s *Split) bound(open *model.Plan) (lower, gap *float64) {
	avoidable := slices.ContainsFunc(open.Unassigned, func(u model.Unassigned) bool {
		return s.order(u.Order) != nil && u.Reason != model.ReasonCapacity && u.Reason != model.ReasonSkills
	})
	if open.LowerBound == nil || s.Open.pricesMoves() || len(s.idleSince()) > 0 || s.Open.Weights.reweighed() && avoidable {
		return nil, nil
	}
	lower, gap = boundAndGap(s.plusSpent(open.Cost), s.plusSpent(*open.LowerBound))
	if open.Gap == nil {
		gap = nil
	}
	return lower, gap
}

func boundAndGap(cost, bound float64) (lower, gap *float64) {
	if bound >= cost {
		return &cost, new(0.0)
	}
	return &bound, new((cost - bound) / cost)
}

// Plain is the open problem with the day's own priorities. With no price on
// moving, its lower bound holds for the day.
func (s *Split) Plain() *model.Problem {
	plain := *s.Open.Problem
	plain.Orders = slices.Clone(plain.Orders)
	for i := range plain.Orders {
		plain.Orders[i].Priority = s.problem.Orders[s.orders[plain.Orders[i].ID]].Priority
	}
	return &plain
}

// Prove gives an optimal day the lower bound of a plan of [Split.Plain]. That plan
// can leave out no less priority, so its bound covers every rival of the day.
func (s *Split) Prove(day, plain *model.Plan) {
	if plain.LowerBound != nil {
		day.LowerBound, day.Gap = boundAndGap(day.Cost, s.plusSpent(*plain.LowerBound))
	}
}

func (o *Open) pricesMoves() bool { return o.Attached.Price > 0 && len(o.Attached.Vehicle) > 0 }

// Figures turns the cost, lower bound and gap of a running search into the whole
// day's. The cost is nil while there is no plan.
func (s *Split) Figures(cost, lower, gap *float64, unassigned int) (dayCost, dayLower, dayGap *float64) {
	if cost == nil {
		return nil, nil, nil
	}
	if !s.Open.Weights.reweighed() || unassigned == 0 {
		dayLower, dayGap = s.bound(&model.Plan{Cost: *cost, LowerBound: lower, Gap: gap})
	}
	return new(s.plusSpent(*cost)), dayLower, dayGap
}
