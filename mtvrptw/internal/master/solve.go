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

// Prices holds a dual for each row. Any prices of the right signs give a bound.
type Prices []float64

// Prices returns the duals of the last solve.
func (m *Master) Prices() Prices { return m.withRightSigns(m.result.Duals) }

// withRightSigns returns a copy in which a row with no limit on one side has no
// price on that side either, however small.
func (m *Master) withRightSigns(duals []float64) Prices {
	const noise = 1e-10
	prices := make(Prices, len(m.rows))
	for i, row := range m.rows {
		dual := duals[i]
		if dual > noise && !math.IsInf(row.Lo, 0) || dual < -noise && !math.IsInf(row.Hi, 0) {
			prices[i] = dual
		}
	}
	return prices
}

// Duals arranges the prices for a pricer.
func (m *Master) Duals(prices Prices) *pricing.Duals {
	d := pricing.NewDuals(m.Instance, m.weight())
	copy(d.Orders[1:], prices)
	for i := m.capRow() + 1; i < len(prices); i++ {
		if prices[i] != 0 {
			m.rows[i].Charge(d, prices[i])
		}
	}
	d.Seal()
	return d
}

// Bound is the Lagrangian bound of the prices, given the least reduced cost of
// any trip under them. With every row moved into the objective, a plan scores at
// least the rows' limits at their prices, plus the least that each variable can
// add, plus that reduced cost for each of its trips. This holds whatever the LP
// solver's accuracy, and whether or not column generation has ended.
func (m *Master) Bound(prices Prices, offer pricing.Offer) float64 {
	bound := offer.Least * m.mostTrips
	if offer.Sum < 0 {
		bound = max(bound, offer.Sum)
	}
	reduced, magnitude := make([]float64, len(m.ranges)), 0.0
	for i, price := range prices {
		magnitude += math.Abs(price)
		switch row := m.rows[i]; {
		case price > 0:
			bound += price * row.Lo
		case price < 0:
			bound += price * row.Hi
		default:
			continue
		}
		m.eachVariable(i, m.rows[i], func(v Variable, value float64) { reduced[v] -= price * value })
	}
	for v, r := range m.ranges {
		cost := reduced[v] + m.costOf(Variable(v))
		bound += min(cost*float64(r.Lo), cost*float64(r.Hi))
	}
	// Huge prices cancel, and leave an error in proportion to themselves.
	const cancellation = 1e-14
	return bound - cancellation*magnitude
}

// ReducedCost returns a trip's reduced cost under the prices.
func (m *Master) ReducedCost(prices Prices, trip pricing.Trip) float64 {
	cost := m.weight() * float64(trip.Cost)
	m.eachEntry(&column{Trip: trip}, 0, func(i int, value float64) { cost -= prices[i] * value })
	return cost
}
