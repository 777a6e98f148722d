package clp

import (
	"errors"
	"fmt"
	"math"
)

// largest bounds every cost and coefficient. Debian builds CLP with assertions
// on, and a NaN or a huge number would abort the process.
const largest = 1e20

// Batch is a list of sparse rows or columns. Its zero value is empty.
type Batch struct {
	lo, hi, cost []float64
	starts       []int32
	index        []int32
	value        []float64
}

// Reset empties b and keeps its memory.
func (b *Batch) Reset() {
	*b = Batch{b.lo[:0], b.hi[:0], b.cost[:0], b.starts[:0], b.index[:0], b.value[:0]}
}

// Len counts the vectors.
func (b *Batch) Len() int { return len(b.lo) }

// Begin starts a vector. Bounds may be infinite; a row ignores the cost.
func (b *Batch) Begin(lo, hi, cost float64) {
	if len(b.starts) == 0 {
		b.starts = append(b.starts, 0)
	}
	b.lo, b.hi, b.cost = append(b.lo, clamp(lo)), append(b.hi, clamp(hi)), append(b.cost, cost)
	b.starts = append(b.starts, int32(len(b.index)))
}

// Put gives the latest vector an entry, at an index that it does not have yet.
func (b *Batch) Put(index int, value float64) {
	if value != 0 {
		b.index, b.value = append(b.index, int32(index)), append(b.value, value)
		b.starts[len(b.starts)-1]++
	}
}

func (b *Batch) validate(size int) error {
	for i := range b.lo {
		if err := checkBounds(b.lo[i], b.hi[i]); err != nil {
			return err
		}
	}
	return errors.Join(checkNumbers(b.cost...), checkNumbers(b.value...), checkIndices(size, b.index...))
}

// clamp spells infinity as CLP does.
func clamp(bound float64) float64 { return max(-math.MaxFloat64, min(bound, math.MaxFloat64)) }

func checkBounds(lo, hi float64) error {
	if lo <= hi && lo < largest && hi > -largest {
		return nil
	}
	return fmt.Errorf("no number lies between the bounds %g and %g", lo, hi)
}

func checkNumbers(numbers ...float64) error {
	for _, x := range numbers {
		if !(math.Abs(x) < largest) {
			return fmt.Errorf("the number %g is out of the LP solver's range", x)
		}
	}
	return nil
}

func checkIndices(size int, indices ...int32) error {
	for _, i := range indices {
		if i < 0 || int(i) >= size {
			return fmt.Errorf("the index %d is outside a model dimension of %d", i, size)
		}
	}
	return nil
}
