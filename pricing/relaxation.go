package pricing

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Relaxation prices q-routes (Christofides, Mingozzi and Toth 1981): walks that
// keep to one coarse resource and never turn straight back. Windows only rule out
// arcs, and nobody waits. Every trip is such a walk, at no greater reduced cost, so
// its bounds hold. They are weaker than a labeller's, but take a time that is known
// beforehand, however long the trips and wide the windows.
//
// Its offers need not be drivable, and must not become part of a plan.
type Relaxation struct {
	labeller *Labeller
	scales   []scale
}

// Relaxed returns the relaxation of the labeller's routes.
func (l *Labeller) Relaxed() *Relaxation {
	r := &Relaxation{labeller: l}
	for _, p := range l.profiles {
		r.scales = append(r.scales, newScale(l.graph, p))
	}
	return r
}

// Price is as for a [Pricer]. It prices only [Trips] and [Busy].
func (r *Relaxation) Price(ctx context.Context, d *Duals, effort Effort) (Offer, error) {
	if d.needsPool() || len(d.entries)+len(d.subsetRows) > 0 {
		return Offer{}, errUnpriced
	}
	var found []candidate
	for f, profile := range r.labeller.profiles {
		w := newWalks(r.labeller.newPass(profile, d, effort), r.scales[f])
		if err := w.fill(ctx); err != nil {
			return Offer{}, err
		}
		found = w.appendBest(found)
	}
	return offerBest(found, len(d.Orders), effort == Exact), nil
}

// walks is the dynamic programme of one vehicle type.
type walks struct {
	pass  *pass
	scale scale
	// perTick is the least that a tick of a trip can cost.
	perTick float64
	// cost holds, by size and last node, the least reduced cost of a walk.
	cost [][]float64
	ends [][]walkEnd
}

// walkEnd has the node before the last of the cheapest walk, and the cheapest
// walk that has another.
type walkEnd struct {
	before, otherBefore instance.Node
	otherCost           float64
}

func newWalks(p *pass, s scale) *walks {
	return &walks{pass: p, scale: s, perTick: p.tickPrice + p.clock.leastSlope(p.profile.vehicleType.Shift)}
}

func (w *walks) step(from, to instance.Node) float64 {
	a := w.pass.arc(from, to, false)
	if a.lag >= model.Unlimited {
		// The network has the arc for a vehicle type with another base.
		return math.Inf(1)
	}
	return a.cost + w.perTick*float64(a.lag+w.pass.stops[to].loading)
}

func (w *walks) fill(ctx context.Context) error {
	before, steps, work := w.pass.graph.Previous, make([][]float64, w.pass.graph.Nodes()), 0
	if w.pass.effort != Exact {
		// Over few arcs, walks stay near home and show each district's own negative trips.
		before = slices.Clone(w.pass.near.previous)
		for to := range before {
			if w.pass.effort == Quick && len(before[to]) > quickWalkArcs {
				before[to] = before[to][:quickWalkArcs]
			}
		}
	}
	for to := instance.Node(1); to < w.pass.graph.Nodes(); to++ {
		for _, from := range before[to] {
			steps[to] = append(steps[to], w.step(from, to))
		}
		work += len(steps[to])
	}
	leaving := w.pass.root(false).cost + w.perTick*float64(w.pass.profile.roads.Setup)
	for size := 0; size <= w.scale.room; size++ {
		cost, ends := slices.Repeat([]float64{math.Inf(1)}, int(w.pass.graph.Nodes())), make([]walkEnd, w.pass.graph.Nodes())
		w.cost, w.ends = append(w.cost, cost), append(w.ends, ends)
		for to := instance.Node(1); to < w.pass.graph.Nodes(); to++ {
			ends[to].otherCost = math.Inf(1)
			switch own := w.scale.sizes[to]; {
			case own == 0 || own > size:
			case own < size:
				cost[to], ends[to] = w.cheapest(size-own, to, before[to], steps[to])
			case w.pass.graph.Has(instance.Depot, to):
				cost[to] = leaving + w.step(instance.Depot, to)
			}
		}
		if err := crew.Spend(ctx, crew.Work(work/walkStepsPerWork)); err != nil {
			return err
		}
	}
	return nil
}

// cheapest extends the walks of the given size to a node.
func (w *walks) cheapest(size int, to instance.Node, before []instance.Node, steps []float64) (float64, walkEnd) {
	costs, ends := w.cost[size], w.ends[size]
	best, end := math.Inf(1), walkEnd{otherCost: math.Inf(1)}
	for i, from := range before {
		cost := costs[from] + steps[i]
		if cost >= end.otherCost {
			continue
		}
		if ends[from].before == to {
			cost = ends[from].otherCost + steps[i]
		}
		if cost < best {
			best, end = cost, walkEnd{from, end.before, best}
		} else if cost < end.otherCost {
			end.otherBefore, end.otherCost = from, cost
		}
	}
	return best, end
}

// appendBest appends, for each last order, the cheapest walk home if it is negative.
func (w *walks) appendBest(found []candidate) []candidate {
	for last := instance.Node(1); last < w.pass.graph.Nodes(); last++ {
		best := 0
		for size := range w.cost {
			if w.cost[size][last] < w.cost[best][last] {
				best = size
			}
		}
		if !w.pass.graph.Has(last, instance.Depot) {
			continue
		}
		if cost := w.cost[best][last] + w.step(last, instance.Depot); cost < 0 {
			found = append(found, candidate{cost, w.trip(best, last)})
		}
	}
	return found
}

func (w *walks) trip(size int, last instance.Node) Trip {
	r := &Route{Fleet: w.pass.profile.id, Timing: segment.Timing{Duration: w.pass.profile.roads.Setup, Earliest: w.pass.profile.vehicleType.Shift.Open, Latest: w.pass.profile.vehicleType.Shift.Open}}
	for at, after := last, instance.Depot; at != instance.Depot; {
		r.Stops = append(r.Stops, at)
		end := w.ends[size][at]
		if end.before == after && after != instance.Depot {
			end.before = end.otherBefore
		}
		size, at, after = size-w.scale.sizes[at], end.before, at
	}
	slices.Reverse(r.Stops)
	var distance model.Distance
	for from, to := range r.Arcs {
		r.Duration, distance = r.Duration+w.pass.profile.roads.Lag(from, to)+w.pass.stops[to].loading, distance+w.pass.profile.roads.Leg(from, to).Distance
	}
	r.Cost = w.pass.profile.vehicleType.TripCost(r.Stops, distance, r.Duration)
	return Trip{r, r.Earliest}
}
