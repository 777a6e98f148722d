package heuristic

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// ownTripMayPay reports whether a trip of the order's own could beat the best insertion.
func (ins *inserter) ownTripMayPay() bool {
	return ins.order.alone && ins.problem.leastRate*model.Cost(ins.order.out.Distance+ins.order.back.Distance) < ins.best.cost
}

// tryDay considers a trip of the order's own in each slot of d.
func (ins *inserter) tryDay(d *day) {
	f, n := d.vehicleType, len(d.trips)
	if n >= f.MaxTrips || !f.Carries[ins.node] || n == 0 && ins.plan.vacancies(d) <= 0 {
		return
	}
	var cost model.Cost
	if n == 0 && ins.plan.hired == nil {
		cost = f.FixedCost
	}
	if f.Surcharge != nil {
		cost += f.Surcharge[ins.node]
	}
	if cost+f.DistanceCost*model.Cost(ins.order.out.Distance+ins.order.back.Distance) >= ins.best.cost {
		return
	}
	// The slots fall into runs that give a trip the same role.
	for from := 0; from <= n; {
		r, to := d.roleAt(from, n+1), from+1
		for to <= n && d.roleAt(to, n+1) == r {
			to++
		}
		ins.trySlots(d, from, to, r, cost)
		from = to
	}
}

// trySlots considers the slots from one position up to another.
func (ins *inserter) trySlots(d *day, from, to int, r role, cost model.Cost) {
	o, f := ins.order, d.vehicleType
	out, back := r.roads.Leg(instance.Depot, ins.node), r.roads.Home(ins.node, instance.Ends{Open: r.mayEnd && !o.collects})
	distance := out.Distance + back.Distance
	if r.mayEnd && from > 0 {
		distance += d.trips[from-1].wayHome()
	}
	if cost += f.DistanceCost * model.Cost(distance); cost >= ins.best.cost || !f.MaxDistance.Allows(d.distance+distance) {
		return
	}
	for _, window := range ins.choices {
		timing, ok := o.ownTrip(r, out, back, ins.plan.window(stop{ins.node, window}), ins.in.Hours)
		total := cost + f.TimeCost*model.Cost(timing.Duration)
		for slot := from; ok && slot < to && (total < ins.best.cost || f.IdleCost > 0); slot++ {
			priced := total
			if !ins.affords(&priced, d.addedOverlap(slot, slot, timing)) {
				continue
			}
			candidate := insertion{d, nil, slot, window, priced, cost, timing, nil}
			if o.lateCost > 0 {
				candidate.cost += ins.lateness(window, max(d.slots[slot].Open, timing.Earliest)+timing.Duration-back.Duration-o.service)
			}
			ins.offerInDay(&candidate, slot, slot, timing.Duration)
		}
	}
}

// ownTrip times the trip that serves o alone, within w.
func (o *order) ownTrip(r role, out, back model.Leg, w, hours model.Window) (segment.Timing, bool) {
	head, ok := o.serve(departure, out.Duration, w)
	if !ok || !back.Drivable() {
		return head, false
	}
	loading := r.roads.Setup + o.loading
	if r.preloaded {
		loading = 0
	}
	return segment.Join(head, back.Duration, &homecoming, loading, max(hours.Open, o.release))
}
