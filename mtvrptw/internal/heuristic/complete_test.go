package heuristic

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/internal/testing/oracle"
)

// fitsSomewhere times every way of adding u to one of the days.
func fitsSomewhere(in *instance.Instance, days [][][]node, u node) bool {
	for v, day := range days {
		var tries [][][]node
		for k := range len(day) + 1 {
			tries = append(tries, slices.Insert(slices.Clone(day), k, []node{u}))
		}
		for k, trip := range day {
			for at := range len(trip) + 1 {
				try := slices.Clone(day)
				try[k] = slices.Insert(slices.Clone(trip), at, u)
				tries = append(tries, try)
			}
		}
		for _, try := range tries {
			if _, ok := scheduler.Day(in, v, try); ok {
				return true
			}
		}
	}
	return false
}

// chained holds the rules under which the scheduler is exact.
const chained = oracle.AllRules | oracle.TripRules | oracle.IdleCosts | oracle.MaxDurations | oracle.MaxDistances | oracle.Preloaded | oracle.OpenEnds

func TestCompleteLeavesOutNothingThatFits(t *testing.T) {
	for seed := range uint64(3000) {
		p, attached := randomProblem(seed, 3+int(seed%14), []oracle.Rules{oracle.AllRules, chained}[seed%2])
		in := instance.New(p, attached)
		s := Complete(t.Context(), in, in.NewIncumbent(nil).Best())
		days := make([][][]node, len(s.Days))
		for v, trips := range s.Days {
			for _, trip := range trips {
				days[v] = append(days[v], trip.Stops)
			}
		}
		served := slices.Concat(slices.Concat(days...)...)
		for u := node(1); u < in.Nodes(); u++ {
			if !slices.Contains(served, u) && fitsSomewhere(in, days, u) {
				t.Fatalf("seed %d: order %d fits into %v\n%s", seed, u, days, oracle.Describe(p))
			}
		}
	}
}
