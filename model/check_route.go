package model

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tripd/tripd/internal/text/decimal"
)

func (t *tripChecker) checkRoute(aboard []*Order) {
	var from *Order
	left := t.moment(t.Departure)
	for i, o := range aboard {
		stop := &t.Stops[i]
		t.checkLeg(from, o, span{left, t.moment(stop.Arrival)})
		t.checkService(o, stop, from != nil && from.Place == o.Place)
		t.checkStop(o, stop)
		from, left = o, t.moment(stop.End)
	}
	back := t.moment(t.Return)
	if !t.vehicle.OpenEnd || !t.last || slices.ContainsFunc(aboard, (*Order).Collects) {
		t.checkLeg(from, nil, span{left, back})
	} else if t.before(back, left) {
		t.breaks(RuleService, "it ends at %s, before its last service ends at %s", back.in(t.p), left.in(t.p))
	}
}

// checkLeg takes nil for the vehicle's base.
func (t *tripChecker) checkLeg(from, to *Order, drive span) {
	leg := t.p.Travel.Leg(t.placeOf(from), t.placeOf(to))
	t.driven += float64(leg.Distance)
	t.cost += float64(t.vehicle.DistanceCost) * float64(leg.Distance)
	if !leg.Drivable() {
		t.breaks(RuleTravel, "the leg from %s to %s cannot be driven", t.nameOf(from), t.nameOf(to))
		t.cost = math.NaN()
		return
	}
	road := t.flow(drive)
	for _, rest := range t.rests {
		road -= t.flow(rest.within(drive))
	}
	if road *= ticks(cmp.Or(t.vehicle.SpeedFactor, 1)); !t.before(road, ticks(leg.Duration)) {
		return
	}
	takes := ticks(leg.Duration).long(t.p)
	if road != drive.length() {
		takes += " in the matrix, and its speed, the traffic and its breaks let it cover " + decimal.Format(math.Floor(float64(road)*10)/10) + " s"
	}
	t.breaks(RuleTravel, "it leaves %s at %s and reaches %s at %s, but the drive takes %s", t.nameOf(from), drive.from.in(t.p), t.nameOf(to), drive.to.in(t.p), takes)
}

// flow returns the ticks of the matrix that the traffic lets pass during a span.
func (c *checker) flow(during span) ticks {
	road := during.length()
	for _, period := range c.p.Traffic {
		road += spanOf(period.During).within(during).length() * ticks(period.SpeedFactor-1)
	}
	return road
}

func (t *tripChecker) placeOf(o *Order) Place {
	if o == nil {
		return t.base.Place
	}
	return o.Place
}

func (t *tripChecker) nameOf(o *Order) string {
	switch {
	case o != nil:
		return "order " + quote(o.ID)
	case t.base != &t.p.Depot:
		return "base " + quote(t.base.ID)
	}
	return "the depot"
}

// checkService checks that the setup and the service have their time.
func (t *tripChecker) checkService(o *Order, stop *Stop, parked bool) {
	arrival, start, end := t.moment(stop.Arrival), t.moment(stop.Start), t.moment(stop.End)
	if t.before(start, arrival) {
		t.breaks(RuleService, "%s starts at %s, before the arrival at %s", t.nameOf(o), start.in(t.p), arrival.in(t.p))
	} else if free := start - arrival - t.resting(span{arrival, start}); !parked && t.before(free, ticks(o.Setup)) {
		t.breaks(RuleSetup, "%s has %s between its arrival and its start at %s, but its setup takes %s", t.nameOf(o), free.long(t.p), start.in(t.p), ticks(o.Setup).long(t.p))
	}
	if t.before(end, start+ticks(o.Service)) {
		t.breaks(RuleService, "%s is served from %s to %s, but its service takes %s", t.nameOf(o), start.in(t.p), end.in(t.p), ticks(o.Service).long(t.p))
	}
	if service := (span{start, end}); len(t.rests) > 0 && t.before(0, t.resting(service)) {
		t.breaks(RuleBreaks, "a break falls in the service of %s, from %s", t.nameOf(o), service.in(t.p))
	}
}

// checkStop checks what the order asks of its times.
func (t *tripChecker) checkStop(o *Order, stop *Stop) {
	start := t.moment(stop.Start)
	t.checkWindows(o, start)
	limit, field := t.p.MaxTrip, "the trip limit max_trip"
	if o.MaxRide < limit {
		limit, field = o.MaxRide, "its limit max_ride"
	}
	if ride := start - t.moment(t.Departure); t.before(ticks(limit), ride) {
		t.breaks(RuleTripLimit, "%s starts %s after the departure; %s is %s", t.nameOf(o), ride.long(t.p), field, ticks(limit).long(t.p))
	}
	if ride, most := t.moment(t.Return)-t.moment(stop.End), o.MaxRideBack; most.Set && t.before(ticks(most.Max), ride) {
		t.breaks(RuleRideBack, "it returns %s after %s ends; its max_ride_back is %s", ride.long(t.p), t.nameOf(o), ticks(most.Max).long(t.p))
	}
}

// checkWindows also charges for the time late.
func (t *tripChecker) checkWindows(o *Order, start ticks) {
	late := ticks(Unlimited)
	for _, w := range o.Windows {
		if !t.before(start, ticks(w.Open)) && !t.before(ticks(w.Close+o.MaxLate), start) {
			late = min(late, max(0, start-ticks(w.Close)))
		}
	}
	t.cost += float64(o.LateCost) * float64(min(late, ticks(o.MaxLate)))
	if late < ticks(Unlimited) {
		return
	}
	windows, grace := make([]string, len(o.Windows)), ""
	for i, w := range o.Windows {
		windows[i] = spanOf(w).in(t.p)
	}
	if o.MaxLate > 0 {
		grace = " and its max_late of " + ticks(o.MaxLate).long(t.p)
	}
	t.breaks(RuleWindow, "%s starts at %s, outside its window of %s%s", t.nameOf(o), start.in(t.p), strings.Join(windows, " or "), grace)
}
