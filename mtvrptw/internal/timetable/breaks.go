package timetable

import (
	"math/bits"
	"slices"

	"github.com/tripd/tripd/model"
)

// restState is how far the breaks are decided. The days take turns. Each first
// decides which breaks it owes, and then places those in time order.
type restState struct {
	day, decided int
	// pending has a bit for each break that is owed and has no place yet.
	pending uint
	// placed holds the breaks that have one, of all days so far.
	placed []placement
}

// placement is a break that begins in one slot and ends in that or a later one.
type placement struct {
	day, position, firstSlot, lastSlot int
	// The last slot's work can be done from free on, less the time that it has rested since.
	end, free moment
	rested    model.Time
}

// restChoices returns the alternatives for the next decision, or nil once all are made.
func (s *search) restChoices(state restState) []choice {
	for state.day < len(s.days) && state.pending == 0 && state.decided == len(s.days[state.day].breaks) {
		state.day, state.decided = state.day+1, 0
	}
	if state.day == len(s.days) {
		return nil
	}
	d := s.days[state.day]
	if state.decided < len(d.breaks) {
		return d.oweChoices(state)
	}
	var choices []choice
	for pending := state.pending; pending != 0; pending &= pending - 1 {
		choices = d.appendPlaces(choices, state, bits.TrailingZeros(pending))
	}
	return choices
}

// oweChoices lets the day end before a break is due, begin after it, or take it.
func (d *day) oweChoices(state restState) []choice {
	i := state.decided
	earliest, latest := d.starts(i)
	over := earliest.plus(d.vehicleType.Breaks[i].Duration)
	state.decided++
	owing := state
	owing.pending |= 1 << i
	return []choice{
		{[]precedence{{d.last(), latest}}, state},
		{[]precedence{{over, d.first()}}, state},
		{[]precedence{{latest.plus(1), d.last()}, {d.first().plus(1), over}, {earliest, d.breaks[i]}, {d.breaks[i], latest}}, owing},
	}
}

// appendPlaces appends each place for the ith break, as the next one to be taken.
func (d *day) appendPlaces(choices []choice, state restState, i int) []choice {
	start, duration := d.breaks[i], d.vehicleType.Breaks[i].Duration
	end := start.plus(duration)
	state.pending &^= 1 << i
	var first []precedence
	for pending := state.pending; pending != 0; pending &= pending - 1 {
		first = append(first, precedence{end, d.breaks[bits.TrailingZeros(pending)]})
	}
	previous := placement{free: d.slots[0].from}
	if last := len(state.placed) - 1; last >= 0 && state.placed[last].day == state.day {
		previous = state.placed[last]
	}
	add := func(p placement, requires ...[]precedence) {
		next := state
		next.placed = append(slices.Clip(state.placed), p)
		choices = append(choices, choice{slices.Concat(append(requires, first)...), next})
	}
	for at := previous.lastSlot; at < len(d.slots); at++ {
		s, p := d.slots[at], placement{state.day, i, at, at, end, d.slots[at].from, duration}
		if at == previous.lastSlot {
			p.free, p.rested = previous.free, previous.rested+duration
		}
		add(p, []precedence{{p.free, start}, {end, s.to}, {p.free.plus(s.work + p.rested), s.to}})
		// The slot's work is done first, and what takes no time follows during the break.
		during := []precedence{{p.free.plus(s.work + p.rested - duration), start}, {start, s.to}}
		for p.free, p.rested = end, 0; p.lastSlot+1 < len(d.slots) && d.slots[p.lastSlot].mayEndInARest(); {
			before, after := d.slots[p.lastSlot], d.slots[p.lastSlot+1]
			during, p.lastSlot = append(during, precedence{before.resumes, before.to}, precedence{before.resumes, end}), p.lastSlot+1
			if add(p, during, []precedence{{end.plus(after.work), after.to}}); after.work > 0 {
				break
			}
		}
	}
	return choices
}

// mayEndInARest is false if a service that takes time follows the slot.
func (s slot) mayEndInARest() bool { return s.resumes.offset == 0 }

// restsOf returns the breaks of one day, in time order.
func (s *search) restsOf(position int, t times, state restState) (rests []model.Window) {
	for _, p := range state.placed {
		if p.day == position {
			rests = append(rests, model.Window{Open: t.of(s.days[position].breaks[p.position]), Close: t.of(p.end)})
		}
	}
	return rests
}
