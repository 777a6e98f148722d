package mtvrptw

import (
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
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

// Orders come in during a day on which docks are scarce and every vehicle owes a break.
func TestReplanKeepsEveryRuleAcrossFrozenAndOpenTrips(t *testing.T) {
	for seed := range uint64(4) {
		p, err := generate.Day(generate.Options{Orders: 40, Seed: seed, Rules: true}).Problem()
		if err != nil {
			t.Fatal(err)
		}
		opt, known, day := Options{Method: Heuristic, Threads: 1, Iterations: 1000}, *p, Day{MovePrice: 1, ShiftPrice: 1}
		for hours, orders := range []int{31, 34, 37, 40} {
			known.Orders = p.Orders[:orders]
			if hours > 0 {
				day.Now = p.Units.Instant(p.Depot.Hours.Open).Clock.Add(time.Duration(hours) * 100 * time.Minute)
			}
			if day.Current, err = Replan(t.Context(), &known, day, opt); err != nil {
				t.Fatalf("seed %d, %d orders: %v", seed, orders, err)
			}
			if broken := model.Check(&known, day.Current); len(broken) > 0 {
				t.Fatalf("seed %d, %d orders: %v", seed, orders, broken)
			}
		}
	}
}
