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

// span is the time between two moments of a plan. Its length is negative if the
// plan has them the wrong way round.
type span struct{ from, to ticks }

func spanOf(w Window) span { return span{ticks(w.Open), ticks(w.Close)} }

func (s span) length() ticks { return s.to - s.from }

// within returns the part of s that lies in other, which may have no length.
func (s span) within(other span) span {
	from := max(s.from, other.from)
	return span{from, max(from, min(s.to, other.to))}
}

func (s span) in(p *Problem) string { return s.from.in(p) + " to " + s.to.in(p) }
