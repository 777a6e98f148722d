package clp

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
)

// diet is: minimise 2x + 3y subject to x + y ≥ 4 and x ≤ 3.
func diet(ctx context.Context, t *testing.T) *Model {
	t.Helper()
	m := New(ctx)
	t.Cleanup(m.Close)
	var b Batch
	b.Begin(4, math.Inf(1), 0)
	m.AddRows(&b)
	b.Reset()
	b.Begin(0, 3, 2)
	b.Put(0, 1)
	b.Begin(0, math.Inf(1), 3)
	b.Put(0, 1)
	m.AddColumns(&b)
	return m
}

func solved(t *testing.T, m *Model, algorithm Algorithm, objective float64, values ...float64) Result {
	t.Helper()
	var r Result
	if err := m.Solve(algorithm, NoPivotLimit, &r); err != nil {
		t.Fatal(err)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	if r.Status != Optimal || !near(r.Objective, objective) || !slices.EqualFunc(r.Values, values, near) {
		t.Fatalf("got %+v, want objective %g at %v", r, objective, values)
	}
	return r
}

func TestEditsKeepTheModelSolvable(t *testing.T) {
	m := diet(t.Context(), t)
	if r := solved(t, m, Dual, 9, 3, 1); r.Duals[0] != 3 || r.ReducedCosts[0] != -1 {
		t.Errorf("duals %v and reduced costs %v, want 3 and -1 first", r.Duals, r.ReducedCosts)
	}
	var b Batch
	b.Begin(2, math.Inf(1), 0)
	b.Put(1, 1)
	m.AddRows(&b)
	solved(t, m, Dual, 10, 2, 2)
	m.DeleteRows([]int32{1})
	m.SetBounds(0, 0, 1)
	solved(t, m, Dual, 11, 1, 3)
	m.SetCost(1, 1)
	solved(t, m, Primal, 4, 0, 4)
	m.DeleteColumns([]int32{0})
	solved(t, m, Primal, 4, 4)
}

func TestAnOptimalBasisNeedsNoPivot(t *testing.T) {
	first, second := diet(t.Context(), t), diet(t.Context(), t)
	solved(t, first, Primal, 9, 3, 1)
	second.SetBasis(first.Basis())
	if r := solved(t, second, Dual, 9, 3, 1); r.Pivots != 0 {
		t.Errorf("took %d pivots from an optimal basis", r.Pivots)
	}
}

func TestInfeasibleIsAStatus(t *testing.T) {
	m := diet(t.Context(), t)
	m.SetBounds(1, 0, 0)
	var r Result
	if err := m.Solve(Dual, NoPivotLimit, &r); err != nil || r.Status != Infeasible {
		t.Errorf("got status %d and error %v", r.Status, err)
	}
}

// A model that was never solved has the status that CLP also gives when it loses its way.
func TestAnUnknownStatusLeavesTheModelFitForAnotherTry(t *testing.T) {
	m := diet(t.Context(), t)
	var r Result
	if err := m.read(&r); err != nil || r.Status != Unknown {
		t.Errorf("got status %d and error %v", r.Status, err)
	}
	solved(t, m, Dual, 9, 3, 1)
}

// Each of these would abort the process if it reached CLP.
func TestBadEditsAreErrors(t *testing.T) {
	for want, edit := range map[string]func(*Model){
		"NaN":            func(m *Model) { m.SetCost(0, math.NaN()) },
		"1e+26":          func(m *Model) { m.SetCost(0, 1e26) },
		"index 2":        func(m *Model) { m.DeleteColumns([]int32{2}) },
		"bounds 2 and 1": func(m *Model) { m.SetBounds(0, 2, 1) },
		"a basis of 1":   func(m *Model) { m.SetBasis([]Standing{Basic}) },
		"index 7": func(m *Model) {
			var b Batch
			b.Begin(0, 1, 0)
			b.Put(7, 1)
			m.AddColumns(&b)
		},
	} {
		m := diet(t.Context(), t)
		edit(m)
		if err := m.Solve(Primal, NoPivotLimit, new(Result)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}

func TestInterruptStopsASolve(t *testing.T) {
	m := diet(t.Context(), t)
	m.interrupt()
	var r Result
	if err := m.Solve(Dual, NoPivotLimit, &r); err != nil || r.Status != Interrupted {
		t.Errorf("got status %d and error %v", r.Status, err)
	}
}
