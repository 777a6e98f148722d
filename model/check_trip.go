package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/text/decimal"
	"github.com/tripd/tripd/internal/text/spelling"
)

// tripChecker checks the rules that concern one trip alone.
type tripChecker struct {
	*dayChecker
	*Trip
	number int
	// last marks the vehicle's last trip of the day.
	last bool
}

func (t *tripChecker) breaks(rule Rule, format string, args ...any) {
	t.report(rule, "vehicle %s trip %d: %s", quote(t.vehicle.ID), t.number, fmt.Sprintf(format, args...))
}

func (t *tripChecker) check() {
	if len(t.Stops) == 0 {
		t.breaks(RuleOrders, "has no stop")
	}
	// An order that is unknown or rejected has no place or times to check against.
	aboard, complete := make([]*Order, 0, len(t.Stops)), true
	for _, stop := range t.Stops {
		o := t.orders[stop.Order]
		if o != nil && o.Rejected != nil {
			t.breaks(RuleOrders, "order %s cannot be served: %s", quote(o.ID), o.Rejected.Detail)
		}
		if o == nil || o.Rejected != nil {
			complete, t.cost = false, math.NaN()
		} else {
			aboard = append(aboard, o)
		}
	}
	t.checkShift()
	t.checkLoading(aboard)
	t.checkLoad(aboard)
	t.checkSkills(aboard)
	t.checkMaxStops()
	if t.base.Docks > 0 {
		t.loadings[t.base] = append(t.loadings[t.base], span{t.moment(t.LoadStart), t.moment(t.Departure)})
	}
	if complete {
		t.checkRoute(aboard)
	}
}

// timed reports whether the trip states all its times, in the problem's form.
func (t *tripChecker) timed() bool {
	before, calendar := len(t.found), t.p.Units.Zone != nil
	require := func(i Instant, field, order string) {
		if t.stated(i) {
			return
		}
		if order != "" {
			field += " of order " + quote(order)
		}
		if calendar {
			t.breaks(RuleTimes, "%s is missing, or is not an RFC 3339 time", field)
		} else {
			t.breaks(RuleTimes, "%s must be a number in the file's unit", field)
		}
	}
	require(t.LoadStart, "load_start", "")
	require(t.Departure, "departure", "")
	require(t.Return, "return", "")
	for _, stop := range t.Stops {
		require(stop.Arrival, "arrival", stop.Order)
		require(stop.Start, "start", stop.Order)
		require(stop.End, "end", stop.Order)
	}
	return len(t.found) == before
}

func (t *tripChecker) checkShift() {
	start, end := t.moment(t.LoadStart), t.moment(t.Return)
	if open := ticks(max(t.vehicle.Shift.Open, t.base.Hours.Open, t.p.Depot.Hours.Open)); t.before(start, open) {
		t.breaks(RuleShift, "loading starts at %s; the shift and the depot's hours begin at %s", start.in(t.p), open.in(t.p))
	}
	if last := ticks(min(t.vehicle.Shift.Close, t.base.Hours.Close, t.p.Depot.Hours.Close)); t.before(last, end) {
		t.breaks(RuleShift, "it returns at %s; the shift and the depot's hours end at %s", end.in(t.p), last.in(t.p))
	}
	t.cost += float64(t.vehicle.TimeCost) * float64(end-start)
}

func (t *tripChecker) checkLoading(aboard []*Order) {
	start, needed := t.moment(t.LoadStart), ticks(t.base.Setup)
	for _, o := range aboard {
		needed += ticks(o.Loading)
		if t.before(start, ticks(o.Release)) {
			t.breaks(RuleRelease, "loading starts at %s, before the release of order %s at %s", start.in(t.p), quote(o.ID), ticks(o.Release).in(t.p))
		}
	}
	if t.vehicle.Preloaded && t.number == 1 {
		needed = 0
	}
	departure := t.moment(t.Departure)
	if loading := (span{start, departure}); len(t.rests) > 0 && t.before(0, t.resting(loading)) {
		t.breaks(RuleBreaks, "a break falls in its loading, from %s", loading.in(t.p))
	}
	if t.before(departure, start+needed) {
		t.breaks(RuleLoading, "it departs at %s, but loading starts at %s and takes %s", departure.in(t.p), start.in(t.p), needed.long(t.p))
	}
}

func (t *tripChecker) checkSkills(aboard []*Order) {
	for _, o := range aboard {
		if !o.Allows(t.vehicle.ID) {
			t.breaks(RuleAllowedVehicles, "order %s may ride only on the vehicles %q", quote(o.ID), o.Vehicles)
		}
		for _, skill := range o.Skills {
			if !slices.Contains(t.vehicle.Skills, skill) {
				t.breaks(RuleSkills, "order %s needs the skill %s, which the vehicle lacks", quote(o.ID), quote(skill))
			}
		}
	}
}

// checkLoad reports the first leg on which each unit passes the capacity. It
// returns the position in aboard of the first stop that it blames for that.
func (t *tripChecker) checkLoad(aboard []*Order) (blamed int) {
	blamed = len(aboard)
	for i, unit := range t.p.Units.Loads {
		var load Load
		for _, o := range aboard {
			load += min(o.Demand[i], math.MaxInt64-load)
		}
		room, served := t.vehicle.Capacity[i], 0
		for ; load <= room && served < len(aboard); served++ {
			if load -= aboard[served].Demand[i]; len(aboard[served].Pickup) > 0 {
				load += min(aboard[served].Pickup[i], math.MaxInt64-load)
			}
		}
		if load <= room {
			continue
		}
		after := ""
		if served > 0 {
			after = " after the pickup of " + t.nameOf(aboard[served-1])
		}
		amount := func(l Load) string { return spelling.Amount(decimal.Format(float64(l)/float64(unit.Scale)), unit.Name) }
		t.breaks(RuleCapacity, "it carries %s%s; the capacity is %s", amount(load), after, amount(room))
		blamed = min(blamed, max(served-1, 0))
	}
	return blamed
}

func (t *tripChecker) checkMaxStops() {
	if most := t.vehicle.MaxStops; !most.Allows(len(t.Stops)) {
		t.breaks(RuleMaxStops, "it makes %d stops; its max_stops is %d", len(t.Stops), most.Max)
	}
}

// stated reports whether a time is there, and in the problem's form.
func (c *checker) stated(i Instant) bool { return i.Clock.IsZero() != (c.p.Units.Zone != nil) }

func (c *checker) moment(i Instant) ticks {
	if i.Clock.IsZero() {
		return ticks(i.Number * float64(c.p.Units.TimeScale))
	}
	return ticks(i.Clock.Unix()) + ticks(i.Clock.Nanosecond())/1e9
}

// before allows two millionths of the user's unit for rounding. It holds for
// NaN, so that NaN breaks every rule.
func (c *checker) before(a, b ticks) bool { return !(a >= b-2e-6*ticks(c.p.Units.TimeScale)) }
