package client

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Answer is one version, as NATS delivered it.
type Answer struct {
	message.Planned
	// Vehicles holds the schedules in the order of their arrival.
	Vehicles []message.Schedule
}

// Wait returns the version that answers a request or an event, be it in the past
// or yet to come. If the answer is a failure, the error is a [message.Fault].
func (c *Client) Wait(ctx context.Context, day storage.Day, id string) (*Answer, error) {
	summary, err := c.Summary(ctx, day, id)
	answer := Answer{Planned: summary}
	if err == nil && answer.Schedules > 0 {
		err = follow(ctx, c, c.prefix.Schedules(day), answer.add)
	}
	if err != nil {
		return nil, err
	}
	return &answer, nil
}

// Summary is [Client.Wait] without the schedules.
func (c *Client) Summary(ctx context.Context, day storage.Day, id string) (summary message.Planned, _ error) {
	// If the id has been used for other messages too, only the answer to this client's counts.
	sent, known := c.sent.Load(sentKey{day, id})
	mine := func(digest message.Digest) bool { return !known || digest == "" || digest == sent }
	race, finish := context.WithCancel(ctx)
	defer finish()
	ends := make(chan error, 2)
	var followers sync.WaitGroup
	followers.Go(func() {
		ends <- follow(race, c, c.prefix.Planned(day), func(m message.Planned) (bool, error) {
			summary = m
			return (m.RequestID == id || slices.Contains(m.EventIDs, id)) && mine(m.Digests[id]), nil
		})
	})
	followers.Go(func() {
		ends <- follow(race, c, c.prefix.Failed(), func(m message.Failed) (bool, error) {
			if m.RequestID == id && m.Depot == day.Depot && m.Date == day.Date && mine(m.Digest) && (known || m.Code != message.IDReused) {
				return true, &m.Fault
			}
			return false, nil
		})
	})
	err := <-ends
	finish()
	followers.Wait()
	return summary, err
}

// add takes a schedule of any version, perhaps repeated, and reports whether
// the answer is then whole.
func (a *Answer) add(s message.Schedule) (bool, error) {
	repeated := slices.ContainsFunc(a.Vehicles, func(have message.Schedule) bool { return have.Vehicle == s.Vehicle })
	if s.Version == a.Version && s.RequestID == a.RequestID && !repeated {
		a.Vehicles = append(a.Vehicles, s)
	}
	return len(a.Vehicles) == a.Schedules, nil
}

// Plan puts the messages together as a plan.
func (a *Answer) Plan() *model.Plan {
	plan := &model.Plan{
		Status: a.Status, Cost: a.Cost, LowerBound: a.LowerBound, Gap: a.Gap, MaxExtraPriority: a.MaxExtraPriority, Vehicles: []model.Schedule{},
		Unassigned: a.Unassigned, Warnings: append([]string{}, a.Warnings...), Stats: a.Stats, Present: a.Present, Changes: a.Changes, Cause: a.Cause,
	}
	truncated := a.Truncated
	for _, s := range a.Vehicles {
		plan.Vehicles = append(plan.Vehicles, model.Schedule{ID: s.Vehicle, Trips: s.Trips, Breaks: s.Breaks, Base: s.Base, Driver: s.Driver, Down: s.Down})
		truncated = truncated || s.Truncated
	}
	if truncated {
		plan.Warnings = append(plan.Warnings, `parts of this plan did not fit in a NATS message; "tripd show" prints all of it`)
	}
	return plan
}

// Outline is as much of the problem as the messages tell: enough to print the
// plan, with orders and vehicles known by their ids alone.
func (a *Answer) Outline() (*model.Problem, error) {
	zone, err := time.LoadLocation(a.Timezone)
	return &model.Problem{
		Date: string(a.Date), Depot: model.Depot{ID: a.Depot}, MaxTrip: model.Unlimited,
		Units: model.Units{Zone: zone, TimeScale: 1},
	}, err
}
