package mtvrptw

import (
	"fmt"
	"slices"
	"time"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// claims is what may be said of a solution.
type claims struct {
	status          model.Status
	lowerBound, gap *float64
	extraPriority   *model.Priority
}

// claimsFor is the only place where a status, a bound or a gap is decided.
func (r *run) claimsFor(s *instance.Solution) claims {
	standing := r.proof.Of(s.Value)
	if r.problem.RequireAll {
		switch {
		case standing.NeverAll || slices.ContainsFunc(r.problem.Orders, func(o model.Order) bool { return o.Rejected != nil }):
			return claims{status: model.Infeasible}
		case s.Left > 0:
			return claims{status: model.Unknown}
		}
	}
	c := claims{status: model.Feasible}
	if s.Served() < len(r.problem.Orders) {
		// Rejected orders count on neither side, since no plan may serve them.
		c.extraPriority = new(r.weights.Priority(s.Left) - r.weights.Priority(min(standing.Left, s.Left)))
	}
	if !standing.Bounded && s.Cost > 0 {
		return c
	}
	bound := min(standing.Bound, s.Cost)
	c.lowerBound = new(r.problem.Units.Money(bound))
	if standing.LeastLeft {
		c.gap = new(float64(s.Cost-bound) / float64(max(s.Cost, 1)))
		if bound == s.Cost {
			c.status = model.Optimal
		}
	}
	return c
}

// settled reports whether the search has done what was asked of it.
func (r *run) settled() bool {
	c := r.claimsFor(r.best.Best())
	return c.status == model.Infeasible || c.gap != nil && *c.gap <= r.Gap
}

// plan writes a solution out with its claims, and checks it.
func (r *run) plan(s *instance.Solution) (*model.Plan, error) {
	c := r.claimsFor(s)
	if !c.status.HasSchedule() {
		s = &instance.Solution{}
	}
	plan := writePlan(r.problem, r.in, s)
	plan.Status, plan.Stats.Seconds = c.status, time.Since(r.began).Seconds()
	plan.Stats.Structures, plan.Stats.Nodes = r.proof.Counts()
	if !r.provable() && (r.Method == Exact || r.Method == Paper) {
		plan.Warnings = append(plan.Warnings, fmt.Sprintf("the %s method takes at most %d orders, so the heuristic made this plan", r.Method, mostForProofs))
	}
	plan.Warnings = append(plan.Warnings, unpricedWaits(r.problem, r.in, s)...)
	plan.Stats.Iterations = r.heuristic.Iterations()
	if !c.status.HasSchedule() {
		return plan, nil
	}
	if broken := model.Check(r.problem, plan); len(broken) > 0 {
		return nil, fmt.Errorf("the solver made a plan that breaks a rule: %s", broken[0].Detail)
	}
	plan.LowerBound, plan.Gap, plan.MaxExtraPriority = c.lowerBound, c.gap, c.extraPriority
	return plan, nil
}
