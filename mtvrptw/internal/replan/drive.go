package replan

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// drive replays a vehicle's events over its frozen trips. It sets their actual
// times, and when the vehicle is free. It goes on until a replay withdraws nothing
// more, since that last replay is what the next replan will begin with.
func (s *Split) drive(t *tour) {
	for s.replay(t) {
	}
}

// replay stops early, and reports true, when an outage frees orders.
func (s *Split) replay(t *tour) (again bool) {
	c := clock{undelayed: notBegun, ahead: s.delays[t.id]}
	shiftStart := notBegun
	if t.vehicle != nil {
		shiftStart = t.vehicle.Shift.Open
	}
	reporting := false
	for _, trip := range t.trips {
		reporting = reporting || trip.lastReported() >= 0
		loadStart := c.idle(trip.planned.loadStart, min(shiftStart, trip.planned.loadStart))
		after := s.driveTrip(trip, c, loadStart, reporting)
		for _, o := range s.outages[t.id] {
			if trip.actual.back <= o.down || o.up <= trip.actual.loadStart {
				continue
			}
			if trip.abandon(o.down) {
				return true
			}
			if len(trip.stops()) == 0 {
				after.set(max(c.now(), o.down))
			}
		}
		if len(trip.stops()) == 0 && after.now() < c.now() {
			// A trip that came to nothing cannot free the vehicle from the one before.
			after.set(c.now())
		}
		c = after
	}
	t.respectReports()
	t.free = c.idle(s.present, shiftStart)
	return false
}

// lastReported returns the position of the last call with a report, or -1.
func (t *trip) lastReported() int {
	for i, c := range slices.Backward(t.calls) {
		if c.report != nil {
			return i
		}
	}
	return -1
}

// abandon frees every order that was not reported, and says whether that is news.
func (t *trip) abandon(at model.Time) (freed bool) {
	for i := range t.calls {
		if c := &t.calls[i]; c.report == nil && at < c.withdrawn {
			c.withdrawn, freed = at, true
		}
	}
	return freed
}

// driveTrip times one trip and returns the clock at its end. Of a vehicle that is
// reporting its stops, an unreported one is still to do even when it is overdue,
// so all the trip's remaining delays come before it.
func (s *Split) driveTrip(t *trip, c clock, loadStart model.Time, reporting bool) clock {
	t.leave(loadStart, &c)
	after := s.makeCalls(t, c, notBegun)
	if reporting {
		after = s.makeCalls(t, c, t.actual.back)
	}
	return after
}

// leave sets the load start and the departure. A report from before the departure
// shows that the trip ran early.
func (t *trip) leave(loadStart model.Time, c *clock) {
	free, loading := c.now(), t.planned.departure-t.planned.loadStart
	first := slices.IndexFunc(t.calls, func(c call) bool { return c.report != nil })
	if first >= 0 && t.calls[first].report.at <= loadStart+loading {
		at := t.calls[first].report.at
		loadStart = max(at-(t.calls[first].planned.end-t.planned.loadStart), min(free, at))
	}
	c.undelayed, c.late = loadStart, 0
	t.actual.loadStart, t.actual.departure = loadStart, c.spend(loading, notBegun)
	c.undelayed, c.late = c.now(), 0
}

// makeCalls drives from the departure to the return. The delays from before
// overdue are all met right after the last report.
func (s *Split) makeCalls(t *trip, c clock, overdue model.Time) clock {
	// floor keeps a withdrawal from moving anything to before it happened.
	at, floor, lastReported := depot, notBegun, t.lastReported()
	reported := notBegun
	for i := range t.calls {
		if i == lastReported+1 {
			c.meetBefore(overdue)
		}
		call, there := &t.calls[i], c
		call.actual.arrival = there.spend(s.driveTime(t, at, i), floor)
		_, cancelled := s.cancelled[call.order]
		call.shown = !call.isWithdrawn() && !cancelled
		if call.isWithdrawn() && call.withdrawn <= call.actual.arrival {
			floor = max(floor, call.withdrawn)
			continue
		}
		if call.report != nil {
			call.serveAsReported(max(t.actual.departure, min(reported, call.report.at)))
			reported = max(reported, call.report.at)
			c.set(reported)
		} else {
			c = s.serve(call, there)
		}
		at, floor = i, notBegun
	}
	home := s.driveTime(t, at, len(t.calls))
	if at == depot {
		// With nothing left aboard, the vehicle turns round where it is.
		home = 2 * max(0, floor-t.actual.departure)
		c.undelayed = min(c.undelayed, floor)
	}
	t.actual.back = c.spend(home, floor)
	return c
}

// serve times a call that has no report, from a clock that shows its arrival.
func (s *Split) serve(call *call, c clock) clock {
	arrived := c
	c.advance(s.startOf(call, c.undelayed))
	call.actual.start = c.spend(0, s.startOf(call, c.now()))
	call.actual.end = c.spend(call.planned.end-call.planned.start, notBegun)
	if call.isWithdrawn() && call.withdrawn < call.actual.end {
		arrived.set(call.withdrawn)
		return arrived
	}
	return c
}

// serveAsReported works back from the reported end, to no earlier than since.
func (c *call) serveAsReported(since model.Time) {
	c.actual.end = c.report.at
	c.actual.start = max(c.actual.end-(c.planned.end-c.planned.start), since)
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
		if t <= w.Close {
			return max(t, w.Open)
		}
	}
	return t
}

func inWindow(o *model.Order, t model.Time) bool {
	return slices.ContainsFunc(o.Windows, func(w model.Window) bool { return w.Open <= t && t <= w.Close })
}

// respectReports pulls back each estimate that a later report contradicts: what
// came before a finished stop was over by then.
func (t *tour) respectReports() {
	limit := model.Unlimited
	pull := func(times ...*model.Time) {
		for _, at := range times {
			*at = min(*at, limit)
			limit = *at
		}
	}
	for _, trip := range slices.Backward(t.trips) {
		if len(trip.stops()) == 0 {
			continue
		}
		pull(&trip.actual.back)
		for i := range slices.Backward(trip.calls) {
			c := &trip.calls[i]
			if c.isWithdrawn() {
				continue
			}
			if c.report == nil {
				pull(&c.actual.end, &c.actual.start, &c.actual.arrival)
				continue
			}
			next := limit
			limit = c.actual.end
			pull(&c.actual.start, &c.actual.arrival)
			limit = min(limit, next)
		}
		pull(&trip.actual.departure, &trip.actual.loadStart)
	}
}
