package daemon

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/tripd/tripd/daemon/internal/child"
	"github.com/tripd/tripd/daemon/internal/web"
	"github.com/tripd/tripd/internal/roads/geocode"
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// desk is what the HTTP server needs in order to write.
func (d *daemon) desk() *web.Desk {
	return &web.Desk{
		Store: d.store, Settings: d.cfg, Client: func() *client.Client { return client.On(d.js, d.prefix) },
		Solve: d.solveAside, Try: d.try, Orders: d.ordersOf,
	}
}

// solveAside plans a problem that is in no database.
func (d *daemon) solveAside(ctx context.Context, spec *model.Spec, limit time.Duration) (*model.Plan, error) {
	finder := geocode.Finder{Settings: d.cfg.Geocoder.Settings()}
	if err := finder.PlaceOrReject(ctx, spec); err != nil {
		return nil, err
	}
	resolver := travel.Resolver{Settings: d.cfg.Roads.Settings()}
	p, err := resolver.Problem(ctx, spec, nil)
	if err != nil {
		return nil, err
	}
	return d.whatIf(ctx, &child.Task{Problem: p, Options: d.solverOptions(limit, d.cfg.Solver.Threads)})
}

// whatIf yields the cores to the solves that drivers are waiting for.
func (d *daemon) whatIf(ctx context.Context, task *child.Task) (*model.Plan, error) {
	task.Background = true
	result, err := child.Solve(ctx, task, nil)
	if err == nil && result.Plan == nil {
		err = message.NewFault(message.SolverFailed, result.Crash)
	}
	return result.Plan, err
}

// try returns the version that the events would lead to. It stores and publishes nothing.
func (d *daemon) try(ctx context.Context, day storage.Day, events []model.Event, limit time.Duration) (*web.Trial, error) {
	s, err := d.readDay(ctx, day, nil)
	if err != nil {
		return nil, err
	}
	defer d.legs.put(s.legs)
	if s.current == nil {
		return nil, &model.InputError{Cause: fmt.Sprintf("%s has no plan to compare with", day)}
	}
	_, opens, closes, _ := hours(s.spec) // readDay has checked them.
	news := []string{}
	for _, e := range events {
		if e.Type == model.OrderAdded || e.Type == model.OrderRetried || e.Type == model.EventRetracted {
			return nil, &model.InputError{Field: "type", Value: string(e.Type), Cause: "changes the day's orders, and cannot be tried"}
		}
		if err := e.ValidateTime(opens, closes); err != nil {
			return nil, message.NewFault(message.InvalidTime, err)
		}
		s.events, news = append(s.events, storage.RecordedEvent{Event: e}), append(news, e.ID)
	}
	standing, faults := s.siftEvents()
	for _, id := range news {
		if fault := faults[id]; fault != nil {
			return nil, fault
		}
	}
	p, err := d.problemOf(ctx, s)
	if err != nil {
		return nil, err
	}
	task := d.task(storage.EventRun, p, s, standing, d.solverOptions(limit, d.cfg.Solver.Threads))
	task.Day.News = news
	plan, err := d.whatIf(ctx, task)
	return &web.Trial{Problem: p, Plan: plan, Current: s.current.Plan}, err
}

// ordersOf returns the orders that the day's next plan would have, wherever they come from.
func (d *daemon) ordersOf(ctx context.Context, day storage.Day) ([]model.OrderSpec, error) {
	s, err := d.readDay(ctx, day, nil)
	if err != nil {
		return nil, err
	}
	d.legs.put(s.legs)
	return slices.Clip(s.spec.Orders), nil
}
