package replan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// rest is a break of a frozen tour. A driver takes it at its planned time, wherever the
// vehicle then is, or as soon after as a loading or a service allows.
type rest struct {
	// start is its planned one. One that the frozen trips were not to hold is planned for
	// its latest start, so it is taken only if they run that long after all.
	start, length model.Time
	// trip is the one that it was dispatched with, or nil if it was not.
	trip *trip
	// due is the vehicle's break that it stands for, in clock times. It may be nil.
	due *model.Break

	taken bool
	times model.Window
}

// planRests lists the tour's breaks by their planned starts, for a working day that
// begins at first. Those that count from the first load move with it.
func (s *Split) planRests(t *tour, first model.Time) (rests []*rest) {
	if len(t.trips) == 0 {
		return nil
	}
	var owed []model.Break
	if t.vehicle != nil {
		owed = slices.Clone(t.vehicle.Breaks)
	}
	planned := t.trips[0].planned.loadStart
	slices.SortStableFunc(owed, func(a, b model.Break) int { return cmp.Compare(a.Starts(planned).Close, b.Starts(planned).Close) })
	dated := func(b model.Break) *model.Break { return &model.Break{Duration: b.Duration, Start: b.Starts(first)} }
	for _, trip := range t.trips {
		for _, w := range trip.breaks {
			r := &rest{start: w.Open, length: w.Close - w.Open, trip: trip}
			if i := slices.IndexFunc(owed, func(b model.Break) bool { return serves(w, b.Starts(planned), b.Duration) }); i >= 0 {
				r.due = dated(owed[i])
				r.start, owed = min(max(r.start, r.due.Start.Open), r.due.Start.Close), slices.Delete(owed, i, i+1)
			}
			rests = append(rests, r)
		}
	}
	for _, b := range owed {
		if due := dated(b); due.Owed(first, model.Unlimited) {
			rests = append(rests, &rest{start: due.Start.Close, length: b.Duration, due: due})
		}
	}
	slices.SortStableFunc(rests, func(a, b *rest) int { return cmp.Compare(a.start, b.start) })
	return rests
}

func serves(rest, starts model.Window, duration model.Time) bool {
	return starts.Open <= rest.Open && rest.Open <= starts.Close && rest.Close-rest.Open >= duration
}

// take takes the next rest, from the given time.
func (c *clock) take(from model.Time) model.Window {
	r := c.rests[0]
	r.taken, r.times, c.rests = true, model.Window{Open: from, Close: from + r.length}, c.rests[1:]
	c.stands = r.times.Close
	return r.times
}

// untake forgets that a trial, on a copy of this clock, has taken rests that are still ahead.
func (c *clock) untake() {
	for _, r := range c.rests {
		r.taken = false
	}
}

// travel covers a road, or spends a setup, with a pause for each rest that falls due.
func (c *clock) travel(pace model.Pace, road, floor model.Time) model.Time {
	if road == 0 {
		return c.spend(0, floor)
	}
	leave := c.now()
	var pauses []model.Window
	arrive := pace.Arrival(leave, road)
	for len(c.rests) > 0 && c.rests[0].start < arrive {
		pause := c.take(max(c.stands, c.rests[0].start))
		pauses = append(pauses, model.Window{Open: max(pause.Open, leave), Close: max(pause.Close, leave)})
		arrive = pace.Arrival(leave, road, pauses...)
	}
	c.stands = c.spend(arrive-leave, floor)
	return c.stands
}

// restBefore takes a rest that must precede work that no rest may split: one that is planned
// before its start, or could not wait for its end. The vehicle stands from ready on. It
// returns the rest's end, and false if there is none.
func (c *clock) restBefore(ready, start, work model.Time) (model.Time, bool) {
	if len(c.rests) == 0 || work == 0 && max(ready, c.rests[0].start)+c.rests[0].length > start {
		return 0, false
	}
	r := c.rests[0]
	from := r.start
	switch pressing := r.due != nil && r.due.Start.Close < start+work; {
	case pressing && (r.trip == nil || r.start >= start):
		from = r.due.Start.Open
	case r.start >= start:
		return 0, false
	}
	return c.take(max(from, ready)).Close, true
}

// without drops the rests that a trip was to hold from a time on.
func (c *clock) without(t *trip, from model.Time) {
	if gone := func(r *rest) bool { return r.trip == t && r.start >= from }; slices.ContainsFunc(c.rests, gone) {
		c.rests = slices.DeleteFunc(slices.Clone(c.rests), gone)
	}
}

// restAtBase takes the dispatched rests that are left when the trips are over.
func (c *clock) restAtBase() {
	for len(c.rests) > 0 {
		if c.rests[0].trip == nil {
			c.rests = c.rests[1:]
		} else {
			c.set(max(c.now(), c.take(max(c.stands, c.rests[0].start)).Close))
		}
	}
}

