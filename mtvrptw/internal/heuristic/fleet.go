package heuristic

import (
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
)

// A fleet says how many vehicles work, by vehicle type.
type fleet []int

func (f fleet) key() string { return fmt.Sprint([]int(f)) }

// contains reports whether f has all of g's vehicles.
func (f fleet) contains(g fleet) bool {
	for i := range f {
		if f[i] < g[i] {
			return false
		}
	}
	return true
}

// drawFleet dismisses a vehicle of the plan's, or replaces one or two by others.
func (w *worker) drawFleet() fleet {
	f, change := w.plan.fleet(), fleetChanges[0]
	if w.problem.mixed {
		change = pick(&w.rng, fleetChanges[:])
	}
	var dismissed instance.TypeID
	for range min(change.fewer, len(w.plan.busy.members)) {
		dismissed = w.in.TypeOf[pick(&w.rng, w.plan.busy.members)]
		f[dismissed] = max(0, f[dismissed]-1)
	}
	for range change.more {
		if i := w.rng.below(len(f)); i != int(dismissed) && f[i] < len(w.in.Types[i].Members) && standsIn(&w.in.Types[i], &w.in.Types[dismissed]) {
			f[i]++
		}
	}
	return f
}

// standsIn reports whether two types work at much the same time of day.
func standsIn(f, g *instance.VehicleType) bool {
	a, b := f.Shift, g.Shift
	return 2*(min(a.Close, b.Close)-max(a.Open, b.Open)) >= min(a.Close-a.Open, b.Close-b.Open)
}

// doubt orders fleets that have done equally well: small changes that save much come first.
func (p *plan) doubt(f fleet) (doubt float64) {
	for i, now := range p.fleet() {
		more := float64(f[i] - now)
		doubt += math.Abs(more) + 0.9*more*float64(p.in.Types[i].FixedCost)/float64(max(1, p.problem.dearestVehicle))
	}
	return doubt
}

func (p *plan) fleet() fleet {
	f := make(fleet, len(p.in.Types))
	for _, v := range p.busy.members {
		f[p.in.TypeOf[v]]++
	}
	return f
}

// worthTrying reports whether f differs from the plan's fleet, and can carry each order
// that the plan serves.
func (p *plan) worthTrying(f fleet) bool {
	carries := func(u node) bool {
		for i, count := range f {
			if count > 0 && p.in.Types[i].Carries[u] {
				return true
			}
		}
		return false
	}
	return !slices.Equal(f, p.fleet()) && !slices.ContainsFunc(p.problem.servable, func(u node) bool { return p.tripOf[u] != nil && !carries(u) })
}

// vacancies is how many more vehicles of d's type may work.
func (p *plan) vacancies(d *day) int {
	i := p.in.TypeOf[d.vehicle]
	idle := len(p.idle[i].members)
	if p.hired == nil {
		return idle
	}
	return p.hired[i] - (len(d.vehicleType.Members) - idle)
}

// overstaffed reports whether the present change has called out a vehicle that is not hired.
func (p *plan) overstaffed() bool {
	for i := 0; p.hired != nil && i < len(p.journal.savedDays); i++ {
		if entry := &p.journal.savedDays[i]; len(entry.was) == 0 && len(entry.day.trips) > 0 && p.vacancies(entry.day) < 0 {
			return true
		}
	}
	return false
}
