package master

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/clp"
)

// Snapshot is a master put aside, with its basis. It is never changed, so any
// number of goroutines may load it.
type Snapshot struct {
	state
	basis []clp.Standing
}

func (s *state) clone() state {
	return state{slices.Clone(s.rows), slices.Clone(s.columns), slices.Clone(s.ranges), s.hasColumn, s.Centre, s.penalty}
}

// Snapshot returns the master as it stands.
func (m *Master) Snapshot() *Snapshot { return &Snapshot{m.clone(), m.lp.Basis()} }

// Bytes estimates the memory that the snapshot holds on to.
func (s *Snapshot) Bytes() int64 {
	const perColumn, perRow = 40, 32
	return int64(perColumn*len(s.columns) + perRow*len(s.rows))
}

// Load makes the master what it was when the snapshot was taken.
func (m *Master) Load(s *Snapshot) {
	m.state, m.offset, m.idleSolves, m.next = s.clone(), 0, 0, clp.Dual
	for v, r := range m.ranges {
		if !m.hasColumn[v] {
			m.offset += m.goal.costOf(Variable(v)) * float64(r.Lo)
		}
	}
	m.lp.Clear()
	m.batch.Reset()
	for i := range m.rows {
		m.beginRow(i)
	}
	m.lp.AddRows(&m.batch)
	m.sendColumns(0)
	if s.basis != nil {
		m.lp.SetBasis(s.basis)
	}
}
