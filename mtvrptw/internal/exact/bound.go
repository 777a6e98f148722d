package exact

import (
	"context"

	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// bound alternates column generation and cuts for as long as that pays. It
// returns the last solution, or nil if the node holds no better plan.
func (w *worker) bound(ctx context.Context, n *node) (*master.Solution, error) {
	var objectives []float64
	for {
		c, err := w.generate(ctx, n)
		if err != nil || n.bound > w.cutoff() {
			return nil, err
		}
		solution := w.lp.Solution()
		if solution.Artificial && w.lp.RaisePenalty() {
			continue
		}
		objectives = append(objectives, c.objective)
		if w.Features.has(Trimming) {
			w.lp.TrimColumns(w.columnsToKeep(n), w.cutoff()-c.bound)
			w.lp.TrimRows()
		}
		switch listed, err := w.narrow(ctx, n, c); {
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
	// Making the number of trips whole moves the bound more than cuts would, and for less.
	const farFromWhole = 0.1
	if master.Whole(s.Routes) || w.Features.has(CountBranching) && master.Fraction(s.Sum(pricing.Trips{Fleet: pricing.EveryType})) > farFromWhole {
		return false
	}
	// The last so many rounds must have closed this share of the gap. A cut at the
	// root serves the whole tree, and a labelled node is dear to split.
	rounds, share := 1, 0.05
	switch {
	case n.depth == 0:
		rounds, share = 3, 0.02
	case n.labelled():
		rounds, share = 2, 0.04
	}
	last := len(objectives) - 1
	return last < rounds || objectives[last]-objectives[last-rounds] > max(0, share*w.gapAbove(objectives[last]))+pricing.Tolerance
}

// narrow drops the routes that no better plan can use, and reports whether that
// turned the pricer into a pool.
func (w *worker) narrow(ctx context.Context, n *node, c certificate) (bool, error) {
	if !w.Features.has(Fixing) {
		return false, nil
	}
	pricer, err := n.pricer.Narrow(ctx, c.duals, w.cutoff()-c.bound)
	if err != nil {
		return false, err
	}
	return w.adopt(n, pricer), nil
}

// adopt gives the node a narrower pricer, and reports whether it is its first
// pool. The LP then sheds the concessions that it made to labelling.
func (w *worker) adopt(n *node, pricer pricing.Pricer) bool {
	wasPooled := n.pooled()
	n.pricer = pricer
	pool, pooled := pricer.(*pricing.Pool)
	if wasPooled || !pooled {
		return false
	}
	w.Proof.structures.Add(int64(pool.Len()))
	w.lp.Bar((*pricing.Route).Elementary)
	w.lp.Rewrite(func(m pricing.Measure) pricing.Measure {
		if triple, ok := m.(*pricing.Triple); ok {
			return &pricing.Triple{Orders: triple.Orders}
		}
		return m
	})
	return true
}
