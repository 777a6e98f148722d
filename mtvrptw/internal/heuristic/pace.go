package heuristic

import (
	"context"
	"time"
)

// A pace says how much of one run's budget is spent.
type pace struct {
	began, deadline time.Time
	// iterations is the budget, or 0 if that is the time until the deadline.
	iterations, done int
	// rate is about how many iterations a second to expect.
	rate float64
}

func newPace(ctx context.Context, iterations int, of *problem) *pace {
	p := &pace{began: time.Now(), iterations: max(0, iterations), rate: usualRate}
	if of.scheduled {
		p.rate = scheduledRate
	}
	var timed bool
	if p.deadline, timed = ctx.Deadline(); !timed && iterations <= 0 {
		p.iterations = 100 * len(of.servable)
	}
	return p
}

// spent runs from 0 to 1.
func (p *pace) spent() float64 {
	if p.iterations > 0 {
		return float64(p.done) / float64(p.iterations)
	}
	return float64(time.Since(p.began)) / float64(max(1, p.deadline.Sub(p.began)))
}

// expected is about how many iterations the whole budget allows.
func (p *pace) expected() float64 {
	if p.iterations > 0 {
		return float64(p.iterations)
	}
	return p.rate * p.deadline.Sub(p.began).Seconds()
}

// suits reports whether a run at the other pace does well to join one at this pace.
func (p *pace) suits(other *pace) bool {
	return (p.iterations > 0) == (other.iterations > 0) && !p.deadline.Before(other.deadline.Add(-100*time.Millisecond))
}
