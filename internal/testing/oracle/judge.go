package oracle

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tripd/tripd/model"
)

// Judge returns an error unless plan keeps every rule and is proven optimal, or
// proves rightly that there is no plan.
func Judge(p *model.Problem, extra Surcharge, plan *model.Plan) error {
	if broken := model.Check(p, plan); len(broken) > 0 {
		return fmt.Errorf("the plan breaks rules: %v", broken)
	}
	want, possible := Solve(p, extra)
	if !possible {
		if plan.Status != model.Infeasible {
			return fmt.Errorf("the status is %s, want infeasible", plan.Status)
		}
		return nil
	}
	if got := Value(p, extra, plan); plan.Status != model.Optimal || got != want {
		return fmt.Errorf("the plan is %s with %+v, want optimal with %+v", plan.Status, got, want)
	}
	if err := JudgeExtraPriority(plan, 0); err != nil {
		return err
	}
	if extra == nil && (plan.LowerBound == nil || plan.Gap == nil || math.Abs(*plan.LowerBound-plan.Cost)+*plan.Gap > 1e-9) {
		return fmt.Errorf("the plan is optimal, but its lower bound is not its cost of %v with no gap", plan.Cost)
	}
	return nil
}

// JudgeClaims returns an error unless plan keeps every rule and all that it claims
// is true: its status, its lower bound, its gap and the most that could
// be served. It need not be the best.
func JudgeClaims(p *model.Problem, plan *model.Plan) error {
	if plan.Status == model.Optimal || plan.Status == model.Infeasible {
		return Judge(p, nil, plan)
	}
	if broken := model.Check(p, plan); len(broken) > 0 {
		return fmt.Errorf("the plan breaks rules: %v", broken)
	}
	if !plan.Status.HasSchedule() {
		return nil
	}
	got, f := Value(p, nil, plan), newFleet(p, nil)
	served, best := f.best()
	if err := JudgeExtraPriority(plan, got.Left-Left(p, served)); err != nil {
		return err
	}
	if got.Left < Left(p, served) || got.Left == Left(p, served) && got.Cost < best.cost {
		return fmt.Errorf("the plan has %+v, which beats brute force", got)
	}
	for set := range Set(1) << len(p.Orders) {
		left := Left(p, set)
		if left < got.Left && plan.Gap != nil && f.serve(set, Impossible).days != nil {
			return fmt.Errorf("the plan has a gap and leaves out priority %d, but %d is possible", got.Left, left)
		}
		if left > got.Left || plan.LowerBound == nil {
			continue
		}
		bound := model.Cost(math.Ceil(*plan.LowerBound*float64(p.Units.CostScale) - 1e-6))
		if below := f.serve(set, bound); below.days != nil {
			return fmt.Errorf("the lower bound is %v, but a plan costs %v", *plan.LowerBound, p.Units.Money(below.cost))
		}
	}
	return nil
}

// JudgeExtraPriority returns an error unless a plan that leaves orders out allows for the
// extra priority that is possible, and for none if it has a gap or is optimal.
func JudgeExtraPriority(plan *model.Plan, possible model.Priority) error {
	switch most := plan.MaxExtraPriority; {
	case (most != nil) != (len(plan.Unassigned) > 0):
		return fmt.Errorf("%d orders are left out, and max_extra_priority is given: %t", len(plan.Unassigned), most != nil)
	case most == nil:
	case *most < possible:
		return fmt.Errorf("max_extra_priority is %d, but a plan serves %d more", *most, possible)
	case *most > 0 && (plan.Gap != nil || plan.Status == model.Optimal):
		return fmt.Errorf("max_extra_priority is %d, though the priority left out is said to be least", *most)
	}
	return nil
}

// Value returns the objective of a plan that keeps the rules.
func Value(p *model.Problem, extra Surcharge, plan *model.Plan) Optimum {
	cost := model.Cost(math.Round(plan.Cost * float64(p.Units.CostScale)))
	var served Set
	for _, day := range plan.Vehicles {
		v := slices.IndexFunc(p.Vehicles, func(v model.Vehicle) bool { return v.ID == day.ID })
		for _, trip := range day.Trips {
			for _, stop := range trip.Stops {
				i := slices.IndexFunc(p.Orders, func(o model.Order) bool { return o.ID == stop.Order })
				served |= 1 << i
				if extra != nil {
					cost += extra(i, v)
				}
			}
		}
	}
	return Optimum{Left(p, served), cost}
}

// Describe writes a problem out for a failing test.
func Describe(p *model.Problem) string {
	var text strings.Builder
	fmt.Fprintf(&text, "depot %+v, max trip %d, require all %t\n", p.Depot, p.MaxTrip, p.RequireAll)
	fmt.Fprintf(&text, "bases %+v, traffic %+v\n", p.Bases, p.Traffic)
	for _, v := range p.Vehicles {
		fmt.Fprintf(&text, "vehicle %+v\n", v)
	}
	places := []model.Place{p.Depot.Place}
	for _, base := range p.Bases {
		places = append(places, base.Place)
	}
	for _, o := range p.Orders {
		fmt.Fprintf(&text, "order %+v\n", o)
		places = append(places, o.Place)
	}
	for _, from := range places {
		fmt.Fprintf(&text, "legs from place %d:", from)
		for _, to := range places {
			fmt.Fprintf(&text, " %v", p.Travel.Leg(from, to))
		}
		text.WriteByte('\n')
	}
	return strings.NewReplacer(fmt.Sprint(model.Unlimited), "∞", fmt.Sprint(model.AnyTrips), "∞").Replace(text.String())
}
