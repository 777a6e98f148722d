package exact

import (
	"context"

	"github.com/tripd/tripd/mtvrptw/internal/branching"
	"github.com/tripd/tripd/mtvrptw/internal/master"
)

// splits returns the candidates for branching: none if the solution is whole.
// Trying several pays only where a node is dear, as a labelled one is.
func (w *worker) splits(n *node, s *master.Solution) []branching.Split {
	rules, limit := []branching.Rule{branching.Weighty, branching.Fleet, branching.Vehicles, branching.Served}, 1
	if n.swept() && !master.Whole(s.Routes) {
		rules = append(rules, branching.Idle)
	}
	switch counting := w.search.Features.has(CountBranching); {
	case counting && n.pooled():
		rules = append(rules, branching.Trips, branching.OnClusters(w.search.clusters()), branching.Pairs, branching.Carriers, branching.Arcs, branching.Routes)
	case counting:
		rules = append(rules, branching.Trips, branching.Arcs)
	case n.pooled():
		rules = append(rules, branching.CostliestArcs, branching.Carriers, branching.Routes)
	default:
		rules = append(rules, branching.CostliestArcs)
	}
	if n.labelled() {
		if rules = append(rules, branching.Carriers); w.search.Features.has(StrongBranching) {
			limit = strongCandidates
		}
	}
	return branching.First(s, limit, rules...)
}

// branch returns the children of the best of the splits.
func (w *worker) branch(ctx context.Context, n *node, splits []branching.Split) ([]*node, error) {
	parent := w.lp.Snapshot()
	w.loaded = parent
	split, err := w.strongest(ctx, n, parent, splits)
	children := make([]*node, len(split))
	for i, decision := range split {
		children[i] = &node{
			bound: n.bound, depth: n.depth + 1, history: &branching.History{Decision: decision, Before: n.history},
			parent: parent, pricer: n.pricer, intervals: n.intervals, triedAtLength: n.triedAtLength,
		}
	}
	return children, err
}

// strongest tries each split on the LP, without pricing, and returns the one whose
// two halves together raise the objective most.
func (w *worker) strongest(ctx context.Context, n *node, parent *master.Snapshot, splits []branching.Split) (branching.Split, error) {
	best, bestScore := splits[0], 0.0
	if len(splits) == 1 {
		return best, nil
	}
	gap := w.search.cutoff() - n.bound
	w.loaded = nil
	for _, split := range splits {
		var gains [len(split)]float64
		for i := len(split) - 1; i >= 0; i-- {
			w.lp.Load(parent)
			split[i].Apply(w.lp)
			objective, err := w.lp.Estimate(ctx, strongPivots)
			if err != nil {
				return best, err
			}
			if gains[i] = max(leastGain, min(objective-n.bound, gap)); gains[i]*gap <= bestScore {
				break
			}
		}
		if score := gains[0] * gains[1]; score > bestScore {
			best, bestScore = split, score
		}
	}
	return best, nil
}
