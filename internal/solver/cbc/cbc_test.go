package cbc

import (
	"context"
	"errors"
	"math"
	"testing"
)

func TestSolve(t *testing.T) {
	program, err := Find()
	if err != nil {
		t.Skip(err)
	}
	// Of two items worth 5 and 4, only one fits, and it brings a cost of half its size.
	var m Model
	a, b, cost := m.Binary(), m.Binary(), m.Continuous(0, 10)
	size := Constant(0).Plus(6, a).Plus(3, b)
	m.AtLeast(Constant(8), size)
	m.AtLeast(cost, Constant(0).Plus(0.5, size))
	m.Objective = Constant(1).Plus(1, cost).Plus(-5, a).Plus(-4, b)

	s, err := program.Solve(t.Context(), &m, 0)
	if err != nil || s == nil || math.Abs(s.Objective+1.5) > 1e-9 || b.At(s.Values) != 1 || a.Not().At(s.Values) != 1 {
		t.Errorf("got %+v, %v; want the second item alone at -1.5", s, err)
	}
	if s, err := program.Solve(t.Context(), &m, -1.6); s != nil || err != nil {
		t.Errorf("got %+v, %v below the optimum", s, err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := program.Solve(ended, &m, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context ended", err)
	}
}

func TestOnlyAProofIsAnAnswer(t *testing.T) {
	for _, answer := range []string{"", "Stopped on time - objective value 3\n", "Optimal - objective value 3\n 0 x7 1 0\n"} {
		if s, err := new(Model).read(answer); err == nil {
			t.Errorf("%q was read as %+v", answer, s)
		}
	}
}

func TestAnOptimumWithinTheGapToleranceIsAnAnswer(t *testing.T) {
	var m Model
	chosen := m.Binary()
	s, err := m.read("Optimal (within gap tolerance) - objective value -2.50000000\n 0 x0 1 0\n")
	if err != nil || s.Objective != -2.5 || chosen.At(s.Values) != 1 {
		t.Errorf("got %+v, %v", s, err)
	}
}
