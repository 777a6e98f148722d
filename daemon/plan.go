package daemon

import (
	"context"
	"fmt"
	"sync"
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

	resolver := travel.Resolver{Settings: w.cfg.Roads.Settings(), Cache: w.store.RoadCache()}
	if outcome.Problem, err = resolver.Problem(ctx, day.spec, day.legs.table); err != nil {
		return outcome, err
	}
	outcome.Problem.Warnings = append(outcome.Problem.Warnings, day.orders.Warnings...)
	outcome.Problem.Warnings = append(outcome.Problem.Warnings, day.warnings(w.cfg.Orders.Query != "")...)
	for _, vehicle := range outcome.Problem.Vehicles {
		if err := message.CheckID("vehicle id", vehicle.ID); err != nil {
			return outcome, err
		}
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
	options := mtvrptw.Options{
		Method: mtvrptw.Method(w.cfg.Solver.Method), TimeLimit: budget.in(crowd), Gap: w.cfg.Solver.Gap,
		Threads: w.threads(crowd), Memory: w.cfg.Solver.MemoryLimit,
	}
	if outcome.Plan, err = w.solve(ctx, w.task(outcome.Problem, day, events, options), budget); err == nil {
		outcome.Plan.Cause = cause(w.job.Kind, outcome.Answered, day.allEvents(), outcome.Problem.Units.Zone)
	}
	return outcome, err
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

func (w *worker) task(p *model.Problem, day *snapshot, events []model.Event, options mtvrptw.Options) *child.Task {
	task := &child.Task{
		Problem:    p,
		Day:        mtvrptw.Day{Events: events, Now: day.now(), Notice: w.cfg.Replan.Notice, News: w.news(), Undo: day.undo},
		Options:    options,
		Background: w.job.Kind == storage.NightlyRun,
	}
	if day.current != nil {
		task.Day.Current = withPrices(day.current)
	}
	opens := opening(p)
	present, begun := task.Day.Present(p)
	// Before the day begins, a request asks for the cheapest plan, however different.
	if w.job.Kind == storage.EventRun || begun && !present.Before(opens) {
		task.Day.MovePrice, task.Day.ShiftPrice, task.Day.LeadTime = w.cfg.Replan.MovePrice, w.cfg.Replan.ShiftPrice, w.cfg.Replan.LeadTime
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
	hurried := enough.Done()
	if task.Options.TimeLimit <= w.cfg.Replan.TimeLimit {
		hurried = nil
	}
	result, err := child.Solve(ctx, task, hurried)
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
