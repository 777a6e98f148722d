package replan

import (
	"slices"

	"github.com/tripd/tripd/model"
)

const (
	// onTime is how far a report may be from the plan and leave the plan as it is.
	onTime model.Time = 5 * 60
	// fastestPace is how many times faster than planned a driver is believed to work.
	fastestPace = 2
	// mostEarly is how long before its time a driver is believed to load a trip. A
	// report that needs more is far likelier to name the wrong order.
	mostEarly model.Time = 60 * 60
)

// report takes the word that call c of the trip with that number has ended.
func (r *replay) report(number int, c *call) {
	if number < r.current {
		// A later trip has been reported already, so only the outcome is news.
		if c.run.state != withdrawn {
			c.run.state = reported
		}
		return
	}
	r.project()
	expected := c.run.times.end
	restore := func() {}
	if expected > c.report.at+onTime {
		restore = r.forgetOverdue()
	}
	if c.run.state == withdrawn || !c.trip.run.departed && !r.mayHaveLeft(number, c) {
		c.withdraw(c.report.at)
		restore()
		return
	}
	since := max(r.lastReport, c.trip.run.times.departure)
	inOrder := r.reorder(c, since)
	r.project()
	r.settleTrips(number)
	r.settleCalls(c, since)
	r.settleRests(c.run.times.start)

	at := c.report.at
	r.lastReport, r.resume, r.delays, r.reporting = at, at, nil, true
	if inOrder && at < expected && expected <= at+onTime {
		r.resume = expected
	}
}

// forgetOverdue drops the belief that unreported stops were still to do at the time of a
// delay. A report that comes much too soon for it shows that the driver had only not told.
func (r *replay) forgetOverdue() (restore func()) {
	was := map[*call]model.Time{}
	for _, t := range r.tour.trips[r.current:] {
		for _, c := range t.pending() {
			was[c], c.run.stillAhead = c.run.stillAhead, notBegun
		}
	}
	r.project()
	return func() {
		for c, stillAhead := range was {
			c.run.stillAhead = stillAhead
		}
	}
}

// mayHaveLeft reports whether c's trip can have reached c by the time of its report.
// If that takes an earlier start than the projected one, it settles such a start.
func (r *replay) mayHaveLeft(number int, c *call) bool {
	t, at := c.trip, c.report.at
	direct := r.quickest(t, nil, c) + c.planned.service()
	if at >= t.run.times.departure+direct/fastestPace {
		return true
	}
	before := r.unsettledTimes(number)
	began, back := r.lastReport, r.lastReport
	if len(before) > 0 {
		if back = *before[len(before)-1]; began == notBegun {
			began = *before[0]
		}
	}
	// Only a trip that was due to leave is reason to think that those before it were quick.
	soonest := back
	if t.planned.departure <= at {
		undelayed := back
		for _, d := range r.delays {
			undelayed -= d.length
		}
		soonest = began + max(0, undelayed-began)/fastestPace
	}
	soonest = max(soonest, r.earliestLoad(t, at))
	work := t.planned.loading() + direct
	latest := min(at-work/fastestPace, t.run.times.loadStart)
	if latest < soonest {
		return at >= t.run.times.departure
	}
	loadStart := min(max(at-work, soonest, back), latest)
	if back > loadStart {
		squeeze(before, began, back, loadStart)
	}
	r.settleTrips(number)
	r.settleRests(loadStart)
	t.run.times.loadStart, t.run.times.departure = loadStart, loadStart+t.planned.loading()*min(at-loadStart, work)/max(work, 1)
	t.run.departed, r.resume, r.delays = true, t.run.times.departure, nil
	return true
}

func (r *replay) quickest(t *trip, from, to *call) model.Time {
	return r.tour.pace.Least(r.split.way(t, from, to).time)
}

// earliestLoad is the soonest that a driver can have begun a trip, were the vehicle there.
func (r *replay) earliestLoad(t *trip, reportAt model.Time) model.Time {
	earliest := max(t.planned.loadStart-mostEarly, r.shiftStart(), r.split.facts.inService(r.tour.id, reportAt).Open)
	for _, c := range t.calls {
		if o := r.split.order(c.order); o != nil {
			earliest = max(earliest, o.Release)
		}
	}
	return min(earliest, t.planned.loadStart)
}

