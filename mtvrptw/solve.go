// Package mtvrptw solves the multi-trip vehicle routing problem with time
// windows and limited trip duration.
//
// [Solve] runs two searches against one best plan: a heuristic, which finds good
// plans at any size, and the branch-and-price of Hernandez, Feillet, Giroudeau and
// Naud (2014), which proves how good they are. [Replan] does the same for a day
// that is under way.
package mtvrptw

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/exact"
	"github.com/tripd/tripd/mtvrptw/internal/heuristic"
	"github.com/tripd/tripd/mtvrptw/internal/replan"
	"github.com/tripd/tripd/pricing"
)

// Solve plans p. When the time limit passes or ctx ends, it returns the best
// plan so far and no error. Every plan with a schedule has passed [model.Check].
func Solve(ctx context.Context, p *model.Problem, opt Options) (*model.Plan, error) {
	return solve(ctx, task{problem: p}, opt)
}

// run is one solve: what its searches share.
type run struct {
	Options
	problem *model.Problem
	weights replan.Weights
	in      *instance.Instance
	began   time.Time

	crew      *crew.Crew
	best      *instance.Incumbent
	proof     exact.Proof
	heuristic *heuristic.Search
	// milp is made before any search, so that what it refuses is refused at once.
	milp *pricing.MILP
	// network is built when a search first needs it.
	network        func() (*network.Network, error)
	recombineFault error
	// improved wakes the watcher.
	improved chan struct{}
}

func solve(ctx context.Context, t task, opt Options) (*model.Plan, error) {
	r := &run{problem: t.problem, weights: t.weights, began: time.Now(), improved: make(chan struct{}, 1)}
	var err error
	if r.Options, err = opt.withDefaults(); err != nil {
		return nil, err
	}
	r.in, r.crew = instance.New(t.problem, t.attached), crew.New(r.Threads)
	if err = refuseUnsupported(r.in.Rules, r.Method); err != nil {
		return nil, err
	}
	if r.Pricer == MILPPricer {
		if r.milp, err = pricing.NewMILP(r.in); err != nil {
			return nil, err
		}
	}
	r.best = r.in.NewIncumbent(func(*instance.Solution) {
		select {
		case r.improved <- struct{}{}:
		default:
		}
	})
	start, err := r.in.Price(t.startingDays(r.in))
	if err != nil {
		return nil, err
	}
	r.best.Offer(start)

	searching, stop := r.withDeadline(ctx)
	defer stop()
	r.network = sync.OnceValues(func() (*network.Network, error) { return network.New(searching, r.in) })
	r.heuristic = r.newHeuristic()
	watched := make(chan error)
	go func() { watched <- r.watch(searching, stop) }()
	err = r.search(searching)
	stop()
	if err = errors.Join(err, r.recombineFault, <-watched); err != nil {
		return nil, err
	}
	r.complete(ctx)
	return r.plan(r.tidy(ctx))
}

// withDeadline ends the search early enough for the plan to be checked and written.
func (r *run) withDeadline(ctx context.Context) (context.Context, context.CancelFunc) {
	const perOrder = 20 * time.Microsecond
	deadline, limited := ctx.Deadline()
	if own := r.began.Add(r.TimeLimit); r.TimeLimit > 0 && (!limited || own.Before(deadline)) {
		deadline, limited = own, true
	}
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-perOrder*time.Duration(r.in.Nodes())))
}

// complete makes sure that no order is left out that fits as the plan stands,
// even if that takes a moment past the limit.
func (r *run) complete(ctx context.Context) {
	const grace = 200 * time.Millisecond
	if best := r.best.Best(); !r.proof.Of(best.Value).LeastLeft {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
		defer cancel()
		r.best.Offer(heuristic.Complete(ctx, r.in, best))
	}
}

// tidy returns the best solution with its times and ties settled. That may take a moment
// past the limit, and in a run that must repeat, as long as it takes.
func (r *run) tidy(ctx context.Context) *instance.Solution {
	const grace = 50 * time.Millisecond
	if ctx = context.WithoutCancel(ctx); r.Iterations == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, grace)
		defer cancel()
	}
	return heuristic.Tidy(ctx, r.in, heuristic.Cheapen(ctx, r.in, r.best.Best()))
}
