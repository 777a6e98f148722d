package pricing

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/instance"
	"github.com/tripd/tripd/internal/network"
)

// arcsFrom appends the arcs to orders that leave a node in the given direction.
// Short of an exact effort, it keeps only the most promising few.
func (p *pass) arcsFrom(arcs []arc, from instance.Node, backward bool) []arc {
	others := p.Next[from]
	if backward {
		others = p.Previous[from]
	}
	most := [...]int{Quick: 8, Thorough: 20, Exact: len(others)}[p.effort]
	if len(p.stops[from].windows) == 0 && from != instance.Depot {
		return arcs
	}
	if most < len(others) && from != instance.Depot {
		others = p.promising(from, backward, most)
	}
	for _, to := range others {
		if len(p.stops[to].windows) > 0 {
			a, windows := p.arc(from, to, backward), p.stops[to].windows
			if a.last = windows[len(windows)-1].Close - a.gap; backward {
				a.last = -windows[0].Open - a.gap
			}
			a.load, a.forbiddenBy = p.stops[to].load, p.ng.bitsAt(from)[to]
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// promising returns the near orders that earn most for the way to them.
func (p *pass) promising(from instance.Node, backward bool, most int) []instance.Node {
	type option struct {
		to   instance.Node
		cost float64
	}
	direction := 0
	if backward {
		direction = 1
	}
	options := make([]option, 0, most+1)
	for _, to := range p.near[direction][from] {
		tail, head := from, to
		if backward {
			tail, head = to, from
		}
		if !p.Has(tail, head) || len(p.stops[to].windows) == 0 {
			continue
		}
		o, at := option{to, p.arc(from, to, backward).cost}, len(options)
		for at > 0 && options[at-1].cost > o.cost {
			at--
		}
		options = slices.Insert(options, at, o)[:min(len(options)+1, most)]
	}
	chosen := make([]instance.Node, len(options))
	for i := range options {
		chosen[i] = options[i].to
	}
	return chosen
}

// nearest lists, for each direction and node, the orders that are soonest reached
// from it. Heuristic passes look no farther.
func nearest(g *network.Network) (near [2][][]instance.Node) {
	const most, waitingCounts = 60, 0.2
	effort := func(from, to instance.Node) float64 {
		wait := max(0, g.Span(to).Open-g.Span(from).Close-g.Gap(from, to))
		return float64(g.Leg(from, to).Duration) + waitingCounts*float64(wait)
	}
	efforts := make([]float64, g.Nodes())
	for direction, lists := range [][][]instance.Node{g.Next, g.Previous} {
		for node, others := range lists {
			if others = slices.Clone(others); len(others) > 1 {
				for _, other := range others {
					pair := [2]instance.Node{instance.Node(node), other}
					efforts[other] = effort(pair[direction], pair[1-direction])
				}
				slices.SortFunc(others, func(a, b instance.Node) int { return cmp.Compare(efforts[a], efforts[b]) })
				others = slices.Clone(others[:min(most, len(others))])
			}
			near[direction] = append(near[direction], others)
		}
	}
	return near
}
