package heuristic

import (
	"iter"
	"math"

	"github.com/tripd/tripd/model"
)

const (
	// blinkRate is the share of places that are passed over, so that the greedy
	// choice is not always the same.
	blinkRate = 0.01
	// fewOrders is the size up to which scanning every trip is quicker than
	// finding the trips of an order's neighbours.
	fewOrders = 128
	// sampleSize bounds the vehicles, or the vehicle types, that are asked to take a trip.
	sampleSize = 12
	// ownTripRate is how often the first order gets a trip of its own regardless.
	ownTripRate = 0.02
)

// recreate puts the pending orders back one by one. It gives up, and reports
// false, once the score and the penalties of those left out pass the limit.
func (w *worker) recreate(limit float64) bool {
	w.shufflePending()
	for i, u := range w.pending {
		if w.tripOf[u] != nil {
			continue
		}
		allowed := limit - w.score()
		if allowed < 0 {
			return false
		}
		w.begin(u, model.Cost(min(allowed, math.MaxInt64/2))+1)
		if i == 0 && w.rng.chance(ownTripRate) {
			// A new trip seldom pays for its first order, so it needs this chance to win more.
			w.tryOwnTrips()
		}
		if w.best.day == nil {
			w.tryNearby()
		}
		if !w.putBest() {
			limit -= w.penalty(u)
		}
	}
	return w.score() <= limit
}

// putBest ends a look, and reports whether the order has a place.
func (w *worker) putBest() bool {
	switch {
	case w.blocked.day != nil && w.blocked.cost < w.best.cost && w.reseat(&w.blocked):
	case w.best.day != nil:
		w.put(&w.best)
	default:
		return false
	}
	return true
}

// tryNearby considers a number of places that does not grow with the problem.
func (w *worker) tryNearby() {
	for i := range w.savedTrips {
		if t := w.savedTrips[i].trip; t.day != nil {
			w.tryTrip(t)
		}
	}
	if len(w.servable) <= fewOrders {
		for _, v := range w.busy.members {
			for _, t := range w.days[v].trips {
				w.tryTrip(t)
			}
		}
	} else {
		for _, v := range w.near[w.node] {
			if t := w.tripOf[v]; t != nil {
				w.tryTrip(t)
			}
		}
	}
	if home := w.order.home; home != noVehicle {
		w.tryWholeDay(&w.days[home])
	}
	w.tryOwnTrips()
}

func (w *worker) tryOwnTrips() {
	if !w.ownTripMayPay() {
		return
	}
	for i := range w.savedDays {
		w.tryDay(w.savedDays[i].day)
	}
	for v := range sample(&w.rng, w.busy.members) {
		w.tryDay(&w.days[v])
	}
	for idle := range sample(&w.rng, w.idle) {
		if len(idle.members) > 0 {
			w.tryDay(&w.days[pick(&w.rng, idle.members)])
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
	byPriority := len(w.left.members) > 0 && w.rng.chance(0.5)
	w.keys = w.keys[:0]
	for i, u := range w.pending {
		key := w.urgency(&w.orders[u], rule)
		if byPriority {
			key = w.penalty(u) * (1 + w.rng.unit())
		}
		w.keys = append(w.keys, key)
		for ; i > 0 && w.keys[i-1] < key; i-- {
			w.keys[i], w.pending[i] = w.keys[i-1], w.pending[i-1]
		}
		w.keys[i], w.pending[i] = key, u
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
