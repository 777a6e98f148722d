package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tripd/tripd/internal/text/decimal"
)

// tripChecker checks the rules that concern one trip alone.
type tripChecker struct {
	*checker
	*Trip
	vehicle *Vehicle
	number  int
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
	t.checkCargo(aboard)
	if complete {
		t.checkRoute(aboard)
	}
}

// timed reports whether the trip states all its times, in the problem's form.
func (t *tripChecker) timed() bool {
	before, calendar := len(t.found), t.p.Units.Zone != nil
	require := func(i Instant, field, order string) {
		if i.Clock.IsZero() != calendar {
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
	if open := ticks(max(t.vehicle.Shift.Open, t.p.Depot.Hours.Open)); t.before(start, open) {
		t.breaks(RuleShift, "loading starts at %s; the shift and the depot's hours begin at %s", start.in(t.p), open.in(t.p))
	}
	if last := ticks(min(t.vehicle.Shift.Close, t.p.Depot.Hours.Close)); t.before(last, end) {
		t.breaks(RuleShift, "it returns at %s; the shift and the depot's hours end at %s", end.in(t.p), last.in(t.p))
	}
	t.cost += float64(t.vehicle.TimeCost) * float64(end-start)
}

func (t *tripChecker) checkLoading(aboard []*Order) {
	start, needed := t.moment(t.LoadStart), ticks(t.p.Depot.Setup)
	for _, o := range aboard {
		needed += ticks(o.Loading)
		if t.before(start, ticks(o.Release)) {
			t.breaks(RuleRelease, "loading starts at %s, before the release of order %s at %s", start.in(t.p), quote(o.ID), ticks(o.Release).in(t.p))
		}
	}
	if departure := t.moment(t.Departure); t.before(departure, start+needed) {
		t.breaks(RuleLoading, "it departs at %s, but loading starts at %s and takes %s", departure.in(t.p), start.in(t.p), needed.long(t.p))
	}
}

func (t *tripChecker) checkCargo(aboard []*Order) {
	for i, unit := range t.p.Units.Loads {
		var total Load
		for _, o := range aboard {
			total += min(o.Demand[i], math.MaxInt64-total)
		}
		if room := t.vehicle.Capacity[i]; total > room {
			t.breaks(RuleCapacity, "it carries %s %s; the capacity is %s %[2]s", decimal.Format(float64(total)/float64(unit.Scale)),
				unit.Name, decimal.Format(float64(room)/float64(unit.Scale)))
		}
	}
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

func (t *tripChecker) checkRoute(aboard []*Order) {
	var from *Order
	left := t.moment(t.Departure)
	for i, o := range aboard {
		t.checkLeg(from, o, left, t.moment(t.Stops[i].Arrival))
		t.checkStop(o, &t.Stops[i])
		from, left = o, t.moment(t.Stops[i].End)
	}
	t.checkLeg(from, nil, left, t.moment(t.Return))
}

// checkLeg takes nil for the depot.
func (t *tripChecker) checkLeg(from, to *Order, left, arrived ticks) {
	leg := t.p.Travel.Leg(t.placeOf(from), t.placeOf(to))
	t.cost += float64(t.vehicle.DistanceCost) * float64(leg.Distance)
	if !leg.Drivable() {
		t.breaks(RuleTravel, "the leg from %s to %s cannot be driven", nameOf(from), nameOf(to))
		t.cost = math.NaN()
	} else if t.before(arrived, left+ticks(leg.Duration)) {
		t.breaks(RuleTravel, "it leaves %s at %s and reaches %s at %s, but the drive takes %s",
			nameOf(from), left.in(t.p), nameOf(to), arrived.in(t.p), ticks(leg.Duration).long(t.p))
	}
}

func (t *tripChecker) placeOf(o *Order) Place {
	if o == nil {
		return t.p.Depot.Place
	}
	return o.Place
}

func nameOf(o *Order) string {
	if o == nil {
		return "the depot"
	}
	return "order " + quote(o.ID)
}

func (t *tripChecker) checkStop(o *Order, stop *Stop) {
	arrival, start, end := t.moment(stop.Arrival), t.moment(stop.Start), t.moment(stop.End)
	if t.before(start, arrival) {
		t.breaks(RuleService, "%s starts at %s, before the arrival at %s", nameOf(o), start.in(t.p), arrival.in(t.p))
	}
	if t.before(end, start+ticks(o.Service)) {
		t.breaks(RuleService, "%s is served from %s to %s, but its service takes %s", nameOf(o), start.in(t.p), end.in(t.p), ticks(o.Service).long(t.p))
	}
	if !slices.ContainsFunc(o.Windows, func(w Window) bool { return !t.before(start, ticks(w.Open)) && !t.before(ticks(w.Close), start) }) {
		windows := make([]string, len(o.Windows))
		for i, w := range o.Windows {
			windows[i] = ticks(w.Open).in(t.p) + " to " + ticks(w.Close).in(t.p)
		}
		t.breaks(RuleWindow, "%s starts at %s, outside its window of %s", nameOf(o), start.in(t.p), strings.Join(windows, " or "))
	}
	limit, field := t.p.MaxTrip, "the trip limit max_trip"
	if o.MaxRide < limit {
		limit, field = o.MaxRide, "its limit max_ride"
	}
	if ride := start - t.moment(t.Departure); t.before(ticks(limit), ride) {
		t.breaks(RuleTripLimit, "%s starts %s after the departure; %s is %s", nameOf(o), ride.long(t.p), field, ticks(limit).long(t.p))
	}
}

func (c *checker) moment(i Instant) ticks {
	if i.Clock.IsZero() {
		return ticks(i.Number * float64(c.p.Units.TimeScale))
	}
	return ticks(i.Clock.Unix()) + ticks(i.Clock.Nanosecond())/1e9
}

// before allows two millionths of the user's unit for rounding. It holds for
// NaN, so that NaN breaks every rule.
func (c *checker) before(a, b ticks) bool { return !(a >= b-2e-6*ticks(c.p.Units.TimeScale)) }
