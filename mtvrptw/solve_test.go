package mtvrptw

import (
	"context"
	"errors"
	"flag"
	"reflect"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// TestMain seeds the property tests. -rapid.seed=0 draws new cases.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	goleak.VerifyTestMain(m)
}

func generated(t *testing.T, orders int) *model.Problem {
	t.Helper()
	p, err := generate.Day(generate.Options{Orders: orders, Seed: 1}).Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solved(ctx context.Context, t *testing.T, p *model.Problem, opt Options) *model.Plan {
	t.Helper()
	plan, err := Solve(ctx, p, opt)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestOneThreadAndAnIterationLimitRepeatExactly(t *testing.T) {
	p := generated(t, 60)
	for _, method := range []Method{Auto, Heuristic} {
		opt := Options{Method: method, Threads: 1, Seed: 7, Iterations: 2000}
		first, second := solved(t.Context(), t, p, opt), solved(t.Context(), t, p, opt)
		if first.Stats.Seconds = second.Stats.Seconds; !reflect.DeepEqual(first, second) {
			t.Errorf("%s: cost %g with %+v, then %g with %+v", method, first.Cost, first.Stats, second.Cost, second.Stats)
		}
	}
}

func TestAnInterruptedSolveReturnsItsBestPlan(t *testing.T) {
	for _, method := range []Method{Auto, Exact, Paper, Heuristic} {
		ctx, interrupt := context.WithCancel(t.Context())
		var first *model.Plan
		plan := solved(ctx, t, generated(t, 200), Options{Method: method, Improved: func(plan *model.Plan) {
			first = plan
			interrupt()
		}})
		if interrupt(); plan.Status != model.Feasible || len(plan.Unassigned) > len(first.Unassigned) {
			t.Errorf("%s: %s with %d left out, after a plan with %d", method, plan.Status, len(plan.Unassigned), len(first.Unassigned))
		}
	}
}

func TestALargeDayStopsAtTheGapWithAProvenBound(t *testing.T) {
	const gap = 0.6
	plan := solved(t.Context(), t, generated(t, 160), Options{Gap: gap, TimeLimit: 2 * time.Minute})
	if plan.Status != model.Feasible || plan.Gap == nil || *plan.Gap > gap || *plan.LowerBound >= plan.Cost {
		t.Errorf("%s at %g with bound %v and gap %v", plan.Status, plan.Cost, plan.LowerBound, plan.Gap)
	}
}

func TestTooLittleMemoryNeverMakesAFalseClaim(t *testing.T) {
	for seed := range uint64(30) {
		p := oracle.Random(seed, 7, oracle.AllRules&^oracle.RequireAll)
		best, _ := oracle.Solve(p, nil)
		plan := solved(t.Context(), t, p, Options{Method: Exact, Threads: 1, Memory: 16 << 10})
		if got := oracle.Value(p, nil, plan); plan.Status == model.Optimal && got != best ||
			plan.LowerBound != nil && *plan.LowerBound > float64(best.Cost) && got.Left == best.Left {
			t.Errorf("seed %d: %s at %+v with bound %v, but the best is %+v", seed, plan.Status, got, plan.LowerBound, best)
		}
	}
}

func TestDaysWithNothingToDecide(t *testing.T) {
	for _, method := range []Method{Auto, Exact, Paper} {
		noOrders, noVehicles := generated(t, 5), generated(t, 5)
		noOrders.Orders, noVehicles.Vehicles = nil, nil
		for _, p := range []*model.Problem{noOrders, noVehicles} {
			if plan := solved(t.Context(), t, p, Options{Method: method}); plan.Status != model.Optimal || plan.Cost != 0 || len(plan.Unassigned) != len(p.Orders) {
				t.Errorf("%s with %d orders: %+v", method, len(p.Orders), plan)
			}
		}
	}
}

func TestBadOptionsAreRefusedByName(t *testing.T) {
	for want, opt := range map[string]Options{
		`method "best"`: {Method: "best"}, `pricer "x"`: {Pricer: "x"}, "threads -1": {Threads: -1}, "gap -0.5": {Gap: -0.5},
		"prices nothing": {Method: Heuristic, Pricer: LabellingPricer},
	} {
		_, err := Solve(t.Context(), generated(t, 3), opt)
		if _, ok := errors.AsType[*model.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error about %s", err, want)
		}
	}
}
