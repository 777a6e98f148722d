package heuristic

import (
	"math"
	"math/bits"
)

// random is Wang Yi's wyrand. Unlike the standard generators it is inlined, and
// an iteration draws some fifty numbers.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// below is uniform from 0 to n-1.
func (r *random) below(n int) int {
	hi, _ := bits.Mul64(r.next(), uint64(n))
	return int(hi)
}

// unit is uniform in [0, 1).
func (r *random) unit() float64 { return float64(r.next()>>11) / (1 << 53) }

func (r *random) chance(p float64) bool { return r.unit() < p }

// exponential has mean 1.
func (r *random) exponential() float64 { return -math.Log(1 - r.unit()) }

func pick[T any](r *random, from []T) T { return from[r.below(len(from))] }
