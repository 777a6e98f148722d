package exact

import (
	"context"

	"github.com/tripd/tripd/mtvrptw/internal/branching"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// fixByReducedCost drops the routes that no better plan can use, and reports whether that
// turned the pricer into a pool.
func (w *worker) fixByReducedCost(ctx context.Context, n *node, c certificate) (bool, error) {
	if !w.search.Features.has(Fixing) {
		return false, nil
	}
	pricer, err := n.pricer.Narrow(ctx, c.duals, w.search.cutoff()-c.bound)
	if err != nil {
		return false, err
	}
	return w.adopt(n, pricer), nil
}

// listAtLength is the last try to spare a node a tree of splits on arcs, whose every node is dear
// and has only the weaker cuts. It reports whether the node now has a pool.
func (w *worker) listAtLength(ctx context.Context, n *node, s *master.Solution, c certificate) (bool, error) {
	labeller, ok := n.pricer.(*pricing.Labeller)
	if !ok || n.swept() || n.triedAtLength || !w.search.Features.has(Fixing) || master.Whole(s.Routes) ||
		len(branching.First(s, 1, branching.Fleet, branching.Vehicles, branching.Served, branching.Trips)) > 0 {
		return false, nil
	}
	// The node borrows all the memory that such pools have left, and gives back what its own does not take.
	spare := w.search.spareMemory.Swap(0)
	defer func() { w.search.spareMemory.Add(spare) }()
	paths := int(spare / bytesPerPathAtLength)
	if paths <= w.search.limits().Paths {
		return false, nil
	}
	n.triedAtLength = true
	pricer, err := labeller.NarrowAtLength(ctx, c.duals, w.search.cutoff()-c.bound, paths)
	if err != nil {
		return false, err
	}
	if pool, ok := pricer.(*pricing.Pool); ok {
		spare -= bytesPerPath * int64(pool.Len())
		w.search.probes.Store(0)
	}
	return w.adopt(n, pricer), nil
}

// adopt gives the node a pricer of fewer routes, and reports whether it is its first
// pool. The LP then sheds the concessions that it made to labelling.
func (w *worker) adopt(n *node, pricer pricing.Pricer) bool {
	wasPooled := n.pooled()
	n.pricer = pricer
	pool, pooled := pricer.(*pricing.Pool)
	if wasPooled || !pooled {
		return false
	}
	w.search.Proof.structures.Add(int64(pool.Len()))
	w.lp.Bar((*pricing.Route).Elementary)
	w.lp.Rewrite(func(m pricing.Measure) pricing.Measure {
		if row, ok := m.(*pricing.SubsetRow); ok {
			return &pricing.SubsetRow{Orders: row.Orders}
		}
		return m
	})
	return true
}
