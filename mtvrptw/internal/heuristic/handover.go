package heuristic

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// reseat takes a blocked insertion by first moving trips between its vehicle and a
// like one. It reports whether it found a way, and whether that keeps every rule.
func (w *worker) reseat(at *insertion) (moved, ok bool) {
	if at.day.vehicleType.MaxTrips == 1 {
		return false, false
	}
	for v := range sample(&w.rng, at.day.vehicleType.Members) {
		other := &w.plan.days[v]
		if other == at.day || len(other.trips) == 0 && other.vehicleType.FixedCost > 0 || !w.makeRoom(at, other) {
			continue
		}
		w.plan.journal.saveTrip(at.trip)
		return true, w.plan.add(at.trip, at.at, stop{w.inserter.node, at.window}) && w.plan.derive(at.day) && w.plan.derive(other) && w.plan.timeDays()
	}
	return false, false
}

// makeRoom hands the insertion's trip to b, or gives it b's earlier or later trips in
// place of its own vehicle's, so that its new timing fits.
func (w *worker) makeRoom(at *insertion, b *day) bool {
	a, k, most := at.day, at.trip.index, b.vehicleType.MaxTrips
	before, after := a.slots[k], a.slots[k+1]
	swappable := func(i, j int) bool { return max(i+len(b.trips)-j, j+len(a.trips)-i) <= most }
	for j, slot := range b.slots {
		switch {
		case slot.Open > at.timing.Latest:
			return false
		case at.timing.Fits(slot.Open, slot.Close) && len(b.trips) < most:
			w.plan.handOver(at.trip, b, j)
		case at.timing.Fits(before.Open, slot.Close) && slot.Open <= after.Close && swappable(k+1, j):
			w.plan.swapEnds(a, k+1, b, j)
		case at.timing.Fits(slot.Open, after.Close) && before.Open <= slot.Close && swappable(k, j):
			w.plan.swapEnds(a, k, b, j)
		default:
			continue
		}
		return true
	}
	return false
}

// anyDay draws a vehicle: most often a busy one, or else an idle one of any vehicle type.
func (w *worker) anyDay() *day {
	if idle := pick(&w.rng, w.plan.idle).members; len(idle) > 0 && w.rng.chance(0.3) {
		return &w.plan.days[pick(&w.rng, idle)]
	}
	return &w.plan.days[pick(&w.rng, w.plan.busy.members)]
}

// shiftTrips hands t to a random vehicle, trades it for one of that vehicle's
// trips, or swaps the ends of the two days. It reports false if that broke a
// rule, and the change must be undone.
func (w *worker) shiftTrips(t *trip) bool {
	a, b, k := t.day, w.anyDay(), t.index
	if a == b {
		return w.swapInDay(t)
	}
	slot, overlap := slotFor(t, b)
	switch move := w.rng.below(4); {
	case move == 0 && (overlap <= 0 || w.problem.mayOverlap && w.rng.chance(0.3)):
		w.plan.handOver(t, b, slot)
	case move == 1 && len(b.trips) > 0:
		w.plan.trade(t, pick(&w.rng, b.trips))
	case move == 2:
		w.plan.swapEnds(a, 0, b, 0)
	default:
		j := 0
		for j < len(b.trips) && b.slots[j].Close < a.slots[k].Open {
			j++
		}
		w.plan.swapEnds(a, k, b, j)
	}
	return w.drivable(a) && w.drivable(b)
}

// swapInDay drives t before the trip that precedes it.
func (w *worker) swapInDay(t *trip) bool {
	d, k := t.day, t.index
	if k == 0 {
		return true
	}
	w.plan.journal.saveDay(d)
	d.trips[k-1], d.trips[k] = t, d.trips[k-1]
	return w.plan.derive(d)
}

// slotFor returns the slot of d where t adds the least overlap, and how much.
func slotFor(t *trip, d *day) (best int, least model.Time) {
	for k := range d.slots {
		if overlap := d.addedOverlap(k, k, t.timing); k == 0 || overlap < least {
			best, least = k, overlap
		}
	}
	return best, least
}

// trade gives each of two trips to the other's vehicle, at the time of day that suits it.
// The caller derives both days.
func (p *plan) trade(s, t *trip) {
	for _, move := range [...]struct{ out, in *trip }{{s, t}, {t, s}} {
		d := move.out.day
		p.journal.saveDay(d)
		d.trips = slices.Delete(d.trips, move.out.index, move.out.index+1)
		d.findSlots()
		d.slots = d.slots[:len(d.trips)+1]
		at, _ := slotFor(move.in, d)
		d.trips, d.slots = slices.Insert(d.trips, at, move.in), d.slots[:len(d.slots)+1]
	}
}

// drivable derives a day that may have gained trips from another vehicle type.
func (w *worker) drivable(d *day) bool {
	for _, t := range d.trips {
		if t.day.vehicleType != d.vehicleType && !w.plan.suits(d.vehicleType, t) {
			return false
		}
	}
	return w.plan.derive(d)
}
