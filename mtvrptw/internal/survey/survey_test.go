package survey

import (
	"cmp"
	"flag"
	"math"
	"testing"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

var thoroughness = flag.Int("thoroughness", 1, "multiplies the number of random problems")

// newSurvey has no plan to lean on, so that no false bound hides behind one.
func newSurvey(t *testing.T, p *model.Problem, objective master.Objective, mostLeft model.Priority) *Survey {
	t.Helper()
	g, err := network.New(t.Context(), instance.New(p, instance.Attachment{}))
	if err != nil {
		t.Fatal(err)
	}
	g = g.WithoutSymmetry()
	goal, c := master.NewGoal(g, objective, mostLeft), crew.New(2)
	c.Acquire(t.Context())
	return New(Config{
		Goal: goal, Surveyor: pricing.NewLabeller(g, pricing.Limits{Labels: 1 << 20}, c).Surveyor(), Crew: c,
		Cutoff: func() float64 { return goal.Cutoff(goal.Worst + goal.Step) },
	})
}

// proven returns the bound after at most so many rounds. They fail if they take far more work than they should.
func proven(t *testing.T, s *Survey, rounds int) master.Score {
	t.Helper()
	const plenty = 10_000_000
	ctx, cancel := crew.WithAllowance(t.Context(), plenty)
	defer cancel()
	for !s.Over() && s.Rounds() < rounds {
		if err := cmp.Or(s.Estimate(ctx), s.Prove(ctx, func() {})); err != nil {
			t.Fatal(err)
		}
	}
	return s.Goal.Proves(s.Bound())
}

func workingDay(t *testing.T, opt generate.Options) *model.Problem {
	t.Helper()
	p, err := generate.Day(opt).Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAVanThatCanServeNothingChangesNoBound(t *testing.T) {
	p := workingDay(t, generate.Options{Orders: 20, Seed: 3})
	want := proven(t, newSurvey(t, p, master.LeastCost, 0), 3)
	useless := p.Vehicles[0]
	useless.ID, useless.Capacity, useless.Shift.Close = "useless", make([]model.Load, len(useless.Capacity)), useless.Shift.Open+5*3600
	p.Vehicles = append(p.Vehicles, useless)
	if got := proven(t, newSurvey(t, p, master.LeastCost, 0), 3); got < want-want/20 {
		t.Errorf("proved %d with the van and %d without", got, want)
	}
}

func TestABoundDoesNotDependOnWhichOrderIsListedLast(t *testing.T) {
	const heavy = 1_000_000
	var bounds [2]master.Score
	for i, light := range []int{0, 19} {
		p := workingDay(t, generate.Options{Orders: 20, Seed: 3})
		for j := range p.Orders {
			p.Orders[j].Priority = heavy
		}
		p.Orders[0].Priority = 1
		p.Orders[0], p.Orders[light] = p.Orders[light], p.Orders[0]
		bounds[i] = proven(t, newSurvey(t, p, master.LeastCost, 2*heavy), 3)
	}
	if least, most := min(bounds[0], bounds[1]), max(bounds[0], bounds[1]); least <= most-most/10 {
		t.Errorf("proved %d with the light order first and %d with it last", bounds[0], bounds[1])
	}
}

func TestAHalfCanBeProvenBeforeItHasClimbed(t *testing.T) {
	s := newSurvey(t, workingDay(t, generate.Options{Orders: 20, Seed: 3}), master.LeastCost, 0)
	proven(t, s, 1)
	if !s.root.split(true) {
		t.Fatal("the first estimate has only whole numbers")
	}
	for _, half := range s.root.halves {
		before := half.bound
		if err := s.provePart(t.Context(), half, half.estimate-half.earned/10); err != nil || len(half.duals) != len(half.ascent.Rows()) || half.bound < before {
			t.Errorf("got %v, %d duals for %d rows, and a bound of %g after %g", err, len(half.duals), len(half.ascent.Rows()), half.bound, before)
		}
	}
}

func TestNoPlanBeatsASurveysBound(t *testing.T) {
	const near = 0.95
	days, tight := 0, 0
	for rule := oracle.Rules(1); rule < oracle.EveryRule; rule <<= 1 {
		for seed := range uint64(2 * *thoroughness) {
			p := oracle.RandomWith(seed+uint64(rule), 4+int(seed%2), oracle.EveryRule&^(oracle.BadRows|oracle.RequireAll), rule&^(oracle.BadRows|oracle.RequireAll))
			best, _ := oracle.Solve(p, nil)
			cost, left := proven(t, newSurvey(t, p, master.LeastCost, best.Left), math.MaxInt), proven(t, newSurvey(t, p, master.LeastLeft, oracle.Left(p, 0)), math.MaxInt)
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
