package daemon

import (
	"context"
	"fmt"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/daemon/internal/child"
	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/internal/message"
	"github.com/tripd/tripd/internal/travel"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
	"github.com/tripd/tripd/storage"
)

// plan reads the job's day and solves it.
func (w *worker) plan(ctx context.Context) (outcome queue.Outcome, err error) {
	day, err := w.readDay(ctx, w.job.Day)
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
	for _, vehicle := range outcome.Problem.Vehicles {
		if err := message.CheckID("vehicle id", vehicle.ID); err != nil {
			return outcome, err
		}
	}
	outcome.Plan, err = w.solve(ctx, w.task(outcome.Problem, day, events))
	return outcome, err
}

func (w *worker) task(p *model.Problem, day *snapshot, events []model.Event) *child.Task {
	task := &child.Task{
		Problem: p,
		Day:     mtvrptw.Day{Events: events, Now: day.now(), Notice: w.cfg.Replan.Notice},
		Options: mtvrptw.Options{
			Method: mtvrptw.Method(w.cfg.Solver.Method), TimeLimit: w.timeLimit(day), Gap: w.cfg.Solver.Gap,
			Threads: w.threads(w.job), Memory: w.cfg.Solver.MemoryLimit,
		},
		Background: w.job.Kind == storage.NightlyRun,
	}
	if day.current != nil {
		task.Day.Current = day.current.Plan
	}
	opens := p.Units.Instant(p.Depot.Hours.Open).Clock
	// Before the day begins, a request asks for the cheapest plan, however different.
	if present, begun := task.Day.Present(p); w.job.Kind == storage.EventRun || begun && !present.Before(opens) {
		task.Day.MovePrice = w.cfg.Replan.MovePrice
		// One order that no longer fits must not take every driver's trips away.
		p.RequireAll = p.RequireAll && day.current == nil
	}
	// A trip that begins while the solver runs is under way by the time of its answer.
	if !task.Day.Now.Before(opens) {
		task.Day.Notice = max(task.Day.Notice, task.Options.TimeLimit)
	}
	return task
}

func (w *worker) timeLimit(day *snapshot) time.Duration {
	switch {
	case w.job.TimeLimit > 0:
		return w.job.TimeLimit
	case w.job.Kind == storage.NightlyRun:
		return w.cfg.Solver.NightlyTimeLimit
	case w.job.Kind == storage.EventRun && day.current != nil:
		return w.cfg.Replan.TimeLimit
	}
	return w.cfg.Solver.TimeLimit
}

// solve runs the solver's process. However it is hurried, it gets a replan's time.
func (w *worker) solve(ctx context.Context, task *child.Task) (*model.Plan, error) {
	began := time.Now()
	enough, release := after(w.hurry, func() time.Duration { return w.cfg.Replan.TimeLimit - time.Since(began) })
	defer release(nil)
	hurried := enough.Done()
	if task.Options.TimeLimit <= w.cfg.Replan.TimeLimit {
		hurried = nil
	}
	result, err := child.Solve(ctx, task, hurried)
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
	case result.Hurried && plan.Status != model.Optimal:
		plan.Warnings = append(plan.Warnings, "the search was cut short, by an event or by the daemon's stopping")
	}
	return result.Plan, nil
}

// siftEvents returns the events that count, and by id the faults of those that
// name an order or a vehicle that the day does not have, and never had.
func (s *snapshot) siftEvents() (events []model.Event, unknown map[string]*message.Fault) {
	orders, vehicles := map[string]bool{}, slices.Clone(s.inactive)
	for _, id := range s.orders.Cancelled {
		orders[id] = true
	}
	for i := range s.spec.Orders {
		orders[s.spec.Orders[i].ID] = true
	}
	for i := range s.spec.Vehicles {
		vehicles = append(vehicles, s.spec.Vehicles[i].ID)
	}
	if s.current != nil {
		vehicles = append(vehicles, s.current.Vehicles...)
		for i := range s.current.Problem.Orders {
			orders[s.current.Problem.Orders[i].ID] = true
		}
	}
	unknown = map[string]*message.Fault{}
	for _, e := range s.events {
		switch {
		case !e.Heeded && aboutOrder(e.Type) && !orders[e.OrderID]:
			unknown[e.ID] = message.NewFault(message.UnknownOrder, fmt.Errorf("unknown order %.80q at %s", e.OrderID, s.Day))
		case !e.Heeded && aboutVehicle(e.Type) && !slices.Contains(vehicles, e.VehicleID):
			unknown[e.ID] = message.NewFault(message.UnknownVehicle, fmt.Errorf("unknown vehicle %.80q at depot %q", e.VehicleID, s.Depot))
		default:
			events = append(events, e.Event)
		}
	}
	return events, unknown
}

func aboutOrder(t model.EventType) bool {
	return t == model.OrderCancelled || t == model.StopDone || t == model.StopFailed
}

func aboutVehicle(t model.EventType) bool {
	return t == model.VehicleDelayed || t == model.VehicleDown || t == model.VehicleUp
}
