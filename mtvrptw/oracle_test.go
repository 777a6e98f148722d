package mtvrptw

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/tripd/tripd/internal/solver/cbc"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// provingOptions are all the ways to a proof. Each must give the same answer. The
// time limit only turns a search that never ends into a failure.
func provingOptions() (all []Options) {
	for _, method := range []Method{Exact, Paper, Auto} {
		for _, pricer := range []Pricer{AutoPricer, LabellingPricer} {
			for threads := 1; threads <= 2; threads++ {
				all = append(all, Options{Method: method, Pricer: pricer, Threads: threads, TimeLimit: time.Minute})
			}
		}
	}
	return all
}

func nameOf(opt Options) string { return fmt.Sprintf("%s,%s,%d", opt.Method, opt.Pricer, opt.Threads) }

func TestSolveAgreesWithBruteForce(t *testing.T) {
	for _, opt := range provingOptions() {
		t.Run(nameOf(opt), rapid.MakeCheck(func(t *rapid.T) {
			judge := func(p *model.Problem) error {
				plan, err := Solve(context.Background(), p, opt)
				if err != nil {
					return err
				}
				return oracle.Judge(p, nil, plan)
			}
			p := oracle.Random(rapid.Uint64().Draw(t, "seed"), 7-rapid.IntRange(0, 3).Draw(t, "fewer orders"), oracle.AllRules|oracle.TripRules)
			if err := judge(p); err != nil {
				small := oracle.Shrink(p, func(p *model.Problem) bool { return judge(p) != nil })
				t.Fatalf("%v\non a part of the problem: %v\n%s", err, judge(small), oracle.Describe(small))
			}
		}))
	}
}

// A day that ends without a proof must still claim only what is true.
func TestClaimsUnderTheRulesOfADayAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := oracle.Random(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(3, 5).Draw(t, "orders"), oracle.EveryRule)
		opt := rapid.SampledFrom(provingOptions()).Draw(t, "options")
		opt.Iterations = 200
		plan, err := Solve(context.Background(), p, opt)
		if err == nil {
			err = oracle.JudgeClaims(p, plan)
		}
		if err != nil {
			t.Fatalf("%v\n%s", err, oracle.Describe(p))
		}
	})
}

// The starting plan is drawn blindly, so it often breaks rules.
func TestSolveWithAttachedOrdersAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := oracle.Random(rapid.Uint64().Draw(t, "seed"), 6, oracle.AllRules|oracle.TripRules)
		attached := instance.Attachment{Price: model.Cost(rapid.IntRange(1, 40).Draw(t, "price")), Vehicle: map[int]int{}}
		start := make([][][]int, len(p.Vehicles))
		for v := range p.Vehicles {
			var held []int
			for order := range p.Orders {
				if _, taken := attached.Vehicle[order]; !taken && rapid.Bool().Draw(t, "holds") {
					attached.Vehicle[order], held = v, append(held, order)
				}
			}
			start[v] = slices.Collect(slices.Chunk(held, 2))
		}
		plan, err := solve(context.Background(), task{problem: p, attached: attached, start: start}, rapid.SampledFrom(provingOptions()).Draw(t, "options"))
		if err == nil {
			// Here the bound is on the cost and the price together.
			plan.LowerBound = nil
			err = oracle.Judge(p, func(order, vehicle int) model.Cost {
				if holder, ok := attached.Vehicle[order]; ok && holder != vehicle {
					return attached.Price
				}
				return 0
			}, plan)
		}
		if err != nil {
			t.Fatalf("%v\nattached %+v\n%s", err, attached, oracle.Describe(p))
		}
	})
}

func TestSolveByMILPAgreesWithBruteForce(t *testing.T) {
	if _, err := cbc.Find(); err != nil {
		t.Skip(err)
	}
	const carried = oracle.SharedPlaces | oracle.NoTime | oracle.TwoUnits | oracle.Skills | oracle.MixedFleet |
		oracle.FixedCosts | oracle.Priorities | oracle.RequireAll | oracle.BadRows
	for seed := range uint64(8) {
		p := oracle.Random(seed, 5, carried)
		for v := range p.Vehicles {
			p.Vehicles[v].MaxTrips = 1
		}
		plan, err := Solve(t.Context(), p, Options{Method: Exact, Pricer: MILPPricer, Threads: 1})
		if err == nil {
			err = oracle.Judge(p, nil, plan)
		}
		if err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, oracle.Describe(p))
		}
	}
}
