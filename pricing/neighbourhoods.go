package pricing

import (
	"math/bits"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
)

// memory is the orders that a path may not visit next, as a bit for each member
// of its last node's neighbourhood. Bit 0 is that node itself.
type memory uint32

// neighbourhoods define the ng-routes of Baldacci, Mingozzi and Roberti (2011): a
// path remembers an order only while it stays among orders that have it as a
// neighbour. Every elementary route is an ng-route, so bounds over them are valid.
type neighbourhoods struct {
	members [][]instance.Node
	// bit holds, for each pair of nodes, the second's bit in the first's neighbourhood, or 0.
	bit []memory
}

// newNeighbourhoods gives each order the nearest ones that a path could leave
// for it and come back to.
func newNeighbourhoods(g *network.Network, size int) *neighbourhoods {
	members := make([][]instance.Node, g.Nodes())
	for node := instance.Node(1); node < g.Nodes(); node++ {
		near := slices.DeleteFunc(slices.Clone(g.Next[node]), func(other instance.Node) bool { return !g.Has(other, node) })
		members[node] = append([]instance.Node{node}, network.Closest(near, size-1, func(other instance.Node) float64 {
			return float64(g.Leg(node, other).Duration + g.Leg(other, node).Duration)
		})...)
	}
	return indexNeighbourhoods(members)
}

func indexNeighbourhoods(members [][]instance.Node) *neighbourhoods {
	n := &neighbourhoods{members, make([]memory, len(members)*len(members))}
	for node := range members {
		for i, member := range members[node] {
			n.bitsAt(instance.Node(node))[member] = 1 << i
		}
	}
	return n
}

func (n *neighbourhoods) bitsAt(node instance.Node) []memory {
	return n.bit[int(node)*len(n.members):][:len(n.members)]
}

// carry returns what is still remembered of m on moving between two nodes. Bit 0
// is set only if the move is forbidden.
func (n *neighbourhoods) carry(m memory, from, to instance.Node) memory {
	var carried memory
	members, bit := n.members[from], n.bitsAt(to)
	for ; m != 0; m &= m - 1 {
		carried |= bit[members[bits.TrailingZeros32(uint32(m))]]
	}
	return carried
}

func (n *neighbourhoods) admit(stops []instance.Node) bool {
	var m memory
	at := instance.Depot
	for _, stop := range stops {
		if m = n.carry(m, at, stop); m&1 != 0 {
			return false
		}
		m, at = m|1, stop
	}
	return true
}

// without returns larger neighbourhoods that forbid the routes' cycles, as far as
// the size allows, or else n itself.
func (n *neighbourhoods) without(routes []*Route, size int) *neighbourhoods {
	members, grown := slices.Clone(n.members), false
	for _, r := range routes {
		for last, order := range r.Stops {
			first := last - 1
			for first >= 0 && r.Stops[first] != order {
				first--
			}
			if first < 0 {
				continue
			}
			forgetful := slices.DeleteFunc(slices.Clone(r.Stops[first+1:last]), func(stop instance.Node) bool {
				return slices.Contains(members[stop], order)
			})
			if slices.ContainsFunc(forgetful, func(stop instance.Node) bool { return len(members[stop]) >= size }) {
				continue
			}
			for _, stop := range forgetful {
				if !slices.Contains(members[stop], order) {
					members[stop], grown = append(slices.Clip(members[stop]), order), true
				}
			}
		}
	}
	if !grown {
		return n
	}
	return indexNeighbourhoods(members)
}
