package benchmark

import (
	"math"

	"github.com/tripd/tripd/model"
)

// Rounding says how a Euclidean distance becomes a leg.
type Rounding string

// The roundings.
const (
	// Trunc1 and Trunc2 cut a distance to one and two decimals.
	Trunc1 Rounding = "trunc1"
	Trunc2 Rounding = "trunc2"
	// Nearest rounds to a whole number, halves upward.
	Nearest Rounding = "nearest"
	// Unrounded keeps six decimals.
	Unrounded Rounding = "none"
)

// finest is the scale of the smallest step that a benchmark's numbers can have.
const finest = 1_000_000

// steps returns the steps in one unit of distance, and what to add to a number
// of steps before its fraction is cut off.
func (r Rounding) steps() (scale int64, lift float64) {
	// A distance of exactly 1.3 may be computed as a hair less.
	const hair = 1e-9
	switch r {
	case Trunc2:
		return 100, hair
	case Nearest:
		return 1, 0.5
	case Unrounded:
		return finest, 0.5
	default:
		return 10, hair
	}
}

// plane is a [model.Travel] that computes Euclidean legs on demand, so that its
// size is linear in the places.
type plane struct {
	points       []model.Position
	scale, lift  float64
	ticksPerStep model.Time
}

func (p *plane) Leg(from, to model.Place) model.Leg {
	a, b := p.points[from], p.points[to]
	dx, dy := a.X-b.X, a.Y-b.Y
	steps := model.Distance(math.Sqrt(dx*dx+dy*dy)*p.scale + p.lift)
	return model.Leg{Duration: model.Time(steps) * p.ticksPerStep, Distance: steps}
}
