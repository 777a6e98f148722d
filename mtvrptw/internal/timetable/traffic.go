package timetable

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// tooFast finds a leg that the traffic does not let the vehicle drive in its slot. It
// halves the range of the leg's beginning, and gives each half the least that the leg
// takes from there. A range of one tick is exact.
func (s *search) tooFast(sys system, t times, state restState) [][]precedence {
	if len(s.in.Traffic) == 0 {
		return nil
	}
	for position, d := range s.days {
		pace, rests := d.vehicleType.Roads.Pace, s.restsOf(position, t, state)
		for at, leg := range d.slots {
			if leg.road == 0 || leg.done(pace, t.of(leg.from), rests) <= t.of(leg.to) {
				continue
			}
			pauses := slices.DeleteFunc(slices.Clone(state.placed), func(p placement) bool { return p.day != position || at < p.firstSlot || at > p.lastSlot })
			if len(pauses) > 0 {
				return d.aroundPauses(sys, t, leg, pauses)
			}
			var alternatives [][]precedence
			for _, half := range halves(sys.span(leg.from), t.of(leg.from)) {
				alternatives = append(alternatives, []precedence{
					{clock(half.Open), leg.from}, {leg.from, clock(half.Close)},
					{clock(leg.done(pace, half.Open, nil)), leg.to}, {leg.from.plus(s.quickest(pace, leg, half)), leg.to},
				})
			}
			return alternatives
		}
	}
	return nil
}

// done returns when the slot's drive and setup can be over.
func (s slot) done(pace model.Pace, leave model.Time, rests []model.Window) model.Time {
	return model.Pace{}.Arrival(pace.Arrival(leave, s.road, rests...), s.setup, rests...)
}

// halves splits a range, with the half that holds now first.
func halves(w model.Window, now model.Time) []model.Window {
	if w.Open == w.Close {
		return []model.Window{w}
	}
	middle := w.Open + (w.Close-w.Open)/2
	both := []model.Window{{Open: w.Open, Close: middle}, {Open: middle + 1, Close: w.Close}}
	if now > middle {
		slices.Reverse(both)
	}
	return both
}

// quickest returns the least that a slot's work takes if it begins within w. Before
// it is rounded up, that is linear until the leg's beginning or end meets a change of speed.
func (s *search) quickest(pace model.Pace, leg slot, w model.Window) model.Time {
	takes := func(leave model.Time) model.Time {
		leave = max(w.Open, min(leave, w.Close))
		return leg.done(pace, leave, nil) - leave
	}
	least := min(takes(w.Open), takes(w.Close))
	for _, period := range s.in.Traffic {
		for _, change := range [...]model.Time{period.During.Open, period.During.Close} {
			last := pace.Departure(change, leg.road)
			least = min(least, takes(change), takes(last), takes(last+1))
		}
	}
	return least
}

// aroundPauses is tooFast for a leg with breaks in it. It halves the widest range among
// the leg's beginning and the breaks. The leg is done no sooner than if it began first
// thing, and paused only where a break is certain to be.
func (d *day) aroundPauses(sys system, t times, leg slot, pauses []placement) (alternatives [][]precedence) {
	width := func(m moment) model.Time { return sys.span(m).Close - sys.span(m).Open }
	widest := leg.from
	for _, p := range pauses {
		if width(p.end) > width(widest) {
			widest = p.end
		}
	}
	for _, half := range halves(sys.span(widest), t.of(widest)) {
		span := func(m moment) model.Window {
			if m == widest {
				return half
			}
			return sys.span(m)
		}
		var certain []model.Window
		for _, p := range pauses {
			if ends, duration := span(p.end), d.vehicleType.Breaks[p.position].Duration; ends.Close-duration < ends.Open {
				certain = append(certain, model.Window{Open: ends.Close - duration, Close: ends.Open})
			}
		}
		done := leg.done(d.vehicleType.Roads.Pace, span(leg.from).Open, certain)
		alternatives = append(alternatives, []precedence{{clock(half.Open), widest}, {widest, clock(half.Close)}, {clock(done), leg.to}})
	}
	return alternatives
}