// settleRests keeps for good those that were mostly over by a reported service's start.
func (r *replay) settleRests(by model.Time) {
	r.rests = slices.DeleteFunc(slices.Clone(r.rests), func(x *rest) bool { return x.taken && x.times.Open+x.length/2 <= by })
}

// recordRests gives each trip that has just frozen the planned breaks up to its return.
// The last also gets those that have begun since. It reports whether any was added.
func (s *Split) recordRests(t *tour, planned []model.Rest) (added bool) {
	for _, b := range planned {
		w := model.Window{Open: s.problem.Units.Time(b.Start), Close: s.problem.Units.Time(b.End)}
		if b.Frozen || len(t.trips) == 0 {
			continue
		}
		at := slices.IndexFunc(t.trips, func(trip *trip) bool { return trip.fresh && w.Open < trip.planned.back })
		if at < 0 && w.Open < s.present {
			at = len(t.trips) - 1
		}
		if at >= 0 {
			t.trips[at].breaks, added = append(t.trips[at].breaks, w), true
		}
	}
	return added
}

// takenRests returns the breaks of the frozen part of the day, in time order.
func (t *tour) takenRests() []*rest {
	return slices.DeleteFunc(slices.Clone(t.rests), func(r *rest) bool { return !r.taken || !t.hasWorked() })
}

// owing is what the open trips may yet owe in breaks.
type owing struct {
	breaks []model.Break
	// endBy is when the day must end, so as not to owe a break that has no room.
	endBy model.Time
	// narrowed says that a possible order of the breaks is ruled out, so nothing is proven.
	narrowed bool
}

// breaksLeft starts each break no sooner than the vehicle is idle. A search excuses a break
// that could be over before its first load, and [Split.writeRests] then puts it there. Two
// that would overlap there are put one after the other, the more pressing first.
func (t *tour) breaksLeft() owing {
	left, idle := owing{endBy: model.Unlimited}, t.lastRun().run.times.back
	for _, r := range t.takenRests() {
		idle = max(idle, r.times.Close)
	}
	for _, r := range t.rests {
		if r.taken || r.due == nil {
			continue
		}
		b := model.Break{Duration: r.due.Duration, Start: model.Window{Open: max(r.due.Start.Open, idle), Close: r.due.Start.Close}}
		for _, before := range left.breaks {
			if over := before.Start.Open + before.Duration; b.Start.Open < over && before.Start.Open < b.Start.Open+b.Duration {
				left.narrowed = left.narrowed || b.Start.Open+b.Duration <= before.Start.Close || b.Start.Close < before.Start.Close
				b.Start.Open = over
			}
		}
		if b.Start.Open > b.Start.Close {
			left.endBy = min(left.endBy, b.Start.Close)
		} else {
			left.breaks = append(left.breaks, b)
		}
	}
	return left
}

// IsNarrowed reports whether the open problem lacks some ways to take the day's breaks.
func (s *Split) IsNarrowed() bool {
	return slices.ContainsFunc(s.tours, func(t *tour) bool { return t.vehicle != nil && t.hasWorked() && t.breaksLeft().narrowed })
}

// writeRests returns a vehicle's breaks: the frozen ones, any that fall between its frozen
// and its open trips, and those of the open trips.
func (s *Split) writeRests(t *tour, open model.Schedule) (rests []model.Rest) {
	u := &s.problem.Units
	for _, r := range t.takenRests() {
		if r.trip != nil || len(open.Trips) > 0 || r.times.Open < t.end() {
			rests = append(rests, model.Rest{Start: u.Instant(r.times.Open), End: u.Instant(r.times.Close), Frozen: true})
		}
	}
	if t.hasWorked() && len(open.Trips) > 0 {
		load, back := u.Time(open.Trips[0].LoadStart), u.Time(open.Trips[len(open.Trips)-1].Return)
		for _, b := range t.breaksLeft().breaks {
			if start := b.Start.Open; back > b.Start.Close && start+b.Duration <= load && !slices.ContainsFunc(open.Breaks, func(r model.Rest) bool {
				return serves(model.Window{Open: u.Time(r.Start), Close: u.Time(r.End)}, b.Start, b.Duration)
			}) {
				rests = append(rests, model.Rest{Start: u.Instant(start), End: u.Instant(start + b.Duration), Frozen: start < s.present})
			}
		}
	}
	rests = append(rests, open.Breaks...)
	slices.SortStableFunc(rests, func(a, b model.Rest) int { return a.Start.Clock.Compare(b.Start.Clock) })
	return rests
}

// lateRests lists the breaks that the frozen trips take too late.
func (s *Split) lateRests(t *tour) (missed []model.Violation) {
	for _, r := range t.takenRests() {
		if r.due != nil && r.times.Open > r.due.Start.Close {
			missed = append(missed, model.Violation{Rule: model.RuleBreaks, Detail: fmt.Sprintf(
				"vehicle %q starts a break at %s; its latest start is %s", t.id, s.problem.When(r.times.Open), s.problem.When(r.due.Start.Close))})
		}
	}
	return missed
}
