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
	*worker
	node   *node
	effort pricing.Effort
	// pull is the centre's share in the prices, and merit its estimated bound.
	pull, merit float64
}

const strongestPull = 0.8

func (w *worker) newSmoother(n *node) *smoother {
	s := &smoother{worker: w, node: n, effort: pricing.Thorough}
	if n.labelled() && w.Features.has(Stabilising) && w.lp.Centre != nil {
		s.pull, s.merit = strongestPull, min(n.bound, w.lp.Bound(w.lp.Centre, pricing.Offer{}))
	}
	return s
}

// price returns trips that improve the LP, or none if column generation is over.
// It tries harder, and then moves toward the LP's own duals, until it knows which.
func (s *smoother) price(ctx context.Context, objective float64) ([]pricing.Trip, certificate, error) {
	const weakestPull, recovery = 0.3, 0.1
	// An offer of few trips means that a heuristic pass would next find none.
	const few, many = 10, 50
	own, pull := s.lp.Prices(), s.pull
	for {
		prices := blend(s.lp.Centre, own, pull)
		c := certificate{duals: s.lp.Duals(prices), objective: objective}
		offer, err := s.node.pricer.Price(ctx, c.duals, s.effort)
		if err != nil {
			return nil, c, err
		}
		if offer.Proven {
			c.bound = s.lp.Bound(prices, offer)
			s.consider(prices, offer)
			if s.raise(s.node, c.bound); s.node.bound > s.cutoff() || s.nearEnough(c) || pull == 0 && len(offer.Trips) == 0 {
				return nil, c, nil
			}
		}
		if pull > 0 {
			offer.Trips = slices.DeleteFunc(offer.Trips, func(t pricing.Trip) bool { return s.lp.ReducedCost(own, t) >= -pricing.Tolerance })
		}
		switch {
		case len(offer.Trips) > 0:
			if s.pull > 0 {
				s.pull = min(strongestPull, pull+recovery)
			}
			if len(offer.Trips) < few {
				s.effort = pricing.Exact
			} else if len(offer.Trips) > many {
				s.effort = pricing.Thorough
			}
			return offer.Trips, c, nil
		case !offer.Proven:
			s.effort = pricing.Exact
		case pull*pull < weakestPull:
			pull = 0
		default:
			pull *= pull
		}
	}
}

// consider makes the prices the centre if they promise a better bound.
func (s *smoother) consider(prices master.Prices, offer pricing.Offer) {
	if !s.node.labelled() {
		return
	}
	if merit := s.lp.Bound(prices, pricing.Offer{}) + offer.Least*s.lp.TripCount(); merit > s.merit {
		s.lp.Centre, s.merit = prices, merit
	}
}

// blend mixes two sets of prices. A row that the centre lacks has a price of 0 there.
func blend(centre, own master.Prices, pull float64) master.Prices {
	if pull == 0 || centre == nil {
		return own
	}
	mixed := make(master.Prices, len(own))
	for i := range mixed {
		if mixed[i] = (1 - pull) * own[i]; i < len(centre) {
			mixed[i] += pull * centre[i]
		}
	}
	return mixed
}
