package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// suggest hands a rounding of the LP's solution to whoever can finish it. The LP sees the
// whole day at once, so it knows the outline of good plans that no series of small moves reaches.
func (s *search) suggest(solution *master.Solution) {
	if s.SuggestPlan == nil || s.goal.Objective != master.LeastCost {
		return
	}
	if plan, err := scheduler.Solution(s.goal.Network.Actual, assign(solution, disjointTrips(solution))); err == nil {
		s.SuggestPlan(plan)
	}
}

// disjointTrips picks as many trips as the solution has, by their value. Each loses the orders of
// those before it, and then counts for less.
func disjointTrips(s *master.Solution) (trips []pricing.Trip) {
	taken := pricing.NewSet(s.Network.Nodes())
	merit := func(r master.Share) float64 {
		fresh := 0.0
		for _, stop := range r.Stops {
			if !taken.Has(stop) {
				fresh += 1 / float64(len(r.Stops))
			}
		}
		return r.Value * math.Pow(fresh, wholeness)
	}
	for range int(math.Round(s.Sum(pricing.Trips{Fleet: pricing.EveryType}))) {
		best := slices.MaxFunc(s.Routes, func(a, b master.Share) int { return cmp.Compare(merit(a), merit(b)) })
		if merit(best) == 0 {
			break
		}
		rest := &pricing.Route{Fleet: best.Fleet}
		for _, stop := range best.Stops {
			if !taken.Has(stop) {
				taken.Add(stop)
				rest.Stops = append(rest.Stops, stop)
			}
		}
		trips = append(trips, pricing.Trip{Route: rest, Start: best.Start})
	}
	return trips
}

// assign gives each trip, in the order of their starts, to the first vehicle that can drive it
// next. It drops a trip that would need more vehicles than the solution pays for.
func assign(s *master.Solution, trips []pricing.Trip) [][][]instance.Node {
	in := s.Network.Actual
	days, timer := make([][][]instance.Node, len(in.TypeOf)), scheduler.New(in)
	slices.SortStableFunc(trips, func(a, b pricing.Trip) int { return cmp.Compare(a.Start, b.Start) })
	for _, trip := range trips {
		vehicles := in.Types[trip.Fleet].Members
		if in.Types[trip.Fleet].FixedCost > 0 {
			vehicles = vehicles[:min(len(vehicles), int(math.Ceil(s.Vehicles(trip.Fleet)-farFromWhole)))]
		}
		for _, v := range vehicles {
			longer := append(slices.Clip(days[v]), trip.Stops)
			if _, ok := timer.Day(v, longer); ok {
				days[v] = longer
				break
			}
		}
	}
	return days
}
