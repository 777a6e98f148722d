package queue

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/storage"
)

// ErrLeaseLost means that a job is no longer its worker's, who may write nothing more.
var ErrLeaseLost = errors.New("the lease on the job is lost")

// Job is a worker's claim on a run, and with it on the run's depot-day.
type Job struct {
	Run
	Kind storage.RunKind
	// TimeLimit is 0 where the settings decide.
	TimeLimit time.Duration
	Attempt   int
	// Waited is the time from the run's arrival to this claim.
	Waited time.Duration
	// Runs is all that the job answers, oldest first: its own run and, after
	// [Queue.Gather], the day's other waiting events.
	Runs []Run

	claim int
}

func runIDs(runs []Run) []RunID {
	ids := make([]RunID, len(runs))
	for i, run := range runs {
		ids[i] = run.ID
	}
	return ids
}

// held is the fence: it matches run $1 while claim $2 still holds it.
const held = `id = $1 and claim = $2 and state = 'running' and lease_until > clock_timestamp()`

// A nightly run stands back while anything else waits for its day.
const claimNext = `
	update tripd.runs set state = 'running', claim = claim + 1, attempts = attempts + 1, worker = $2,
		started_at = now(), lease_until = now() + $3::interval
	where id = (
		select id from tripd.runs r
		where state = 'queued' and kind = any($1) and not_before <= now()
			and not exists (
				select from tripd.runs o
				where o.state = 'running' and o.depot_id = r.depot_id and o.service_date = r.service_date)
			and not (kind = 'nightly' and exists (
				select from tripd.runs o
				where o.state = 'queued' and o.kind <> 'nightly' and o.depot_id = r.depot_id and o.service_date = r.service_date))
		order by id limit 1 for update skip locked)
	returning id, request_id, depot_id, service_date, kind, coalesce(time_limit, '0'), attempts, claim, now() - received_at`

// Claim takes the oldest run of the kinds whose day is free, or returns nil.
func (q *Queue) Claim(ctx context.Context, kinds []storage.RunKind) (*Job, error) {
	for {
		var j Job
		err := q.Pool.QueryRow(ctx, claimNext, kinds, q.Worker, q.Jobs.Lease).Scan(
			&j.ID, &j.RequestID, &j.Depot, &j.Date, &j.Kind, &j.TimeLimit, &j.Attempt, &j.claim, &j.Waited)
		switch {
		case postgres.Is(err, postgres.UniqueViolation):
			continue // Another daemon took another run of that day in the same instant.
		case errors.Is(err, pgx.ErrNoRows):
			return nil, nil
		case err != nil:
			return nil, err
		}
		j.Runs = []Run{j.Run}
		return &j, nil
	}
}

// A burst of events is over once none has come for burstGap, and is cut off
// after longestBurst.
const (
	burstGap     = 60 * time.Millisecond
	longestBurst = 750 * time.Millisecond
)

// Gather waits for a burst of events to end, and adds the day's waiting events
// to an event's job.
func (q *Queue) Gather(ctx context.Context, j *Job) error {
	cutOff := time.Now().Add(min(longestBurst-j.Waited, q.Jobs.Lease/4))
	for {
		var runs []Run
		run, age, quiet := Run{Day: j.Day}, time.Duration(0), burstGap
		rows, _ := q.Pool.Query(ctx, `
			select id, request_id, now() - received_at from tripd.runs
			where depot_id = $1 and service_date = $2 and kind = 'event' and (state = 'queued' or id = $3)
			order by id`, j.Depot, j.Date, j.ID)
		_, err := pgx.ForEachRow(rows, []any{&run.ID, &run.RequestID, &age}, func() error {
			runs, quiet = append(runs, run), min(quiet, age)
			return nil
		})
		if err != nil {
			return err
		}
		j.Runs = runs
		wait := min(burstGap-quiet, time.Until(cutOff))
		if wait <= 0 {
			return nil
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Renew extends the lease. It reports whether more urgent work waits for the
// job's day: an event, or anything at all behind a nightly run.
func (q *Queue) Renew(ctx context.Context, j *Job) (wanted bool, err error) {
	err = q.Pool.QueryRow(ctx, `
		update tripd.runs r set lease_until = clock_timestamp() + $3::interval where `+held+`
		returning exists (
			select from tripd.runs o
			where o.state = 'queued' and o.depot_id = r.depot_id and o.service_date = r.service_date
				and o.not_before <= now() and o.id <> all($4) and (o.kind = 'event' or r.kind = 'nightly'))`,
		j.ID, j.claim, q.Jobs.Lease, runIDs(j.Runs)).Scan(&wanted)
	if errors.Is(err, pgx.ErrNoRows) {
		return false, ErrLeaseLost
	}
	return wanted, err
}

// fenced runs fn in a transaction that only the holder of the job can begin, and
// during which nobody can take the job away.
func (q *Queue) fenced(ctx context.Context, j *Job, fn func(pgx.Tx) error) error {
	return postgres.Write(ctx, q.Pool, func(tx pgx.Tx) error {
		tag, err := tx.Exec(ctx, `select from tripd.runs where `+held+` for no key update`, j.ID, j.claim)
		if err != nil {
			return err
		}
		if tag.RowsAffected() == 0 {
			return ErrLeaseLost
		}
		return fn(tx)
	})
}
