package replan

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/model"
)

// replay takes one vehicle through the facts of its day, in the order in which they
// happened. It is the one place that decides the state of a stop. Each fact is judged
// against the projection that the facts before it give.
type replay struct {
	split *Split
	tour  *tour
	// current is the trip of the last report. Those before it are settled.
	current int
	// lastReport is the time of that report, or notBegun. The projection goes on from
	// resume, and meets the delays that have come since.
	lastReport, resume model.Time
	delays             []delay
	// rests are the breaks that no report has settled.
	rests []*rest
	// reporting says that the driver reports stops, so that silence means "not yet".
	reporting bool
}

// fact is something that happened to a vehicle.
type fact struct {
	at    model.Time
	apply func()
}

// replay sets the run of each of the tour's trips and calls, and when the vehicle is free.
func (s *Split) replay(t *tour) {
	first := notBegun
	if len(t.trips) > 0 {
		first = t.trips[0].planned.loadStart
	}
	s.replayFrom(t, first)
	if len(t.rests) > 0 && t.hasWorked() && t.began() != first {
		s.replayFrom(t, t.began())
	}
}

// replayFrom times the breaks for a working day that begins at first.
func (s *Split) replayFrom(t *tour, first model.Time) {
	t.rests = s.planRests(t, first)
	r := &replay{split: s, tour: t, lastReport: notBegun, resume: notBegun, rests: t.rests}
	r.reset()
	for _, f := range r.facts() {
		f.apply()
	}
	end := r.project()
	end.restAtBase()
	t.free = end.idle(s.present, r.shiftStart())
	for _, trip := range t.trips[r.current:] {
		for _, c := range trip.pending() {
			if c.run.state == ahead && c.run.times.end <= s.present {
				c.run.state = assumed
			}
		}
	}
}

func (r *replay) reset() {
	for _, t := range r.tour.trips {
		t.run = tripRun{route: slices.Clone(t.calls), brokeDown: notBegun}
		for _, c := range t.calls {
			c.run = callRun{dropped: c.removed, stillAhead: notBegun}
			switch {
			case c.void:
				c.withdraw(notBegun)
			case c.report != nil:
				c.run.dropped = model.Unlimited
			}
		}
	}
}

// facts are in time order. At one instant, reports come first and breakdowns last.
func (r *replay) facts() []fact {
	var facts []fact
	for number, t := range r.tour.trips {
		for _, c := range t.calls {
			if c.report != nil {
				facts = append(facts, fact{c.report.at, func() { r.report(number, c) }})
			}
		}
	}
	for _, d := range r.split.facts.delays[r.tour.id] {
		facts = append(facts, fact{d.at, func() { r.delay(d) }})
	}
	for _, o := range r.split.facts.outages[r.tour.id] {
		if o.down <= r.split.present {
			facts = append(facts, fact{o.down, func() { r.breakDown(o) }})
		}
	}
	slices.SortStableFunc(facts, func(a, b fact) int { return cmp.Compare(a.at, b.at) })
	return facts
}

func (r *replay) shiftStart() model.Time {
	if r.tour.vehicle == nil {
		return notBegun
	}
	return r.tour.vehicle.Shift.Open
}

// withdraw takes the order off its trip before the vehicle gets there.
func (c *call) withdraw(at model.Time) {
	c.run.state, c.run.visited = withdrawn, false
	c.run.dropped, c.run.unreached = min(c.run.dropped, at), true
}

// delay holds up whatever is still to do. For a driver who reports, that is every
// stop since the last report, and if the first is overdue it waits for the present.
func (r *replay) delay(d delay) {
	if r.reporting {
		r.project()
		var waiting []*call
		for _, t := range r.tour.trips[r.current:] {
			waiting = append(waiting, t.pending()...)
		}
		if i := slices.IndexFunc(waiting, func(c *call) bool { return c.run.state == ahead }); i >= 0 && waiting[i].run.times.start <= d.at {
			for _, c := range waiting[i:] {
				c.run.stillAhead = d.at
			}
		}
	}
	r.delays = append(r.delays, d)
}

// breakDown frees the stops that are ahead. The first trip with anything left to do is
// stranded if it has left. All others that were to load during the outage never run.
func (r *replay) breakDown(o outage) {
	r.project()
	first := true
	for _, t := range r.tour.trips[r.current:] {
		left := slices.DeleteFunc(slices.Clone(t.pending()), func(c *call) bool {
			return c.run.state != ahead || !r.reporting && c.run.times.end <= o.down
		})
		if !t.run.ran || t.planned.loadStart >= o.up || len(left) == 0 && t.run.times.back <= o.down {
			continue
		}
		stranded := first && (t.run.departed || t.run.times.departure < o.down)
		if first = false; stranded {
			t.run.brokeDown = o.down
		} else {
			t.run.grounded = true
		}
		for _, c := range left {
			switch overdue := c.run.times.end <= o.down; {
			case stranded && c.report != nil:
			case stranded && !r.reporting:
				c.run.dropped = min(c.run.dropped, o.down)
			default:
				c.run.overdue = overdue
				c.withdraw(o.down)
			}
		}
	}
}
