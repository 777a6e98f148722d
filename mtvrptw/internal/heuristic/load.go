package heuristic

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// overload returns the heft of what t carries beyond the capacity of f.
func (p *plan) overload(f *instance.VehicleType, t *trip) int64 {
	if len(t.load) == 0 {
		return 0
	}
	heft := p.problem.heft(0, t.peak-f.Capacity[0])
	for unit := 1; unit < len(t.load); unit++ {
		heft += p.problem.heft(unit, t.load[unit]-f.Capacity[unit])
	}
	return heft
}

// addedOverload returns what u adds to the overload that t leaves with.
func (p *plan) addedOverload(t *trip, u node) int64 {
	heft := p.problem.heft(0, p.problem.orders[u].bulk-t.room)
	for unit := 1; unit < len(t.load); unit++ {
		heft += p.problem.heft(unit, p.in.Orders[u].Demand[unit]-max(0, t.day.vehicleType.Capacity[unit]-t.load[unit]))
	}
	return heft
}

// weigh adds up t's load, loading and release.
func (p *plan) weigh(t *trip) {
	clear(t.load)
	t.loading, t.release, t.collects = t.role.roads.Setup, p.in.Hours.Open, false
	if t.role.preloaded {
		t.loading = 0
	}
	for i := range t.stops() {
		p.take(t, t.visits[i+1].node)
	}
	if t.collects {
		t.peak = p.peak(t, 0, 0, instance.Depot)
	}
}

// take adds an order to t's sums. The peak is right only if t collects nothing.
func (p *plan) take(t *trip, u node) {
	o := &p.problem.orders[u]
	t.loading, t.release, t.collects = t.loading+t.role.loading(o), max(t.release, o.release), t.collects || o.collects
	if len(t.load) == 1 {
		t.load[0] += o.bulk
	} else {
		for unit, amount := range p.in.Orders[u].Demand {
			t.load[unit] += amount
		}
	}
	if len(t.load) > 0 {
		t.peak = t.load[0]
	}
	p.tripOf[u] = t
}

func (r role) loading(o *order) model.Time {
	if r.preloaded {
		return 0
	}
	return o.loading
}

// peak returns the most that t has aboard in one unit, with u before the visit at the
// given position.
func (p *plan) peak(t *trip, unit, at int, u node) model.Load {
	var load segment.Load
	loads := p.problem.loads[unit]
	for i := 1; i < len(t.visits); i++ {
		if i == at {
			load = load.Then(loads[u])
		}
		load = load.Then(loads[t.visits[i].node])
	}
	return load.Peak
}

// holds reports whether a vehicle of f can leave with u on top of t.
func (p *plan) holds(f *instance.VehicleType, t *trip, u node) bool {
	for unit, load := range t.load {
		if load+p.in.Orders[u].Demand[unit] > f.Capacity[unit] {
			return false
		}
	}
	return true
}

// holdsPickups is like holds for every leg, with u before the visit at the given position.
// It leaves aside the first unit, the only one in which a trip that collects may be overloaded.
func (p *plan) holdsPickups(f *instance.VehicleType, t *trip, at int, u node) bool {
	for unit := 1; unit < len(t.load); unit++ {
		if p.peak(t, unit, at, u) > f.Capacity[unit] {
			return false
		}
	}
	return true
}

// suits reports whether a vehicle of f may carry t, if need be overloaded.
func (p *plan) suits(f *instance.VehicleType, t *trip) bool {
	for i := range t.stops() {
		if !f.Carries[t.visits[i+1].node] {
			return false
		}
	}
	return f.MaxStops.Allows(len(t.stops())) && (!t.collects || p.holdsPickups(f, t, 0, instance.Depot))
}

// pickupPenalty prices the overload that the order adds at a position of t, beyond
// what it adds at the departure. It reports false if that is too dear, or not allowed.
func (ins *inserter) pickupPenalty(t *trip, at int) (model.Cost, bool) {
	if !ins.plan.holdsPickups(t.day.vehicleType, t, at, ins.node) {
		return 0, false
	}
	excess := ins.plan.peak(t, 0, at, ins.node) - max(t.limit, t.load[0]+ins.order.bulk)
	if excess <= 0 {
		return 0, true
	}
	due := charge(ins.tariff.overload, ins.problem.heft(0, excess))
	return model.Cost(min(due, float64(ins.best.cost))), due < float64(ins.best.cost)
}
