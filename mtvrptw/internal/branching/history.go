package branching

import (
	"math"

	"github.com/tripd/tripd/mtvrptw/internal/master"
)

// History is the decisions on the way to a node, the latest first. The root's is nil.
type History struct {
	Decision
	Before *History
}

// Unsettled splits on something that a whole solution does and the node does not
// yet require. The solution stays in one half, but as there are only so many such
// things, repeating this ends. It returns false once all are fixed: who is served,
// the vehicles in use, and as asked each arc and each route of the solution.
// With routes set, the node then holds no other plan.
func (h *History) Unsettled(s *master.Solution, arcs, routes bool) (Split, bool) {
	for v, r := range s.Ranges {
		if !r.Fixed() {
			return OnVariable(s, master.Variable(v), min(int(math.Round(s.Values[v])), r.Hi-1)), true
		}
	}
	for _, route := range s.Routes {
		for from, to := range route.Arcs {
			if arcs && !h.has(func(d Decision) bool { return d.Restriction == arc{from, to, true} }) {
				return onArc(from, to), true
			}
		}
	}
	for _, route := range s.Routes {
		if routes && !h.has(func(d Decision) bool {
			c, ok := d.Restriction.(choice)
			return ok && c.taken && c.route.Equal(route.Route)
		}) {
			return onRoute(route.Route), true
		}
	}
	return Split{}, false
}

func (h *History) has(match func(Decision) bool) bool {
	for ; h != nil; h = h.Before {
		if match(h.Decision) {
			return true
		}
	}
	return false
}
