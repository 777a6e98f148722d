package exact

import (
	"context"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/mtvrptw/internal/branching"
	"github.com/tripd/tripd/mtvrptw/internal/cuts"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/mtvrptw/internal/repair"
	"github.com/tripd/tripd/pricing"
)

// settle handles a solution that no rule can split: its structures are chosen,
// but their starts may still be fractional or clash. It returns the node's
// children, or asks for the node to be bounded again.
func (w *worker) settle(ctx context.Context, n *node, s *master.Solution) (children []*node, again bool, err error) {
	split, unsettled := n.history.Unsettled(s, !n.pooled() || !w.search.relaxed(), n.pooled())
	s = s.Rounded()
	limit := repairSteps << min(w.search.repairsGivenUp.Load(), mostDoublings)
	if !unsettled {
		limit = repair.Exhaustive
	}
	failed, err := w.schedule(ctx, s, limit)
	if err != nil || n.bound > w.search.cutoff() {
		return nil, false, err
	}
	if failed != nil && failed.verdict == repair.Impossible {
		// The failure holds only for so many vehicles or fewer.
		if used := s.Goal.Used(failed.vehicleType); failed.problem.Vehicles < s.Ranges[used].Hi {
			children, err = w.branch(ctx, n, []branching.Split{branching.OnVariable(s, used, failed.problem.Vehicles)})
			return children, false, err
		}
		if w.exclude(ctx, n, s, failed) {
			return nil, true, nil
		}
	}
	if failed != nil && failed.verdict == repair.GaveUp {
		w.search.repairsGivenUp.Add(1)
		if n.exclusions++; n.exclusions <= mostExclusions && w.addRows(w.timeCuts(n, s)) {
			return nil, true, nil
		}
	}
	if w.search.relaxed() && failed == nil && s.Complete() {
		// The trips fit in the relaxation, so only their true timing can rule them out.
		if n.exclusions++; n.pooled() && n.exclusions <= mostExclusions && w.addRows(cuts.Docks(s)) {
			return nil, true, nil
		}
		switch err = w.timeExactly(ctx, s); {
		case n.bound > w.search.cutoff():
			return nil, false, nil
		case err != nil:
			return nil, false, err
		}
	}
	if unsettled {
		children, err = w.branch(ctx, n, []branching.Split{split})
		return children, false, err
	}
	if n.pooled() {
		// The node holds these routes and no others, and they have had their repair.
		if !s.Complete() {
			err = errStuck
		}
		return nil, false, err
	}
	// Every arc is fixed, so the few ways to drive them fit in a pool.
	pool, err := n.pricer.List(ctx)
	if err != nil {
		return nil, false, err
	}
	return nil, w.adopt(n, pool), nil
}

// failure is a vehicle type's repair that found no schedule.
type failure struct {
	problem     repair.Problem
	vehicleType instance.TypeID
	routes      []*pricing.Route
	verdict     repair.Verdict
}

// schedule repairs each vehicle type's routes within the vehicles that the solution pays
// for, and offers the plan if all succeed.
func (w *worker) schedule(ctx context.Context, s *master.Solution, limit repair.Steps) (*failure, error) {
	if !s.Complete() {
		return nil, nil
	}
	days := make([][][]instance.Node, len(s.Network.TypeOf))
	for f := range instance.TypeID(len(s.Network.Types)) {
		try := &failure{vehicleType: f, problem: repair.Problem{Vehicles: int(math.Round(s.Vehicles(f))), MaxTrips: s.Network.Types[f].MaxTrips}}
		try.routes = slices.DeleteFunc(routesOf(s), func(r *pricing.Route) bool { return r.Fleet != f })
		for _, route := range try.routes {
			try.problem.Trips = append(try.problem.Trips, route.Timing)
		}
		var orders [][]int
		if orders, try.verdict = repair.Solve(ctx, try.problem, limit); try.verdict != repair.Scheduled {
			return try, ctx.Err()
		}
		for i, order := range orders {
			for _, trip := range order {
				vehicle := s.Network.Types[f].Members[i]
				days[vehicle] = append(days[vehicle], try.routes[trip].Stops)
			}
		}
	}
	plan, err := scheduler.Solution(s.Network.Actual, days)
	if err == nil {
		w.search.Best.Offer(plan)
	} else if !w.search.relaxed() {
		return nil, err
	}
	return nil, nil
}

// exclude adds rows against routes that cannot all be driven, and reports whether it could.
func (w *worker) exclude(ctx context.Context, n *node, s *master.Solution, failed *failure) bool {
	switch n.exclusions++; {
	case n.exclusions > mostExclusions:
	case w.search.Features.has(ClashCuts) && n.pooled():
		// A plan with a route for each part would have these trips, or harder ones.
		// No two routes of a plan share an order, so none plays the same part twice.
		positions, timings := repair.Conflict(ctx, failed.problem, s.Network.Types[failed.vehicleType].Shift, conflictSteps)
		clash := &pricing.Clash{Fleet: failed.vehicleType}
		for i, position := range positions {
			clash.Parts = append(clash.Parts, pricing.Part{Order: failed.routes[position].Stops[0], Timing: timings[i]})
		}
		return w.addRows(append(w.timeCuts(n, s), master.AtMost(clash, float64(len(positions)-1))))
	case w.search.Features.has(IntervalsOnDemand):
		return w.addRows(w.timeCuts(n, s))
	case master.Whole(s.Trips) && n.intervals < finestGrid:
		n.intervals *= 2
		return w.addRows(cuts.Grid(s.Network.Instance, n.intervals))
	}
	return false
}
