package mtvrptw

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

var (
	differentialDays = flag.Int("differential.days", 30, "the number of days on which the methods are compared")
	differentialSeed = flag.Uint64("differential.seed", 0, "the seed of the first of those days")
)

// workPerRun keeps a day cheap. A run that it stops still claims a bound.
const workPerRun crew.Work = 30_000

// outcome is what one run found and claimed.
type outcome struct {
	name  string
	plan  *model.Plan
	value oracle.Optimum
}

// refutes returns the claim of a that o's plan shows to be false, if any.
func (o outcome) refutes(a outcome) string {
	switch {
	case !o.plan.Status.HasSchedule():
	case a.plan.Status == model.Infeasible:
		return "that there is no plan"
	case a.plan.Gap != nil && o.value.Left < a.value.Left:
		return "that no plan serves more"
	case a.plan.MaxExtraPriority != nil && o.value.Left < a.value.Left-*a.plan.MaxExtraPriority:
		return fmt.Sprint("that the extra priority is at most ", *a.plan.MaxExtraPriority)
	case a.plan.Status == model.Optimal && o.value.Left == a.value.Left && o.value.Cost < a.value.Cost:
		return "that its plan is optimal"
	case a.plan.LowerBound != nil && o.value.Left <= a.value.Left && o.value.Cost < model.Cost(math.Round(*a.plan.LowerBound)):
		return fmt.Sprint("a lower bound of ", *a.plan.LowerBound)
	}
	return ""
}

// These days are too large for brute force, so the methods judge one another.
func TestNoPlanBeatsAnotherRunsProof(t *testing.T) {
	// Few days of this size are proven under the rules of a day, so not all have them.
	mixes := []oracle.Rules{oracle.AllRules, oracle.AllRules | oracle.TripRules, oracle.EveryRule}
	runs, proofs := 0, 0
	for day := range uint64(*differentialDays) {
		seed := *differentialSeed + day
		random := rand.New(rand.NewPCG(seed, 0))
		p := oracle.Random(seed, 10+random.IntN(21), mixes[seed/2%3])
		outcomes := runEveryMethod(t, p, seed, random)
		for _, a := range outcomes {
			if runs++; a.plan.Status == model.Optimal || a.plan.Status == model.Infeasible {
				proofs++
			}
			for _, b := range outcomes {
				if claim := b.refutes(a); claim != "" {
					t.Fatalf("seed %d: %s has %+v and claims %s, but %s has %+v\n%s", seed, a.name, a.value, claim, b.name, b.value, oracle.Describe(p))
				}
			}
		}
	}
	if t.Logf("%d of %d runs ended with a proof", proofs, runs); proofs == 0 && *differentialDays >= 10 {
		t.Error("nothing was compared with a proof")
	}
}

// runEveryMethod gives each method the orders in another sequence. Each runs on one
// thread on some days and on two on the others.
func runEveryMethod(t *testing.T, p *model.Problem, seed uint64, random *rand.Rand) (outcomes []outcome) {
	t.Helper()
	const iterations = 300
	for i, opt := range []Options{
		{Method: Exact}, {Method: Exact, Pricer: LabellingPricer}, {Method: Auto, Iterations: iterations}, {Method: Heuristic, Iterations: iterations},
	} {
		opt.Seed, opt.Threads = seed, 1+(i+int(seed%2))%2
		shuffled := *p
		shuffled.Orders = slices.Clone(p.Orders)
		random.Shuffle(len(p.Orders), func(i, j int) { shuffled.Orders[i], shuffled.Orders[j] = shuffled.Orders[j], shuffled.Orders[i] })
		ctx, cancel := crew.WithAllowance(t.Context(), workPerRun)
		plan, err := Solve(ctx, &shuffled, opt)
		if cancel(); err != nil {
			t.Fatalf("seed %d, %s: %v\n%s", seed, nameOf(opt), err, oracle.Describe(&shuffled))
		}
		outcomes = append(outcomes, outcome{nameOf(opt), plan, oracle.Value(p, nil, plan)})
	}
	return outcomes
}
