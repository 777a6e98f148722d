package heuristic

import (
	"context"
	"math"
	"slices"
)

// Which vehicles work is settled early in a cooling, and no small move changes it
// later. So where that matters, some coolings begin from another choice on purpose.

// staff may move the plan that a cooling begins from, and reports whether it shook it.
func (s *Search) staff(ctx context.Context, how staffing) (shaken bool) {
	w, p := s.worker, s.problem
	if how == anyFleet {
		return false
	}
	if how == sameFleet {
		w.hire(ctx, w.plan.fleet())
		return false
	}
	switch suggested := s.team.trials.takeSuggestion(w.plan); {
	case suggested != nil:
		w.hire(ctx, suggested)
	case how == closeFleet || p.choosesFleet && !w.plan.crowded() && s.coolings%hireEvery == 0:
		w.hire(ctx, s.team.trials.takeNeighbour(w))
	case (p.mixed || p.rough && p.in.Types[0].Surcharge == nil) && s.coolings%shakeEvery == 0:
		w.shake(ctx)
		return true
	}
	return false
}

// hire confines the plan to a fleet, and may leave orders out for it.
func (w *worker) hire(ctx context.Context, f fleet) {
	w.plan.hired = f
	for i := range f {
		busy := slices.DeleteFunc(slices.Clone(w.in.Types[i].Members), func(v int) bool { return len(w.plan.days[v].trips) == 0 })
		for len(busy) > f[i] {
			// Of two days drawn, the cheaper goes.
			a, b := w.rng.below(len(busy)), w.rng.below(len(busy))
			if w.plan.days[busy[b]].cost < w.plan.days[busy[a]].cost {
				a = b
			}
			w.plan.empty(&w.plan.days[busy[a]])
			busy = slices.Delete(busy, a, a+1)
		}
	}
	w.inserter.addAll(ctx)
}

// shake empties some days or all, calls out random vehicles and builds the plan up again.
func (w *worker) shake(ctx context.Context) {
	busy, share := slices.Clone(w.plan.busy.members), 1.0
	if w.rng.chance(0.5) {
		share = w.rng.unit()
	}
	for _, v := range busy {
		if w.rng.chance(share) {
			w.plan.empty(&w.plan.days[v])
		}
	}
	for range 1 + w.rng.below(1+len(busy)-len(w.plan.busy.members)) {
		w.callOut()
	}
	w.inserter.addAll(ctx)
}

// empty leaves all of d's orders out, for good.
func (p *plan) empty(d *day) {
	for len(d.trips) > 0 {
		p.drop(d.trips[len(d.trips)-1])
	}
	p.timeDays()
	p.keep()
}

// callOut gives a random order that is left out to a random idle vehicle, if it can go alone.
func (w *worker) callOut() {
	idle, ins := pick(&w.rng, w.plan.idle).members, &w.inserter
	if len(idle) > 0 && len(w.plan.left.members) > 0 {
		ins.refitting = nil
		ins.begin(pick(&w.rng, w.plan.left.members), math.MaxInt64/2)
		ins.tryDay(&w.plan.days[pick(&w.rng, idle)])
		ins.keepBest()
	}
}
