package exact

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/mtvrptw/internal/timetable"
	"github.com/tripd/tripd/pricing"
)

// relaxed reports whether routes that pass repair may still be impossible, or dearer than
// the master takes them for. The rules of a working day make that so.
func (s *search) relaxed() bool { return !s.goal.Network.Rules.Exact(rules.Repair) }

// timeExactly offers the best plan that drives the solution's sequences of stops, so that
// a node which holds no others can be closed. It returns errStuck if it cannot prove that
// plan the best, or that there is none: no bound may then pass this node's.
func (w *worker) timeExactly(ctx context.Context, s *master.Solution) error {
	var trips []timetable.Trip
	for _, chosen := range s.Routes {
		trip := timetable.Trip{Stops: chosen.Stops, Type: chosen.Fleet, Least: chosen.Cost, Timings: []segment.Timing{chosen.Timing}}
		for _, r := range pricing.Routes(s.Network.Instance, chosen.Fleet, chosen.Stops) {
			trip.Least, trip.Timings = min(trip.Least, r.Cost), append(trip.Timings, r.Timing)
		}
		trips = append(trips, trip)
	}
	slices.SortFunc(trips, func(a, b timetable.Trip) int {
		return cmp.Or(cmp.Compare(a.Timings[0].Latest, b.Timings[0].Latest), cmp.Compare(a.Stops[0], b.Stops[0]))
	})
	// The branches that shut these trips out meet them again on their way down.
	key := fmt.Sprint(trips)
	if key == w.timed {
		return nil
	}
	limit := timetable.AnyCost
	if s.Goal.Objective == master.LeastCost {
		limit = model.Cost(w.search.best())
	}
	limited, cancel := crew.WithAllowance(ctx, timetableWork)
	defer cancel()
	days, proven := w.timetable.Solve(limited, trips, limit)
	if days != nil {
		plan, err := s.Network.Actual.Price(days)
		if err != nil {
			return err
		}
		w.search.Best.Offer(plan)
	}
	if !proven {
		return cmp.Or(ctx.Err(), errStuck)
	}
	w.timed = key
	return nil
}
