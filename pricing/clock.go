package pricing

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// clock is Ψ, the interval duals of one vehicle type added up over time: holding a
// vehicle from s to t costs Ψ(t) - Ψ(s). It is piecewise linear and never falls.
type clock struct {
	charges []intervalCharge
	// pieces are in time order. The first begins before all times, and the last,
	// which only ends the one before it, after them.
	pieces []piece
}

type intervalCharge struct {
	from, to model.Time
	price    float64
}

type piece struct {
	from         model.Time
	value, slope float64
}

func (p *piece) at(t model.Time) float64 { return p.value + p.slope*float64(t-p.from) }

// charge spreads a price evenly over an interval.
func (c *clock) charge(from, to model.Time, price float64) {
	c.charges = append(c.charges, intervalCharge{from, to, price})
}

func (c *clock) free() bool { return len(c.charges) == 0 }

func (c *clock) seal() {
	const forever = 4 * model.Unlimited
	breaks := []model.Time{-forever, forever}
	for _, charge := range c.charges {
		breaks = append(breaks, charge.from, charge.to)
	}
	slices.Sort(breaks)
	for _, from := range slices.Compact(breaks) {
		p := piece{from: from}
		if len(c.pieces) > 0 {
			p.value = c.pieces[len(c.pieces)-1].at(from)
		}
		for _, charge := range c.charges {
			if charge.from <= from && from < charge.to {
				p.slope += charge.price / float64(charge.to-charge.from)
			}
		}
		c.pieces = append(c.pieces, p)
	}
}

// cheapest returns the least of Ψ(s+d) - Ψ(s) over the starts s of t, and the
// first start that has it. That function is linear until s or s+d meets a
// breakpoint, so only those starts and the window's ends are tried.
func (c *clock) cheapest(t segment.Timing) (float64, model.Time) {
	if c.free() {
		return 0, t.Earliest
	}
	pieces := c.pieces
	first, last := 0, 0
	least, best := 0.0, t.Earliest
	for s := t.Earliest; ; s = min(pieces[first+1].from, pieces[last+1].from-t.Duration, t.Latest) {
		for pieces[first+1].from <= s {
			first++
		}
		for last = max(last, first); pieces[last+1].from <= s+t.Duration; {
			last++
		}
		if price := pieces[last].at(s+t.Duration) - pieces[first].at(s); price < least || s == t.Earliest {
			least, best = price, s
		}
		if s >= t.Latest || least <= 0 {
			return least, best
		}
	}
}

// leastSlope is the lowest price of a tick within w.
func (c *clock) leastSlope(w model.Window) float64 {
	least := math.Inf(1)
	for i, p := range c.pieces[:len(c.pieces)-1] {
		if p.from < max(w.Close, w.Open+1) && c.pieces[i+1].from > w.Open {
			least = min(least, p.slope)
		}
	}
	return least
}
