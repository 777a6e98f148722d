package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/scheduler"
)

// A journal holds the trips and days that the present change has touched, as
// they were. Its entries keep their memory from one change to the next.
type journal struct {
	savedTrips []savedTrip
	savedDays  []savedDay
}

type savedTrip struct {
	trip *trip
	was  trip
}

type savedDay struct {
	day *day
	was []*trip
	// timetable is moved here and not copied, since a changed day needs a new one.
	timetable scheduler.Timetable
}

// extend lengthens s by one element, which is not cleared.
func extend[T any](s *[]T) *T {
	n := len(*s)
	*s = slices.Grow(*s, 1)[:n+1]
	return &(*s)[n]
}

func (j *journal) saveTrip(t *trip) {
	if !t.saved {
		entry := extend(&j.savedTrips)
		entry.trip = t
		entry.was.copyFrom(t)
		t.saved = true
	}
}

func (j *journal) saveDay(d *day) {
	if !d.saved {
		entry := extend(&j.savedDays)
		entry.day, entry.was = d, append(entry.was[:0], d.trips...)
		entry.timetable, d.timetable = d.timetable, entry.timetable
		d.saved, d.timed = true, false
	}
}

// edit must precede any change to t's stops.
func (j *journal) edit(t *trip) {
	j.saveTrip(t)
	j.saveDay(t.day)
}

// changed reports whether the plan differs from what the journal holds.
func (j *journal) changed() bool {
	for i := range j.savedDays {
		if entry := &j.savedDays[i]; !slices.Equal(entry.was, entry.day.trips) {
			return true
		}
	}
	for i := range j.savedTrips {
		now, was := j.savedTrips[i].trip.visits, j.savedTrips[i].was.visits
		if len(now) != len(was) {
			return true
		}
		for at := range now {
			if now[at].stop != was[at].stop {
				return true
			}
		}
	}
	return false
}

// keep makes the present change final.
func (p *plan) keep() {
	for _, u := range p.pending {
		if out := p.tripOf[u] == nil; out != p.left.has(u) {
			p.left.put(u, out)
			if out {
				p.value.Left += p.in.Orders[u].Priority
			} else {
				p.value.Left -= p.in.Orders[u].Priority
			}
		}
	}
	p.forget()
}

// undo takes the present change back.
func (p *plan) undo() {
	for _, u := range p.pending {
		p.tripOf[u] = nil
	}
	for i := range p.journal.savedTrips {
		t, was := p.journal.savedTrips[i].trip, &p.journal.savedTrips[i].was
		visits, load := t.visits, t.load
		*t = *was
		was.visits, was.load = visits, load
		for at := range t.stops() {
			p.tripOf[t.visits[at+1].node] = t
		}
	}
	for i := range p.journal.savedDays {
		entry := &p.journal.savedDays[i]
		entry.day.trips, entry.was = entry.was, entry.day.trips
		entry.timetable, entry.day.timetable = entry.day.timetable, entry.timetable
		p.derive(entry.day)
		p.adopt(entry.day)
	}
	p.forget()
}

func (p *plan) forget() {
	for i := range p.journal.savedTrips {
		t := p.journal.savedTrips[i].trip
		if t.saved = false; t.day == nil {
			p.spare = append(p.spare, t)
		}
	}
	for i := range p.journal.savedDays {
		p.journal.savedDays[i].day.saved = false
	}
	p.journal.savedTrips, p.journal.savedDays, p.pending = p.journal.savedTrips[:0], p.journal.savedDays[:0], p.pending[:0]
}
