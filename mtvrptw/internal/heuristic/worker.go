package heuristic

var (
	strictFactor = tune("STRICT", 20)
	soft         = tune("SOFT", 0.3)
	softEnd      = tune("SOFTEND", 0.5)
	tollStep     = tune("TS", 2)
	absenceStep  = tune("ABS", 0.01)
	penaltyReach = tune("PEN", 4)
)

// A worker ruins and recreates its own plan, on one thread.
type worker struct {
	look
	rng random
	// focus is the position on the tour that seeds are drawn from.
	focus int
	// version is that of the chain's last change that the plan holds.
	version uint64
	// unitPenalty is the price of leaving out one of priority.
	unitPenalty float64
	// absence raises the penalty of each order that has been hard to serve.
	absence []float64
	// strict makes penalties high, and true to the priorities.
	strict bool

	keys        []float64
	stale       []vehicle
	changedDays []*day
}

func newWorker(p *problem, seed uint64) *worker {
	w := &worker{look: look{plan: newPlan(p)}, rng: random(seed), absence: make([]float64, p.Nodes())}
	w.rng = random(w.rng.next())
	w.focus = w.rng.below(len(p.servable))
	w.unitPenalty = penaltyReach*p.reach + float64(p.dearestVehicle)
	return w
}

func (w *worker) blink(place) bool { return w.rng.chance(blinkRate) }

// score is the plan's cost with the toll on its overload.
func (w *worker) score() float64 {
	if w.overload.trips == 0 {
		return float64(w.Cost)
	}
	return float64(w.Cost) + w.toll*float64(w.overload.amount)
}

// steerToll moves the toll toward where the given number of trips is overloaded.
func (w *worker) steerToll(target float64) {
	// The more orders, the longer the plan takes to answer a change.
	step := min(0.3, tollStep/float64(len(w.servable)))
	w.toll *= 1 + step*min(2, float64(w.overload.trips)/target-1)
	w.toll = min(max(w.toll, w.fairToll/100), 1e100)
}

// penalty is what the annealing counts for leaving u out.
func (w *worker) penalty(u node) float64 {
	factor := 1 + w.absence[u]
	if w.strict {
		factor = strictFactor
	}
	return factor * w.unitPenalty * float64(w.Orders[u].Priority)
}

// iterate tries one ruin and recreate on the chain.
func (w *worker) iterate(c *chain, temperature float64) {
	c.update(w)
	// Drawing the threshold first lets a hopeless iteration stop early.
	limit := w.score() + temperature*w.rng.exponential()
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
	if len(w.left.members) > 0 && !w.strict {
		w.absence[pick(&w.rng, w.left.members)] += absenceStep
	}
}
