package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// findNeighbours fills p.near and p.legBounds, and reports whether it finished before ctx ended.
func (p *problem) findNeighbours(ctx context.Context) bool {
	p.near = make([][]node, p.in.Nodes())
	if len(p.orders) <= allPairsLimit {
		p.legBounds = newLegBounds(len(p.orders), p.longestRoundTrip())
		return p.rankNeighbours(ctx, p.servable, p.servable)
	}
	// Districts are drawn by travel time alone, since orders need not have coordinates.
	centres, districts := p.districts(ctx)
	for i, centre := range centres {
		var candidates []node
		for _, j := range closestFirst(len(centres), func(j int) float64 { return p.apart(centre, centres[j]) }) {
			if j != i && len(candidates) < districtCandidates {
				candidates = append(candidates, districts[j]...)
			}
		}
		if !p.rankNeighbours(ctx, districts[i], append(candidates, districts[i]...)) {
			return false
		}
	}
	return ctx.Err() == nil
}

func (p *problem) longestRoundTrip() model.Leg {
	var longest model.Leg
	for _, u := range p.servable {
		if o := &p.orders[u]; o.out.Drivable() && o.back.Drivable() {
			longest.Duration = max(longest.Duration, o.out.Duration+o.back.Duration)
			longest.Distance = max(longest.Distance, o.out.Distance+o.back.Distance)
		}
	}
	return longest
}

// districts gives each order to the closest of some evenly drawn ones.
func (p *problem) districts(ctx context.Context) (centres []node, districts [][]node) {
	var r random
	centres = make([]node, 2*int(math.Sqrt(float64(len(p.servable)))))
	for i := range centres {
		centres[i] = pick(&r, p.servable)
	}
	districts = make([][]node, len(centres))
	for _, u := range p.servable {
		if ctx.Err() != nil {
			return nil, nil
		}
		best, least := 0, model.Unlimited
		for i, centre := range centres {
			// Sharing out ties keeps districts small where many orders have one address.
			if d := p.in.Leg(u, centre).Duration; d < least || d == least && len(districts[i]) < len(districts[best]) {
				best, least = i, d
			}
		}
		districts[best] = append(districts[best], u)
	}
	return centres, districts
}

func (p *problem) apart(u, v node) float64 {
	return float64(min(p.in.Leg(u, v).Duration, p.in.Leg(v, u).Duration))
}

func closestFirst(n int, distance func(int) float64) []int {
	positions, distances := make([]int, n), make([]float64, n)
	for i := range n {
		positions[i], distances[i] = i, distance(i)
	}
	slices.SortStableFunc(positions, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	return positions
}

// rankNeighbours gives each of the orders its closest candidates.
func (p *problem) rankNeighbours(ctx context.Context, orders, candidates []node) bool {
	// A key is a remoteness above a node. Positive floats sort as their bits do.
	keys := make([]uint64, 0, 2*neighbours)
	for _, u := range orders {
		if ctx.Err() != nil {
			return false
		}
		o := &p.orders[u]
		if p.legBounds != nil {
			p.legBounds.set(u, instance.Depot, o.out, o.back)
		}
		keys = keys[:0]
		cutoff := uint64(math.MaxUint64)
		for _, v := range candidates {
			there, back := p.fastest.Leg(u, v), p.fastest.Leg(v, u)
			if p.legBounds != nil {
				p.legBounds.set(u, v, there, back)
			}
			far := min(remoteness(o, there, &p.orders[v]), remoteness(&p.orders[v], back, o))
			if key := uint64(math.Float32bits(float32(far)))<<32 | uint64(v); key < cutoff && v != u {
				if keys = append(keys, key); len(keys) == cap(keys) {
					slices.Sort(keys)
					keys, cutoff = keys[:neighbours], keys[neighbours]
				}
			}
		}
		slices.Sort(keys)
		p.near[u] = make([]node, min(len(keys), neighbours))
		for i := range p.near[u] {
			p.near[u][i] = node(uint32(keys[i]))
		}
	}
	return true
}

// remoteness says how badly b follows a: the drive, and a part of the waiting or
// the lateness that their windows force.
func remoteness(a *order, leg model.Leg, b *order) float64 {
	slot := a.service + leg.Duration
	wait, late := max(0, b.span.Open-slot-a.span.Close), max(0, a.span.Open+slot-b.span.Close)
	return float64(leg.Duration) + waitWeight*float64(wait) + lateWeight*float64(late)
}

// drawTour goes on to the closest order not yet listed, and backs up where there is none.
func (p *problem) drawTour() {
	listed := make([]bool, len(p.orders))
	var visit func(u node)
	visit = func(u node) {
		if !listed[u] {
			listed[u], p.tour = true, append(p.tour, u)
			for _, v := range p.near[u] {
				visit(v)
			}
		}
	}
	for _, u := range p.servable {
		visit(u)
	}
}
