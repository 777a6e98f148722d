package exact

import (
	"context"
	"flag"
	"fmt"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/pricing"
)

var thoroughness = flag.Int("thoroughness", 1, "multiplies the number of random problems")

// variant is one way to run the search.
type variant struct {
	features Features
	threads  int
	memory   int64
	// paths, if set, makes the root a labeller that enumerates at most so many.
	paths int
}

const plenty = 1 << 30

func variants() []variant {
	all := []variant{
		{AllFeatures, 1, plenty, 0}, {AllFeatures, 3, plenty, 0},
		{AllFeatures, 1, plenty, 1 << 20}, {AllFeatures, 2, plenty, 150}, {AllFeatures &^ Fixing, 1, plenty, 1 << 20},
		// No open node fits, so the search is depth first.
		{AllFeatures, 2, 0, 1 << 20},
		// Nor does a pool that is listed at length.
		{AllFeatures, 1, 0, 20},
	}
	for f := Features(1); f < AllFeatures; f <<= 1 {
		all = append(all, variant{AllFeatures &^ f, 1, plenty, 0})
	}
	return all
}

// search runs with no heuristic to lean on.
func (v variant) search(t *testing.T, p *model.Problem) (instance.Value, Standing) {
	t.Helper()
	in := instance.New(p, instance.Attachment{})
	g, err := network.New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	c := Config{Features: v.features, Best: in.NewIncumbent(nil), Proof: new(Proof), Crew: crew.New(v.threads), Workers: v.threads, Memory: v.memory}
	if v.paths > 0 {
		c.NewPricer = func(g *network.Network, _ pricing.Limits) pricing.Pricer {
			return pricing.NewLabeller(g, pricing.Limits{Labels: 1 << 20, Paths: v.paths}, c.Crew)
		}
	}
	// The deadline only turns a search that never ends into a failure.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if err := Prove(ctx, g, c); err != nil {
		t.Fatal(err)
	}
	best := c.Best.Best().Value
	return best, c.Proof.Of(best)
}

// optimum returns false if the search proves that there is no plan.
func (v variant) optimum(t *testing.T, p *model.Problem) (instance.Value, bool) {
	t.Helper()
	best, standing := v.search(t, p)
	if p.RequireAll && standing.NeverAll {
		return instance.Value{}, false
	}
	if !standing.LeastLeft || !standing.Bounded || standing.Bound != best.Cost {
		t.Fatalf("%+v ended at %+v with %+v\n%s", v, best, standing, oracle.Describe(p))
	}
	return best, true
}

func TestALabelledSearchSuggestsOutlinesThatServeMostOrders(t *testing.T) {
	p, err := generate.Day(generate.Options{Orders: 15, Seed: 2}).Problem()
	if err != nil {
		t.Fatal(err)
	}
	in := instance.New(p, instance.Attachment{})
	g, err := network.New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	served := 0
	c := Config{Features: AllFeatures &^ Surveying, Best: in.NewIncumbent(nil), Proof: new(Proof), Crew: crew.New(1), Workers: 1, Memory: plenty}
	c.NewPricer = func(g *network.Network, limits pricing.Limits) pricing.Pricer {
		return pricing.NewLabeller(g, limits, c.Crew)
	}
	c.SuggestPlan = func(outline *instance.Solution) {
		if served = max(served, outline.Served()); 2*served > len(p.Orders) {
			stop()
		}
	}
	if err := Prove(ctx, g, c); err != nil || 2*served <= len(p.Orders) {
		t.Errorf("the fullest outline served %d of %d orders, with error %v", served, len(p.Orders), err)
	}
}

func TestEveryVariantAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(30 * *thoroughness) {
		p := oracle.Random(seed, 7, (oracle.AllRules|oracle.TripRules)&^oracle.BadRows)
		want, exists := oracle.Solve(p, nil)
		for _, v := range append(variants(), variant{0, 1, plenty, 0}, variant{0, 1, plenty, 1 << 20}) {
			if got, found := v.optimum(t, p); found != exists || found && got != instance.Value(want) {
				t.Fatalf("seed %d, %+v: got %+v, want %+v\n%s", seed, v, got, want, oracle.Describe(p))
			}
		}
	}
}

