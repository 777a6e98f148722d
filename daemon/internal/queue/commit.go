package queue

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/daemon/internal/outbox"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Outcome ends a job. Each of the job's runs is either answered or failed.
type Outcome struct {
	// Answered are the runs that the plan answers. If there are none, there is no plan.
	Answered []Run
	Problem  *model.Problem
	Plan     *model.Plan
	Failed   []Failure
}

// Commit stores the outcome with its messages, and frees the day, all or
// nothing. It returns the number of the new version, or 0.
func (q *Queue) Commit(ctx context.Context, j *Job, o Outcome) (version int, err error) {
	err = q.fenced(ctx, j, func(tx pgx.Tx) error {
		if err := q.fail(ctx, tx, o.Failed...); err != nil || len(o.Answered) == 0 {
			return err
		}
		v := &storage.Version{Problem: o.Problem, Plan: o.Plan}
		v.Day, v.RequestID = j.Day, o.Answered[len(o.Answered)-1].RequestID
		if err := storage.New(tx).AddVersion(ctx, v); err != nil {
			return err
		}
		version = v.Number
		digests, err := digestsOf(ctx, tx, o.Answered)
		if err != nil {
			return err
		}
		letters, err := q.announce(v, j.Kind, o.Answered, digests)
		if err != nil {
			return err
		}
		if err := outbox.Add(ctx, tx, letters...); err != nil {
			return err
		}
		_, err = tx.Exec(ctx, `
			with for_sink as (
				insert into tripd.sink_outbox (depot_id, service_date, version) select $2::text, $3::date, $4::int where $5)
			update tripd.runs set state = 'done', version = $4, code = null, error = null, finished_at = clock_timestamp()
			where id = any($1)`, runIDs(o.Answered), v.Depot, v.Date, v.Number, q.Sink)
		failpoint.Reach(failpoint.BeforeCommit)
		return err
	})
	return version, err
}

// announce returns a schedule for every vehicle that the day has ever had, and
// then the summary.
func (q *Queue) announce(v *storage.Version, kind storage.RunKind, answered []Run, digests map[string]message.Digest) ([]outbox.Letter, error) {
	days := make(map[string]model.Schedule, len(v.Plan.Vehicles))
	for _, schedule := range v.Plan.Vehicles {
		days[schedule.ID] = schedule
	}
	var letters []outbox.Letter
	for _, vehicle := range v.Vehicles {
		day := days[vehicle]
		letter, err := outbox.NewLetter(q.Prefix.Schedule(v.Day, vehicle), message.Schedule{
			Depot: v.Depot, Date: v.Date, Version: v.Number, RequestID: v.RequestID, Vehicle: vehicle,
			Trips: append([]model.Trip{}, day.Trips...), Breaks: day.Breaks, Base: day.Base, Driver: day.Driver, Down: day.Down,
		})
		if err != nil {
			return nil, err
		}
		letters = append(letters, letter)
	}
	planned := message.Planned{
		Depot: v.Depot, Date: v.Date, Version: v.Number, RequestID: v.RequestID, Timezone: v.Problem.Units.Zone.String(),
		Status: v.Plan.Status, Cost: v.Plan.Cost, LowerBound: v.Plan.LowerBound, Gap: v.Plan.Gap, MaxExtraPriority: v.Plan.MaxExtraPriority,
		Unassigned: append([]model.Unassigned{}, v.Plan.Unassigned...), Schedules: len(letters),
		Warnings: v.Plan.Warnings, Present: v.Plan.Present, Changes: v.Plan.Changes, Stats: v.Plan.Stats, Cause: v.Plan.Cause, Digests: digests,
	}
	if kind == storage.EventRun {
		for _, event := range answered {
			planned.EventIDs = append(planned.EventIDs, event.RequestID)
		}
	}
	letter, err := outbox.NewLetter(q.Prefix.Planned(v.Day), planned)
	return append(letters, letter), err
}
