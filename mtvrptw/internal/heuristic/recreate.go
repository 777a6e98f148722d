package heuristic

import (
	"iter"
	"math"

	"github.com/tripd/tripd/model"
)

// recreate puts the pending orders back one by one. It gives up, and reports
// false, once the score and the penalties of those left out pass the limit.
func (w *worker) recreate(limit float64) bool {
	w.shufflePending()
	// A small day has few greedy choices, and soon has seen them all.
	if w.blinking = blinkRate; len(w.problem.servable) <= smallDay && w.rng.chance(carelessRate) {
		w.blinking = carelessBlinkRate
	}
	// On rough roads a later insertion may lower the score, or open the way for an earlier one.
	grace, passes := 0.0, 1
	if w.problem.rough && w.rng.chance(patienceRate) {
		grace, passes = patience*w.problem.reach*w.rng.unit(), 2
	}
	if w.problem.scheduled && (w.score() > limit+grace || !w.plan.timeDays()) {
		return false
	}
	for pass := 1; pass <= passes; pass++ {
		for i, u := range w.plan.pending {
			if w.plan.tripOf[u] != nil {
				continue
			}
			allowed := limit + grace - w.score()
			if allowed < 0 || !w.insert(u, allowed, i == 0) {
				return false
			}
			if w.plan.tripOf[u] == nil && pass == passes {
				limit -= w.penalty(u)
			}
		}
	}
	return w.score() <= limit
}

// insert puts u where it costs least, if that is allowed. It reports false if that broke a
// rule, and the change must be undone.
func (w *worker) insert(u node, allowed float64, first bool) bool {
	if w.objective.pressing {
		// Under strain an order fits anywhere, but it may do better to stay out.
		allowed = min(allowed, w.penalty(u)+float64(w.problem.dearestVehicle))
	}
	w.inserter.begin(u, model.Cost(min(allowed, math.MaxInt64/2))+1)
	if first && w.rng.chance(ownTripRate) {
		// A new trip seldom pays for its first order, so it needs this chance to win more.
		w.tryOwnTrips()
		w.inserter.choose()
	}
	if w.inserter.best.day == nil {
		w.tryNearby()
		w.inserter.choose()
	}
	return w.putBest()
}

// putBest inserts the order, if it can go anywhere. It reports false if that broke a
// rule, and the change must be undone.
func (w *worker) putBest() bool {
	ins := &w.inserter
	// Moving trips between vehicles is free only where it changes no timetable and no idle time.
	if at := &ins.blocked; at.day != nil && at.cost < ins.best.cost && (ins.best.day == nil || !w.problem.scheduled && at.day.vehicleType.IdleCost == 0) {
		if moved, ok := w.reseat(at); moved {
			return ok
		}
	}
	return ins.best.day == nil || ins.put()
}

// tryNearby considers a number of insertions that does not grow with the problem.
func (w *worker) tryNearby() {
	for i := range w.plan.journal.savedTrips {
		if t := w.plan.journal.savedTrips[i].trip; t.day != nil {
			w.inserter.tryTrip(t)
		}
	}
	if len(w.problem.servable) <= fewOrders {
		for _, v := range w.plan.busy.members {
			for _, t := range w.plan.days[v].trips {
				w.inserter.tryTrip(t)
			}
		}
	} else {
		for _, v := range w.problem.near[w.inserter.node] {
			if t := w.plan.tripOf[v]; t != nil {
				w.inserter.tryTrip(t)
			}
		}
	}
	if home := w.inserter.order.home; home != noVehicle {
		w.inserter.tryWholeDay(&w.plan.days[home])
	}
	w.tryOwnTrips()
}

func (w *worker) tryOwnTrips() {
	if !w.inserter.ownTripMayPay() {
		return
	}
	for i := range w.plan.journal.savedDays {
		w.inserter.tryDay(w.plan.journal.savedDays[i].day)
	}
	for v := range sample(&w.rng, w.plan.busy.members) {
		w.inserter.tryDay(&w.plan.days[v])
	}
	for idle := range sample(&w.rng, w.plan.idle) {
		if len(idle.members) > 0 {
			w.inserter.tryDay(&w.plan.days[pick(&w.rng, idle.members)])
		}
	}
}

// sample yields a bounded run of the items, from a random one on.
func sample[T any](r *random, items []T) iter.Seq[T] {
	return func(yield func(T) bool) {
		at := r.below(len(items))
		for range min(len(items), sampleSize) {
			if !yield(items[at]) {
				return
			}
			if at++; at == len(items) {
				at = 0
			}
		}
	}
}

// shufflePending sorts the pending orders by a rule drawn at random.
func (w *worker) shufflePending() {
	rule := w.rng.below(16)
	byPriority := len(w.plan.left.members) > 0 && w.rng.chance(0.5)
	w.keys = w.keys[:0]
	for i, u := range w.plan.pending {
		key := w.urgency(&w.problem.orders[u], rule)
		if byPriority {
			key = w.penalty(u) * (1 + w.rng.unit())
		}
		w.keys = append(w.keys, key)
		for ; i > 0 && w.keys[i-1] < key; i-- {
			w.keys[i], w.plan.pending[i] = w.keys[i-1], w.plan.pending[i-1]
		}
		w.keys[i], w.plan.pending[i] = key, u
	}
}

// urgency is greatest for the order that the rule puts first.
func (w *worker) urgency(o *order, rule int) float64 {
	switch {
	case rule < 5:
		return w.rng.unit()
	case rule < 9:
		return o.share
	case rule < 12:
		return float64(o.out.Duration)
	case rule < 13:
		return -float64(o.out.Duration)
	case rule < 14:
		return float64(o.span.Open - o.span.Close)
	case rule < 15:
		return -float64(o.span.Open)
	default:
		return float64(o.span.Close)
	}
}
