package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
)

// Complete adds to s every order that fits anywhere as the plan stands: at any
// position of any trip, or alone in any slot of any vehicle's day. Higher
// priorities go first. If ctx ends, it returns what it has added so far.
func Complete(ctx context.Context, in *instance.Instance, s *instance.Solution) *instance.Solution {
	if s.Left == 0 {
		return s
	}
	p := newPlan(newProblem(in))
	// An added order may move others to another of their windows. So the quick
	// tests run on the windows' spans, which can only let too much through, and
	// a full timing of the day has the last word.
	relaxed := p.problem.draftOf(s)
	for _, r := range relaxed {
		for i := range r.stops {
			if r.stops[i].node != instance.Depot {
				r.stops[i].window = anyWindow
			}
		}
	}
	p.readAll(relaxed)
	ins := &inserter{in: in, problem: p.problem, plan: p, relaxed: true}
	if !p.problem.scheduled {
		ins.veto = func(at insertion) bool {
			_, ok := scheduler.Day(in, int(at.day.vehicle), at.with(ins.node))
			return !ok
		}
	}
	ins.addAll(ctx)
	if completed, err := p.problem.solution(p.draft()); err == nil && completed.Better(s.Value) {
		return completed
	}
	return s
}

// addAll puts each order that is left out where it costs least of all, until none fits.
func (ins *inserter) addAll(ctx context.Context) {
	defer func(was tariff) { ins.tariff, ins.most = was, shortlisted }(ins.tariff)
	ins.tariff, ins.most, ins.refitting = strict(), math.MaxInt, nil
	// An added order can open the way for another, but only in the same day.
	changed := newSet[vehicle](len(ins.plan.days))
	for v := range ins.plan.days {
		changed.put(vehicle(v), ins.plan.days[v].vehicleType != nil)
	}
	for len(changed.members) > 0 {
		vehicles := slices.Clone(changed.members)
		changed.clear()
		ins.addLeftOut(ctx, vehicles, &changed)
	}
}

// addLeftOut offers each order that is left out to the vehicles, and notes those
// that take one. Far orders go first, since near ones are on the way to them.
func (ins *inserter) addLeftOut(ctx context.Context, vehicles []vehicle, changed *set[vehicle]) {
	waiting := slices.Clone(ins.plan.left.members)
	slices.SortFunc(waiting, func(u, v node) int {
		return cmp.Or(cmp.Compare(ins.in.Orders[v].Priority, ins.in.Orders[u].Priority),
			cmp.Compare(ins.problem.orders[v].out.Duration, ins.problem.orders[u].out.Duration), cmp.Compare(u, v))
	})
	for _, u := range waiting {
		if ctx.Err() != nil {
			return
		}
		ins.begin(u, math.MaxInt64/2)
		for _, v := range vehicles {
			ins.tryWholeDay(&ins.plan.days[v])
		}
		if ins.keepBest() {
			changed.put(ins.best.day.vehicle, true)
		}
	}
}

// keepBest makes the best insertion final, and reports whether there was one.
func (ins *inserter) keepBest() bool {
	if ins.choose(); ins.best.day == nil {
		return false
	}
	before := ins.plan.strains
	if ins.plan.pending = append(ins.plan.pending, ins.node); !ins.put() || ins.plan.strains != before {
		ins.plan.undo()
		return false
	}
	ins.plan.keep()
	return true
}
