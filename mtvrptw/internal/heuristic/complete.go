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
// position of any trip, or alone in any gap of any vehicle's day. Higher
// priorities go first. If ctx ends, it returns what it has added so far.
func Complete(ctx context.Context, in *instance.Instance, s *instance.Solution) *instance.Solution {
	if s.Left == 0 {
		return s
	}
	p := newPlan(newProblem(in))
	// An added order may move others to another of their windows. So the quick
	// tests run on the windows' spans, which can only let too much through, and
	// a full timing of the day has the last word.
	relaxed := p.draftOf(s)
	for _, r := range relaxed {
		for i := range r {
			if r[i].node != instance.Depot {
				r[i].window = anyWindow
			}
		}
	}
	p.readAll(relaxed)
	l := &look{plan: p, relaxed: true}
	l.veto = func(at place) bool {
		_, ok := scheduler.Day(in, int(at.day.vehicle), at.with(l.node))
		return !ok
	}
	l.addAll(ctx)
	if completed, err := p.solution(p.draft()); err == nil && completed.Better(s.Value) {
		return completed
	}
	return s
}

// addAll puts each order that is left out in its cheapest place of all, until none fits.
func (l *look) addAll(ctx context.Context) {
	l.toll = math.Inf(1)
	// An added order can open the way for another, but only in the same day.
	changed := newSet[vehicle](len(l.days))
	for v := range l.days {
		changed.put(vehicle(v), l.days[v].vehicleType != nil)
	}
	for len(changed.members) > 0 {
		vehicles := slices.Clone(changed.members)
		changed.clear()
		l.addLeftOut(ctx, vehicles, &changed)
	}
}

// addLeftOut offers each order that is left out to the vehicles, and notes those
// that take one. Far orders go first, since near ones are on the way to them.
func (l *look) addLeftOut(ctx context.Context, vehicles []vehicle, changed *set[vehicle]) {
	waiting := slices.Clone(l.left.members)
	slices.SortFunc(waiting, func(u, v node) int {
		return cmp.Or(cmp.Compare(l.Orders[v].Priority, l.Orders[u].Priority),
			cmp.Compare(l.orders[v].out.Duration, l.orders[u].out.Duration), cmp.Compare(u, v))
	})
	for _, u := range waiting {
		if ctx.Err() != nil {
			return
		}
		l.begin(u, math.MaxInt64)
		for _, v := range vehicles {
			l.tryWholeDay(&l.days[v])
		}
		if l.best.day != nil {
			l.pending = append(l.pending, u)
			l.put(&l.best)
			l.keep()
			changed.put(l.best.day.vehicle, true)
		}
	}
}
