package heuristic

import (
	"context"
	"math"
	"slices"
)

// Which vehicles work is settled early in a cooling, and no small move changes it
// later. So where that matters, some coolings begin from another choice on purpose.

// shake changes which vehicles the plan uses, and may leave orders out for it.
func (w *worker) shake(ctx context.Context) {
	busy := slices.Clone(w.plan.busy.members)
	if len(busy) > 1 && w.problem.dearestVehicle > 0 && !w.plan.crowded() && (!w.problem.mixed || w.rng.chance(0.5)) {
		// Of two days drawn, the cheaper goes, and no other vehicle may take its place.
		a, b := &w.plan.days[pick(&w.rng, busy)], &w.plan.days[pick(&w.rng, busy)]
		if b.cost < a.cost {
			a = b
		}
		w.plan.empty(a)
		w.plan.mostBusy = len(busy) - 1
	} else {
		share := 1.0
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
	}
	penalty := w.inserter.loadPenalty
	w.inserter.addAll(ctx)
	w.inserter.loadPenalty = penalty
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
