package exact

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// manyOrders is the size from which the LP may not be solved in time, so that a
// bound must be had without it.
const manyOrders = 150

// warmUp gives a labelled root good columns, and prices near its best.
func (w *worker) warmUp(ctx context.Context, root *node) error {
	labeller, ok := root.pricer.(*pricing.Labeller)
	if !ok || !w.Features.has(Stabilising) {
		return nil
	}
	large := w.goal.Nodes() > manyOrders
	if large || w.tripsAreHardToLabel() {
		if err := w.newClimb(root, labeller.Relaxed()).toBound(ctx, roughWay); err != nil {
			return err
		}
	}
	c := w.newClimb(root, labeller)
	var err error
	if large {
		err = c.toBound(ctx, shortWay)
	} else {
		err = c.toTop(ctx)
	}
	if err != nil {
		return err
	}
	const columnsPerOrder = 3
	w.lp.AddTrips(c.ascent.Keep(columnsPerOrder * int(w.goal.Nodes())))
	w.lp.Centre = c.prices
	return nil
}

// tripsAreHardToLabel reports whether trips are long, and sensitive to when they leave.
func (w *worker) tripsAreHardToLabel() bool {
	const longTrip = 10
	return w.goal.DepartureMatters() && slices.ContainsFunc(w.incumbentTrips(), func(t pricing.Trip) bool { return len(t.Stops) >= longTrip })
}

// offerer is the part of a pricer that a relaxation has too.
type offerer interface {
	Price(ctx context.Context, d *pricing.Duals, effort pricing.Effort) (pricing.Offer, error)
}

// climb is an ascent of the root's prices, fed by a pricer.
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

// stretch is a number of steps at one effort. Strides are shares of the unit, and
// shrink from the first to the last.
type stretch struct {
	steps       int
	effort      pricing.Effort
	first, last float64
}

// The ways up: for a relaxation, whose passes are cheap; for labelling; and for
// labelling a large day.
var (
	roughWay = []stretch{{40, pricing.Quick, 0.5, 0.3}, {30, pricing.Thorough, 0.3, 0.05}}
	usualWay = []stretch{{15, pricing.Quick, 0.5, 0.3}, {30, pricing.Thorough, 0.3, 0.05}}
	shortWay = []stretch{{10, pricing.Quick, 0.5, 0.3}, {16, pricing.Thorough, 0.3, 0.05}}
)

// toTop ends with exact passes. The stride shrinks after a pass that finds great
// bargains and grows after the others, until long ones gain little.
func (c *climb) toTop(ctx context.Context) error {
	const (
		mostSteps, patience           = 25, 3
		shortest, first, long, widest = 0.1, 0.2, 0.3, 1.0
		greatBargains                 = 3
	)
	if err := c.walk(ctx, usualWay); err != nil {
		return err
	}
	stride, idle := first, 0
	for step := 0; step < mostSteps && idle < patience && c.root.bound <= c.cutoff(); step++ {
		before := c.root.bound
		c.prices = c.ascent.Step(c.unit * stride)
		offer, err := c.price(ctx, pricing.Exact)
		if err != nil {
			return err
		}
		if hoped := c.lp.Bound(c.prices, pricing.Offer{}); hoped-c.lp.Bound(c.prices, offer) >= greatBargains*c.gapAbove(hoped) {
			stride = max(shortest, stride/2)
			continue
		}
		if stride = min(widest, stride*3/2); stride > long && c.root.bound-before < nearShare/2*c.gapAbove(c.root.bound) {
			idle++
		}
	}
	return nil
}

func (c *climb) walk(ctx context.Context, stretches []stretch) error {
	const stepsPerTrim, columnsPerOrder = 5, 10
	for _, s := range stretches {
		for step := 0; step < s.steps && c.root.bound <= c.cutoff(); step++ {
			c.prices = c.ascent.Step(c.unit * s.first * math.Pow(s.last/s.first, float64(step)/float64(s.steps)))
			if step%stepsPerTrim == 0 {
				c.ascent.Keep(columnsPerOrder * int(c.goal.Nodes()))
			}
			if _, err := c.price(ctx, s.effort); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *climb) price(ctx context.Context, effort pricing.Effort) (pricing.Offer, error) {
	c.Crew.Yield()
	offer, err := c.pricer.Price(ctx, c.lp.Duals(c.prices), effort)
	if err == nil && offer.Proven {
		c.raise(c.root, c.lp.Bound(c.prices, offer))
	}
	c.ascent.Add(offer.Trips)
	return offer, err
}

// toBound climbs with as few exact passes as it can. It then lowers the prices
// wherever a trip would be a bargain, until an exact pass finds none that matters.
func (c *climb) toBound(ctx context.Context, way []stretch) error {
	const closeEnough, concession, mostPasses = 0.003, 0.005, 100
	if err := c.walk(ctx, way); err != nil {
		return err
	}
	for effort, passes := pricing.Thorough, 0; c.root.bound <= c.cutoff() && passes < mostPasses; passes++ {
		if passes == mostPasses/2 {
			effort = pricing.Exact
		}
		c.ascent.Discount(c.prices)
		offer, err := c.price(ctx, effort)
		if err != nil {
			return err
		}
		hoped := c.lp.Bound(c.prices, pricing.Offer{})
		switch done := len(offer.Trips) == 0 || hoped-c.lp.Bound(c.prices, offer) <= closeEnough*math.Abs(hoped); {
		case done && offer.Proven:
			return nil
		case done:
			effort++
		case offer.Proven:
			// Exact passes are dear, and each concession makes another less likely.
			for order := range c.goal.Nodes() - 1 {
				c.prices[order] -= concession * math.Abs(c.prices[order])
			}
		}
	}
	return nil
}
