package pricing

import (
	"cmp"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
)

// districts groups the orders that lie close together. Most arcs lead far away and are of no
// use, and one test can tell that of all those into a district.
type districts struct {
	members [][]instance.Node
	// nearest lists, by node, the districts from the nearest on.
	nearest [][]int32
}

func newDistricts(g *network.Network) *districts {
	d := &districts{nearest: make([][]int32, g.Nodes())}
	var free []instance.Node
	for order := instance.Node(1); order < g.Nodes(); order++ {
		free = append(free, order)
	}
	// Beginning far out leaves no scattered orders to the last districts.
	slices.SortStableFunc(free, func(a, b instance.Node) int {
		return cmp.Compare(g.Leg(instance.Depot, b).Duration, g.Leg(instance.Depot, a).Duration)
	})
	for size := max(fewestPerDistrict, int(math.Sqrt(float64(len(free))/2))); len(free) > 0; {
		seed := free[0]
		members := network.Closest(free, size, func(order instance.Node) float64 { return float64(g.Leg(seed, order).Duration) })
		d.members, free = append(d.members, members), slices.DeleteFunc(free, func(order instance.Node) bool { return slices.Contains(members, order) })
	}
	for node := range g.Nodes() {
		for i := range d.members {
			d.nearest[node] = append(d.nearest[node], int32(i))
		}
		slices.SortStableFunc(d.nearest[node], func(a, b int32) int {
			return cmp.Compare(g.Leg(node, d.members[a][0]).Duration, g.Leg(node, d.members[b][0]).Duration)
		})
	}
	return d
}

// bundle is the steps from one node into one district, up to a position among its steps.
type bundle struct {
	district, end int32
	// way bounds the cost of any of them, without that of the next node.
	way twofold
}

// twofold holds two bounds on one cost. The first counts the time of a step by its lag, and the
// second by the wait for the service that it leads to.
type twofold struct{ byLag, byWait float64 }

func unreached() twofold { return twofold{math.Inf(1), math.Inf(1)} }

func (w *twofold) lower(to twofold) {
	w.byLag, w.byWait = min(w.byLag, to.byLag), min(w.byWait, to.byWait)
}

// reaches reports whether the two together cost at least so much.
func (w twofold) reaches(rest twofold, cost float64) bool {
	return w.byLag+rest.byLag >= cost || w.byWait+rest.byWait >= cost
}
