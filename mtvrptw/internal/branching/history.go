package branching

import (
	"github.com/tripd/tripd/mtvrptw/internal/master"
)

// History is the decisions on the way to a node, the latest first. The root's is nil.
type History struct {
	Decision
	Before *History
}

// Unsettled splits on something that a whole solution does and the node does not
// yet require. The solution stays in the first half, but as there are only so many
// such things, repeating this ends. It returns false once the node holds no other
// plan: every order's being served is fixed, and every arc of the solution and,
// with routes set, its every route.
func (h *History) Unsettled(s *master.Solution, routes bool) (Split, bool) {
	for v := range s.Used(0) {
		if !s.Ranges[v].Fixed() {
			return OnVariable(s, v, 0), true
		}
	}
	for _, route := range s.Routes {
		for from, to := range route.Arcs {
			if !h.has(func(d Decision) bool { return d.Restriction == arc{from, to, true} }) {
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
