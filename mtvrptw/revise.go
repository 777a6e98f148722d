package mtvrptw

import (
	"context"
	"fmt"
	"time"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/replan"
)

// revise plans the open trips of a day that has a plan already. Short searches of
// narrower problems come first, since they change little. The whole problem follows,
// which may serve more or save enough to be worth it, and gives the proof.
func revise(ctx context.Context, split *replan.Split, opt Options) (*model.Plan, error) {
	began, kept := time.Now(), split.NewSteadier()
	search := func(p *model.Problem, opt Options) (*model.Plan, error) {
		return solve(ctx, task{problem: p, attached: split.Open.Attached, weights: split.Open.Weights, start: kept.Start()}, opt)
	}
	for narrower := range kept.Repairs() {
		repaired, err := search(narrower, opt.forRepair(ctx, narrower, repairShare))
		if err != nil {
			return nil, err
		}
		kept.Consider(repaired)
	}
	var withSpares *model.Plan
	if p := kept.CallOut(); p != nil {
		var err error
		if withSpares, err = search(p, opt.forRepair(ctx, p, callOutShare)); err != nil {
			return nil, err
		}
	}
	open, err := search(split.Open.Problem, opt.forWholeDay(split))
	if err != nil {
		return nil, err
	}
	if !open.Status.HasSchedule() {
		return split.Join(open), nil
	}
	proved := open.Status == model.Optimal
	// The whole search moves times freely. If it needs the spare vehicles too, it must beat the calm use of them.
	if withSpares != nil && kept.CalledOut(withSpares) <= kept.CalledOut(open) {
		kept.Consider(withSpares)
	}
	kept.Consider(open)
	verdict, err := rewrite(split.Open.Problem, kept, open)
	if err != nil {
		return nil, err
	}
	plan := split.Join(open)
	if proved && !split.IsNarrowed() && verdict.ServesAsMuch && plan.LowerBound == nil && ctx.Err() == nil {
		// The proof was of another objective. A bound on the cost alone takes a second
		// search, which is not worth much more time than the first.
		opt.TimeLimit, opt.Improved, opt.Progress = time.Since(began)+time.Second, nil, nil
		plain, err := solve(ctx, task{problem: split.Plain(), start: kept.Start()}, opt)
		if err != nil {
			return nil, err
		}
		split.Prove(plan, plain)
	}
	return plan, nil
}

const (
	// repairShare is the part of the time left that one repair may take. To find room on an
	// idle vehicle is easy, and gets callOutShare.
	repairShare, callOutShare = 0.4, 0.15
	// repairIterations for each order are enough to find room for a few more.
	repairIterations = 200
	// slowRate is how many iterations a second even a large day reaches. A cooling that is
	// paced by more than fit in its time would be cut off hot.
	slowRate = 30_000
)

// forRepair returns the options of a short search that proves nothing.
func (opt Options) forRepair(ctx context.Context, p *model.Problem, share float64) Options {
	repair := Options{Method: Heuristic, Threads: opt.Threads, Seed: opt.Seed, Memory: opt.Memory, Iterations: repairIterations * len(p.Orders)}
	if opt.Iterations > 0 {
		repair.Iterations = min(repair.Iterations, opt.Iterations)
	}
	if deadline, timed := ctx.Deadline(); timed {
		repair.TimeLimit = max(1, time.Duration(share*float64(time.Until(deadline))))
		if float64(repair.Iterations) > slowRate*repair.TimeLimit.Seconds() {
			repair.Iterations = 0
		}
	}
	return repair
}

// rewrite puts the kept trips in the place of the search's, with the claims that hold for them.
func rewrite(p *model.Problem, kept *replan.Steadier, open *model.Plan) (replan.Verdict, error) {
	in, solution, verdict, err := kept.Result(open)
	if err != nil {
		return verdict, fmt.Errorf("keeping the current plan's trips: %w", err)
	}
	written := writePlan(p, in, solution)
	if broken := model.Check(p, written); len(broken) > 0 {
		return verdict, fmt.Errorf("keeping the current plan's trips broke a rule: %s", broken[0].Detail)
	}
	open.Vehicles, open.Cost, open.Unassigned = written.Vehicles, written.Cost, written.Unassigned
	open.MaxExtraPriority = verdict.ExtraPriority
	if !verdict.AsGood {
		open.Status = model.Feasible
	}
	if !verdict.ServesAsMuch {
		open.LowerBound, open.Gap = nil, nil
	}
	return verdict, nil
}
