package pricing

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/model"
)

// sum is a limit on what adds up over a trip's stops.
type sum struct {
	limit model.Load
	of    func(*instance.Order) model.Load
	// fullness is how many trips all the orders would fill.
	fullness float64
}

// newSum also reports whether the served orders could break the limit.
func newSum(g *network.Network, served []instance.Node, limit model.Load, of func(*instance.Order) model.Load) (sum, bool) {
	var total model.Load
	for _, node := range served {
		total += of(&g.Orders[node])
	}
	return sum{limit, of, float64(total) / float64(limit)}, total > limit
}

func oneStop(*instance.Order) model.Load { return 1 }

func tightestFirst(a, b sum) int { return cmp.Compare(b.fullness, a.fullness) }

// chooseUnits leaves out each limit within which one trip could serve every order.
func (p *profile) chooseUnits(g *network.Network, served []instance.Node) {
	var sums []sum
	consider := func(limit model.Load, of func(*instance.Order) model.Load) {
		if s, binds := newSum(g, served, limit, of); binds {
			sums = append(sums, s)
		}
	}
	for unit, capacity := range p.vehicleType.Capacity {
		consider(capacity, func(o *instance.Order) model.Load { return o.Demand[unit] })
		p.considerPeak(g, served, unit)
	}
	consider(model.Load(p.vehicleType.MaxStops.Or(len(served))), oneStop)
	slices.SortStableFunc(sums, tightestFirst)
	if len(sums) > 0 {
		for _, node := range served {
			p.plain[node].load = sums[0].of(&g.Orders[node])
		}
		p.capacity, sums = sums[0].limit, sums[1:]
	}
	// Where a leg takes no time, only a count of the stops ends every cycle.
	if g.Instant {
		sums = append(sums, sum{limit: model.Load(len(served)), of: oneStop})
	}
	for _, s := range sums {
		p.further.sums = append(p.further.sums, s.limit)
		for _, node := range served {
			p.plain[node].sums = append(p.plain[node].sums, s.of(&g.Orders[node]))
		}
	}
}

// considerPeak follows the load from leg to leg, if a pickup could overfill the unit.
func (p *profile) considerPeak(g *network.Network, served []instance.Node, unit int) {
	var most, collected model.Load
	for _, node := range served {
		load := g.Orders[node].Load(unit)
		most, collected = most+load.Peak, collected+load.Collected
	}
	if capacity := p.vehicleType.Capacity[unit]; collected > 0 && most > capacity {
		p.further.peaks = append(p.further.peaks, capacity)
		for _, node := range served {
			p.plain[node].peaks = append(p.plain[node].peaks, g.Orders[node].Load(unit))
		}
	}
}
