package timetable

import (
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// timing is the cheapest way found to time some days.
type timing struct {
	// days is nil if none was found. It is indexed like the draft's days.
	days [][]instance.Trip
	cost model.Cost
	// proven says that there is no cheaper way.
	proven bool
}

// choice is one of some alternatives, of which every timing keeps at least one.
type choice struct {
	requires []precedence
	rests    restState
}

// search is a branch and bound over the choices that precedences cannot express.
type search struct {
	*draft
	// docks says that the days compete for docks.
	docks bool
	best  timing
}

// cheapest times the draft's days at the least cost, if that is below limit.
func (d *draft) cheapest(ctx context.Context, limit model.Cost, docks bool) timing {
	// Each node of the search holds a table of this size squared.
	const mostVariables = 200
	if d.variables > mostVariables {
		return timing{}
	}
	s := search{draft: d, docks: docks, best: timing{cost: limit, proven: true}}
	s.explore(ctx, newSystem(d.variables+1, d.horizon), choice{requires: d.always})
	return s.best
}

// explore owns sys. Every choice only adds precedences, so a node's cost bounds its children's.
func (s *search) explore(ctx context.Context, sys system, c choice) {
	const entriesPerWork = 400
	if crew.Spend(ctx, crew.Work(1+(len(c.requires)+sys.size)*sys.size*sys.size/entriesPerWork/4)) != nil {
		s.best.proven = false
		return
	}
	if !sys.require(c.requires) {
		return
	}
	t := sys.cheapest(s.charges)
	cost := s.untimed + t.cost(s.charges)
	if cost >= s.best.cost {
		return
	}
	choices := s.restChoices(c.rests)
	if choices == nil {
		alternatives, kept := s.firstBroken(sys, t, c.rests)
		if kept {
			s.best.days, s.best.cost = s.spell(t, c.rests), cost
			return
		}
		for _, requires := range alternatives {
			choices = append(choices, choice{requires, c.rests})
		}
	}
	for _, next := range choices {
		if cost < s.best.cost {
			s.explore(ctx, sys.clone(), next)
		}
	}
}

// firstBroken returns the ways to mend the first rule that the times break.
func (s *search) firstBroken(sys system, t times, rests restState) (alternatives [][]precedence, kept bool) {
	if alternatives = s.betweenWindows(t); alternatives == nil {
		alternatives = s.tooFast(sys, t, rests)
	}
	if alternatives == nil && s.docks {
		alternatives = s.overfullDocks(t)
	}
	return alternatives, alternatives == nil
}

// betweenWindows sends a service that falls between two windows before or after that hole.
func (s *search) betweenWindows(t times) [][]precedence {
	for _, v := range s.visits {
		windows := v.order.Windows
		i := slices.IndexFunc(windows, func(w model.Window) bool { return t.of(v.onTime) <= w.Close })
		if t.of(v.onTime) < windows[i].Open {
			return [][]precedence{{{v.onTime, clock(windows[i-1].Close)}}, {{clock(windows[i].Open), v.onTime}}}
		}
	}
	return nil
}

func (s *search) spell(t times, state restState) (days [][]instance.Trip) {
	for i, d := range s.days {
		var trips []instance.Trip
		rests := s.restsOf(i, t, state)
		for k, times := range d.trips {
			trip := instance.Trip{Stops: times.stops, Start: t.of(times.loadStart), Departure: t.of(times.departure)}
			trip.Duration = t.of(times.back) - trip.Start
			for _, start := range times.starts {
				trip.Starts = append(trip.Starts, t.of(start))
			}
			for len(rests) > 0 && (rests[0].Open < trip.Return() || k == len(d.trips)-1) {
				trip.Rests, rests = append(trip.Rests, rests[0]), rests[1:]
			}
			trips = append(trips, trip)
		}
		days = append(days, trips)
	}
	return days
}
