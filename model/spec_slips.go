package model

import (
	"fmt"
	"maps"
)

// Between two places on one stretch of road, a router's round-off can give a leg a little
// below zero. Down to these it is taken for 0. Exactly -1 is how many programs say "no road".
const (
	leastSeconds = -1
	leastMetres  = -100
)

func isRoundOff(x, least float64) bool { return x < 0 && x > least && x != -1 }

// roundOffWarnings names the legs that [TravelSpec.roads] has raised to 0.
func (t *TravelSpec) roundOffWarnings() []string {
	var count int
	var first string
	for from, row := range t.Durations {
		for to, seconds := range row {
			if metres := t.Distances[from][to]; seconds < 0 || metres < 0 {
				if count++; count == 1 {
					first = fmt.Sprintf("from %s to %s (%g s, %g m)", quote(t.Locations[from]), quote(t.Locations[to]), seconds, metres)
				}
			}
		}
	}
	switch count {
	case 0:
		return nil
	case 1:
		return []string{"a negative figure is taken as 0 in the leg " + first}
	}
	return []string{fmt.Sprintf("a negative figure is taken as 0 in %d legs, such as the one %s", count, first)}
}

// unitWarnings names each unit that orders need and no vehicle lists, if the fleet has a unit that
// no order uses. The two are then likely one thing under two names.
func (s *Spec) unitWarnings(p *Problem) (warnings []string) {
	listed, needing := map[string]float64{}, map[string]int{}
	for i := range s.Vehicles {
		maps.Copy(listed, s.Vehicles[i].Capacity)
	}
	var unused, unlisted []string
	for _, unit := range p.Units.Loads {
		for i := range s.Orders {
			if o := &s.Orders[i]; p.Orders[i].Rejected == nil && o.Demand[unit.Name]+o.Pickup[unit.Name] > 0 {
				needing[unit.Name]++
			}
		}
		if _, ok := listed[unit.Name]; ok && needing[unit.Name] == 0 {
			unused = append(unused, unit.Name)
		} else if !ok && needing[unit.Name] > 0 {
			unlisted = append(unlisted, unit.Name)
		}
	}
	if len(unused) == 0 {
		return nil
	}
	for _, unit := range unlisted {
		warnings = append(warnings, fmt.Sprintf("no vehicle has a capacity in %s, which %d of the orders need, and no order uses the fleet's %.40q",
			quote(unit), needing[unit], unused))
	}
	return warnings
}
