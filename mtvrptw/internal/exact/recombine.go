package exact

import (
	"context"
	"math/bits"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Recombine looks for a better plan made of the given trips, until ctx ends. That
// proves nothing about the whole problem. The caller holds a seat of the crew.
func Recombine(ctx context.Context, g *network.Network, best *instance.Incumbent, trips [][]instance.Node, memory int64) error {
	c := Config{Features: AllFeatures, Best: best, Proof: new(Proof), Crew: crew.New(1), Workers: 1, Memory: memory}
	pool, least := pricing.NewPool(g.Instance, trips, c.Crew), master.Unservable(g)
	var err error
	if left := best.Best().Left; left > least {
		err = c.newSearch(master.NewGoal(g, master.LeastLeft, left)).run(ctx, pool)
	}
	if left := best.Best().Left; err == nil && (left <= least || !g.RequireAll) {
		err = c.newSearch(master.NewGoal(g, master.LeastCost, left)).run(ctx, pool)
	}
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// probe recombines the routes that the duals favour, at a node whose routes are too many to
// search quickly. The best plans are mostly made of those, and with a better plan the gap may be
// small enough to enumerate. It does so at the first, fourth, sixteenth... chance since it last
// gained, and reports whether it did.
func (w *worker) probe(ctx context.Context, n *node, c certificate) (bool, error) {
	pool, pooled := n.pricer.(*pricing.Pool)
	if !w.search.Features.has(Probing) || !n.labelled() && (!pooled || pool.Len() < largePool) {
		return false, nil
	}
	if turn := w.search.probes.Add(1); turn&(turn-1) != 0 || bits.TrailingZeros64(uint64(turn))%2 == 1 {
		return false, nil
	}
	before, gap, work := w.search.best(), probeShare*w.search.gapAbove(c.bound), crew.Work(probeWork)
	var trips [][]instance.Node
	var err error
	if labeller, ok := n.pricer.(*pricing.Labeller); ok {
		trips, err = labeller.Sample(ctx, c.duals, gap, probePaths)
	} else {
		trips, err = pool.Sample(ctx, c.duals, gap, pooledProbeRoutes)
		work = pooledProbeWork
	}
	if err != nil {
		return false, err
	}
	for _, trip := range w.search.incumbentTrips() {
		trips = append(trips, trip.Stops)
	}
	limited, cancel := crew.WithAllowance(ctx, work)
	defer cancel()
	err = Recombine(limited, w.search.goal.Network, w.search.Best, trips, w.search.Memory/4)
	if w.search.best() == before {
		return false, err
	}
	if !pooled {
		w.search.probes.Store(0)
	}
	return true, err
}
