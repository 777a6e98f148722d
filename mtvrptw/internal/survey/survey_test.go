package survey

import (
	"flag"
	"testing"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

var thoroughness = flag.Int("thoroughness", 1, "multiplies the number of random problems")

// proven runs a survey to its end with no plan to lean on, so that no false bound hides behind one.
func proven(t *testing.T, p *model.Problem, objective master.Objective, mostLeft model.Priority) master.Score {
	t.Helper()
	g, err := network.New(t.Context(), instance.New(p, instance.Attachment{}))
	if err != nil {
		t.Fatal(err)
	}
	g = g.WithoutSymmetry()
	goal, c := master.NewGoal(g, objective, mostLeft), crew.New(2)
	c.Acquire(t.Context())
	s := New(Config{
		Goal: goal, Surveyor: pricing.NewLabeller(g, pricing.Limits{Labels: 1 << 20}, c).Surveyor(), Crew: c,
		Cutoff: func() float64 { return goal.Cutoff(goal.Worst + goal.Step) },
	})
	for !s.Over() {
		if err := s.Estimate(t.Context()); err != nil {
			t.Fatal(err)
		}
		if err := s.Prove(t.Context(), func() {}); err != nil {
			t.Fatal(err)
		}
	}
	return goal.Proves(s.Bound())
}

func TestNoPlanBeatsASurveysBound(t *testing.T) {
	const near = 0.95
	days, tight := 0, 0
	for rule := oracle.Rules(1); rule < oracle.EveryRule; rule <<= 1 {
		for seed := range uint64(2 * *thoroughness) {
			p := oracle.RandomWith(seed+uint64(rule), 4+int(seed%2), oracle.EveryRule&^(oracle.BadRows|oracle.RequireAll), rule&^(oracle.BadRows|oracle.RequireAll))
			best, _ := oracle.Solve(p, nil)
			cost, left := proven(t, p, master.LeastCost, best.Left), proven(t, p, master.LeastLeft, oracle.Left(p, 0))
			if cost > master.Score(best.Cost) || left > master.Score(best.Left) {
				t.Fatalf("rule %b, seed %d: proved a cost of %d and %d left out, but a plan has %+v\n%s", rule, seed, cost, left, best, oracle.Describe(p))
			}
			if days++; float64(cost) >= near*float64(best.Cost) && left == master.Score(best.Left) {
				tight++
			}
		}
	}
	if t.Logf("%d of %d bounds were near the optimum", tight, days); tight < days/2 {
		t.Fail()
	}
}
