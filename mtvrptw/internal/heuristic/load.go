package heuristic

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// overloaded reports whether t carries too much in the first unit.
func (t *trip) overloaded() bool { return len(t.load) > 0 && t.peak > t.day.vehicleType.Capacity[0] }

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

// holds reports whether a vehicle of f can leave with u on top of t, leaving aside the
// first unit, for which t.room answers.
func (p *plan) holds(f *instance.VehicleType, t *trip, u node) bool {
	for unit := 1; unit < len(t.load); unit++ {
		if t.load[unit]+p.in.Orders[u].Demand[unit] > f.Capacity[unit] {
			return false
		}
	}
	return f.Carries[u]
}

// holdsPickups is like holds, for every later leg, with u before the visit at the given position.
func (p *plan) holdsPickups(f *instance.VehicleType, t *trip, at int, u node) bool {
	for unit := 1; unit < len(t.load); unit++ {
		if p.peak(t, unit, at, u) > f.Capacity[unit] {
			return false
		}
	}
	return true
}

// suits reports whether a vehicle of f may carry t, again leaving aside the first unit.
func (p *plan) suits(f *instance.VehicleType, t *trip) bool {
	for i := range t.stops() {
		if !f.Carries[t.visits[i+1].node] {
			return false
		}
	}
	return f.MaxStops.Allows(len(t.stops())) &&
		(len(t.load) < 2 || p.holds(f, t, instance.Depot) && (!t.collects || p.holdsPickups(f, t, 0, instance.Depot)))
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
	due := ins.loadPenalty * float64(excess)
	return model.Cost(min(due, float64(ins.best.cost))), due < float64(ins.best.cost)
}
