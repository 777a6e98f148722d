package daemon

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/daemon/internal/child"
	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
	"github.com/tripd/tripd/storage"
)

// plan reads the job's day and solves it.
func (w *worker) plan(ctx context.Context) (outcome queue.Outcome, err error) {
	day, err := w.readDay(ctx, w.job.Day, w.news())
	if err != nil {
		return outcome, err
	}
	defer w.legs.put(day.legs)
	events, unknown := day.siftEvents()
	for _, run := range w.job.Runs {
		if fault := unknown[run.RequestID]; fault != nil && w.job.Kind == storage.EventRun {
			outcome.Failed = append(outcome.Failed, queue.Failure{Run: run, Fault: *fault})
		} else {
			outcome.Answered = append(outcome.Answered, run)
		}
	}
	if len(outcome.Answered) == 0 {
		return outcome, nil
	}

	if outcome.Problem, err = w.problemOf(ctx, day); err != nil {
		return outcome, err
	}
	if day.undo == nil {
		if day.undo, err = day.editTakenBack(ctx, w.store, outcome.Problem); err != nil {
			return outcome, err
		}
	}
	crowd, err := w.queue.Crowd(ctx, w.job)
	if err != nil {
		return outcome, err
	}
	budget := w.budget(outcome.Problem, day)
	task := w.task(w.job.Kind, outcome.Problem, day, events, w.solverOptions(budget.in(crowd), w.threads(crowd)))
	task.Day.News = w.news()
	if outcome.Plan, err = w.solve(ctx, task, budget); err == nil {
		outcome.Plan.Cause = cause(w.job.Kind, outcome.Answered, day.allEvents(), outcome.Problem.Units.Zone)
	}
	return outcome, err
}

// problemOf finds the legs of a day that has been read.
func (d *daemon) problemOf(ctx context.Context, day *snapshot) (*model.Problem, error) {
	resolver := travel.Resolver{Settings: d.cfg.Roads.Settings(), Cache: d.store.RoadCache()}
	p, err := resolver.Problem(ctx, day.spec, day.legs.table)
	if err != nil {
		return nil, err
	}
	p.Warnings = append(p.Warnings, day.orders.Warnings...)
	p.Warnings = append(p.Warnings, day.warnings(d.cfg.Orders.Query != "")...)
	for _, vehicle := range p.Vehicles {
		if err := message.CheckID("vehicle id", vehicle.ID); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// news returns the ids of the events that the job answers.
func (w *worker) news() []string {
	ids := []string{}
	for _, run := range w.job.Runs {
		if w.job.Kind == storage.EventRun {
			ids = append(ids, run.RequestID)
		}
	}
	return ids
}

func (d *daemon) solverOptions(limit time.Duration, threads int) mtvrptw.Options {
	s := d.cfg.Solver
	return mtvrptw.Options{Method: mtvrptw.Method(s.Method), TimeLimit: limit, Gap: s.Gap, Threads: threads, Memory: s.MemoryLimit}
}

func (d *daemon) task(kind storage.RunKind, p *model.Problem, day *snapshot, events []model.Event, options mtvrptw.Options) *child.Task {
	task := &child.Task{
		Problem:    p,
		Day:        mtvrptw.Day{Events: events, Now: day.now(), Notice: d.cfg.Replan.Notice, Undo: day.undo},
		Options:    options,
		Background: kind == storage.NightlyRun,
	}
	if day.current != nil {
		task.Day.Current = withPrices(day.current)
	}
	opens := opening(p)
	present, begun := task.Day.Present(p)
	// Before the day begins, a request asks for the cheapest plan, however different.
	if kind == storage.EventRun || begun && !present.Before(opens) {
		task.Day.MovePrice, task.Day.ShiftPrice, task.Day.LeadTime = d.cfg.Replan.MovePrice, d.cfg.Replan.ShiftPrice, d.cfg.Replan.LeadTime
		// One order that no longer fits must not take every driver's trips away.
		p.RequireAll = p.RequireAll && day.current == nil
	}
	// A trip that begins while the solver runs is under way by the time of its answer.
	// Notice counts from the present, which an event may have put ahead of the clock.
	if !task.Day.Now.Before(opens) {
		ahead := max(0, present.Sub(task.Day.Now)).Truncate(time.Second)
		task.Day.Notice = max(task.Day.Notice, task.Options.TimeLimit-ahead)
	}
	return task
}

// withPrices gives a plan that was stored without its vehicles' prices those of its problem.
func withPrices(v *storage.Version) *model.Plan {
	if v.Plan.Prices == nil {
		v.Plan.Prices = map[string]model.Prices{}
		for i := range v.Problem.Vehicles {
			v.Plan.Prices[v.Problem.Vehicles[i].ID] = v.Problem.Units.Prices(&v.Problem.Vehicles[i])
		}
	}
	return v.Plan
}

// solve runs the solver's process. However it is hurried, it gets a replan's time.
func (w *worker) solve(ctx context.Context, task *child.Task, b budget) (*model.Plan, error) {
	began := time.Now()
	enough, release := after(w.hurry, func() time.Duration { return w.cfg.Replan.TimeLimit - time.Since(began) })
	var watcher sync.WaitGroup
	watcher.Go(func() {
		if w.awaitCrowd(enough, b, began) {
			release(nil)
		}
	})
	var best atomic.Pointer[model.Plan]
	task.Improved = best.Store
	solving, solved := context.WithCancel(ctx)
	watcher.Go(func() { w.reportProgress(solving, began, task.Options.TimeLimit, &best) })
	hurried := enough.Done()
	if task.Options.TimeLimit <= w.cfg.Replan.TimeLimit {
		hurried = nil
	}
	result, err := child.Solve(ctx, task, hurried)
	solved()
	release(nil)
	watcher.Wait()
	if err != nil {
		return nil, err
	}
	w.metrics.Solved(w.job.Kind, time.Since(began), result.Crash != nil)
	if result.Crash != nil {
		w.log.Error("the solver's process failed", zap.Error(result.Crash), zap.String("output", result.Output))
	}
	switch plan := result.Plan; {
	case plan == nil:
		return nil, message.NewFault(message.SolverFailed, result.Crash)
	case result.Crash != nil:
		plan.Warnings = append(plan.Warnings, fmt.Sprintf("%v; this is the last plan that it had checked", result.Crash))
	case plan.Status == model.Optimal || plan.Status == model.Infeasible:
	case result.Hurried && w.hurry.Err() != nil:
		plan.Warnings = append(plan.Warnings, "the search was cut short, by an event or by the daemon's stopping")
	case result.Hurried || task.Options.TimeLimit < b.most:
		plan.Warnings = append(plan.Warnings, "the search was cut short, to share the workers with other days; a request with its own time_limit is not")
	}
	return result.Plan, nil
}

// reportProgress lets any daemon's page follow a long search.
func (w *worker) reportProgress(ctx context.Context, began time.Time, limit time.Duration, best *atomic.Pointer[model.Plan]) {
	const every = time.Second
	for pause(ctx, every) {
		progress := storage.Progress{Seconds: time.Since(began).Seconds(), Limit: limit.Seconds()}
		if plan := best.Load(); plan != nil {
			progress.Cost, progress.Unassigned = &plan.Cost, len(plan.Unassigned)
		}
		// Cancelling a query costs its connection, so the solve's end waits for this one.
		try, cancel := context.WithTimeout(context.WithoutCancel(ctx), every)
		_ = w.queue.Note(try, w.job, progress) // The lease finds out about an outage.
		cancel()
	}
}
