package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/text/decimal"
)

// dayChecker checks the rules that concern one vehicle's working day.
type dayChecker struct {
	*checker
	vehicle *Vehicle
	base    *Depot
	// rests are the breaks that the plan states, by their start.
	rests []span
	// driven is in steps of distance.
	driven float64
}

func (c *checker) day(v *Vehicle) *dayChecker {
	return &dayChecker{checker: c, vehicle: v, base: c.p.BaseOf(v)}
}

func (d *dayChecker) fails(rule Rule, format string, args ...any) {
	d.report(rule, "vehicle %s %s", quote(d.vehicle.ID), fmt.Sprintf(format, args...))
}

func (d *dayChecker) check(s *Schedule) {
	v := d.vehicle
	if len(s.Trips) > v.MaxTrips {
		d.fails(RuleMaxTrips, "makes %d trips; its max_trips is %d", len(s.Trips), v.MaxTrips)
	}
	if len(s.Trips) == 0 {
		return
	}
	d.cost += float64(v.FixedCost)
	d.readRests(s.Breaks)
	free, timed := -ticks(Unlimited), true
	for i := range s.Trips {
		t := tripChecker{dayChecker: d, number: i + 1, last: i == len(s.Trips)-1, Trip: &s.Trips[i]}
		if !t.timed() {
			d.cost, timed = math.NaN(), false
			continue
		}
		start := t.moment(t.LoadStart)
		if t.before(start, free) {
			t.breaks(RuleOverlap, "loading starts at %s, but the trip before it returns at %s", start.in(d.p), free.in(d.p))
		}
		if i > 0 {
			d.cost += float64(v.IdleCost) * float64(start-free)
		}
		t.check()
		free = t.moment(t.Return)
	}
	if timed {
		worked := span{d.moment(s.Trips[0].LoadStart), free}
		d.checkLimits(worked)
		d.checkBreaks(worked)
	}
}

func (d *dayChecker) checkLimits(worked span) {
	if most := d.vehicle.MaxDuration; most.Set && d.before(ticks(most.Max), worked.length()) {
		d.fails(RuleMaxDuration, "works for %s, from %s; its max_duration is %s", worked.length().long(d.p), worked.in(d.p), ticks(most.Max).long(d.p))
	}
	if most, scale := d.vehicle.MaxDistance, float64(d.p.Units.DistanceScale); most.Set && d.driven > float64(most.Max) {
		d.fails(RuleMaxDistance, "drives %s m; its max_distance is %s m", decimal.Format(d.driven/scale), decimal.Format(float64(most.Max)/scale))
	}
}

func (d *dayChecker) readRests(stated []Rest) {
	for i, rest := range stated {
		if !d.stated(rest.Start) || !d.stated(rest.End) {
			d.fails(RuleTimes, "break %d lacks its start or its end, or has them in another form than the problem's times", i+1)
			continue
		}
		d.rests = append(d.rests, span{d.moment(rest.Start), d.moment(rest.End)})
	}
	slices.SortFunc(d.rests, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	longest := span{-ticks(Unlimited), -ticks(Unlimited)}
	for _, rest := range d.rests {
		if d.before(0, rest.within(longest).length()) {
			d.fails(RuleBreaks, "takes two breaks at once, from %s and from %s", longest.in(d.p), rest.in(d.p))
		}
		if rest.to > longest.to {
			longest = rest
		}
	}
}

// resting returns how much of a span the vehicle rests.
func (d *dayChecker) resting(during span) (total ticks) {
	for _, rest := range d.rests {
		total += rest.within(during).length()
	}
	return total
}

// dueBreak is a break that a working day owes.
type dueBreak struct {
	duration ticks
	starts   span
}

// checkBreaks gives each break that is owed a rest of its own. One rest may suit
// several breaks, so this is a bipartite matching, found by augmenting paths.
func (d *dayChecker) checkBreaks(worked span) {
	serves := make([]*dueBreak, len(d.rests))
	var match func(b *dueBreak, tried []bool) bool
	match = func(b *dueBreak, tried []bool) bool {
		for i, rest := range d.rests {
			if tried[i] || d.before(rest.from, b.starts.from) || d.before(b.starts.to, rest.from) || d.before(rest.length(), b.duration) {
				continue
			}
			if tried[i] = true; serves[i] == nil || match(serves[i], tried) {
				serves[i] = b
				return true
			}
		}
		return false
	}
	for _, b := range d.vehicle.Breaks {
		due := &dueBreak{ticks(b.Duration), spanOf(b.Start)}
		if b.Worked {
			due.starts = span{worked.from + due.starts.from, worked.from + due.starts.to}
		}
		owed := d.before(due.starts.to, worked.to) && d.before(worked.from, due.starts.from+due.duration)
		if owed && !match(due, make([]bool, len(d.rests))) {
			d.fails(RuleBreaks, "works from %s, and takes no break of %s that starts from %s", worked.in(d.p), due.duration.long(d.p), due.starts.in(d.p))
		}
	}
}

// checkDocks reports the first moment at which a base loads too many vehicles.
func (c *checker) checkDocks(base *Depot) {
	loadings := c.loadings[base]
	slices.SortFunc(loadings, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	var held []span
	for _, next := range loadings {
		held = slices.DeleteFunc(append(held, next), func(s span) bool { return !c.before(next.from, s.to) })
		if len(held) > base.Docks {
			c.report(RuleDocks, "%d vehicles load at %s at %s; its docks take %d", len(held), quote(base.ID), next.from.in(c.p), base.Docks)
			return
		}
	}
}
