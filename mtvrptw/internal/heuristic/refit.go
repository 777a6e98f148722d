package heuristic

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// In a mixed fleet, orders can often move from one day to another only if the first
// gets a smaller vehicle and the second a larger one. Neither step pays alone. So in
// some iterations each ruined day moves to the cheapest vehicle that holds the rest of
// it, and an insertion may then pay for a larger one.

// changeCost estimates what d would cost more with a vehicle of type f.
func (d *day) changeCost(f *instance.VehicleType) model.Cost {
	was := d.vehicleType
	cost := f.FixedCost - was.FixedCost + (f.DistanceCost-was.DistanceCost)*model.Cost(d.distance)
	for _, t := range d.trips {
		cost += (f.TimeCost - was.TimeCost) * model.Cost(t.timing.Duration)
	}
	return cost
}

// takesOver reports whether a vehicle of type f is likely to manage d.
func (p *plan) takesOver(f *instance.VehicleType, d *day) bool {
	n := len(d.trips)
	if n > f.MaxTrips || d.slots[0].Close < f.Shift.Open || d.slots[n].Open > f.Shift.Close {
		return false
	}
	for _, t := range d.trips {
		if p.overload(f, t) > 0 || !p.suits(f, t) {
			return false
		}
	}
	return true
}

// cheapestIdle returns the idle vehicle's day that would take over d for least, if that
// is under the limit and its type passes the test.
func (p *plan) cheapestIdle(r *random, d *day, limit model.Cost, test func(*instance.VehicleType) bool) (best *day, cost model.Cost) {
	for idle := range sample(r, p.idle) {
		if len(idle.members) == 0 {
			continue
		}
		other := &p.days[idle.members[0]]
		if f := other.vehicleType; f != d.vehicleType && test(f) {
			if more := d.changeCost(f); more < limit && p.takesOver(f, d) {
				best, limit = other, more
			}
		}
	}
	return best, limit
}

// downsize gives each ruined day the cheapest vehicle for what is left of it. It reports
// false if that broke a rule, and the change must be undone.
func (w *worker) downsize() bool {
	for i := range len(w.plan.journal.savedDays) {
		d := w.plan.journal.savedDays[i].day
		if len(d.trips) == 0 {
			continue
		}
		if other, _ := w.plan.cheapestIdle(&w.rng, d, 0, func(*instance.VehicleType) bool { return true }); other != nil && !w.plan.transfer(d, other) {
			return false
		}
	}
	return true
}

// transfer gives all of d's trips to an idle vehicle, and reports whether it can drive them.
func (p *plan) transfer(d, to *day) bool {
	p.swapEnds(d, 0, to, 0)
	return p.derive(d) && p.derive(to)
}

// tryLarger considers t with the cheapest idle vehicle that has room for the order too.
func (ins *inserter) tryLarger(t *trip) {
	larger, cost := ins.plan.cheapestIdle(ins.refitting, t.day, ins.best.cost, func(f *instance.VehicleType) bool {
		return ins.plan.holds(f, t, ins.node) && ins.admits(f, t)
	})
	if ins.larger = larger; larger != nil {
		ins.scan(t, larger.vehicleType, cost)
		ins.larger = nil
	}
}
