package cuts

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// SubsetRows returns subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger
// 2008). Each order is served at most once, so of any three, at most one trip
// serves two or more. With limited memory (Pecin, Pessoa, Poggi and Uchoa 2017) a
// cut counts fewer trips, which keeps it valid, but still all of the solution's.
func SubsetRows(s *master.Solution, limit int, limitedMemory bool) []master.Row {
	found := violatedTriples(s)
	slices.SortStableFunc(found, func(a, b triple) int { return cmp.Compare(b.violation, a.violation) })
	uses := make([]int, s.Network.Nodes())
	var rows []master.Row
	for _, t := range found {
		if len(rows) >= limit {
			break
		}
		if slices.ContainsFunc(t.orders[:], func(order instance.Node) bool { return uses[order] >= subsetRowsPerOrder }) {
			continue
		}
		cut := &pricing.SubsetRow{Orders: t.orders}
		if limitedMemory {
			cut.Memory = leastMemory(s, t.orders)
			if s.Sum(cut) < 1+worthCutting {
				continue
			}
		}
		for _, order := range t.orders {
			uses[order]++
		}
		rows = append(rows, master.AtMost(cut, 1))
	}
	return rows
}

type triple struct {
	orders    [3]instance.Node
	violation float64
}

// violatedTriples uses that the routes with two or more of a, b and c add up to
// ab + ac + bc - 2abc. For that to pass 1, each two must share a route.
func violatedTriples(s *master.Solution) []triple {
	together := s.Together()
	serving := make([][]master.Share, s.Network.Nodes())
	for _, route := range s.Routes {
		for _, stop := range route.Stops {
			serving[stop] = append(serving[stop], route)
		}
	}
	var found []triple
	var partners []instance.Node
	withBoth := make([]float64, s.Network.Nodes())
	for a := instance.Node(1); a < s.Network.Nodes(); a++ {
		partners = partners[:0]
		for b := a + 1; b < s.Network.Nodes(); b++ {
			if master.Fraction(together[s.Network.Arc(a, b)]) > master.Epsilon {
				partners = append(partners, b)
			}
		}
		for i, b := range partners {
			clear(withBoth)
			for _, route := range serving[a] {
				if route.Serves(b) {
					for _, c := range route.Stops {
						withBoth[c] += route.Value
					}
				}
			}
			for _, c := range partners[i+1:] {
				sum := together[s.Network.Arc(a, b)] + together[s.Network.Arc(a, c)] + together[s.Network.Arc(b, c)] - 2*withBoth[c]
				if sum > 1+worthCutting {
					found = append(found, triple{[3]instance.Node{a, b, c}, sum - 1})
				}
			}
		}
	}
	return found
}

// leastMemory holds the orders, and what the solution's routes visit between
// each two of them that count.
func leastMemory(s *master.Solution, orders [3]instance.Node) pricing.Set {
	memory := pricing.NewSet(s.Network.Nodes(), orders[:]...)
	for _, route := range s.Routes {
		opened := -1
		for i, stop := range route.Stops {
			switch {
			case !slices.Contains(orders[:], stop):
			case opened < 0:
				opened = i
			default:
				memory.Add(route.Stops[opened:i]...)
				opened = -1
			}
		}
	}
	return memory
}
