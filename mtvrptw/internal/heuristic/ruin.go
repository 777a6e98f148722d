package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/instance"
)

var (
	// meanRemoved is about how many orders a ruin takes out, and longestString
	// the most from one trip.
	meanRemoved   = tune("REM", 10)
	longestString = tune("LMAX", 10)
	// splitRate is the share of strings that leave a run of stops in their middle.
	splitRate  = tune("SPLIT", 0.5)
	splitStop  = tune("BETA", 0.1)
	drift      = tune("DRIFT", 0.25)
	focusWidth = int(tune("FW", 16))
	divideRate = tune("DIV", 0.02)
	crossRate  = tune("CROSS", 0.3)
	shiftRate  = tune("SHIFT", 0.05)
	dayRate    = tune("DAY", 0.01)
)

const (
	// recalled bounds the left-out orders that one iteration tries to bring in.
	recalled = 5
	// longestEscort bounds the trip that is built around an order that cannot ride alone.
	longestEscort = 6
)

// ruin takes orders out around a seed, and adds left-out ones from there to the
// pending. It reports false if it broke a rule, and the change must be undone.
func (w *worker) ruin() bool {
	seed := w.seed()
	t := w.tripOf[seed]
	switch {
	case !w.orders[seed].alone && w.rng.chance(0.5):
		w.removeStrings(seed)
		w.recall(seed)
		return w.escort(seed)
	case t == nil:
	case w.rng.chance(shiftRate):
		if ok := w.shiftTrips(t); !ok || w.rng.chance(0.5) {
			return ok
		}
	case t.day.fleet.FixedCost > 0 && w.rng.chance(dayRate):
		w.dismiss(t.day)
	case w.rng.chance(divideRate):
		if !w.divide(seed) {
			return false
		}
	case w.rng.chance(crossRate):
		if !w.cross(seed) {
			return false
		}
	}
	w.removeStrings(seed)
	w.recall(seed)
	return true
}

// seed draws an order, and favours those that are left out.
func (w *worker) seed() node {
	if len(w.left.members) > 0 && w.rng.chance(0.3) {
		// One that cannot ride alone is most often hopeless, and gets less of the time.
		if u := pick(&w.rng, w.left.members); w.orders[u].alone || w.rng.chance(0.1) {
			return u
		}
	}
	// Seeds drift along the tour, so that an iteration finds in the processor's
	// cache what the last few have read.
	if w.rng.chance(drift) {
		w.focus++
	}
	return w.tour[(w.focus+w.rng.below(focusWidth))%len(w.tour)]
}

