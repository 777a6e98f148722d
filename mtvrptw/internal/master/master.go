package master

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/clp"
	"github.com/tripd/tripd/pricing"
)

// Master is the LP of one node at a time, for one goroutine.
type Master struct {
	Programme
	lp *clp.Model
	// next is Dual if rows or bounds have changed since the last solve.
	next   clp.Algorithm
	result clp.Result
	// offset is what the variables that have no column add to the objective.
	offset     float64
	idleSolves int
	batch      clp.Batch
}

// state is all that defines a node's LP.
type state struct {
	rows    []*Row
	columns []column
	// ranges and hasColumn are indexed by Variable. One that is fixed at the root
	// has no column, and moves the rows' limits instead.
	ranges    []Range
	hasColumn []bool
	// Centre holds, for as many rows as it covers, duals that are known to be good.
	Centre Duals
	// penalty is the cost of an artificial column.
	penalty float64
}

type columnKind uint8

const (
	tripColumn columnKind = iota
	// A barred trip is held at zero until it has left the basis.
	barredColumn
	variableColumn
	// An artificial column makes up what a row lacks, so that the LP is always
	// feasible. It takes no part in any bound.
	artificialColumn
)

type column struct {
	pricing.Trip
	// mends is the row of an artificial column.
	mends    *Row
	variable int32
	kind     columnKind
}

// New returns an empty master, which ctx interrupts. It must be closed.
func New(ctx context.Context, goal *Goal) *Master {
	return &Master{Programme: newProgramme(goal, state{}), lp: clp.New(ctx)}
}

// Close frees the LP.
func (m *Master) Close() { m.lp.Close() }

// AddTrips adds columns.
func (m *Master) AddTrips(trips []pricing.Trip) {
	first := len(m.columns)
	for _, trip := range trips {
		m.columns = append(m.columns, column{Trip: trip})
	}
	m.sendColumns(first)
}

// Favour has pricing look first along the arcs of the trips at hand.
func (m *Master) Favour(d *pricing.Duals) {
	for j := range m.columns {
		if c := &m.columns[j]; c.kind == tripColumn {
			d.Favour(c.Route)
		}
	}
}

// AddRows adds constraints.
func (m *Master) AddRows(rows []Row) {
	firstRow, firstColumn := len(m.rows), len(m.columns)
	for _, row := range rows {
		m.rows = append(m.rows, &row)
	}
	entries := make([]float64, len(rows)*firstColumn)
	for j := range m.columns {
		m.eachEntry(&m.columns[j], firstRow, func(i int, value float64) { entries[(i-firstRow)*firstColumn+j] = value })
	}
	m.batch.Reset()
	for i := firstRow; i < len(m.rows); i++ {
		m.beginRow(i)
		for j, value := range entries[(i-firstRow)*firstColumn:][:firstColumn] {
			m.batch.Put(j, value)
		}
	}
	m.lp.AddRows(&m.batch)
	m.addArtificials(firstRow)
	m.sendColumns(firstColumn)
	m.next = clp.Dual
}

// addArtificials covers each row that doing nothing could break.
func (m *state) addArtificials(firstRow int) {
	for _, row := range m.rows[firstRow:] {
		if row.Lo > 0 || row.Measure == nil || row.Type == pricing.EveryType {
			m.columns = append(m.columns, column{kind: artificialColumn, mends: row})
		}
	}
}

// Limit narrows the range of a variable that is not fixed yet.
func (m *Master) Limit(v Variable, r Range) {
	m.ranges[v] = r
	j := slices.IndexFunc(m.columns, func(c column) bool { return c.kind == variableColumn && Variable(c.variable) == v })
	m.lp.SetBounds(j, float64(r.Lo), float64(r.Hi))
	m.next = clp.Dual
	m.rescaleCap()
}

// Bar holds at zero each trip whose route is not allowed, and reports whether there was one.
func (m *Master) Bar(allows func(*pricing.Route) bool) bool {
	barred := false
	for j := range m.columns {
		if c := &m.columns[j]; c.kind == tripColumn && !allows(c.Route) {
			c.kind, barred, m.next = barredColumn, true, clp.Dual
			m.lp.SetBounds(j, 0, 0)
		}
	}
	return barred
}

// RaisePenalty makes the artificial columns dearer. It reports false if the LP
// solver could not bear that.
func (m *Master) RaisePenalty() bool {
	if m.penalty > lastPenalty {
		return false
	}
	m.penalty *= penaltyFactor
	for j, c := range m.columns {
		if c.kind == artificialColumn {
			m.lp.SetCost(j, m.penalty)
		}
	}
	m.next = clp.Primal
	return true
}

func (m *Master) beginRow(i int) {
	offset := 0.0
	m.goal.eachVariable(i, m.rows[i], func(v Variable, value float64) {
		if !m.hasColumn[v] {
			offset += value * float64(m.ranges[v].Lo)
		}
	})
	m.batch.Begin(m.rows[i].Lo-offset, m.rows[i].Hi-offset, 0)
}

// sendColumns hands CLP the columns from first on.
func (m *Master) sendColumns(first int) {
	m.batch.Reset()
	for j := first; j < len(m.columns); j++ {
		c := &m.columns[j]
		switch c.kind {
		case tripColumn:
			m.batch.Begin(0, math.Inf(1), m.goal.weight()*float64(c.Cost))
		case barredColumn:
			m.batch.Begin(0, 0, m.goal.weight()*float64(c.Cost))
		case variableColumn:
			r := m.ranges[c.variable]
			m.batch.Begin(float64(r.Lo), float64(r.Hi), m.goal.costOf(Variable(c.variable)))
		case artificialColumn:
			m.batch.Begin(0, math.Inf(1), m.penalty)
		}
		m.eachEntry(c, 0, m.batch.Put)
	}
	m.lp.AddColumns(&m.batch)
}
