// Package decimal turns the decimal fractions that people write into whole
// numbers of steps, without being misled by their binary form.
package decimal

import (
	"math"
	"strconv"
)

// noise is the relative error that a few floating-point operations leave behind.
const noise = 1e-15

// Whole reports whether x is a whole number of steps of 1/scale.
func Whole(x float64, scale int64) bool {
	steps := x * float64(scale)
	return math.Abs(steps-math.Round(steps)) <= noise*math.Abs(steps)
}

// Refine multiplies scale by ten until x is a whole number of steps, or the
// scale reaches finest.
func Refine(scale int64, x float64, finest int64) int64 {
	for scale < finest && !Whole(x, scale) {
		scale *= 10
	}
	return scale
}

// Nearest returns x in steps of 1/scale.
func Nearest(x float64, scale int64) int64 { return int64(math.Round(x * float64(scale))) }

// Up returns the fewest steps that cover x.
func Up(x float64, scale int64) int64 {
	if Whole(x, scale) {
		return Nearest(x, scale)
	}
	return int64(math.Ceil(x * float64(scale)))
}

// Down returns the most steps that fit in x.
func Down(x float64, scale int64) int64 { return -Up(-x, scale) }

// Format writes x as a person would, with at most twelve significant digits.
func Format(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
