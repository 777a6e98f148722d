package mtvrptw

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/replan"
)

// task is a problem together with what a replan adds to it.
type task struct {
	problem  *model.Problem
	attached instance.Attachment
	// weights says what the problem's priorities are in the user's own.
	weights replan.Weights
	// start is a plan to begin from: for each vehicle, its trips as positions
	// among the problem's orders. What breaks a rule is dropped from it.
	start [][][]int
}

// startingDays keeps as much of the starting plan as still holds: a trip that
// does not loses stops from its end until it does.
func (t task) startingDays(in *instance.Instance) [][]instance.Trip {
	nodeOf := make([]instance.Node, len(t.problem.Orders))
	for node := instance.Node(1); node < in.Nodes(); node++ {
		nodeOf[in.Orders[node].Index] = node
	}
	s, days := scheduler.New(in), make([][]instance.Trip, len(t.problem.Vehicles))
	for v, day := range t.start {
		for _, trip := range day {
			var stops []instance.Node
			for _, order := range trip {
				if node := nodeOf[order]; node != instance.Depot {
					stops = append(stops, node)
				}
			}
			for ; len(stops) > 0; stops = stops[:len(stops)-1] {
				if timed, ok := s.Day(v, append(scheduler.Sequences(days[v]), stops)); ok {
					days[v] = timed
					break
				}
			}
		}
		s.Hold(v, scheduler.Loadings(days[v]))
	}
	return days
}
