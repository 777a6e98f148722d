// Package clp is a thin binding of the COIN-OR CLP simplex solver, and holds all
// of tripd's cgo. Every solve starts from the basis that the last one left.
package clp

/*
#cgo CXXFLAGS: -std=c++14 -O2 -w
#cgo linux CXXFLAGS: -I/usr/include/coin -I/usr/include/coin-or
#cgo linux LDFLAGS: -lClp -lCoinUtils
#cgo darwin pkg-config: clp
#include "shim.h"
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"unsafe"
)

// ErrFailed is wrapped by every error that comes from CLP itself.
var ErrFailed = errors.New("the LP solver failed")

// Model is a linear program to minimise, for one goroutine at a time. An edit
// that fails spoils the model: later edits do nothing, and Solve returns the error.
type Model struct {
	lp            *C.lp
	rows, columns int
	err           error
	// mu keeps an interrupt from meeting a freed lp.
	mu      sync.Mutex
	unwatch func() bool
}

// New returns an empty model whose solves are interrupted once ctx ends.
func New(ctx context.Context) *Model {
	m := &Model{lp: C.lp_new()}
	if m.lp == nil {
		m.err = fmt.Errorf("%w: out of memory", ErrFailed)
	}
	m.unwatch = context.AfterFunc(ctx, m.interrupt)
	m.Clear()
	return m
}

func (m *Model) interrupt() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.lp != nil {
		C.lp_interrupt(m.lp)
	}
}

// Close frees the model.
func (m *Model) Close() {
	m.unwatch()
	m.mu.Lock()
	defer m.mu.Unlock()
	C.lp_free(m.lp)
	m.lp, m.err = nil, errors.New("the model is closed")
}

// Clear removes every row and column.
func (m *Model) Clear() {
	if m.err == nil {
		m.rows, m.columns = 0, 0
		m.check(C.lp_clear(m.lp))
	}
}

// AddRows appends the vectors of b as rows, with their slacks basic.
func (m *Model) AddRows(b *Batch) {
	if n := b.Len(); n > 0 && m.accepts(b.validate(m.columns)) {
		m.rows += n
		m.check(C.lp_add_rows(m.lp, C.int(n), doubles(b.lo), doubles(b.hi), ints(b.starts), ints(b.index), doubles(b.value)))
	}
}

// AddColumns appends the vectors of b as columns, at their lower bounds.
func (m *Model) AddColumns(b *Batch) {
	if n := b.Len(); n > 0 && m.accepts(b.validate(m.rows)) {
		m.columns += n
		m.check(C.lp_add_columns(m.lp, C.int(n), doubles(b.lo), doubles(b.hi), doubles(b.cost),
			ints(b.starts), ints(b.index), doubles(b.value)))
	}
}

// DeleteRows removes distinct rows. The rest keep their order.
func (m *Model) DeleteRows(which []int32) {
	if len(which) > 0 && m.accepts(checkIndices(m.rows, which...)) {
		m.rows -= len(which)
		m.check(C.lp_delete_rows(m.lp, C.int(len(which)), ints(which)))
	}
}

// DeleteColumns removes distinct columns. The rest keep their order.
func (m *Model) DeleteColumns(which []int32) {
	if len(which) > 0 && m.accepts(checkIndices(m.columns, which...)) {
		m.columns -= len(which)
		m.check(C.lp_delete_columns(m.lp, C.int(len(which)), ints(which)))
	}
}

// SetBounds changes a column's bounds.
func (m *Model) SetBounds(column int, lo, hi float64) {
	if m.accepts(errors.Join(checkIndices(m.columns, int32(column)), checkBounds(lo, hi))) {
		C.lp_set_bounds(m.lp, C.int(column), C.double(clamp(lo)), C.double(clamp(hi)))
	}
}

// SetCost changes a column's cost.
func (m *Model) SetCost(column int, cost float64) {
	if m.accepts(errors.Join(checkIndices(m.columns, int32(column)), checkNumbers(cost))) {
		C.lp_set_cost(m.lp, C.int(column), C.double(cost))
	}
}

// Algorithm is a variant of the simplex method.
type Algorithm int

// Primal suits a model that gained columns; Dual one that gained rows or bounds.
const (
	Primal Algorithm = iota
	Dual
)

// Status is how a solve ended, in CLP's numbering.
type Status int

// The statuses.
const (
	Unknown Status = iota - 1
	Optimal
	Infeasible
	Unbounded
	OutOfPivots
	Troubled
	Interrupted
)

// NoPivotLimit lets a solve run to its end.
const NoPivotLimit = math.MaxInt32

// Result describes a solve. Its numbers are final only if Status is Optimal.
type Result struct {
	Status                      Status
	Objective                   float64
	Pivots                      int
	Values, ReducedCosts, Duals []float64
}

// Solve runs at most maxPivots pivots and fills r, reusing its slices.
func (m *Model) Solve(algorithm Algorithm, maxPivots int, r *Result) error {
	if m.err == nil {
		m.check(C.lp_solve(m.lp, C.int(algorithm), C.int(maxPivots)))
	}
	return m.read(r)
}

func (m *Model) read(r *Result) error {
	if m.err != nil {
		return m.err
	}
	r.Status, r.Objective, r.Pivots = Status(C.lp_status(m.lp)), float64(C.lp_objective(m.lp)), int(C.lp_iterations(m.lp))
	r.Values, r.ReducedCosts, r.Duals = resize(r.Values, m.columns), resize(r.ReducedCosts, m.columns), resize(r.Duals, m.rows)
	C.lp_read(m.lp, doubles(r.Values), doubles(r.ReducedCosts), doubles(r.Duals))
	return nil
}

// Standing is a column's or a row's place in a basis, in CLP's numbering.
type Standing uint8

// Basic is the one standing that callers need to name.
const Basic Standing = 1

// Basis returns the standing of each column, followed by that of each row.
func (m *Model) Basis() []Standing {
	basis := make([]Standing, m.columns+m.rows)
	if m.err == nil {
		C.lp_get_basis(m.lp, (*C.uchar)(unsafe.SliceData(basis)))
	}
	return basis
}

// SetBasis sets where the next solve starts. CLP mends a basis that is singular.
func (m *Model) SetBasis(basis []Standing) {
	if len(basis) != m.columns+m.rows {
		m.accepts(fmt.Errorf("a basis of %d for %d columns and %d rows", len(basis), m.columns, m.rows))
	}
	if m.err == nil {
		m.check(C.lp_set_basis(m.lp, (*C.uchar)(unsafe.SliceData(basis))))
	}
}

func (m *Model) accepts(fault error) bool {
	if m.err == nil {
		m.err = fault
	}
	return m.err == nil
}

func (m *Model) check(code C.int) {
	if code < 0 {
		m.err = fmt.Errorf("%w: CLP threw an exception", ErrFailed)
	}
}

func resize(s []float64, n int) []float64 { return append(s[:0], make([]float64, n)...) }

func doubles(s []float64) *C.double { return (*C.double)(unsafe.SliceData(s)) }

func ints(s []int32) *C.int { return (*C.int)(unsafe.SliceData(s)) }
