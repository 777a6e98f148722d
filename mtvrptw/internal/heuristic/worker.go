package heuristic

var (
	absenceStep  = tune("ABS", 0.01)
	penaltyReach = tune("PEN", 4)
)

// A worker ruins and recreates its own plan, on one thread.
type worker struct {
	look
	rng random
	// version is that of the chain's last change that the plan holds.
	version uint64
	// unitPenalty is the price of leaving out one of priority.
	unitPenalty float64
	// absence raises the penalty of each order that has been hard to serve.
	absence []float64

	keys        []float64
	stale       []vehicle
	changedDays []*day
}

func newWorker(p *problem, seed uint64) *worker {
	w := &worker{look: look{plan: newPlan(p)}, rng: random(seed), absence: make([]float64, p.Nodes())}
	w.rng = random(w.rng.next())
	w.unitPenalty = penaltyReach*p.reach + float64(p.dearestVehicle)
	return w
}

func (w *worker) blink(place) bool { return w.rng.chance(blinkRate) }

// penalty is what the annealing counts for leaving u out.
func (w *worker) penalty(u node) float64 {
	return w.unitPenalty * float64(w.Orders[u].Priority) * (1 + w.absence[u])
}

// iterate tries one ruin and recreate on the chain.
func (w *worker) iterate(c *chain, temperature float64) {
	c.update(w)
	// Drawing the threshold first lets a hopeless iteration stop early.
	limit := float64(w.Cost) + temperature*w.rng.exponential()
	ok := w.ruin()
	for _, u := range w.pending {
		if w.left.has(u) {
			limit += w.penalty(u)
		}
	}
	if ok && w.recreate(limit) && w.changed() {
		c.commit(w)
	} else {
		w.undo()
	}
	if len(w.left.members) > 0 {
		w.absence[pick(&w.rng, w.left.members)] += absenceStep
	}
}
