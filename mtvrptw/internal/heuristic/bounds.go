package heuristic

import (
	"math"

	"github.com/tripd/tripd/model"
)

// legBounds holds lower bounds on the legs between every two nodes, either way, in
// two bytes a pair. At 1,000 orders the exact legs fill 16 MB, and waiting for
// them took most of an iteration; the bounds stay in the cache and rule out most insertions.
type legBounds struct {
	nodes int
	codes []boundCode
	// A code c stands for c² steps, so that short legs are the most precise.
	durationStep, distanceStep float64
	durations                  [256]model.Time
	distances                  [256]model.Distance
}

type boundCode struct{ duration, distance uint8 }

// newLegBounds returns bounds of 0, able to tell legs apart up to the given one.
func newLegBounds(nodes int, longest model.Leg) *legBounds {
	const top = 255 * 255
	f := &legBounds{
		nodes: nodes, codes: make([]boundCode, nodes*nodes),
		durationStep: float64(longest.Duration+1) / top, distanceStep: float64(longest.Distance+1) / top,
	}
	for c := range f.durations {
		f.durations[c], f.distances[c] = model.Time(float64(c*c)*f.durationStep), model.Distance(float64(c*c)*f.distanceStep)
	}
	return f
}

// set records the legs from u to v and back, in the row of u.
func (f *legBounds) set(u, v node, there, back model.Leg) {
	code := func(steps float64) uint8 { return uint8(min(255, math.Sqrt(steps))) }
	f.row(u)[v] = boundCode{
		code(float64(min(there.Duration, back.Duration)) / f.durationStep),
		code(float64(min(there.Distance, back.Distance)) / f.distanceStep),
	}
}

func (f *legBounds) row(u node) []boundCode { return f.codes[int(u)*f.nodes:][:f.nodes] }
