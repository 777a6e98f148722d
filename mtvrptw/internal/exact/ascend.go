package exact

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

var (
	firstStride, lastStride = tune("S0", 0.5), tune("S1", 0.05)
	sweeps, follow          = tune("SWEEPS", 30), tune("FOLLOW", 0.5)
	ascentRounds            = tune("AROUNDS", 60)
)

// offerer is the part of a pricer that a relaxation has too.
type offerer interface {
	Price(ctx context.Context, d *pricing.Duals, effort pricing.Effort) (pricing.Offer, error)
}

// climb is an ascent of the root's prices, fed by heuristic labelling.
type climb struct {
	*worker
	root   *node
	pricer offerer
	ascent *master.Ascent
	prices master.Prices
	// unit is a typical order's price.
	unit float64
}

func (w *worker) newClimb(root *node, pricer offerer) *climb {
	plan := w.incumbentTrips()
	return &climb{worker: w, root: root, pricer: pricer, ascent: w.lp.NewAscent(plan), unit: w.lp.MeanPrice(plan)}
}

// run takes so many steps, each shorter than the last.
func (c *climb) run(ctx context.Context, steps int, first, last float64) error {
	for step := range steps {
		c.Crew.Yield()
		progress := float64(step) / float64(steps)
		c.prices = c.ascent.Step(c.unit*first*math.Pow(last/first, progress), sweeps, follow)
		effort := pricing.Quick
		if progress > tune("THOR", 0.5) {
			effort = pricing.Thorough
		}
		offer, err := c.pricer.Price(ctx, c.lp.Duals(c.prices), effort)
		if err != nil {
			return err
		}
		trace(3, "   step %d estimate %.2f least %.3f trips %d", step, c.lp.Bound(c.prices, pricing.Offer{}), offer.Least, len(offer.Trips))
		if step%5 == 4 {
			c.ascent.Keep(10 * int(c.goal.Nodes()))
		}
		c.ascent.Add(offer.Trips)
	}
	return nil
}

// certify turns the prices into a proven bound. It lowers them wherever a trip
// would be a bargain, until exact pricing finds none that matters.
func (c *climb) certify(ctx context.Context) error {
	const closeEnough = 0.003
	for effort := pricing.Thorough; ; {
		c.Crew.Yield()
		c.ascent.Discount(c.prices, tune("OVER", 1.5))
		offer, err := c.pricer.Price(ctx, c.lp.Duals(c.prices), effort)
		if err != nil {
			return err
		}
		c.ascent.Add(offer.Trips)
		bound, hoped := c.lp.Bound(c.prices, offer), c.lp.Bound(c.prices, pricing.Offer{})
		trace(3, "   certify effort %d hoped %.2f bound %.2f trips %d", effort, hoped, bound, len(offer.Trips))
		if offer.Proven && c.tree.raise(c.root, bound) {
			c.publish()
		}
		if hoped-bound <= closeEnough*math.Abs(hoped)+pricing.Tolerance || len(offer.Trips) == 0 {
			if offer.Proven {
				return nil
			}
			effort++
		}
		if offer.Proven {
			// Exact passes are dear, and each concession makes another less likely.
			for order := range c.goal.Nodes() - 1 {
				c.prices[order] -= tune("SHRINK", 0.005) * math.Abs(c.prices[order])
			}
		}
	}
}

// warmUp gives a labelled root good columns, and returns prices near its best.
func (w *worker) warmUp(ctx context.Context, root *node) (master.Prices, error) {
	if labeller, ok := root.pricer.(*pricing.Labeller); ok && w.labellingMayBeSlow() {
		rough := w.newClimb(root, labeller.Relaxed())
		if err := rough.run(ctx, tune("RROUNDS2", 60), firstStride, lastStride); err != nil {
			return nil, err
		}
		if err := rough.certify(ctx); err != nil {
			return nil, err
		}
	}
	c := w.newClimb(root, root.pricer)
	if err := c.run(ctx, ascentRounds, firstStride, lastStride); err != nil {
		return nil, err
	}
	if int(w.goal.Nodes()) > tune("CERT", 150) {
		if err := c.certify(ctx); err != nil {
			return nil, err
		}
	}
	w.lp.AddTrips(c.ascent.Keep(tune("AKEEP", 3) * int(w.goal.Nodes())))
	return c.prices, nil
}

// labellingMayBeSlow reports whether the day is large, or its trips long and
// sensitive to when they leave.
func (w *worker) labellingMayBeSlow() bool {
	const manyOrders, longTrip = 150, 10
	return w.goal.Nodes() > manyOrders || w.goal.DepartureMatters() && slices.ContainsFunc(w.incumbentTrips(), func(t pricing.Trip) bool {
		return len(t.Stops) >= longTrip
	})
}
