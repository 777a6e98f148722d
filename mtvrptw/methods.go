package mtvrptw

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/exact"
	"github.com/tripd/tripd/mtvrptw/internal/heuristic"
	"github.com/tripd/tripd/pricing"
)

// mostForProofs is the most orders that the exact search takes on. Its tables
// grow with the square of that number.
const mostForProofs = 2000

func (r *run) provable() bool {
	unsupported, _ := r.in.Rules.Unsupported(rules.Bounds)
	return r.in.Nodes()-1 <= mostForProofs && unsupported == ""
}

// refuseUnsupported names the first rule that the chosen method cannot keep. A rule
// that only the exact search lacks leaves [Auto] with a plan and no claim.
func refuseUnsupported(used rules.InUse, method Method) error {
	if name, where := used.Unsupported(rules.Plans); name != "" {
		return &model.InputError{Where: where, Field: name, Cause: "is not supported by the solver"}
	}
	if name, where := used.Unsupported(rules.Bounds); name != "" && (method == Exact || method == Paper) {
		return &model.InputError{Where: where, Field: name, Cause: "is not supported by the " + string(method) + " method; use auto"}
	}
	return nil
}

// search runs the chosen method until it is done or ctx ends.
func (r *run) search(ctx context.Context) error {
	if r.settled() {
		return nil
	}
	switch {
	case r.Method == Heuristic || !r.provable():
		return r.anneal(ctx, r.heuristic, r.Threads)
	case r.Method != Auto:
		r.best.Offer(heuristic.Complete(ctx, r.in, r.best.Best()))
		return r.prove(ctx, r.Threads)
	case r.Iterations > 0:
		return r.repeatably(ctx)
	}
	return r.together(ctx)
}

func (r *run) prove(ctx context.Context, workers int) error {
	c := exact.Config{Features: exact.AllFeatures, Best: r.best, Proof: &r.proof, Crew: r.crew, Workers: workers, Memory: r.Memory, SuggestFleet: r.heuristic.SuggestFleet}
	if r.Method == Auto {
		c.SuggestPlan = r.heuristic.SuggestPlan
	}
	if r.Method == Paper {
		c.Features = 0
	}
	if r.Pricer == LabellingPricer {
		c.NewPricer = func(g *network.Network, limits pricing.Limits) pricing.Pricer {
			return pricing.NewLabeller(g, limits, r.crew)
		}
	}
	if r.milp != nil {
		c.NewPricer = func(*network.Network, pricing.Limits) pricing.Pricer { return r.milp }
	}
	if !r.crew.Acquire(ctx) {
		return nil
	}
	r.proof.Floor(ctx, r.in, r.best.Best().Left)
	g, err := r.network()
	if r.crew.Release(); err != nil {
		return nil // It fails only when the whole search has ended.
	}
	return exact.Prove(ctx, g, c)
}

func (r *run) newHeuristic() *heuristic.Search {
	c := heuristic.Config{Seed: r.Seed, Best: r.best, Repeatable: r.Iterations > 0}
	if r.provable() {
		c.Recombine = r.recombine
	}
	return heuristic.New(r.in, c)
}

// recombine lets the exact engine choose among the heuristic's trips.
func (r *run) recombine(ctx context.Context, trips [][]instance.Node) {
	if r.Iterations > 0 {
		var cancel context.CancelFunc
		ctx, cancel = crew.WithAllowance(ctx, crew.Work(r.Iterations))
		defer cancel()
	}
	if g, err := r.network(); err == nil {
		r.recombineFault = errors.Join(r.recombineFault, exact.Recombine(ctx, g, r.best, trips, r.Memory/4))
	}
}

// anneal runs the heuristic on so many threads to the end of its budget.
func (r *run) anneal(ctx context.Context, first *heuristic.Search, threads int) error {
	group, ctx := errgroup.WithContext(ctx)
	_, timed := ctx.Deadline()
	for thread := range threads {
		search := first
		if thread > 0 {
			search = search.Fork()
		}
		group.Go(func() error {
			if timed || r.Iterations > 0 {
				return r.burst(ctx, search, (r.Iterations+threads-1)/threads)
			}
			for iterations := r.firstBurst(); ctx.Err() == nil; iterations *= 2 {
				// A run that makes no iteration has no order that it could serve.
				if err := r.burst(ctx, search, iterations); err != nil || search.Iterations() == 0 {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// burst is one annealing run on one seat: of so many iterations, or with 0 until ctx's deadline.
func (r *run) burst(ctx context.Context, search *heuristic.Search, iterations int) error {
	if !r.crew.Acquire(ctx) {
		return nil
	}
	defer r.crew.Release()
	return search.Run(ctx, heuristic.Budget{Iterations: iterations})
}

func (r *run) firstBurst() int {
	const iterationsPerOrder = 10
	return iterationsPerOrder * int(r.in.Nodes())
}

// repeatably runs the searches one after the other, each on a budget that is
// counted rather than timed.
func (r *run) repeatably(ctx context.Context) error {
	const workPerIteration, leastWork = 10, 1_000_000
	if err := r.anneal(ctx, r.heuristic, r.Threads); err != nil {
		return err
	}
	ctx, cancel := crew.WithAllowance(ctx, crew.Work(max(leastWork, r.Iterations*workPerIteration)))
	defer cancel()
	return r.prove(ctx, r.Threads)
}