// The timetable may give up where traffic meets breaks and docks. That must be rare, and
// leave every claim true.
func TestTheRulesOfADayAreProvenAsByBruteForce(t *testing.T) {
	ways := []variant{{AllFeatures, 1, plenty, 0}, {AllFeatures, 2, plenty, 150}, {0, 1, plenty, 0}, {AllFeatures, 1, plenty, 1 << 20}}
	days, unproven := 0, 0
	for rule := oracle.WindowBreaks; rule < oracle.EveryRule; rule <<= 1 {
		for seed := range uint64(8 * *thoroughness) {
			p := oracle.RandomWith(seed+uint64(rule), 4+int(seed/4%2), oracle.EveryRule&^oracle.BadRows, rule)
			optimum, exists := oracle.Solve(p, nil)
			want, v := instance.Value(optimum), ways[seed%4]
			got, claims := v.search(t, p)
			proven := claims.LeastLeft && claims.Bounded && claims.Bound == got.Cost
			if !exists {
				proven = claims.NeverAll
			}
			if got.Better(want) || claims.NeverAll && want.Left == 0 || claims.LeastLeft && got.Left > want.Left || claims.Bound > want.Cost && exists {
				t.Fatalf("rule %b, seed %d, %+v: got %+v with %+v, want %+v\n%s", rule, seed, v, got, claims, want, oracle.Describe(p))
			}
			if days++; !proven {
				unproven++
			}
		}
	}
	if t.Logf("%d of %d days were not proven", unproven, days); unproven > days/40 {
		t.Fail()
	}
}

// Round-off must neither falsify a proof nor turn it into a search of every plan.
func TestProofsCloseAtAnyScaleOfCostAndPriority(t *testing.T) {
	for seed := range uint64(20 * *thoroughness) {
		orders := 7 + 7*int(seed%2)
		p := oracle.RandomWith(seed, orders, oracle.AllRules&^(oracle.BadRows|oracle.RequireAll), oracle.TimeCosts)
		p.Vehicles[0].FixedCost = 1e12
		for i := range p.Orders {
			p.Orders[i].Priority = []model.Priority{1, 2, 1000, 1e9}[(seed/2+uint64(i))%4]
		}
		got, _ := variants()[0].optimum(t, p)
		if orders == 7 {
			if want, _ := oracle.Solve(p, nil); got != instance.Value(want) {
				t.Fatalf("seed %d: got %+v, want %+v\n%s", seed, got, want, oracle.Describe(p))
			}
		}
	}
}

// Without an order among them, the trips through each address would be too many to tell apart.
func TestManyOrdersAtOneAddressAreProvenAtOnce(t *testing.T) {
	p := oracle.Random(1, 16, 0)
	for i := range p.Orders {
		o := &p.Orders[i]
		o.Place, o.Service, o.Windows = model.Place(1+i%2), 1, []model.Window{p.Depot.Hours}
	}
	g, err := network.New(t.Context(), instance.New(p, instance.Attachment{}))
	if err != nil {
		t.Fatal(err)
	}
	if g = g.WithoutSymmetry(); !g.Has(1, 3) || g.Has(3, 1) || !g.Has(2, 1) {
		t.Error("of two orders at one address, and only there, the lower number must come first")
	}
	variants()[0].optimum(t, p)
}

// These are too large for brute force, and large enough for every cut and rule to fire.
func TestNoVariantChangesAnOptimum(t *testing.T) {
	for seed := range uint64(10 * *thoroughness) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := oracle.Random(seed, 12, (oracle.AllRules|oracle.TripRules)&^oracle.BadRows)
			want, exists := variants()[0].optimum(t, p)
			for _, v := range variants()[1:] {
				if got, found := v.optimum(t, p); found != exists || got != want {
					t.Fatalf("%+v: got %+v, want %+v\n%s", v, got, want, oracle.Describe(p))
				}
			}
		})
	}
}
