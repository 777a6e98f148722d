package pricing

import (
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// tariff is a [clock] within a shift, less some of its slope, and indexed for quick reading.
type tariff struct {
	clock
	// index holds, for equal parts of the shift, the piece in which each begins.
	index   [tariffParts + 1]int32
	open    model.Time
	perTick float64
}

const tariffParts = 255

func newTariff(c *clock, shift model.Window, floor float64) tariff {
	t := tariff{open: shift.Open, perTick: tariffParts / float64(shift.Close-shift.Open+1)}
	for i, p := range c.pieces[:len(c.pieces)-1] {
		if from, to := max(p.from, shift.Open), min(c.pieces[i+1].from, shift.Close); from < to && p.slope > floor {
			t.charge(from, to, (p.slope-floor)*float64(to-from))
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

// priceTime divides the price of time into a rate, which a quicker path saves, and the rest.
func (s *sweep) priceTime() {
	c, duals, shift := s.course, &s.pass.duals.types[s.course.profile.id], s.course.vehicleType.Shift
	clock := &duals.clock
	if s.rate = s.pass.tickPrice; !duals.held.free() {
		// Any row on being busy then spans the whole shift.
		s.rate, clock = s.rate+clock.leastSlope(shift), &duals.held
	}
	// A trip that holds its vehicle before or after it saves nothing of that by being quick.
	floor := 0.0
	if s.holds = clock == &duals.held && (c.preloaded || c.openEnd); !s.holds {
		floor = clock.leastSlope(shift)
	}
	s.rate, s.clock = s.rate+floor, newTariff(clock, shift, floor)
}

// holdsFromTheStart reports whether a trip pays the clock from the start of the shift.
func (s *sweep) holdsFromTheStart() bool { return s.holds && s.course.preloaded }

// cheapest returns the clock's least price for a trip, and the start that has it.
func (s *sweep) cheapest(t segment.Timing, open bool) (float64, model.Time) {
	switch all := s.course.vehicleType.Shift.Close; {
	case s.holdsFromTheStart() && open:
		return s.clock.at(all), t.Earliest
	case s.holdsFromTheStart():
		return s.clock.at(t.End()), t.Earliest
	case s.holds && open:
		return s.clock.at(all) - s.clock.at(t.Latest), t.Latest
	}
	return s.clock.cheapest(t)
}

func (s *sweep) leastPrice(t segment.Timing, open bool) float64 {
	price, _ := s.cheapest(t, open)
	return price
}

// likelyPrice is the lesser price of the first and the last start.
func (s *sweep) likelyPrice(t segment.Timing) float64 {
	switch c := &s.clock; {
	case c.free():
		return 0
	case s.holdsFromTheStart():
		return c.at(t.End())
	default:
		return min(c.at(t.End())-c.at(t.Earliest), c.at(t.Latest+t.Duration)-c.at(t.Latest))
	}
}
