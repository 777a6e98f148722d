package exact

import (
	"context"

	"github.com/tripd/tripd/mtvrptw/internal/cuts"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// bound alternates column generation and cuts for as long as that pays. It
// returns the last solution, or nil if the node holds no better plan.
func (w *worker) bound(ctx context.Context, n *node) (*master.Solution, error) {
	var bounds []float64
	for {
		c, err := w.generate(ctx, n)
		if err != nil || n.bound > w.cutoff() {
			return nil, err
		}
		solution := w.lp.Solution()
		if solution.Artificial && w.lp.RaisePenalty() {
			continue
		}
		bounds = append(bounds, c.objective)
		if w.Features.has(Trimming) {
			w.lp.TrimColumns(w.columnsToKeep(n), w.cutoff()-c.bound)
			w.lp.TrimRows()
		}
		changed, err := w.narrow(ctx, n, c)
		if err != nil {
			return nil, err
		}
		if (n.depth == 0 || n.labelled()) && w.Features.has(StrongBranching) {
			trace(1, "root bound %.2f cutoff %.2f rows %d cols %d pooled %v size %d", c.bound, w.cutoff(), len(w.lp.Rows()), w.lp.Columns(), n.pooled(), n.pricer.Bytes()/4)
		}
		if changed {
			bounds = nil
		} else if master.Whole(solution.Routes) || w.stalled(n, bounds) || w.countFirst(n, solution, len(bounds)) || !w.strengthen(n, solution) {
			trace(map[bool]int{true: 2, false: 4}[w.Features.has(StrongBranching)], " node depth %d bound %.2f cutoff %.2f rounds %d rows %d cols %d pooled %v size %d", n.depth, c.bound, w.cutoff(), len(bounds), len(w.lp.Rows()), w.lp.Columns(), n.pooled(), n.pricer.Bytes()/4)
			if gained, err := w.probe(ctx, n, c); err != nil || !gained {
				return solution, err
			}
		}
	}
}

// narrow drops the routes that no better plan can use, and reports whether that
// turned the pricer into a pool.
func (w *worker) narrow(ctx context.Context, n *node, c certificate) (bool, error) {
	if !w.Features.has(Fixing) {
		return false, nil
	}
	pricer, err := n.pricer.Narrow(ctx, c.duals, w.cutoff()-c.bound)
	if err != nil {
		return false, err
	}
	return w.adopt(n, pricer), nil
}

// adopt gives the node a narrower pricer. With a new pool, the LP sheds the
// concessions that it made to labelling.
func (w *worker) adopt(n *node, pricer pricing.Pricer) bool {
	wasPooled := n.pooled()
	n.pricer = pricer
	pool, pooled := pricer.(*pricing.Pool)
	if wasPooled || !pooled {
		return false
	}
	w.Proof.structures.Add(int64(pool.Len()))
	w.lp.Bar((*pricing.Route).Elementary)
	w.lp.Rewrite(func(m pricing.Measure) pricing.Measure {
		if triple, ok := m.(*pricing.Triple); ok {
			return &pricing.Triple{Orders: triple.Orders}
		}
		return m
	})
	return true
}

var rootStall, nodeStall = tune("RSTALL", 0.02), tune("NSTALL", 0.05)
var labelRounds, labelStall = tune("LROUNDS", 2), tune("LSTALL", 0.04)
var rootRounds, nodeRounds = tune("RROUNDS", 3), tune("NROUNDS", 1)

// stalled reports whether the last rounds of cuts closed too little of the gap.
func (w *worker) stalled(n *node, bounds []float64) bool {
	rounds, share := nodeRounds, nodeStall
	if n.labelled() {
		rounds, share = labelRounds, labelStall
	}
	if n.depth == 0 {
		rounds, share = rootRounds, rootStall
	}
	last := len(bounds) - 1
	if last < rounds {
		return false
	}
	return bounds[last]-bounds[last-rounds] <= share*w.gapAbove(bounds[last])+pricing.Tolerance
}

var triplesPerRound, setsPerRound, timesPerRound, mostPoolTriples = tune("TRIPLES", 30), tune("SETS", 10), tune("TIMES", 10), tune("MOSTT", 400)

// strengthen cuts the solution off, and reports whether it could.
func (w *worker) strengthen(n *node, s *master.Solution) bool {
	var rows []master.Row
	if w.Features.has(IntervalsOnDemand) {
		rows = cuts.Intervals(s, timesPerRound)
		if n.pooled() {
			rows = append(rows, cuts.Compulsory(s, timesPerRound)...)
		}
	}
	if w.Features.has(SetCuts) && (n.labelled() || n.pooled() && n.depth == 0) {
		rows = append(rows, cuts.Sets(s, setsPerRound, n.pooled())...)
	}
	forbade := w.forbidCycles(n, s)
	if w.Features.has(TripleCuts) && (n.pooled() || n.labelled() && (!forbade || tune("TRIPNG", 1) == 1)) {
		rows = append(rows, cuts.Triples(s, min(triplesPerRound, w.roomForTriples(n)), n.labelled())...)
	}
	if w.Features.has(TripleCuts) && n.pooled() && packings > 0 && len(rows) < packWhen {
		rows = append(rows, cuts.Packings(s, packings, packBatch, packSize)...)
	}
	return w.addRows(rows) || forbade
}

var packings, packBatch, packSize, packWhen = tune("PACK", 25), tune("PBATCH", 5), tune("PSIZE", 20), tune("PWHEN", 100)

// forbidCycles makes a labeller remember enough to avoid the solution's cycles.
func (w *worker) forbidCycles(n *node, s *master.Solution) bool {
	labeller, ok := n.pricer.(*pricing.Labeller)
	if !ok {
		return false
	}
	stricter, grown := labeller.WithoutCycles(routesOf(s))
	if grown {
		n.pricer = stricter
		w.lp.Bar(stricter.Allows)
	}
	return grown
}

func (w *worker) addRows(rows []master.Row) bool {
	if len(rows) > 0 {
		w.lp.AddRows(rows)
	}
	return len(rows) > 0
}

func (w *worker) roomForTriples(n *node) int {
	room := pricing.MostTriples
	if n.pooled() {
		room = mostPoolTriples
	}
	for _, row := range w.lp.Rows() {
		if _, ok := row.Measure.(*pricing.Triple); ok {
			room--
		}
	}
	return room
}

func routesOf(s *master.Solution) []*pricing.Route {
	routes := make([]*pricing.Route, len(s.Routes))
	for i := range routes {
		routes[i] = s.Routes[i].Route
	}
	return routes
}

var countEarly = tune("EARLY", 1)

// countFirst reports whether to branch before any more cuts. Making a count of
// vehicles or trips whole moves the bound more than they would, and for less.
func (w *worker) countFirst(n *node, s *master.Solution, rounds int) bool {
	if !w.Features.has(CountBranching) || rounds < countEarly || n.pooled() && tune("EARLYP", 0) == 0 {
		return false
	}
	return master.Fraction(s.Sum(pricing.Trips{Fleet: pricing.EveryFleet})) > 0.1
}
