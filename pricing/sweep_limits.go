package pricing

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/model"
)

// findLimits lists what adds up over a trip's stops, the tightest first. Pickups and demands
// are two such sums, which together say less than the peak load does.
func (c *course) findLimits(g *network.Network, served []instance.Node) {
	consider := func(limit model.Load, of func(*instance.Order) model.Load) {
		if s, binds := newSum(g, served, limit, of); binds {
			c.spare = append(c.spare, s)
		}
	}
	for unit, capacity := range c.vehicleType.Capacity {
		consider(capacity, func(o *instance.Order) model.Load { return o.Demand[unit] })
		if slices.ContainsFunc(served, func(u instance.Node) bool { return g.Orders[u].Load(unit).Collected > g.Orders[u].Demand[unit] }) {
			consider(capacity, func(o *instance.Order) model.Load { return o.Load(unit).Collected })
		}
	}
	consider(model.Load(c.vehicleType.MaxStops.Or(len(served))), oneStop)
	slices.SortStableFunc(c.spare, tightestFirst)
	// Where a leg takes no time, only a count of the stops ends every cycle.
	if g.Instant {
		c.keep(g, sum{limit: model.Load(min(len(served), c.vehicleType.MaxStops.Or(len(served)))), of: oneStop})
	}
	// No trip has more stops than fit in its ride, nor then more loading than those that load longest.
	loadings, rides := resource{make([]int64, g.Nodes()), 0}, resource{make([]int64, g.Nodes()), int64(c.longest)}
	for _, node := range served {
		loadings.needs[node], rides.needs[node] = int64(c.calls[node].loading), int64(min(g.LeastLag[node], c.longest+1))
	}
	slices.Sort(loadings.needs)
	for _, loading := range loadings.needs[len(loadings.needs)-rides.mostOf(served):] {
		c.mostLoading += model.Time(loading)
	}
}

// keep makes paths keep one more limit.
func (c *course) keep(g *network.Network, s sum) {
	c.capacity[len(c.limits)], c.calls = s.limit, slices.Clone(c.calls)
	for node := instance.Node(1); node < g.Nodes(); node++ {
		c.calls[node].loads[len(c.limits)] = s.of(&g.Orders[node])
	}
	c.memo.completions.reset()
	c.limits = append(slices.Clip(c.limits), s)
}

// keeping returns a copy whose paths also keep the spare limits that pass the test, up to so many.
func (c *course) keeping(g *network.Network, most int, test func(sum) bool) *course {
	stricter := *c
	stricter.spare = nil
	for _, s := range c.spare {
		if len(stricter.limits) < min(most+int(indicator(g.Instant)), len(c.capacity)) && test(s) {
			stricter.keep(g, s)
		} else {
			stricter.spare = append(stricter.spare, s)
		}
	}
	return &stricter
}

// exact reports whether its paths keep every rule of one trip.
func (c *course) exact() bool {
	return len(c.spare) == 0 && len(c.profile.further.peaks) == 0 && !c.profile.further.rideBack
}

// loadUnit is the greatest amount of which every first load is a multiple.
func (c *course) loadUnit() (unit model.Load) {
	for i := range c.calls {
		for rest := c.calls[i].loads[0]; rest != 0; {
			unit, rest = rest, unit%rest
		}
	}
	return max(unit, 1)
}
