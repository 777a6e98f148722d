package master

import (
	"context"
	"fmt"

	"github.com/tripd/tripd/internal/solver/clp"
	"github.com/tripd/tripd/internal/solver/crew"
)

// Solve finds the optimum over the columns at hand, and returns its objective.
func (m *Master) Solve(ctx context.Context) (float64, error) {
	// A warm start that goes wrong is followed by the other algorithm, and then
	// by a start from scratch.
	for try := range 3 {
		if try == 2 {
			m.Load(&Snapshot{state: m.state})
		}
		algorithm := m.next
		if err := m.pivot(ctx, clp.NoPivotLimit); err != nil {
			return 0, err
		}
		if m.result.Status == clp.Optimal {
			return m.result.Objective + m.offset, nil
		}
		m.next = clp.Dual - algorithm
	}
	return 0, fmt.Errorf("%w: status %d", clp.ErrFailed, m.result.Status)
}

// Stalled reports that many solves in a row have made no pivot. Pricing and the
// LP solver then disagree, within their tolerances, on which trips are worth having.
func (m *Master) Stalled() bool {
	return m.idleSolves > mostIdleSolves
}

// Estimate returns the objective after at most so many pivots. It proves nothing.
func (m *Master) Estimate(ctx context.Context, pivots int) (float64, error) {
	err := m.pivot(ctx, pivots)
	return m.result.Objective + m.offset, err
}

func (m *Master) pivot(ctx context.Context, limit int) error {
	if err := m.lp.Solve(m.next, limit, &m.result); err != nil {
		return err
	}
	if m.next, m.idleSolves = clp.Primal, m.idleSolves+1; m.result.Pivots > 0 {
		m.idleSolves = 0
	}
	const setupPivots, entriesPerWork = 15, 20
	return crew.Spend(ctx, crew.Work((m.result.Pivots+setupPivots)*(len(m.rows)+len(m.columns))/entriesPerWork))
}

// Duals holds a dual for each row. Any duals of the right signs give a bound.
type Duals []float64

// Duals returns the duals of the last solve.
func (m *Master) Duals() Duals { return m.withRightSigns(m.result.Duals) }
