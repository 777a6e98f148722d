package replan

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// project times all that no report has settled, as the facts so far suggest. Every
// leg and service gets its full time. It returns the clock after the last trip.
func (r *replay) project() clock {
	c := clock{undelayed: r.resume, ahead: r.delays, rests: r.rests, stands: r.resume}
	c.untake()
	for _, t := range r.tour.trips[r.current:] {
		out := c
		if !t.run.departed && !r.load(t, &out) {
			t.run.ran = false
			c.untake()
			c.without(t, t.planned.loadStart)
			for _, stop := range t.calls {
				stop.run.state, stop.run.visited = withdrawn, false
			}
			continue
		}
		if t.run.brokeDown != notBegun {
			out.without(t, t.run.brokeDown)
		}
		t.run.ran, c = true, r.split.driveRest(t, out)
	}
	return c
}

// load sets a trip's load start and departure. It reports false if the trip does not
// leave: its vehicle is down, or nothing is left on it by then.
func (r *replay) load(t *trip, c *clock) bool {
	ready := c.stands
	loadStart := c.idle(t.planned.loadStart, min(r.shiftStart(), t.planned.loadStart))
	for resting := true; resting; loadStart = max(loadStart, ready) {
		if end, rested := c.restBefore(ready, loadStart, t.planned.loading()); rested {
			ready = end
		} else {
			resting = false
		}
	}
	c.undelayed = loadStart
	departure := c.spend(t.planned.loading(), notBegun)
	if c.set(departure); departure == loadStart {
		c.stands = ready
	}
	t.run.times.loadStart, t.run.times.departure = loadStart, departure
	return !t.run.grounded && slices.ContainsFunc(t.calls, func(stop *call) bool { return stop.run.dropped > departure })
}

// driveRest drives from the last settled call to the return.
func (s *Split) driveRest(t *trip, c clock) clock {
	from := t.lastSettled()
	// missed is the stop that the vehicle was last heading for when it was withdrawn.
	// Nothing moves to before that moment.
	var missed *call
	floor := notBegun
	for _, stop := range t.pending() {
		there, run := c, &stop.run
		run.way, run.times.arrival = s.drive(t, from, stop, &there, floor)
		if run.stillAhead != notBegun {
			there.spend(0, run.stillAhead)
			there.meetBefore(run.stillAhead + 1)
			run.times.arrival = there.now()
		}
		if run.visited = !run.unreached && run.times.arrival < run.dropped; !run.visited {
			c.untake()
			if run.state = withdrawn; run.dropped > floor {
				missed, floor = stop, run.dropped
			}
			continue
		}
		c = s.serve(from, stop, there)
		from, missed, floor = stop, nil, notBegun
	}
	if missed == nil {
		t.run.home, t.run.times.back = s.drive(t, from, nil, &c, t.run.brokeDown)
	} else {
		s.turnBack(t, from, missed, &c)
	}
	return c
}

// drive moves the clock along one leg. An edit counts if it came before the leg's end.
func (s *Split) drive(t *trip, from, to *call, c *clock, floor model.Time) (leg, model.Time) {
	way, unedited := s.way(t, from, to), *c
	if road, ok := s.road(t, from, to); ok && road != way && unedited.spend(t.tour.pace.Least(way.time), floor) > t.edited {
		way, floor = road, max(floor, t.edited)
	}
	return way, c.travel(t.tour.pace, way.time, floor)
}

// turnBack ends a trip whose last stops were withdrawn. The vehicle turns round, or
// goes on past the missed stop if that is quicker. One that is down is charged for the
// way home from its last stop, or for as far as it got if that is more.
func (s *Split) turnBack(t *trip, from, missed *call, c *clock) {
	driven := missed.run.way.first(missed.run.dropped - c.now())
	if t.run.brokeDown != notBegun || driven.time == 0 {
		t.run.home, t.run.times.back = s.drive(t, from, nil, c, max(t.run.brokeDown, missed.run.dropped))
		t.run.home.metres = max(t.run.home.metres, driven.metres)
		return
	}
	home := driven.plus(driven).plus(s.way(t, from, nil))
	if onward := missed.run.way.plus(s.way(t, missed, nil)); onward.time < home.time {
		home = onward
	}
	t.run.home, t.run.times.back = home, c.travel(t.tour.pace, home.time, missed.run.dropped)
}

// serve times a call from a clock that shows its arrival.
func (s *Split) serve(from, stop *call, c clock) clock {
	arrived, run := c, &stop.run
	c.travel(model.Pace{}, s.setupOf(from, stop), notBegun)
	ready := c.stands
	c.advance(s.startOf(stop, c.undelayed))
	run.times.start = c.spend(0, s.startOf(stop, c.now()))
	for {
		end, rested := c.restBefore(ready, run.times.start, stop.planned.service())
		if !rested {
			break
		}
		ready, run.times.start = end, c.spend(0, s.startOf(stop, max(end, run.times.start)))
	}
	service, floor, unedited := stop.planned.service(), notBegun, c
	if o := s.order(stop.order); o != nil && unedited.spend(service, notBegun) > stop.trip.edited {
		service, floor = o.Service, stop.trip.edited
	}
	run.state, run.times.end = ahead, c.spend(service, floor)
	if service > 0 {
		c.stands = run.times.end
	}
	if run.dropped < run.times.end {
		run.state, run.times.start, run.times.end = withdrawn, min(run.times.start, run.dropped), run.dropped
		arrived.untake()
		arrived.set(run.dropped)
		return arrived
	}
	return c
}

// setupOf is nothing after a stop at the same place.
func (s *Split) setupOf(from, stop *call) model.Time {
	o := s.order(stop.order)
	if place, known := s.place(stop.trip, from); o == nil || from != nil && known && place == o.Place {
		return 0
	}
	return o.Setup
}

// startOf is when service starts for a vehicle that is ready at t: as soon as a
// window allows. But a window that was edited away from under the planned start
// does not hold the trip up; it is reported as missed.
func (s *Split) startOf(c *call, t model.Time) model.Time {
	o := s.order(c.order)
	if o == nil || !inWindow(o, c.planned.start) || c.planned.arrival <= t && t <= c.planned.start {
		return max(t, c.planned.start)
	}
	for _, w := range o.Windows {
		if t <= w.Close+o.MaxLate {
			return max(t, w.Open)
		}
	}
	return t
}

func inWindow(o *model.Order, t model.Time) bool {
	_, allowed := o.Lateness(t)
	return allowed
}
