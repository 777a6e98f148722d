package pricing

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
)

// Surveyor prices the trips of a working day for a bound alone. It charges for lateness
// and for traffic, and tells a first and a last trip from the others, which a [Pricer] does
// not. In return it remembers few orders, and ignores a capacity until it is told to keep it.
// Every trip of a plan has a counterpart among its trips, within its time and at no greater cost.
//
// Its offers need not be drivable, and must not become part of a plan. It is for one goroutine.
type Surveyor struct {
	labeller Labeller
	courses  []*course
	turn     uint64
}

// Surveyor returns the surveyor of the labeller's network.
func (l *Labeller) Surveyor() *Surveyor {
	s := &Surveyor{labeller: *l}
	s.labeller.ng = newNeighbourhoods(l.graph, firstSurveyNeighbours)
	for _, p := range l.profiles {
		s.courses = append(s.courses, l.newCourse(p, true, false))
		if p.vehicleType.Preloaded {
			s.courses = append(s.courses, l.newCourse(p, true, true))
		}
	}
	return s
}

// Skim looks for negative trips with beams, short of an exact effort. Each call looks in other places.
func (s *Surveyor) Skim(ctx context.Context, d *Duals, effort Effort) ([]Trip, error) {
	s.turn++
	outcome, err := s.labeller.sweep(ctx, d, s.courses, effort, func(w *sweep) (bool, error) {
		// The last proof's completions are no bounds any more, but still show where a path can lead.
		s.lendTables(w)
		w.hope.bar = math.MaxFloat64
		return false, w.skim(ctx, s.turn, beamSlices[effort])
	})
	return outcome.Trips, err
}

// Prove prices exactly. It may give up, unproven, once it has a trip whose reduced cost is below -tolerance.
func (s *Surveyor) Prove(ctx context.Context, d *Duals, tolerance float64) (Outcome, error) {
	return s.labeller.sweep(ctx, d, s.courses, Exact, func(w *sweep) (bool, error) {
		s.lendTables(w)
		w.hope.reset()
		return w.prove(ctx, tolerance)
	})
}

// lendTables lets a sweep use the tables that its course keeps. Only the first few do, for memory's sake.
func (s *Surveyor) lendTables(w *sweep) {
	if slices.Index(s.courses, w.course) < mostKeptTables {
		w.hope = &w.course.memo.completions
	}
}

// Allows reports whether the surveyor could still offer one of its routes.
func (s *Surveyor) Allows(r *Route) bool {
	return s.labeller.ng.admit(r.Stops) && !slices.ContainsFunc(s.courseOf(r).limits, func(limit sum) bool { return s.excess(limit, r.Stops) > 0 })
}

func (s *Surveyor) courseOf(r *Route) *course {
	return s.courses[slices.IndexFunc(s.courses, func(c *course) bool { return c.profile.id == r.Fleet && c.preloaded == r.Ends.Preloaded })]
}

// excess is the share of a limit by which the stops pass it.
func (s *Surveyor) excess(limit sum, stops []instance.Node) float64 {
	total := -limit.limit
	for _, stop := range stops {
		total += limit.of(&s.labeller.graph.Orders[stop])
	}
	return float64(max(0, total)) / float64(max(1, limit.limit))
}

// Flow yields the routes of a solution of the master, each with its value.
type Flow iter.Seq2[*Route, float64]

// KeepLimits makes the surveyor keep the limits that the flow passes by more than the given
// share on average, up to so many for a vehicle type.
func (s *Surveyor) KeepLimits(flow Flow, share float64, most int) {
	for i, c := range s.courses {
		s.courses[i] = c.keeping(s.labeller.graph, most, func(limit sum) bool {
			excess := 0.0
			for r, value := range flow {
				if r.Fleet == c.profile.id {
					excess += value * (s.excess(limit, r.Stops) - share)
				}
			}
			return excess > 0
		})
	}
}

// ForbidCycles makes the surveyor remember enough to avoid the flow's cycles, as far as it can afford to.
func (s *Surveyor) ForbidCycles(flow Flow) {
	var routes []*Route
	for r, value := range flow {
		if value > worthRemembering {
			routes = append(routes, r)
		}
	}
	s.labeller.ng = s.labeller.ng.without(routes, mostSurveyNeighbours)
}
