// Package mtvrptw solves the multi-trip vehicle routing problem with time
// windows and limited trip duration.
package mtvrptw

import (
	"context"
	"slices"

	"github.com/tripd/tripd/internal/instance"
	"github.com/tripd/tripd/model"
)

// Solve plans p. When the time limit passes or ctx ends, it returns the best
// plan so far and no error.
func Solve(ctx context.Context, p *model.Problem, opt Options) (*model.Plan, error) {
	return solve(ctx, task{problem: p}, opt)
}

// task is a problem together with what a replan adds to it.
type task struct {
	problem  *model.Problem
	attached instance.Attachment
	// start is a plan to begin from: for each vehicle, its trips as positions
	// among the problem's orders. What breaks a rule is dropped from it.
	start [][][]int
}

func solve(ctx context.Context, t task, _ Options) (*model.Plan, error) {
	in := instance.New(t.problem, t.attached)
	days := t.startingDays(in)
	placed := slices.Concat(slices.Concat(days...)...)
	for node := instance.Node(1); node < in.Nodes() && ctx.Err() == nil; node++ {
		if !slices.Contains(placed, node) {
			placeFirstFit(in, days, node)
		}
	}
	s, err := in.NewSolution(days)
	if err != nil {
		return nil, err
	}
	if in.RequireAll && s.Left > 0 {
		return emptyPlan(t.problem, model.Unknown), nil
	}
	return writePlan(t.problem, in, s), nil
}

func placeFirstFit(in *instance.Instance, days [][][]instance.Node, node instance.Node) {
	for v, day := range days {
		var tries [][][]instance.Node
		for k, trip := range day {
			for at := range len(trip) + 1 {
				try := slices.Clone(day)
				try[k] = slices.Insert(slices.Clone(trip), at, node)
				tries = append(tries, try)
			}
		}
		for k := range len(day) + 1 {
			tries = append(tries, slices.Insert(slices.Clone(day), k, []instance.Node{node}))
		}
		for _, try := range tries {
			if _, _, ok := in.Schedule(v, try); ok {
				days[v] = try
				return
			}
		}
	}
}

// startingDays keeps as much of the starting plan as still holds: a trip that
// does not loses stops from its end until it does.
func (t task) startingDays(in *instance.Instance) [][][]instance.Node {
	nodeOf := make([]instance.Node, len(t.problem.Orders))
	for node := instance.Node(1); node < in.Nodes(); node++ {
		nodeOf[in.Orders[node].Index] = node
	}
	days := make([][][]instance.Node, len(t.problem.Vehicles))
	for v, day := range t.start {
		for _, trip := range day {
			var stops []instance.Node
			for _, order := range trip {
				if node := nodeOf[order]; node != instance.Depot {
					stops = append(stops, node)
				}
			}
			for ; len(stops) > 0; stops = stops[:len(stops)-1] {
				try := append(slices.Clip(days[v]), stops)
				if _, _, ok := in.Schedule(v, try); ok {
					days[v] = try
					break
				}
			}
		}
	}
	return days
}
