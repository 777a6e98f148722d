package exact

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/mtvrptw/internal/cuts"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// warmUp gives a labelled root good columns, and duals near its best.
func (w *worker) warmUp(ctx context.Context, root *node) error {
	labeller, ok := root.pricer.(*pricing.Labeller)
	if !ok || !w.search.Features.has(Stabilising) {
		return nil
	}
	large := orders(w.search.goal.Network) > ManyOrders
	if !w.search.surveys(w.search.goal.Network, labeller) && w.tripsAreHardToLabel() {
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
	w.lp.AddTrips(c.ascent.Keep(warmColumns * int(w.search.goal.Network.Nodes())))
	w.lp.Centre = c.duals
	return nil
}

// tripsAreHardToLabel reports whether trips are long, and sensitive to when they leave.
func (w *worker) tripsAreHardToLabel() bool {
	return w.search.goal.Network.DepartureMatters() && slices.ContainsFunc(w.search.incumbentTrips(), func(t pricing.Trip) bool { return len(t.Stops) >= longTrip })
}

// offerer is the part of a pricer that a relaxation has too.
type offerer interface {
	Price(ctx context.Context, d *pricing.Duals, effort pricing.Effort) (pricing.Offer, error)
}

// climb is an ascent of the root's duals, fed by a pricer.
type climb struct {
	search *search
	// bound is the best proven, and raised is told of each.
	bound  float64
	raised func(bound float64)
	pricer offerer
	ascent *master.Ascent
	duals  master.Duals
	// unit is a typical order's dual.
	unit float64
}

func (w *worker) newClimb(root *node, pricer offerer) *climb {
	plan := w.search.incumbentTrips()
	return &climb{search: w.search, bound: root.bound, raised: func(bound float64) { w.search.raise(root, bound) }, pricer: pricer, ascent: w.lp.NewAscent(plan), unit: w.search.goal.MeanDual(plan)}
}

// boundRoughly proves what q-routes can.
func (s *search) boundRoughly(ctx context.Context, l *pricing.Labeller) error {
	plan := s.incumbentTrips()
	c := &climb{
		search: s, bound: math.Inf(-1), raised: s.claim, pricer: l.Relaxed(),
		ascent: s.goal.NewAscent(cuts.Grid(s.goal.Network.Instance, 1), plan), unit: s.goal.MeanDual(plan),
	}
	return c.toBound(ctx, roughWay)
}

// toTop ends with exact passes. The stride shrinks after a pass that finds very
// negative trips and grows after the others, until long ones gain little.
func (c *climb) toTop(ctx context.Context) error {
	if err := c.walk(ctx, usualWay); err != nil {
		return err
	}
	stride, idle := firstStride, 0
	for step := 0; step < mostExactSteps && idle < mostIdleSteps && c.bound <= c.search.cutoff(); step++ {
		before := c.bound
		c.duals = c.ascent.Step(c.unit * stride)
		offer, err := c.price(ctx, pricing.Exact)
		if err != nil {
			return err
		}
		if dualObjective := c.ascent.Bound(c.duals, pricing.Offer{}); dualObjective-c.ascent.Bound(c.duals, offer) >= overshoot*c.search.gapAbove(dualObjective) {
			stride = max(leastStride, stride/2)
			continue
		}
		if stride = min(mostStride, stride*3/2); stride > longStride && c.bound-before < nearShare/2*c.search.gapAbove(c.bound) {
			idle++
		}
	}
	return nil
}

func (c *climb) walk(ctx context.Context, stretches []master.Stretch) error {
	for _, s := range stretches {
		for step := 0; step < s.Steps && c.bound <= c.search.cutoff(); step++ {
			c.duals = c.ascent.Step(c.unit * s.Stride(step))
			if step%stepsPerTrim == 0 {
				c.ascent.Keep(ascentColumns * int(c.search.goal.Network.Nodes()))
			}
			if _, err := c.price(ctx, s.Effort); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *climb) price(ctx context.Context, effort pricing.Effort) (pricing.Offer, error) {
	c.search.Crew.Yield()
	offer, err := c.pricer.Price(ctx, c.ascent.ForPricing(c.duals), effort)
	if err == nil && offer.Proven {
		c.bound = max(c.bound, c.ascent.Bound(c.duals, offer))
		c.raised(c.bound)
	}
	c.ascent.Add(offer.Trips)
	return offer, err
}

// toBound climbs with as few exact passes as it can. It then lowers the duals
// wherever a trip would be negative, until an exact pass finds none that matters.
func (c *climb) toBound(ctx context.Context, way []master.Stretch) error {
	if err := c.walk(ctx, way); err != nil {
		return err
	}
	for effort, passes := pricing.Thorough, 0; c.bound <= c.search.cutoff() && passes < mostPasses; passes++ {
		if passes == mostPasses/2 {
			effort = pricing.Exact
		}
		c.ascent.Discount(c.duals)
		offer, err := c.price(ctx, effort)
		if err != nil {
			return err
		}
		dualObjective := c.ascent.Bound(c.duals, pricing.Offer{})
		switch done := len(offer.Trips) == 0 || dualObjective-c.ascent.Bound(c.duals, offer) <= closeEnough*math.Abs(dualObjective); {
		case done && offer.Proven:
			return nil
		case done:
			effort++
		case offer.Proven:
			// Exact passes are dear, and each concession makes another less likely.
			for order := range c.search.goal.Network.Nodes() - 1 {
				c.duals[order] -= concession * math.Abs(c.duals[order])
			}
		}
	}
	return nil
}
