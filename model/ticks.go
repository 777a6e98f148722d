package model

import (
	"math"
	"time"

	"github.com/tripd/tripd/internal/text/decimal"
)

// ticks is a [Time] that may have a fraction, as a plan from elsewhere can.
type ticks float64

// When writes a moment of p's day for a person to read.
func (p *Problem) When(t Time) string { return ticks(t).in(p) }

// in writes a moment of p's day.
func (t ticks) in(p *Problem) string {
	if p.Units.Zone == nil {
		return t.long(p)
	}
	at := time.UnixMilli(int64(math.Round(float64(t) * 1000))).In(p.Units.Zone)
	if date := at.Format(time.DateOnly); date != p.Date {
		return clock(at) + " on " + date
	}
	return clock(at)
}

// long writes a span of p's day.
func (t ticks) long(p *Problem) string {
	if p.Units.Zone == nil {
		return decimal.Format(float64(t) / float64(p.Units.TimeScale))
	}
	return decimal.Format(float64(t)) + " s"
}
