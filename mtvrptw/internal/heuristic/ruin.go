package heuristic

import "slices"

// ruin takes orders out around a seed, and adds left-out ones from there to the
// pending. It reports false if it broke a rule, and the change must be undone.
func (w *worker) ruin() bool {
	w.inserter.refitting = nil
	seed := w.seed()
	escorted := !w.problem.orders[seed].alone && w.rng.chance(0.5)
	if w.plan.tripOf[seed] != nil && !escorted {
		if ok, enough := w.reshape(seed); !ok || enough {
			return ok
		}
	}
	w.removeStrings(seed)
	w.recall(seed)
	if w.refits && w.rng.chance(refitRate) {
		if w.inserter.refitting = &w.rng; !w.downsize() {
			return false
		}
	}
	return !escorted || w.escort(seed)
}

// reshape may move more of u's trip at once than insertions can. Such a move is
// cheap, so it is often judged on its own.
func (w *worker) reshape(u node) (ok, enough bool) {
	switch t := w.plan.tripOf[u]; {
	case w.problem.rough && w.rng.chance(resequenceRate):
		return w.resequence(u), w.rng.chance(0.8)
	case w.rng.chance(shiftRate):
		return w.shiftTrips(t), w.rng.chance(0.5)
	case t.day.vehicleType.FixedCost > 0 && w.rng.chance(dismissRate):
		w.dismiss(t.day)
	case w.rng.chance(divideRate):
		return w.divide(u), w.rng.chance(0.5)
	case w.rng.chance(crossRate):
		return w.cross(u), w.rng.chance(0.8)
	}
	return true, false
}

// seed draws an order, and favours those that are left out.
func (w *worker) seed() node {
	if len(w.plan.left.members) > 0 && w.rng.chance(0.3) {
		// One that cannot ride alone is most often hopeless, and gets less of the time.
		if u := pick(&w.rng, w.plan.left.members); w.problem.orders[u].alone || w.rng.chance(0.1) {
			return u
		}
	}
	// Seeds drift along the tour, so that an iteration finds in the processor's
	// cache what the last few have read.
	if w.rng.chance(drift) {
		w.focus++
	}
	return w.problem.tour[(w.focus+w.rng.below(focusWidth))%len(w.problem.tour)]
}

// removeStrings takes a string of stops out of each of the trips closest to the
// seed, as Christiaens and Vanden Berghe do.
func (w *worker) removeStrings(seed node) {
	if w.plan.tripCount == 0 {
		return
	}
	longest := min(longestString, float64(len(w.problem.servable)-len(w.plan.left.members))/float64(w.plan.tripCount))
	strings := 1 + int(w.rng.unit()*(4*meanRemoved/(1+longest)-1))
	w.inserter.number++
	for i, u := 0, seed; strings > 0; i++ {
		if t := w.plan.tripOf[u]; t != nil && t.seen != w.inserter.number {
			t.seen = w.inserter.number
			w.removeString(t, u, longest)
			strings--
		}
		if i == len(w.problem.near[seed]) {
			return
		}
		u = w.problem.near[seed][i]
	}
}

func (w *worker) removeString(t *trip, around node, longest float64) {
	size := len(t.stops())
	length, spared := min(size, 1+int(w.rng.unit()*min(float64(size), longest))), 0
	if length > 1 && length < size && w.rng.chance(splitRate) {
		for spared = 1; length+spared < size && !w.rng.chance(splitStop); {
			spared++
		}
	}
	at, span := t.position(around), length+spared
	lowest, highest := max(1, at-span+1), min(at, size-span+1)
	from := lowest + w.rng.below(highest-lowest+1)
	w.plan.journal.edit(t)
	if spared > 0 {
		front := 1 + w.rng.below(length-1)
		w.plan.cut(t, from+front+spared, from+span)
		length = front
	}
	w.plan.cut(t, from, from+length)
	w.plan.settle(t)
}

// recall makes the left-out orders closest to the seed pending, and one from anywhere.
func (w *worker) recall(seed node) {
	if len(w.plan.left.members) == 0 {
		return
	}
	first := len(w.plan.pending)
	w.recallOne(seed)
	w.recallOne(pick(&w.rng, w.plan.left.members))
	for _, u := range w.problem.near[seed] {
		if len(w.plan.pending)-first < recalled && w.plan.left.has(u) && w.rng.chance(0.7) {
			w.recallOne(u)
		}
	}
}

func (w *worker) recallOne(u node) {
	if w.plan.left.has(u) && w.plan.tripOf[u] == nil && !slices.Contains(w.plan.pending, u) {
		w.plan.pending = append(w.plan.pending, u)
	}
}

// dismiss empties a short day, since a fixed cost is saved only by its last order.
func (w *worker) dismiss(d *day) {
	stops := 0
	for _, t := range d.trips {
		stops += len(t.stops())
	}
	for float64(stops) <= 4*meanRemoved && len(d.trips) > 0 {
		w.plan.drop(d.trips[0])
	}
}

// takeOut makes u pending, wherever it is.
func (w *worker) takeOut(u node) {
	t := w.plan.tripOf[u]
	if t == nil {
		w.recallOne(u)
		return
	}
	at := t.position(u)
	w.plan.journal.edit(t)
	w.plan.cut(t, at, at+1)
	w.plan.settle(t)
}
