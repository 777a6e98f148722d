package heuristic

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/tripd/tripd/internal/solver/instance"
)

// A pool holds trips that were seen in good plans. Trips from different
// coolings often add up to a plan that none of them found.
type pool struct {
	mu    sync.Mutex
	trips []pooled
	// index finds a trip by the hash of its stops.
	index map[uint64]int

	// turn is held while recombining, and guards the rest.
	turn sync.Mutex
	// offer is the number of trips to hand over next time.
	offer int
	// rested is when as much time will have passed as the last call took.
	rested time.Time
}

type pooled struct {
	stops []node
	hash  uint64
	// seenIn is the value of the best plan that had the trip.
	seenIn instance.Value
}

// collect notes the trips of w's plan, but for overloaded ones.
func (p *pool) collect(w *worker) {
	p.collectAs(w, w.penalisedValue())
}

func (p *pool) collectAs(w *worker, value instance.Value) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.index == nil || len(p.trips) >= poolLimit {
		p.keepBest(poolLimit / 2)
	}
	for _, v := range w.plan.busy.members {
		for _, t := range w.plan.days[v].trips {
			if w.plan.overload(t.day.vehicleType, t) == 0 {
				p.note(t.stops(), value)
			}
		}
	}
}

func (p *pool) note(stops []visit, value instance.Value) {
	var hash uint64
	for i := range stops {
		r := random(hash + uint64(stops[i].node))
		hash = r.next()
	}
	if at, ok := p.index[hash]; ok {
		if known := &p.trips[at]; value.Better(known.seenIn) {
			known.seenIn = value
		}
		return
	}
	nodes := make([]node, len(stops))
	for i := range stops {
		nodes[i] = stops[i].node
	}
	p.index[hash] = len(p.trips)
	p.trips = append(p.trips, pooled{nodes, hash, value})
}

// keepBest sorts the trips, best first, and keeps at most so many.
func (p *pool) keepBest(most int) {
	slices.SortFunc(p.trips, func(a, b pooled) int {
		return cmp.Or(cmp.Compare(a.seenIn.Left, b.seenIn.Left), cmp.Compare(a.seenIn.Cost, b.seenIn.Cost), cmp.Compare(a.hash, b.hash))
	})
	p.trips = p.trips[:min(len(p.trips), most)]
	p.index = make(map[uint64]int, len(p.trips))
	for at, t := range p.trips {
		p.index[t.hash] = at
	}
}

func (p *pool) best(most int) [][]node {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.keepBest(poolLimit)
	trips := make([][]node, min(most, len(p.trips)))
	for i := range trips {
		trips[i] = p.trips[i].stops
	}
	return trips
}

// recombine hands the best trips over, if it is time to and no other thread is at it.
func (s *Search) recombine(ctx context.Context, p *pace, round int) {
	pool := &s.team.pool
	if ctx.Err() != nil || !pool.turn.TryLock() {
		return
	}
	defer pool.turn.Unlock()
	pool.offer = max(firstOffer/4, cmp.Or(pool.offer, firstOffer))
	if s.team.config.Repeatable {
		if round&(round-1) == 0 || p.spent() >= 1 {
			s.team.config.Recombine(ctx, s.bestTrips())
		}
		return
	}
	began := time.Now()
	span := began.Sub(s.team.began)
	if p.iterations == 0 {
		span = p.deadline.Sub(s.team.began)
	}
	allowed := time.Duration(longestRecombining * float64(span))
	if allowed < shortestRecombining || began.Before(pool.rested) {
		return
	}
	limited, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	trips := s.bestTrips()
	s.team.config.Recombine(limited, trips)
	took := time.Since(began)
	pool.rested = time.Now().Add(took)
	switch {
	case limited.Err() != nil:
		pool.offer = len(trips) / 2
	case took < allowed/3:
		pool.offer = len(trips) * 3 / 2
	}
}

// bestTrips are the incumbent's, so that some plan can be made of them, and the pool's best.
func (s *Search) bestTrips() [][]node {
	s.worker.plan.readAll(s.problem.draftOf(s.team.config.Best.Best()))
	s.team.pool.collect(s.worker)
	return s.team.pool.best(s.team.pool.offer)
}
