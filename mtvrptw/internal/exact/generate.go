package exact

import (
	"context"
	"math"
	"slices"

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

var smoothing = tune("SMOOTH", 0.7)

// generate is column generation: it solves the LP and prices by turns, until no
// trip has a negative reduced cost or the node's bound passes the cutoff.
func (w *worker) generate(ctx context.Context, n *node) (certificate, error) {
	var centre master.Prices
	if n.labelled() && n.cold && ascentRounds > 0 {
		var err error
		if centre, err = w.warmUp(ctx, n); err != nil {
			return certificate{}, err
		}
	}
	warmed := centre != nil
	n.cold = false
	effort := pricing.Quick
	for round := 0; ; round++ {
		w.Crew.Yield()
		objective, err := w.lp.Solve(ctx)
		if err != nil {
			return certificate{}, err
		}
		own := w.lp.Prices()
		var trips []pricing.Trip
		// The LP's duals swing from one extreme to another. Pricing between them and
		// the last ones priced (Wentges 1997) finds trips that stay useful. If none of
		// those improves the LP, its own duals have the last word.
		for smoothed := centre != nil && !n.pooled() && (round > 3 || warmed); len(trips) == 0; {
			prices := own
			if smoothed {
				prices = blend(centre, own, smoothing)
			}
			c := certificate{duals: w.lp.Duals(prices)}
			offer, err := n.pricer.Price(ctx, c.duals, effort)
			if err != nil {
				return c, err
			}
			if offer.Proven {
				if c.bound = w.lp.Bound(prices, offer); w.tree.raise(n, c.bound) {
					w.publish()
				}
			}
			trace(3, "   round %d effort %d smoothed %v obj %.2f bound %.2f least %.3f trips %d cols %d", round, effort, smoothed, objective, n.bound, offer.Least, len(offer.Trips), w.lp.Columns())
			centre, trips, c.objective = prices, offer.Trips, objective
			switch {
			case offer.Proven && w.nearEnough(n, c):
				return c, nil
			case n.bound > w.cutoff():
				return c, nil
			case smoothed:
				trips = slices.DeleteFunc(trips, func(t pricing.Trip) bool { return w.lp.ReducedCost(own, t) >= -pricing.Tolerance })
				smoothed = false
			case len(trips) == 0 && offer.Proven:
				return c, nil
			case len(trips) == 0:
				effort++
			}
		}
		if w.lp.Stalled() {
			return certificate{}, errStuck
		}
		if most := w.columnsToKeep(n); w.Features.has(Trimming) && w.lp.Columns() > 3*most && round%10 == 9 {
			w.lp.TrimColumns(2*most, w.cutoff())
		}
		w.lp.AddTrips(trips)
	}
}

var nearShare = tune("NEAR", 0.1)

// nearEnough reports whether the last rounds of column generation can be saved:
// the node is far from the cutoff, and will be cut or split whatever they bring.
func (w *worker) nearEnough(n *node, c certificate) bool {
	if !w.Features.has(EarlyStopping) || c.objective-c.bound > nearShare*w.gapAbove(c.objective) {
		return false
	}
	s := w.lp.Solution()
	return !s.Artificial && !master.Whole(s.Routes)
}

// gapAbove is the way from an objective up to the cutoff. With no good plan to
// beat, a few per cent of the objective stands in for it.
func (w *worker) gapAbove(objective float64) float64 {
	const usualGap = 0.05
	return min(w.cutoff()-objective, usualGap*math.Abs(objective))
}

func blend(a, b master.Prices, shareOfA float64) master.Prices {
	mixed := make(master.Prices, len(a))
	for i := range mixed {
		mixed[i] = shareOfA*a[i] + (1-shareOfA)*b[i]
	}
	return mixed
}

var keepPool, keepLabel = tune("KEEP", 3.0), tune("KEEPL", 8.0)

// columnsToKeep is how many columns outside the basis are worth their weight in
// the LP. Those from a pool are cheap to find again.
func (w *worker) columnsToKeep(n *node) int {
	if n.pooled() {
		return int(keepPool * float64(w.goal.Nodes()))
	}
	return int(keepLabel * float64(w.goal.Nodes()))
}
