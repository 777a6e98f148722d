// Package model holds what every part of tripd agrees on: the [Problem] to
// solve, the [Plan] that answers it, and the check that joins the two.
//
// A [Spec] is a day in its user's units. It becomes a Problem once, at the edge;
// from there on times, distances, loads and costs are integers, so that "fits"
// and "is cheaper" are exact statements.
package model

import (
	"math"
	"time"
)

// Time is an instant or a span, in ticks. On a calendar day a tick is a second
// and instants count from the Unix epoch.
type Time int64

// Unlimited is a span that no rule reaches, and -Unlimited an instant before
// all others. A few of them can be added without overflow.
const Unlimited Time = 1 << 58

// Distance is a length, in the steps that [Units] defines.
type Distance int64

// Load is an amount of one [LoadUnit], in its steps.
type Load int64

// Cost is an amount of money, in the steps that [Units] defines.
type Cost int64

// Priority is what leaving an order out weighs.
type Priority int64

// Units relates a problem's integers to its user's numbers.
type Units struct {
	// Zone is the depot's time zone. It is nil for a benchmark file, whose
	// times are plain numbers.
	Zone *time.Location
	// TimeScale is the number of ticks in the file's unit; 1 on a calendar day.
	TimeScale int64
	// DistanceScale is the number of steps in a metre, or in the file's unit.
	DistanceScale int64
	// CostScale is the number of steps in one unit of money.
	CostScale int64
	// Loads names the entries of every demand and capacity, in order.
	Loads []LoadUnit
}

// LoadUnit is one dimension of capacity, such as kilograms or crates.
type LoadUnit struct {
	Name string
	// Scale is the number of steps in one unit.
	Scale int64
}

// Instant returns t as a plan shows it.
func (u *Units) Instant(t Time) Instant {
	if u.Zone == nil {
		return Instant{Number: float64(t) / float64(u.TimeScale)}
	}
	return Instant{Clock: time.Unix(int64(t), 0).In(u.Zone)}
}

// Time returns the tick nearest to i.
func (u *Units) Time(i Instant) Time {
	if u.Zone == nil {
		return Time(math.Round(i.Number * float64(u.TimeScale)))
	}
	return Time(i.Clock.Round(time.Second).Unix())
}

// Money returns c in its user's currency.
func (u *Units) Money(c Cost) float64 { return float64(c) / float64(u.CostScale) }
