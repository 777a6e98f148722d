package cuts

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/solver/segment"
)

// inOneGo reports false only if no trip can serve the orders one straight after
// another. The trip may serve others before and after them, so the way from the
// depot counts at its quickest; the windows already allow for the way back.
func inOneGo(g *network.Network, orders []instance.Node) bool {
	t := tour{graph: g, steps: twoPathSteps, rest: slices.Clone(orders)}
	slices.SortFunc(t.rest, func(a, b instance.Node) int { return cmp.Compare(g.Span(a).Close, g.Span(b).Close) })
	loading, release := g.Preparation(orders)
	return t.visit(instance.Depot, segment.Departure(release+loading, g.Hours.Close), len(orders))
}

type tour struct {
	graph *network.Network
	// rest holds the orders not yet visited, and the depot in place of the others.
	rest  []instance.Node
	steps int
}

// visit reports true as well when its patience runs out.
func (t *tour) visit(at instance.Node, path segment.Head, remaining int) bool {
	if t.steps--; remaining == 0 || t.steps < 0 {
		return true
	}
	for _, order := range t.rest {
		if order != instance.Depot && (path.End() > t.graph.Span(order).Close || path.Duration > t.graph.Orders[order].MaxRide) {
			return false
		}
	}
	for i, next := range t.rest {
		lag := t.graph.Outward[next]
		if next == instance.Depot || at != instance.Depot && !t.graph.Has(at, next) {
			continue
		} else if at != instance.Depot {
			lag = t.graph.Lag(at, next)
		}
		if longer, ok := segment.Serve(path, lag, t.graph.Span(next), t.graph.Orders[next].MaxRide); ok {
			t.rest[i] = instance.Depot
			done := t.visit(next, longer, remaining-1)
			if t.rest[i] = next; done {
				return true
			}
		}
	}
	return false
}