// removeStrings takes a string of stops out of each of the trips closest to the
// seed, as Christiaens and Vanden Berghe do.
func (w *worker) removeStrings(seed node) {
	if w.tripCount == 0 {
		return
	}
	longest := min(longestString, float64(len(w.servable)-len(w.left.members))/float64(w.tripCount))
	strings := 1 + int(w.rng.unit()*(4*meanRemoved/(1+longest)-1))
	w.number++
	for i, u := 0, seed; strings > 0; i++ {
		if t := w.tripOf[u]; t != nil && t.seen != w.number {
			t.seen = w.number
			w.removeString(t, u, longest)
			strings--
		}
		if i == len(w.near[seed]) {
			return
		}
		u = w.near[seed][i]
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
	w.edit(t)
	if spared > 0 {
		front := 1 + w.rng.below(length-1)
		w.cut(t, from+front+spared, from+span)
		length = front
	}
	w.cut(t, from, from+length)
	w.settle(t)
}

// recall makes the left-out orders closest to the seed pending, and one from anywhere.
func (w *worker) recall(seed node) {
	if len(w.left.members) == 0 {
		return
	}
	first := len(w.pending)
	w.recallOne(seed)
	w.recallOne(pick(&w.rng, w.left.members))
	for _, u := range w.near[seed] {
		if len(w.pending)-first < recalled && w.left.has(u) && w.rng.chance(0.7) {
			w.recallOne(u)
		}
	}
}

func (w *worker) recallOne(u node) {
	if w.left.has(u) && w.tripOf[u] == nil && !slices.Contains(w.pending, u) {
		w.pending = append(w.pending, u)
	}
}

// dismiss empties a short day, since a fixed cost is saved only by its last order.
func (w *worker) dismiss(d *day) {
	stops := 0
	for _, t := range d.trips {
		stops += len(t.stops())
	}
	for float64(stops) <= 4*meanRemoved && len(d.trips) > 0 {
		w.drop(d.trips[0])
	}
}

// cross lets u's trip go on with a close order and the rest of that one's trip,
// which gets the rest of u's in return. No run of insertions does that to long trips.
func (w *worker) cross(u node) bool {
	a := w.tripOf[u]
	i := a.position(u) + 1
	for _, v := range w.near[u][:min(len(w.near[u]), 20)] {
		b := w.tripOf[v]
		if b == nil || b == a || w.rng.chance(0.3) {
			continue
		}
		if j := b.position(v); w.meets(a, i, b, j) && w.meets(b, j, a, i) {
			return w.exchange(a, i, b, j)
		}
	}
	return true
}

// divide gives the stops after u to a new trip of the same fleet, if one has the time.
func (w *worker) divide(u node) bool {
	a := w.tripOf[u]
	d, gap := a.day, a.slot+1
	if idle := w.idle[w.FleetOf[d.vehicle]].members; len(idle) > 0 && (len(d.trips) == d.fleet.MaxTrips || w.rng.chance(0.5)) {
		d, gap = &w.days[pick(&w.rng, idle)], 0
	}
	if len(d.trips) == d.fleet.MaxTrips {
		return true
	}
	return w.exchange(a, a.position(u)+1, w.open(d, gap), 1)
}

// meets reports whether the windows let a's visits before i go on with b's from j.
func (w *worker) meets(a *trip, i int, b *trip, j int) bool {
	before, next := &a.visits[i-1], &b.visits[j]
	return max(before.head.ready, w.Hours.Open)+w.Leg(before.node, next.node).Duration <= next.tail.due
}

// exchange swaps a's visits from position i on, which is not its first, with b's from j on.
func (w *worker) exchange(a *trip, i int, b *trip, j int) bool {
	w.edit(a)
	w.edit(b)
	a.visits, b.visits = exchangeEnds(a.visits, i, b.visits, j)
	w.link(a, i)
	w.link(b, j)
	if len(b.stops()) == 0 {
		w.drop(b)
	} else if !w.rebuild(b) || !w.suits(b.day.fleet, b) {
		return false
	}
	return w.rebuild(a) && w.suits(a.day.fleet, a) && w.schedule(a.day) && (b.day == nil || w.schedule(b.day))
}

// escort opens a trip for u, which cannot ride alone, with a random few of its
// neighbours. Such orders may need each other, so that none can be the first.
func (w *worker) escort(u node) bool {
	var buffer [longestEscort]stop
	stops := append(buffer[:0], w.anyWindowOf(u))
	for range 4 * longestEscort {
		first, last := stops[0].node, stops[len(stops)-1].node
		whole := w.orders[first].out.Drivable() && w.orders[last].back.Drivable()
		if len(stops) == longestEscort || len(w.near[u]) == 0 || whole && len(stops) > 1 && w.rng.chance(0.5) {
			break
		}
		end, at := last, len(stops)
		if w.rng.chance(0.5) {
			end, at = first, 0
		}
		v := w.near[end][w.rng.below(1+w.rng.below(len(w.near[end])))]
		leg := w.Leg(end, v)
		if at == 0 {
			leg = w.Leg(v, end)
		}
		if leg.Drivable() && !slices.ContainsFunc(stops, func(s stop) bool { return s.node == v }) {
			stops = slices.Insert(stops, at, w.anyWindowOf(v))
		}
	}
	// Random windows seldom line up, so most are moved on to the first that can be met.
	clock, at := w.Hours.Open, instance.Depot
	for i, s := range stops {
		o := &w.orders[s.node]
		clock += w.Leg(at, s.node).Duration
		if met := o.windowFor(clock); met >= 0 && (met > s.window || i > 0 && w.rng.chance(0.7)) {
			stops[i].window = met
		}
		clock, at = max(clock, w.window(stops[i]).Open)+o.service, s.node
	}
	return w.openTrip(stops)
}

func (w *worker) anyWindowOf(u node) stop {
	return stop{u, int32(w.rng.below(len(w.orders[u].windows)))}
}

// openTrip takes the stops from wherever they are, and gives them to a random vehicle as one trip.
func (w *worker) openTrip(stops []stop) bool {
	for _, s := range stops {
		if t := w.tripOf[s.node]; t != nil {
			at := t.position(s.node)
			w.edit(t)
			w.cut(t, at, at+1)
			w.settle(t)
		} else {
			w.recallOne(s.node)
		}
	}
	d := &w.days[pick(&w.rng, pick(&w.rng, w.Fleets).Members)]
	t := w.open(d, w.rng.below(len(d.gaps)))
	return w.fill(t, stops) && w.suits(d.fleet, t) && w.schedule(d)
}
