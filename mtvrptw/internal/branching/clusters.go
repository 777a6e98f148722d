package branching

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Cluster is a set of orders that lie apart from the rest. Each trip to it pays
// for the way there, so the number of those trips decides much of the cost.
type Cluster struct {
	orders pricing.Set
	// apart is the distance to the nearest other order.
	apart model.Distance
}

// FindClusters joins the orders by single linkage, and keeps each group that is
// much farther from the rest than its members are from one another.
func FindClusters(g *network.Network) []Cluster {
	const fewest, margin = 3, 1.5
	type group struct {
		orders []instance.Node
		inner  model.Distance
	}
	groupOf := make([]*group, g.Nodes())
	for order := range g.Nodes() {
		groupOf[order] = &group{orders: []instance.Node{order}}
	}
	var clusters []Cluster
	for _, e := range spanningTree(g) {
		a, b := groupOf[e.a], groupOf[e.b]
		for _, side := range []*group{a, b} {
			if len(side.orders) >= fewest && float64(e.length) > margin*float64(side.inner) {
				clusters = append(clusters, Cluster{pricing.NewSet(g.Nodes(), side.orders...), e.length})
			}
		}
		for _, order := range b.orders {
			groupOf[order] = a
		}
		a.orders, a.inner = append(a.orders, b.orders...), e.length
	}
	return clusters
}

type edge struct {
	a, b   instance.Node
	length model.Distance
}

// spanningTree returns the edges of a least tree over the orders, the shortest first (Prim).
func spanningTree(g *network.Network) []edge {
	const far = model.Distance(model.Unlimited)
	var tree, waiting []edge
	for order := instance.Node(2); order < g.Nodes(); order++ {
		waiting = append(waiting, edge{1, order, far})
	}
	byLength := func(e, f edge) int { return cmp.Compare(e.length, f.length) }
	for newest := instance.Node(1); len(waiting) > 0; {
		for i := range waiting {
			if leg := g.Leg(newest, waiting[i].b); leg.Drivable() && leg.Distance < waiting[i].length {
				waiting[i].a, waiting[i].length = newest, leg.Distance
			}
		}
		shortest := slices.MinFunc(waiting, byLength)
		waiting = slices.DeleteFunc(waiting, func(e edge) bool { return e == shortest })
		tree, newest = append(tree, shortest), shortest.b
	}
	slices.SortStableFunc(tree, byLength)
	return tree
}

// OnClusters returns the rule that splits on how many trips touch a cluster. Only
// a pool can follow it.
func OnClusters(clusters []Cluster) Rule {
	return func(s *master.Solution, limit int) []Split {
		var r ranking
		for _, cluster := range clusters {
			touches := &pricing.Touches{Orders: cluster.orders}
			count := s.Sum(touches)
			r.add(count, float64(cluster.apart), func() Split { return onCount(touches, count) })
		}
		return r.best(limit)
	}
}
