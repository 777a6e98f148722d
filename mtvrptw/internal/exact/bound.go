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
	// probed says that a probe has gained, and the LP is still the one that it saw.
	probed := false
	for {
		c, err := w.generate(ctx, n)
		if err != nil || n.bound > w.search.cutoff() {
			return nil, err
		}
		solution := w.lp.Solution()
		if solution.Artificial && w.lp.RaisePenalty() {
			continue
		}
		if n.labelled() {
			w.search.suggest(solution)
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
		listed, err := w.fixByReducedCost(ctx, n, c)
		if err != nil {
			return nil, err
		}
		if !listed && w.worthCutting(n, solution, objectives) && w.strengthen(n, solution) {
			probed = false
			continue
		}
		if !listed && !probed {
			if probed, err = w.probe(ctx, n, c); err != nil {
				return nil, err
			} else if probed {
				continue
			}
		}
		if !listed {
			if listed, err = w.listAtLength(ctx, n, solution, c); err != nil || !listed {
				return solution, err
			}
		}
		objectives, probed = nil, false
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
