// Package cbc solves mixed-integer programs with COIN-OR's cbc program.
package cbc

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// variable numbers the variables of a [Model] from 0.
type variable int

// Sum is a linear expression. The zero value is 0.
type Sum struct {
	terms    []term
	constant float64
}

type term struct {
	variable
	factor float64
}

// Constant returns c as an expression.
func Constant(c float64) Sum { return Sum{constant: c} }

func (v variable) sum() Sum { return Sum{terms: []term{{v, 1}}} }

// Plus returns s + factor×t.
func (s Sum) Plus(factor float64, t Sum) Sum {
	sum := Sum{slices.Grow(slices.Clone(s.terms), len(t.terms)), s.constant + factor*t.constant}
	for _, each := range t.terms {
		sum.terms = append(sum.terms, term{each.variable, factor * each.factor})
	}
	return sum
}

// Not returns 1 - s.
func (s Sum) Not() Sum { return Constant(1).Plus(-1, s) }

// At evaluates s on the values of all variables.
func (s Sum) At(values []float64) float64 {
	total := s.constant
	for _, t := range s.terms {
		total += t.factor * values[t.variable]
	}
	return total
}

// Model is a program to minimise. The zero value is empty.
type Model struct {
	Objective Sum

	vars                   variable
	rows, bounds, binaries strings.Builder
}

// Continuous adds a variable with finite bounds.
func (m *Model) Continuous(least, most float64) Sum {
	fmt.Fprintf(&m.bounds, " %v <= x%d <= %v\n", least, m.vars, most)
	m.vars++
	return (m.vars - 1).sum()
}

// Binary adds a variable that is 0 or 1.
func (m *Model) Binary() Sum {
	fmt.Fprintf(&m.binaries, " x%d\n", m.vars)
	return m.Continuous(0, 1)
}

// AtLeast requires s ≥ t. One of them must have a variable.
func (m *Model) AtLeast(s, t Sum) {
	s = s.Plus(-1, t)
	factors := s.factors()
	for _, v := range slices.Sorted(maps.Keys(factors)) {
		fmt.Fprintf(&m.rows, " %+.17g x%d", factors[v], v)
	}
	fmt.Fprintf(&m.rows, " >= %.17g\n", 0-s.constant)
}

func (s Sum) factors() map[variable]float64 {
	factors := map[variable]float64{}
	for _, t := range s.terms {
		factors[t.variable] += t.factor
	}
	return factors
}

// text is the model in the LP format, without the objective's constant. The
// objective names every variable, so that cbc numbers them as the model does.
func (m *Model) text() []byte {
	text, factors := []byte("Minimize\n objective:"), m.Objective.factors()
	for v := range m.vars {
		text = fmt.Appendf(text, " %+.17g x%d\n", factors[v], v)
	}
	return fmt.Appendf(text, "Subject To\n%sBounds\n%sBinaries\n%sEnd\n", &m.rows, &m.bounds, &m.binaries)
}
