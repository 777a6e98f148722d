package mtvrptw

import (
	"testing"

	"github.com/tripd/tripd/internal/testing/oracle"
)

// Every plan passes model.Check inside Solve, so an error here is a broken rule.
func TestHeuristicKeepsEveryRuleAndSeldomMissesTheOptimum(t *testing.T) {
	const days = 80
	var missed []uint64
	for seed := range uint64(days) {
		p := oracle.Random(seed, 5, oracle.EveryRule&^oracle.RequireAll)
		plan, err := Solve(t.Context(), p, Options{Method: Heuristic, Threads: 1, Iterations: 1000, Seed: seed})
		if err == nil {
			err = oracle.JudgeClaims(p, plan)
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, oracle.Describe(p))
		}
		if best, _ := oracle.Solve(p, nil); oracle.Value(p, nil, plan) != best {
			missed = append(missed, seed)
		}
	}
	if t.Log(missed); len(missed) > days/20 {
		t.Errorf("missed the optimum for the seeds %v", missed)
	}
}

func TestThreadsKeepEveryRuleOnLargerDays(t *testing.T) {
	for seed := range uint64(150) {
		p := oracle.Random(seed, 10+int(seed%30), oracle.EveryRule&^oracle.RequireAll)
		if _, err := Solve(t.Context(), p, Options{Method: Heuristic, Threads: 2, Iterations: 600, Seed: seed}); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, oracle.Describe(p))
		}
	}
}
