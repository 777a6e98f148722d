package exact

import (
	"context"
	"math"

	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// certificate is a dual solution and the Lagrangian bound that it proves. A plan
// that uses some trip scores at least that bound plus the trip's reduced cost.
type certificate struct {
	duals *pricing.Duals
	bound float64
	// objective is the LP's, which the bound approaches from below.
	objective float64
}

// generate is column generation: it solves the LP and prices by turns, until no
// trip has a negative reduced cost or the node's bound passes the cutoff.
func (w *worker) generate(ctx context.Context, n *node) (certificate, error) {
	pricer := w.newSmoother(n)
	for round := 1; ; round++ {
		w.search.Crew.Yield()
		objective, err := w.lp.Solve(ctx)
		if err != nil {
			return certificate{}, err
		}
		trips, c, err := pricer.price(ctx, objective)
		if err != nil || len(trips) == 0 {
			return c, err
		}
		if w.lp.Stalled() {
			return c, errStuck
		}
		if most := w.columnsToKeep(n); w.search.Features.has(Trimming) && w.lp.Columns() > 3*most && round%roundsPerTrim == 0 {
			w.lp.TrimColumns(2*most, w.search.cutoff())
		}
		w.lp.AddTrips(trips)
	}
}

// nearEnough reports whether the last rounds of column generation can be saved:
// the node is far from the cutoff, and will be cut or split whatever they bring.
func (s *smoother) nearEnough(c certificate) bool {
	share := nearShare
	if s.node.labelled() {
		share = labelledNearShare
	}
	if !s.search.Features.has(EarlyStopping) || c.objective-c.bound > share*s.search.gapAbove(c.objective) {
		return false
	}
	solution := s.lp.Solution()
	return !solution.Artificial && !master.Whole(solution.Routes)
}

// gapAbove is the way from an objective up to the cutoff. With no good plan to
// beat, a few per cent of the objective stands in for it.
func (s *search) gapAbove(objective float64) float64 {
	return min(s.cutoff()-objective, usualGap*math.Abs(objective))
}

// columnsToKeep is how many columns outside the basis are worth their weight in
// the LP. Those from a pool are cheap to find again.
func (w *worker) columnsToKeep(n *node) int {
	if n.pooled() {
		return pooledColumns * int(w.search.goal.Network.Nodes())
	}
	return labelledColumns * int(w.search.goal.Network.Nodes())
}