// unsettledTimes lists, in order, the projected times before the trip with that number.
func (r *replay) unsettledTimes(number int) (times []*model.Time) {
	for _, t := range r.tour.trips[r.current:number] {
		if !t.run.ran {
			continue
		}
		if !t.run.departed {
			times = append(times, &t.run.times.loadStart, &t.run.times.departure)
		}
		times = append(append(times, visitTimes(t.pending())...), &t.run.times.back)
	}
	return times
}

func visitTimes(calls []*call) (times []*model.Time) {
	for _, c := range calls {
		if c.run.visited {
			times = append(times, &c.run.times.arrival, &c.run.times.start, &c.run.times.end)
		}
	}
	return times
}

// squeeze maps the times from the stretch that ends at was to the one that ends at is.
func squeeze(times []*model.Time, from, was, is model.Time) {
	for _, t := range times {
		*t = from + model.Time(float64(*t-from)/float64(was-from)*float64(is-from))
	}
}

// reorder keeps before c the unreported stops that can have been served on the way to
// it, and moves the others after it. It reports whether the order stays as it was.
func (r *replay) reorder(c *call, since model.Time) bool {
	t, at := c.trip, c.report.at
	pending := t.pending()
	position := slices.Index(pending, c)
	work := func(from, to *call) model.Time {
		return r.quickest(t, from, to) + to.planned.end - to.planned.arrival
	}
	var served, passed []*call
	from, spent := t.lastSettled(), model.Time(0)
	for _, stop := range pending[:position] {
		if stop.run.state == withdrawn {
			served = append(served, stop)
			continue
		}
		// A driver who has passed a stop over once gets no benefit of the doubt for it.
		allowed := fastestPace * (at - since)
		if stop.run.passedOver {
			allowed = at - since
		}
		through := spent + work(from, stop)
		if stop.report == nil && r.hadOpened(stop, at) && through+r.quickest(t, stop, c)+c.planned.service() <= allowed {
			served, from, spent = append(served, stop), stop, through
		} else {
			passed, stop.run.passedOver = append(passed, stop), true
		}
	}
	copy(pending, slices.Concat(served, []*call{c}, passed))
	return len(passed) == 0
}

// hadOpened reports whether the stop could be served at all before t.
func (r *replay) hadOpened(c *call, t model.Time) bool {
	o := r.split.order(c.order)
	return o == nil || min(o.Windows[0].Open, c.planned.start) <= t+onTime
}

// settleTrips takes every trip before the one with that number to be over.
func (r *replay) settleTrips(number int) {
	for ; r.current < number; r.current++ {
		t := r.tour.trips[r.current]
		t.settleUpTo(len(t.run.route))
	}
}

func (t *trip) settleUpTo(end int) {
	for _, c := range t.run.route[t.run.settled:end] {
		if c.run.state == ahead {
			c.run.state = assumed
		}
	}
	t.run.settled, t.run.departed = end, true
}

// settleCalls ends c at the time of its report. The stops on the way keep their
// projected times if those fit, and otherwise share the time that there was.
func (r *replay) settleCalls(c *call, since model.Time) {
	t, at, times := c.trip, c.report.at, &c.run.times
	position := slices.Index(t.run.route, c)
	before := visitTimes(t.run.route[t.run.settled:position])
	left, service := since, times.service()
	if len(before) > 0 {
		left = *before[len(before)-1]
	}
	if end := left + r.tour.pace.Least(c.run.way.time) + service; len(before) > 0 && (left > at || end > at+onTime) {
		*times = callTimes{end - service, end - service, end}
		squeeze(append(before, &times.arrival, &times.start), since, end, at)
	} else {
		times.start = max(at-service, left)
		times.arrival = min(times.arrival, times.start)
	}
	times.end = at
	t.settleUpTo(position + 1)
	c.run.state = reported
}
