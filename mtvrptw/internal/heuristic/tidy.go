package heuristic

import (
	"context"
	"iter"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Cheapen times each of a solution's days again, thoroughly, until ctx ends. The
// result costs no more.
func Cheapen(ctx context.Context, in *instance.Instance, s *instance.Solution) *instance.Solution {
	if scheduler.Exact(in) {
		return s
	}
	t := newTidier(in, s)
	for v := 0; v < len(t.days) && ctx.Err() == nil; v++ {
		t.set(v, t.scheduler.Cheapen(v, t.days[v]))
	}
	return t.solution()
}

// Tidy breaks ties, until ctx ends. Among plans that cost no more, it prefers one that
// visits each place once on a trip, then the least time aboard, then short working days.
// It changes only times and the order of a trip's stops.
func Tidy(ctx context.Context, in *instance.Instance, s *instance.Solution) *instance.Solution {
	t := newTidier(in, s)
	for v := 0; v < len(t.days) && ctx.Err() == nil; v++ {
		t.set(v, t.scheduler.Compact(v, t.days[v]))
	}
	for v := range t.days {
		for k := range t.days[v] {
			t.trials = tidyTrials
			for ctx.Err() == nil && t.reorder(ctx, v, k) {
				t.trials--
			}
		}
	}
	return t.solution()
}

// A tidier changes a solution's days one at a time.
type tidier struct {
	in        *instance.Instance
	given     *instance.Solution
	scheduler *scheduler.Scheduler
	days      [][]instance.Trip
	// trials counts how many more sequences may be timed for the trip in hand.
	trials int
}

func newTidier(in *instance.Instance, s *instance.Solution) *tidier {
	t := &tidier{in: in, given: s, scheduler: scheduler.New(in), days: slices.Clone(s.Days)}
	for v, day := range s.Days {
		t.set(v, day)
	}
	return t
}

func (t *tidier) set(v int, day []instance.Trip) {
	t.days[v] = day
	t.scheduler.Hold(v, scheduler.Loadings(day))
}

func (t *tidier) solution() *instance.Solution {
	s := &instance.Solution{Days: t.days, Value: instance.Value{Left: t.given.Left}}
	for v, day := range t.days {
		s.Cost += t.in.DayCost(v, day)
	}
	return s
}

// reorder gives a trip a better order of stops, and reports whether it found one.
func (t *tidier) reorder(ctx context.Context, v, k int) bool {
	f, day := &t.in.Types[t.in.TypeOf[v]], t.days[v]
	stops, sequences, rank := day[k].Stops, scheduler.Sequences(day), t.rank(v, day)
	if len(stops) > longestTidied {
		return false
	}
	ends := t.in.EndsOf(f, stops, k, len(day))
	distance, revisits := f.Roads.DistanceWith(stops, ends), t.revisits(stops)
	aboard := timeAboard(day[k : k+1])
	for other := range rearrangements(stops) {
		if f.DistanceCost*model.Cost(f.Roads.DistanceWith(other, ends)-distance) > 0 {
			continue
		}
		if again := t.revisits(other); again > revisits || again == revisits && t.leastAboard(f.Roads, other) >= aboard {
			continue
		}
		if t.trials--; t.trials < 0 || ctx.Err() != nil {
			return false
		}
		sequences[k] = slices.Clone(other)
		if timed, ok := t.scheduler.Day(v, sequences); ok {
			if timed = t.scheduler.Compact(v, timed); slices.Compare(t.rank(v, timed), rank) < 0 {
				t.set(v, timed)
				return true
			}
		}
	}
	return false
}

// rearrangements yields the stops with each run of them reversed, and with the first or
// the last of the run moved to its other end. It reuses the slice.
func rearrangements(stops []node) iter.Seq[[]node] {
	return func(yield func([]node) bool) {
		other := slices.Clone(stops)
		for length := len(stops); length > 1; length-- {
			for from := 0; from+length <= len(stops); from++ {
				was, run := stops[from:from+length], other[from:from+length]
				if slices.Reverse(run); !yield(other) {
					return
				}
				for _, cut := range []int{1, length - 1}[:min(2, 2*(length-2))] {
					if copy(run[copy(run, was[cut:]):], was[:cut]); !yield(other) {
						return
					}
				}
				copy(run, was)
			}
		}
	}
}

// rank lists what a day is judged by, first things first. Less is better in each.
func (t *tidier) rank(v int, day []instance.Trip) []int64 {
	revisits := 0
	for _, trip := range day {
		revisits += t.revisits(trip.Stops)
	}
	return []int64{int64(t.in.DayCost(v, day)), int64(revisits), int64(timeAboard(day)), int64(day[len(day)-1].Return() - day[0].Start)}
}

// revisits counts the returns to a place that the trip has left.
func (t *tidier) revisits(stops []node) (count int) {
	for i := 2; i < len(stops); i++ {
		here := func(u node) bool { return t.in.Orders[u].Place == t.in.Orders[stops[i]].Place }
		if !here(stops[i-1]) && slices.ContainsFunc(stops[:i-1], here) {
			count++
		}
	}
	return count
}

func timeAboard(day []instance.Trip) (total model.Time) {
	for _, trip := range day {
		for _, start := range trip.Starts {
			total += start - trip.Departure
		}
	}
	return total
}

// leastAboard returns a time that the orders are aboard at least, or Unlimited if they
// cannot be served in that order.
func (t *tidier) leastAboard(roads *instance.Roads, stops []node) (total model.Time) {
	var ok bool
	head, at := departure, instance.Depot
	for _, u := range stops {
		o := &t.in.Orders[u]
		span := model.Window{Open: o.Allowed[0].Open, Close: o.Allowed[len(o.Allowed)-1].Close}
		if head, ok = segment.Serve(head, roads.Lag(at, u), span, min(o.MaxRide, t.in.Hours.Close-t.in.Hours.Open)); !ok {
			return model.Unlimited
		}
		total, at = total+head.Duration, u
	}
	return total
}
