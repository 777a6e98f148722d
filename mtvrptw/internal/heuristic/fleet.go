package heuristic

// reseat takes a blocked place by first moving trips between its vehicle and a
// like one, which costs nothing. It reports whether it found a way.
func (w *worker) reseat(at *place) bool {
	if at.day.vehicleType.MaxTrips == 1 {
		return false
	}
	for v := range sample(&w.rng, at.day.vehicleType.Members) {
		other := &w.days[v]
		if other == at.day || len(other.trips) == 0 && other.vehicleType.FixedCost > 0 || !w.makeRoom(at, other) {
			continue
		}
		w.saveTrip(at.trip)
		w.add(at.trip, at.at, stop{w.node, at.window})
		w.schedule(at.day)
		w.schedule(other)
		return true
	}
	return false
}

// makeRoom hands the place's trip to b, or gives it b's earlier or later trips in
// place of its own vehicle's, so that its new timing fits.
func (w *worker) makeRoom(at *place, b *day) bool {
	a, k, most := at.day, at.trip.slot, b.vehicleType.MaxTrips
	before, after := a.gaps[k], a.gaps[k+1]
	swappable := func(i, j int) bool { return max(i+len(b.trips)-j, j+len(a.trips)-i) <= most }
	for j, gap := range b.gaps {
		switch {
		case gap.Open > at.timing.Latest:
			return false
		case fits(at.timing, gap.Open, gap.Close) && len(b.trips) < most:
			w.handOver(at.trip, b, j)
		case fits(at.timing, before.Open, gap.Close) && gap.Open <= after.Close && swappable(k+1, j):
			w.swapEnds(a, k+1, b, j)
		case fits(at.timing, gap.Open, after.Close) && before.Open <= gap.Close && swappable(k, j):
			w.swapEnds(a, k, b, j)
		default:
			continue
		}
		return true
	}
	return false
}

// anyDay draws a vehicle: most often a busy one, or else an idle one of any vehicle type.
func (w *worker) anyDay() *day {
	if idle := pick(&w.rng, w.idle).members; len(idle) > 0 && w.rng.chance(0.3) {
		return &w.days[pick(&w.rng, idle)]
	}
	return &w.days[pick(&w.rng, w.busy.members)]
}

// shiftTrips hands t to a random vehicle, trades it for one of that vehicle's
// trips, or swaps the ends of the two days. It reports false if that broke a
// rule, and the change must be undone.
func (w *worker) shiftTrips(t *trip) bool {
	a, b, k := t.day, w.anyDay(), t.slot
	if a == b {
		return w.swapInDay(t)
	}
	gap := gapFor(t, b)
	switch move := w.rng.below(4); {
	case move == 0 && gap >= 0:
		w.handOver(t, b, gap)
	case move == 1 && len(b.trips) > 0:
		j := w.rng.below(len(b.trips))
		w.saveDay(a)
		w.saveDay(b)
		a.trips[k], b.trips[j] = b.trips[j], t
	case move == 2:
		w.swapEnds(a, 0, b, 0)
	default:
		j := 0
		for j < len(b.trips) && b.gaps[j].Close < a.gaps[k].Open {
			j++
		}
		w.swapEnds(a, k, b, j)
	}
	return w.drivable(a) && w.drivable(b)
}

// swapInDay drives t before the trip that precedes it.
func (w *worker) swapInDay(t *trip) bool {
	d, k := t.day, t.slot
	if k == 0 {
		return true
	}
	w.saveDay(d)
	d.trips[k-1], d.trips[k] = t, d.trips[k-1]
	return w.schedule(d)
}

// gapFor returns a gap of d that t fits in, or -1.
func gapFor(t *trip, d *day) int {
	for k, gap := range d.gaps {
		if fits(t.timing, gap.Open, gap.Close) {
			return k
		}
	}
	return -1
}

// drivable schedules a day that may have gained trips from another vehicle type.
func (w *worker) drivable(d *day) bool {
	for _, t := range d.trips {
		if t.day.vehicleType != d.vehicleType && !w.suits(d.vehicleType, t) {
			return false
		}
	}
	return w.schedule(d)
}
