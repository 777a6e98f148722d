package model

import "slices"

// CheckStops lists, stop by stop, the rules that a trip under way will miss. A
// trip that is too heavy blames its first stop, or the pickup that overloads it. A
// missed shift and too many stops blame its last.
// The trip is vehicle v's with the given number, from 1. orders has one entry for
// each stop: nil where p no longer has the order.
func CheckStops(p *Problem, v *Vehicle, number int, trip *Trip, orders []*Order) [][]Violation {
	t := tripChecker{dayChecker: (&checker{p: p}).day(v), Trip: trip, number: number}
	missed := make([][]Violation, len(orders))
	blame := func(stop int, rules ...Rule) {
		for _, found := range t.found {
			if slices.Contains(rules, found.Rule) {
				missed[stop] = append(missed[stop], found)
			}
		}
		t.found = nil
	}
	var aboard []*Order
	for i, o := range orders {
		if o == nil {
			continue
		}
		if o.Rejected != nil {
			t.breaks(RuleOrders, "%s keeps its place, though it could not be planned now: %s", t.nameOf(o), o.Rejected.Detail)
		} else {
			aboard = append(aboard, o)
			t.checkStop(o, &trip.Stops[i])
			t.checkLoading(orders[i : i+1])
			t.checkSkills(orders[i : i+1])
		}
		blame(i, RuleOrders, RuleWindow, RuleTripLimit, RuleRideBack, RuleRelease, RuleSkills, RuleAllowedVehicles)
	}
	if heavy := t.checkLoad(aboard); heavy < len(aboard) {
		blame(slices.Index(orders, aboard[heavy]), RuleCapacity)
	}
	t.checkShift()
	t.checkMaxStops()
	blame(len(orders)-1, RuleShift, RuleMaxStops)
	return missed
}
