package master

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/clp"
	"github.com/tripd/tripd/pricing"
)

// Columns counts the columns.
func (m *Master) Columns() int { return len(m.columns) }

// TrimColumns deletes, after a solve, the trips outside the basis but for the
// keep whose reduced costs are least and within gap. That loses nothing: pricing
// brings back whichever is needed again.
func (m *Master) TrimColumns(keep int, gap float64) {
	basis := m.lp.Basis()
	var costs []float64
	for j, c := range m.columns {
		if c.kind == tripColumn && basis[j] != clp.Basic && m.result.ReducedCosts[j] <= gap {
			costs = append(costs, m.result.ReducedCosts[j])
		}
	}
	if len(costs) > keep {
		slices.Sort(costs)
		gap = costs[keep]
	}
	m.deleteColumns(func(j int, c *column) bool {
		return basis[j] != clp.Basic && (c.kind == barredColumn || c.kind == tripColumn && m.result.ReducedCosts[j] > gap)
	})
}

func (m *Master) deleteColumns(doomed func(j int, c *column) bool) {
	var which []int32
	kept := 0
	for j := range m.columns {
		if doomed(j, &m.columns[j]) {
			which = append(which, int32(j))
			continue
		}
		m.columns[kept], m.result.Values[kept], m.result.ReducedCosts[kept] = m.columns[j], m.result.Values[j], m.result.ReducedCosts[j]
		kept++
	}
	m.columns = m.columns[:kept]
	m.lp.DeleteColumns(which)
}

// TrimRows deletes, after a solve, each cut whose slack is basic. The solution
// stays optimal.
func (m *Master) TrimRows() {
	basis := m.lp.Basis()[len(m.columns):]
	var which []int32
	var kept []*Row
	var centre Duals
	for i, row := range m.rows {
		if basis[i] == clp.Basic && !row.Lasting {
			which = append(which, int32(i))
		} else {
			kept = append(kept, row)
			if i < len(m.Centre) {
				centre = append(centre, m.Centre[i])
			}
		}
	}
	m.rows, m.Centre = kept, centre
	m.lp.DeleteRows(which)
	m.deleteColumns(func(_ int, c *column) bool {
		return c.kind == artificialColumn && c.mends.Measure != nil && !slices.Contains(kept, c.mends)
	})
}

// Rewrite replaces the measure of each upper limit with what change makes of it.
func (m *Master) Rewrite(change func(pricing.Measure) pricing.Measure) {
	s := m.Snapshot()
	for i, row := range s.rows {
		if row.Lo <= 0 && row.Measure != nil {
			changed := *row
			changed.Measure = change(row.Measure)
			s.rows[i] = &changed
		}
	}
	m.Load(s)
}
