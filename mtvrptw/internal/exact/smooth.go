package exact

import (
	"context"
	"slices"

	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// smoother prices for one run of column generation. The LP's duals swing from one
// extreme to another, so it prices between them and the best ones known (Wentges
// 1997), which finds trips that stay useful. A pool is so cheap to price that it
// gets the LP's own.
type smoother struct {
	search *search
	lp     *master.Master
	node   *node
	// pull is the centre's share in the duals, and merit its estimated bound.
	pull, merit float64
	// unproven counts the pricings since the last exact one.
	unproven int
}

func (w *worker) newSmoother(n *node) *smoother {
	s := &smoother{search: w.search, lp: w.lp, node: n}
	if n.labelled() && w.search.Features.has(Stabilising) && w.lp.Centre != nil {
		s.pull, s.merit = strongestPull, min(n.bound, w.lp.Bound(w.lp.Centre, pricing.Offer{}))
	}
	return s
}

// price returns trips that improve the LP, or none if column generation is over.
// It moves toward the LP's own duals until it knows which.
func (s *smoother) price(ctx context.Context, objective float64) ([]pricing.Trip, certificate, error) {
	own, pull := s.lp.Duals(), s.pull
	for {
		duals := blend(s.lp.Centre, own, pull)
		c := certificate{duals: s.lp.ForPricing(duals), objective: objective}
		offer, err := s.offer(ctx, duals, c, pull == 0)
		if err != nil {
			return nil, c, err
		}
		if offer.Proven {
			c.bound = s.lp.Bound(duals, offer)
			if s.search.raise(s.node, c.bound); s.node.bound > s.search.cutoff() || s.nearEnough(c) || pull == 0 && len(offer.Trips) == 0 {
				return nil, c, nil
			}
		}
		if pull > 0 {
			offer.Trips = slices.DeleteFunc(offer.Trips, func(t pricing.Trip) bool { return s.lp.ReducedCost(own, t) >= -pricing.Tolerance })
		}
		switch {
		case len(offer.Trips) > 0:
			if s.pull > 0 {
				s.pull = min(strongestPull, pull+pullRecovery)
			}
			return offer.Trips, c, nil
		case pull*pull < weakestPull:
			pull = 0
		default:
			pull *= pull
		}
	}
}

// offer prices the duals with a heuristic pass. An exact pass costs what many of those do, so it
// follows only if it could end column generation, or none has raised the bound for long.
func (s *smoother) offer(ctx context.Context, duals master.Duals, c certificate, own bool) (pricing.Offer, error) {
	if s.node.labelled() && !s.node.swept() {
		s.lp.Favour(c.duals)
	}
	offer, err := s.node.pricer.Price(ctx, c.duals, pricing.Thorough)
	if err != nil || offer.Proven {
		return offer, err
	}
	centred, estimate := s.consider(duals, offer), s.lp.Bound(duals, offer)
	near := s.node.labelled() && (estimate > s.search.cutoff() || c.objective-estimate <= nearShare*s.search.gapAbove(c.objective))
	if s.unproven++; !near && s.unproven <= mostUnproven && (!own || len(offer.Trips) > 0) {
		return offer, nil
	}
	offer, err = s.node.pricer.Price(ctx, c.duals, pricing.Exact)
	if s.unproven = 0; centred {
		// The heuristic pass may have missed trips, and so flattered the new centre.
		s.merit = s.meritOf(duals, offer)
	}
	return offer, err
}

// consider makes the duals the centre if they promise a better bound, and reports whether they do.
func (s *smoother) consider(duals master.Duals, offer pricing.Offer) bool {
	merit := s.meritOf(duals, offer)
	if !s.node.labelled() || merit <= s.merit {
		return false
	}
	s.lp.Centre, s.merit = duals, merit
	return true
}

// meritOf is the bound that the duals would prove if no plan had more trips than the LP's solution.
func (s *smoother) meritOf(duals master.Duals, offer pricing.Offer) float64 {
	return s.lp.Bound(duals, pricing.Offer{}) + offer.Least*s.lp.TripCount()
}

// blend mixes two sets of duals. A row that the centre lacks has a dual of 0 there.
func blend(centre, own master.Duals, pull float64) master.Duals {
	if pull == 0 || centre == nil {
		return own
	}
	mixed := make(master.Duals, len(own))
	for i := range mixed {
		if mixed[i] = (1 - pull) * own[i]; i < len(centre) {
			mixed[i] += pull * centre[i]
		}
	}
	return mixed
}
