package heuristic

import "github.com/tripd/tripd/internal/solver/instance"

// A worker ruins and recreates its own plan, on one thread.
type worker struct {
	in        *instance.Instance
	problem   *problem
	plan      *plan
	inserter  inserter
	objective objective
	rng       random
	// refits lets some iterations change the vehicles of days.
	refits bool
	// blinking is the share of insertions that the present iteration passes over.
	blinking float64
	// focus is the position on the tour that seeds are drawn from.
	focus int
	// version is that of the chain's last change that the plan holds.
	version uint64

	keys        []float64
	stale       []vehicle
	changedDays []*day
}

func newWorker(p *problem, seed uint64) *worker {
	w := &worker{in: p.in, problem: p, plan: newPlan(p), blinking: blinkRate, rng: random(seed)}
	w.inserter = inserter{in: p.in, problem: p, plan: w.plan, most: shortlisted}
	w.objective.absence = make([]float64, p.in.Nodes())
	w.rng = random(w.rng.next())
	w.focus = w.rng.below(len(p.servable))
	return w
}

// iterate tries one ruin and recreate on the chain.
func (w *worker) iterate(c *chain, temperature float64) {
	c.update(w)
	// Drawing the threshold first lets a hopeless iteration stop early.
	limit, before := w.score()+temperature*w.rng.exponential(), w.plan.value.Cost
	ok := w.ruin()
	for _, u := range w.plan.pending {
		if w.plan.left.has(u) {
			limit += w.penalty(u)
		}
	}
	if ok && w.recreate(limit) && !w.plan.overstaffed() && (w.plan.value.Cost != before || w.plan.journal.changed()) {
		c.commit(w)
	} else {
		w.plan.undo()
	}
	w.noteAbsence()
}
