package exact

import (
	"github.com/tripd/tripd/mtvrptw/internal/cuts"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// strengthen cuts the solution off, with what the node's pricer can price, and
// reports whether it could.
func (w *worker) strengthen(n *node, s *master.Solution) bool {
	rows := w.timeCuts(n, s)
	if w.search.Features.has(SetCuts) && (n.labelled() || n.pooled() && n.depth == 0) {
		rows = append(rows, cuts.Sets(s, setsPerRound, n.pooled())...)
	}
	if w.search.Features.has(SubsetRowCuts) && (n.labelled() || n.pooled()) {
		rows = append(rows, cuts.SubsetRows(s, min(subsetRowsPerRound, w.roomForSubsetRows()), n.labelled())...)
	}
	if w.search.Features.has(SubsetRowCuts) && n.pooled() {
		rows = append(rows, cuts.Packings(s, packingsPerRound)...)
	}
	forbade := w.forbidCycles(n, s)
	return w.addRows(rows) || forbade
}

func (w *worker) timeCuts(n *node, s *master.Solution) []master.Row {
	if !w.search.Features.has(IntervalsOnDemand) {
		return nil
	}
	rows := cuts.Intervals(s, timesPerRound)
	if n.pooled() {
		rows = append(rows, cuts.Compulsory(s, timesPerRound)...)
		rows = append(rows, cuts.Docks(s)...)
	}
	return rows
}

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

func (w *worker) roomForSubsetRows() int {
	room := pricing.MostSubsetRows
	for _, row := range w.lp.Rows() {
		if _, ok := row.Measure.(*pricing.SubsetRow); ok {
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
