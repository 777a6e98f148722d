package pricing

import (
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// tariff is a [clock] within a shift, less its lowest slope, and indexed for quick reading.
type tariff struct {
	clock
	// floor is that lowest slope.
	floor float64
	// index holds, for equal parts of the shift, the piece in which each begins.
	index   [tariffParts + 1]int32
	open    model.Time
	perTick float64
}

const tariffParts = 255

func newTariff(c *clock, shift model.Window) tariff {
	t := tariff{floor: c.leastSlope(shift), open: shift.Open, perTick: tariffParts / float64(shift.Close-shift.Open+1)}
	for i, p := range c.pieces[:len(c.pieces)-1] {
		if from, to := max(p.from, shift.Open), min(c.pieces[i+1].from, shift.Close); from < to && p.slope > t.floor {
			t.charge(from, to, (p.slope-t.floor)*float64(to-from))
		}
	}
	t.seal()
	at := int32(0)
	for part := range t.index {
		for t.pieces[at+1].from < shift.Open+model.Time(float64(part)/t.perTick) {
			at++
		}
		t.index[part] = at
	}
	return t
}

// at returns Ψ.
func (t *tariff) at(time model.Time) float64 {
	i := t.index[max(0, min(int(float64(time-t.open)*t.perTick), tariffParts))]
	for t.pieces[i+1].from <= time {
		i++
	}
	return t.pieces[i].at(time)
}

func (t *tariff) least(timing segment.Timing) float64 {
	price, _ := t.cheapest(timing)
	return price
}

// guess is the lesser price of the first and the last start.
func (t *tariff) guess(timing segment.Timing) float64 {
	if t.free() {
		return 0
	}
	return min(t.at(timing.End())-t.at(timing.Earliest), t.at(timing.Latest+timing.Duration)-t.at(timing.Latest))
}
