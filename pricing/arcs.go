package pricing

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
)

// arcsFrom appends the arcs to orders that leave a node in the given direction.
// Short of an exact effort, it keeps only the most promising few.
func (p *pass) arcsFrom(arcs []arc, from instance.Node, backward bool) []arc {
	others := p.graph.Next[from]
	if backward {
		others = p.graph.Previous[from]
	}
	if len(p.stops[from].windows) == 0 && from != instance.Depot {
		return arcs
	}
	if p.breadth.arcs < len(others) && from != instance.Depot {
		chosen := p.promising(from, backward, p.breadth.arcs)
		for _, to := range others {
			if p.breadth.favoured && p.duals.favours(from, to, backward) && !slices.Contains(chosen, to) {
				chosen = append(chosen, to)
			}
		}
		others = chosen
	}
	for _, to := range others {
		if len(p.stops[to].windows) > 0 {
			a, windows := p.arc(from, to, backward), p.stops[to].windows
			if a.last = windows[len(windows)-1].Close - a.lag; backward {
				a.last = -windows[0].Open - a.lag
			}
			a.load, a.forbiddenBy = p.stops[to].load, p.ng.bitsAt(from)[to]
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// promising returns the near orders that earn most for the way to them.
func (p *pass) promising(from instance.Node, backward bool, most int) []instance.Node {
	near := p.near.next[from]
	if backward {
		near = p.near.previous[from]
	}
	open := slices.DeleteFunc(slices.Clone(near), func(to instance.Node) bool {
		return len(p.stops[to].windows) == 0 || backward && !p.graph.Has(to, from) || !backward && !p.graph.Has(from, to)
	})
	return network.Closest(open, most, func(to instance.Node) float64 { return p.arc(from, to, backward).cost })
}

// vicinity lists, for each order, those that are soonest reached from it and that
// reach it soonest. Heuristic passes look no farther.
type vicinity struct{ next, previous [][]instance.Node }

func newVicinity(g *network.Network) vicinity {
	effort := func(from, to instance.Node) float64 {
		wait := max(0, g.Span(to).Open-g.Span(from).Close-g.Lag(from, to))
		return float64(g.Leg(from, to).Duration) + waitingCounts*float64(wait)
	}
	var v vicinity
	for node := range g.Nodes() {
		v.next = append(v.next, network.Closest(g.Next[node], vicinitySize, func(to instance.Node) float64 { return effort(node, to) }))
		v.previous = append(v.previous, network.Closest(g.Previous[node], vicinitySize, func(from instance.Node) float64 { return effort(from, node) }))
	}
	return v
}
