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
	effort pricing.Effort
	// pull is the centre's share in the duals, and merit its estimated bound.
	pull, merit float64
	// unproven counts the pricings since the last exact one.
	unproven int
}

func (w *worker) newSmoother(n *node) *smoother {
	s := &smoother{search: w.search, lp: w.lp, node: n, effort: pricing.Thorough}
	if n.labelled() && w.search.Features.has(Stabilising) && w.lp.Centre != nil {
		s.pull, s.merit = strongestPull, min(n.bound, w.lp.Bound(w.lp.Centre, pricing.Offer{}))
	}
	return s
}

// price returns trips that improve the LP, or none if column generation is over.
// It tries harder, and then moves toward the LP's own duals, until it knows which.
func (s *smoother) price(ctx context.Context, objective float64) ([]pricing.Trip, certificate, error) {
	own, pull := s.lp.Duals(), s.pull
	for {
		duals := blend(s.lp.Centre, own, pull)
		c := certificate{duals: s.lp.ForPricing(duals), objective: objective}
		offer, err := s.node.pricer.Price(ctx, c.duals, s.effort)
		if err != nil {
			return nil, c, err
		}
		if offer.Proven || s.node.swept() {
			s.consider(duals, offer)
		}
		if s.unproven++; offer.Proven {
			c.bound, s.unproven = s.lp.Bound(duals, offer), 0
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
			s.effort = s.nextEffort(len(offer.Trips))
			return offer.Trips, c, nil
		case !offer.Proven && (pull == 0 || !s.node.swept()):
			s.effort = pricing.Exact
		case pull*pull < weakestPull:
			pull = 0
		default:
			pull *= pull
		}
	}
}

// consider makes the duals the centre if they promise a better bound.
func (s *smoother) consider(duals master.Duals, offer pricing.Offer) {
	if !s.node.labelled() {
		return
	}
	if merit := s.lp.Bound(duals, pricing.Offer{}) + offer.Least*s.lp.TripCount(); merit > s.merit {
		s.lp.Centre, s.merit = duals, merit
	}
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

// nextEffort follows an offer of so many trips.
func (s *smoother) nextEffort(offered int) pricing.Effort {
	// An exact sweep costs what many beams do, so it waits until they find nothing, or have gone on for long.
	switch swept := s.node.swept(); {
	case swept && s.unproven >= mostBeams, !swept && offered < fewTrips:
		return pricing.Exact
	case swept, offered > manyTrips:
		return pricing.Thorough
	}
	return s.effort
}
