package pricing

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
)

// guide lets an enumeration follow only the paths that some backward label
// completes within the gap.
type guide struct {
	backward *side
	gap      float64
	path     label
	// used leaves the ride back of the path out, which only lets more paths through.
	used, unused usage
	stops        []instance.Node
}

func newGuide(backward *side, gap float64) *guide {
	return &guide{backward: backward, gap: gap, unused: backward.pass.profile.further.unused()}
}

// Enter implements [enumeration.Guide].
func (g *guide) Enter(stops []instance.Node, path segment.Head) {
	p, l := g.backward.pass, &g.path
	*l, g.stops = p.root(false), stops
	g.used = append(g.used[:0], g.unused...)
	for _, node := range stops {
		next := &p.stops[node]
		l.cost += p.arc(l.node, node, false).cost + p.visit(&l.cutStates, node)
		l.node, l.load = node, l.load+next.load
		l.loading, l.release = l.loading+next.loading, max(l.release, next.release)
		p.profile.further.addLoads(g.used, g.used, next, false)
	}
	l.bound = l.cost
	if len(stops) > 0 {
		l.setHead(path)
		l.bound += p.leastTimePrice(l, false)
	}
}

// Promising implements [enumeration.Guide]. A label remembers only orders that
// the tails it stands for visit too, so none of them may be on the path.
func (g *guide) Promising(next instance.Node) bool {
	s := g.backward
	a := s.pass.arc(g.path.node, next, false)
	if !s.mayMeet(&g.path, &a, g.gap) {
		return false
	}
	var visited memory
	bit := s.pass.ng.bitsAt(next)
	for _, stop := range g.stops {
		visited |= bit[stop]
	}
	_, found := s.meet(&g.path, g.used, &a, visited, g.gap, false)
	return found
}
