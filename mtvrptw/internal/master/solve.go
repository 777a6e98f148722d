package master

import (
	"context"
	"fmt"
	"math"

	"github.com/tripd/tripd/internal/solver/clp"
	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/pricing"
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
	const patience = 50
	return m.idleSolves > patience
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

// withRightSigns returns a copy in which a row with no limit on one side has no
// dual on that side either, however small.
func (m *Master) withRightSigns(raw []float64) Duals {
	const noise = 1e-10
	duals := make(Duals, len(m.rows))
	for i, row := range m.rows {
		dual := raw[i]
		if dual > noise && !math.IsInf(row.Lo, 0) || dual < -noise && !math.IsInf(row.Hi, 0) {
			duals[i] = dual
		}
	}
	return duals
}

// ForPricing arranges the duals for a pricer.
func (m *Master) ForPricing(duals Duals) *pricing.Duals {
	d := pricing.NewDuals(m.goal.Network.Instance, m.goal.weight())
	copy(d.Orders[1:], duals)
	for i := m.goal.capRow() + 1; i < len(duals); i++ {
		if duals[i] != 0 {
			m.rows[i].Charge(d, duals[i])
		}
	}
	d.Seal()
	return d
}

// Bound is the Lagrangian bound of the duals, given the least reduced cost of
// any trip under them. With every row moved into the objective, a plan scores at
// least the rows' limits at their duals, plus the least that each variable can
// add, plus that reduced cost for each of its trips. This holds whatever the LP
// solver's accuracy, and whether or not column generation has ended.
func (m *Master) Bound(duals Duals, offer pricing.Offer) float64 {
	bound := offer.Least * m.goal.mostTrips
	if offer.Sum < 0 {
		bound = max(bound, offer.Sum)
	}
	reduced, magnitude := make([]float64, len(m.ranges)), 0.0
	for i, dual := range duals {
		magnitude += math.Abs(dual)
		switch row := m.rows[i]; {
		case dual > 0:
			bound += dual * row.Lo
		case dual < 0:
			bound += dual * row.Hi
		default:
			continue
		}
		m.goal.eachVariable(i, m.rows[i], func(v Variable, value float64) { reduced[v] -= dual * value })
	}
	for v, r := range m.ranges {
		cost := reduced[v] + m.goal.costOf(Variable(v))
		bound += min(cost*float64(r.Lo), cost*float64(r.Hi))
	}
	// Huge duals cancel, and leave an error in proportion to themselves.
	const cancellation = 1e-14
	return bound - cancellation*magnitude
}

// ReducedCost returns a trip's reduced cost under the duals.
func (m *Master) ReducedCost(duals Duals, trip pricing.Trip) float64 {
	cost := m.goal.weight() * float64(trip.Cost)
	m.eachEntry(&column{Trip: trip}, 0, func(i int, value float64) { cost -= duals[i] * value })
	return cost
}
