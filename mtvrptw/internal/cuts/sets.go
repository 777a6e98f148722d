package cuts

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Sets returns cuts on sets of orders that are entered too seldom. A set is
// entered at least as often as its demands, its pickups or its stops fill the largest
// vehicle (a rounded capacity cut), and at least twice if no trip can serve it in one
// go (a 2-path cut). Both hold only for orders that must be served. Demands and
// pickups do not add up, since a pickup takes the room that a demand leaves.
//
// With byTrip, a capacity cut counts each trip once however often it enters,
// which is stronger but only a pool can price.
func Sets(s *master.Solution, limit int, byTrip bool) []master.Row {
	g := &grower{solution: s, flows: s.Flows(), largest: largestCapacity(s.Network.Instance), seen: map[uint64]bool{}, byTrip: byTrip, mostStops: 1}
	for f := range s.Network.Types {
		g.mostStops = max(g.mostStops, s.Network.Types[f].MaxStops.Or(int(s.Network.Nodes())))
	}
	var found []cut
	for seed := instance.Node(1); seed < s.Network.Nodes(); seed++ {
		if best := g.growFrom(seed); best.Measure != nil {
			found = append(found, best)
		}
	}
	return mostViolated(found, limit)
}

func largestCapacity(in *instance.Instance) []model.Load {
	largest := make([]model.Load, len(in.Orders[instance.Depot].Demand))
	for f := range in.Types {
		for unit, capacity := range in.Types[f].Capacity {
			largest[unit] = max(largest[unit], capacity)
		}
	}
	return largest
}

type grower struct {
	solution  *master.Solution
	flows     []float64
	largest   []model.Load
	mostStops int
	// seen holds a hash of each set tried. A collision only loses a cut.
	seen   map[uint64]bool
	byTrip bool
}

func (g *grower) mustServe(order instance.Node) bool {
	return g.solution.Ranges[g.solution.Goal.Left(order)].Hi == 0
}

// growFrom adds to a seed the order most strongly tied to the set, again and
// again, and returns the most violated cut on the way.
func (g *grower) growFrom(seed instance.Node) cut {
	best := cut{violation: worthwhile}
	ties, loads := make([]float64, g.solution.Network.Nodes()), make([]segment.Load, len(g.largest))
	var members []instance.Node
	var hash uint64
	entries, set := 0.0, pricing.NewSet(g.solution.Network.Nodes())
	for next := seed; next != instance.Depot && g.mustServe(next) && len(members) < largestSet; next = g.mostTied(ties, set) {
		members, entries = append(members, next), entries+1-ties[next]
		set.Add(next)
		hash += uint64(next) * (uint64(next)*0x9e3779b97f4a7c15>>17 | 1)
		need := float64((len(members) + g.mostStops - 1) / g.mostStops)
		for unit, capacity := range g.largest {
			loads[unit] = loads[unit].Then(g.solution.Network.Orders[next].Load(unit))
			if amount := max(loads[unit].Delivered, loads[unit].Collected); amount > 0 {
				need = max(need, float64((amount+capacity-1)/capacity))
			}
		}
		for other := instance.Node(1); other < g.solution.Network.Nodes(); other++ {
			ties[other] += g.flows[g.solution.Network.Arc(next, other)] + g.flows[g.solution.Network.Arc(other, next)]
		}
		if g.seen[hash] {
			break
		}
		g.seen[hash] = true
		switch {
		case g.byTrip && need > 1 && entries < need+1:
			touches := &pricing.Touches{Orders: slices.Clone(set)}
			if violation := need - g.solution.Sum(touches); violation > best.violation {
				best = cut{master.AtLeast(touches, need), violation}
			}
		case need-entries > best.violation:
			best = cut{master.AtLeast(&pricing.Entries{Orders: slices.Clone(set)}, need), need - entries}
		case need == 1 && 2-entries > best.violation && len(members) <= mostForTwoPath && !inOneGo(g.solution.Network, members):
			best = cut{master.AtLeast(&pricing.Entries{Orders: slices.Clone(set)}, 2), 2 - entries}
		}
	}
	return best
}

func (g *grower) mostTied(ties []float64, set pricing.Set) instance.Node {
	best, strongest := instance.Depot, master.Epsilon
	for order := instance.Node(1); order < g.solution.Network.Nodes(); order++ {
		if ties[order] > strongest && !set.Has(order) && g.mustServe(order) {
			best, strongest = order, ties[order]
		}
	}
	return best
}
