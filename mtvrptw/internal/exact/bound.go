package exact

import (
	"context"

	"github.com/tripd/tripd/mtvrptw/internal/branching"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// bound alternates column generation and cuts for as long as that pays. It
// returns the last solution, or nil if the node holds no better plan.
func (w *worker) bound(ctx context.Context, n *node) (*master.Solution, error) {
	var objectives []float64
	for {
		c, err := w.generate(ctx, n)
		if err != nil || n.bound > w.search.cutoff() {
			return nil, err
		}
		solution := w.lp.Solution()
		if solution.Artificial && w.lp.RaisePenalty() {
			continue
		}
		objectives = append(objectives, c.objective)
		if w.search.Features.has(Trimming) {
			w.lp.TrimColumns(w.columnsToKeep(n), w.search.cutoff()-c.bound)
			w.lp.TrimRows()
		}
		if n.swept() && len(objectives) > 1 && w.search.tree.outruns(n, w.search.cutoff()) {
			return nil, errOutrun
		}
		// The fleet decides so much of a working day's cost that it is settled before anything dearer is tried.
		if n.swept() && !master.Whole(solution.Routes) && len(branching.First(solution, 1, branching.Vehicles, branching.Idle)) > 0 {
			return solution, nil
		}
		switch listed, err := w.fixByReducedCost(ctx, n, c); {
		case err != nil:
			return nil, err
		case listed:
			objectives = nil
		case w.worthCutting(n, solution, objectives) && w.strengthen(n, solution):
		default:
			if gained, err := w.probe(ctx, n, c); err != nil || !gained {
				return solution, err
			}
		}
	}
}

// worthCutting reports whether another round of cuts is likely to beat branching.
func (w *worker) worthCutting(n *node, s *master.Solution, objectives []float64) bool {
	if master.Whole(s.Routes) || w.search.Features.has(CountBranching) && master.Fraction(s.Sum(pricing.Trips{Fleet: pricing.EveryType})) > farFromWhole {
		return false
	}
	want := poolTailing
	switch {
	case n.depth == 0:
		want = rootTailing
	case n.labelled():
		want = labelledTailing
	}
	last := len(objectives) - 1
	return last < want.rounds || objectives[last]-objectives[last-want.rounds] > max(0, want.share*w.search.gapAbove(objectives[last]))+pricing.Tolerance
}

// fixByReducedCost drops the routes that no better plan can use, and reports whether that
// turned the pricer into a pool.
func (w *worker) fixByReducedCost(ctx context.Context, n *node, c certificate) (bool, error) {
	if !w.search.Features.has(Fixing) {
		return false, nil
	}
	pricer, err := n.pricer.Narrow(ctx, c.duals, w.search.cutoff()-c.bound)
	if err != nil {
		return false, err
	}
	return w.adopt(n, pricer), nil
}

// adopt gives the node a pricer of fewer routes, and reports whether it is its first
// pool. The LP then sheds the concessions that it made to labelling.
func (w *worker) adopt(n *node, pricer pricing.Pricer) bool {
	wasPooled := n.pooled()
	n.pricer = pricer
	pool, pooled := pricer.(*pricing.Pool)
	if wasPooled || !pooled {
		return false
	}
	w.search.Proof.structures.Add(int64(pool.Len()))
	w.lp.Bar((*pricing.Route).Elementary)
	w.lp.Rewrite(func(m pricing.Measure) pricing.Measure {
		if row, ok := m.(*pricing.SubsetRow); ok {
			return &pricing.SubsetRow{Orders: row.Orders}
		}
		return m
	})
	return true
}
