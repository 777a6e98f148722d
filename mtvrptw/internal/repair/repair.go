// Package repair decides whether a vehicle type can drive a given set of structures,
// and if so how. It is a small VRPTW in which each structure is a customer, with
// its window of starts and its duration; and it is NP-complete.
package repair

import (
	"cmp"
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Problem is a set of trips for identical vehicles. The trips' windows lie
// within the shift already.
type Problem struct {
	Trips              []segment.Timing
	Vehicles, MaxTrips int
}

// Verdict is the outcome of a repair.
type Verdict int

// The verdicts. A repair that gave up has proved nothing.
const (
	GaveUp Verdict = iota
	Scheduled
	Impossible
)

// Steps limits a search, in partial schedules visited.
type Steps int64

// Exhaustive lets a search run until it has an answer or its context ends.
const Exhaustive Steps = 1 << 50

// Solve returns, if the verdict is Scheduled, each vehicle's trips in the order driven.
func Solve(ctx context.Context, p Problem, limit Steps) ([][]int, Verdict) {
	if len(p.Trips) > p.Vehicles*min(p.MaxTrips, len(p.Trips)) {
		return nil, Impossible
	}
	if days := p.greedy(); days != nil {
		return days, Scheduled
	}
	if p.overloaded(ctx) {
		return nil, Impossible
	}
	// The search is the quicker at small problems and at proofs, and annealing at
	// large ones that have a schedule. They take ever longer turns.
	for turn := Steps(firstTurn); ; turn *= turnGrowth {
		if days, verdict := p.search(ctx, min(turn, limit)); verdict != GaveUp || ctx.Err() != nil {
			return days, verdict
		}
		if days := p.anneal(ctx, movesPerStep*min(turn, limit)); days != nil {
			return days, Scheduled
		}
		if turn >= limit {
			return nil, GaveUp
		}
	}
}

// byDeadline lists the trips by their latest returns.
func (p Problem) byDeadline() []int {
	return p.sortedBy(func(t segment.Timing) model.Time { return t.Latest + t.Duration })
}

func (p Problem) sortedBy(key func(segment.Timing) model.Time) []int {
	order := make([]int, len(p.Trips))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(key(p.Trips[a]), key(p.Trips[b])) })
	return order
}

// overloaded reports whether some stretch of time must hold more work than the
// vehicle type can do in it. Wherever a trip starts, it overlaps a stretch at least as
// much as it does from one end of its window or the other.
func (p Problem) overloaded(ctx context.Context) bool {
	for _, first := range p.Trips {
		if ctx.Err() != nil {
			break
		}
		for _, last := range p.Trips {
			if p.overloadedWithin(first.Earliest, last.Latest+last.Duration) || p.overloadedWithin(first.Latest, last.Earliest+last.Duration) {
				return true
			}
		}
	}
	return false
}

func (p Problem) overloadedWithin(from, to model.Time) bool {
	var work model.Time
	for _, t := range p.Trips {
		work += max(0, min(to-from, t.Duration, t.Earliest+t.Duration-from, to-t.Latest))
	}
	return to > from && work > (to-from)*model.Time(p.Vehicles)
}

// Conflict shrinks an impossible problem. It returns the positions of a subset
// that is still proven impossible, minimal as far as limit lets each try tell,
// and for each of them a timing as loose as was found to keep it so.
func Conflict(ctx context.Context, p Problem, hours model.Window, limit Steps) ([]int, []segment.Timing) {
	impossible := func(trips []segment.Timing) bool {
		_, verdict := Solve(ctx, Problem{trips, p.Vehicles, p.MaxTrips}, limit)
		return verdict == Impossible
	}
	trips, kept := slices.Clone(p.Trips), make([]int, len(p.Trips))
	for i := range kept {
		kept[i] = i
	}
	for i := len(trips) - 1; i >= 0 && ctx.Err() == nil; i-- {
		if fewer := slices.Delete(slices.Clone(trips), i, i+1); impossible(fewer) {
			trips, kept = fewer, slices.Delete(kept, i, i+1)
		}
	}
	for i := 0; i < len(trips) && ctx.Err() == nil; i++ {
		for _, loosen := range []func(*segment.Timing){
			func(t *segment.Timing) { t.Earliest = hours.Open },
			func(t *segment.Timing) { t.Latest = hours.Close - t.Duration },
		} {
			before := trips[i]
			if loosen(&trips[i]); !impossible(trips) {
				trips[i] = before
			}
		}
	}
	return kept, trips
}
