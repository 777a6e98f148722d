// Package network is the graph that the exact method searches: the arcs that
// some trip might use, and the windows as far as they can be tightened.
package network

import (
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Network is read-only once built. Its legs and lags are the least of any vehicle
// type, so that what it rules out is ruled out for all.
type Network struct {
	// Instance is the relaxation of Actual, and has its nodes and vehicle types.
	*instance.Instance
	Actual *instance.Instance
	// Classes groups the vehicle types that share their roads.
	Classes [][]instance.TypeID
	// Windows is indexed by node, and empty for an order that no trip can serve.
	Windows [][]model.Window
	// Outward is, by node, the least time from a departure to the start of its
	// service, and Homeward the least from there to the return. Both allow for
	// detours, which on a matrix that is not metric can be quicker.
	Outward, Homeward []model.Time
	// LeastLag is, by node, the least lag of an arc into it. Instant says that some
	// arc between two orders has none.
	LeastLag []model.Time
	Instant  bool
	// Next and Previous list, by node, the orders that may follow and precede it.
	Next, Previous [][]instance.Node

	arcs []bool
	// fastest are the quickest roads between orders, and soonest those of least setup.
	fastest, soonest *instance.Roads
}

// New builds the network of an instance.
func New(ctx context.Context, in *instance.Instance) (*Network, error) {
	n := int(in.Nodes())
	g := &Network{Instance: in.Relaxed(), Actual: in, Windows: make([][]model.Window, n), arcs: make([]bool, n*n)}
	g.classify()
	g.Outward = g.quickest(g.Lag)
	g.Homeward = g.quickest(func(from, to instance.Node) model.Time { return g.Lag(to, from) })
	for node := range in.Nodes() {
		g.Windows[node] = g.ownWindows(node)
	}
	for i := range g.arcs {
		g.arcs[i] = i/n != i%n
	}
	// Each round is valid alone, and those after the first few gain next to nothing.
	const rounds = 3
	for range rounds {
		if err := g.dropArcs(ctx); err != nil {
			return nil, err
		}
		if !g.tightenWindows() {
			break
		}
	}
	g = g.Keep(func(from, to instance.Node) bool { return g.Servable(from) && g.Servable(to) })
	g.measureLags()
	return g, nil
}

func (g *Network) measureLags() {
	g.LeastLag = slices.Repeat([]model.Time{model.Unlimited}, int(g.Nodes()))
	for from := range g.Nodes() {
		for _, to := range g.Next[from] {
			lag := g.Lag(from, to)
			g.LeastLag[to], g.Instant = min(g.LeastLag[to], lag), g.Instant || lag == 0 && from != instance.Depot
		}
	}
}

// Closest returns, in order, at most so many of the nodes that are least far.
func Closest(nodes []instance.Node, most int, far func(instance.Node) float64) []instance.Node {
	closest, distances := make([]instance.Node, 0, most+1), make([]float64, 0, most+1)
	for _, node := range nodes {
		distance, at := far(node), len(closest)
		for at > 0 && distances[at-1] > distance {
			at--
		}
		if kept := min(len(closest)+1, most); at < most {
			closest, distances = slices.Insert(closest, at, node)[:kept], slices.Insert(distances, at, distance)[:kept]
		}
	}
	return closest
}

// Has reports whether a trip may go straight from one node to the other.
func (g *Network) Has(from, to instance.Node) bool { return g.arcs[g.Arc(from, to)] }

// Arc numbers the pairs of nodes from 0 up to Nodes squared.
func (g *Network) Arc(from, to instance.Node) int { return int(from)*len(g.Orders) + int(to) }

// Servable reports false only if no plan can serve the order.
func (g *Network) Servable(order instance.Node) bool { return len(g.Windows[order]) > 0 }

// Keep returns a copy with only the arcs that pass the test.
func (g *Network) Keep(test func(from, to instance.Node) bool) *Network {
	h := *g
	h.arcs = make([]bool, len(g.arcs))
	for from := range g.Nodes() {
		for to := range g.Nodes() {
			h.arcs[g.Arc(from, to)] = g.Has(from, to) && test(from, to)
		}
	}
	h.listArcs()
	return &h
}

// Admits reports whether the trip through the stops uses only arcs of g.
func (g *Network) Admits(stops []instance.Node) bool {
	at := instance.Depot
	for _, stop := range stops {
		if !g.Has(at, stop) {
			return false
		}
		at = stop
	}
	return g.Has(at, instance.Depot)
}

func (g *Network) listArcs() {
	g.Next, g.Previous = make([][]instance.Node, g.Nodes()), make([][]instance.Node, g.Nodes())
	for node := range g.Nodes() {
		for order := instance.Node(1); order < g.Nodes(); order++ {
			if g.Has(node, order) {
				g.Next[node] = append(g.Next[node], order)
			}
			if g.Has(order, node) {
				g.Previous[node] = append(g.Previous[node], order)
			}
		}
	}
}

// quickest is Dijkstra's algorithm from the depot, on a complete graph.
func (g *Network) quickest(lag func(from, to instance.Node) model.Time) []model.Time {
	least := slices.Repeat([]model.Time{model.Unlimited}, int(g.Nodes()))
	settled := make([]bool, g.Nodes())
	least[instance.Depot] = 0
	for at := instance.Depot; !settled[at]; {
		settled[at] = true
		nearest := at
		for to := range g.Nodes() {
			if !settled[to] {
				least[to] = min(least[to], least[at]+lag(at, to))
				if nearest == at || least[to] < least[nearest] {
					nearest = to
				}
			}
		}
		at = nearest
	}
	return least
}
