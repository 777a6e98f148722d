package queue

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
)

const longestBackoff = 5 * time.Minute

// HandBack returns a job to the queue at once. It does not count as an attempt.
func (q *Queue) HandBack(ctx context.Context, j *Job) error {
	return q.fenced(ctx, j, func(tx pgx.Tx) error {
		_, err := tx.Exec(ctx, `update tripd.runs set state = 'queued', attempts = attempts - 1 where id = $1`, j.ID)
		return err
	})
}

// Retry returns a job to the queue after a passing fault, to wait out its
// backoff. Those of its runs that have no attempt left fail, and are returned.
func (q *Queue) Retry(ctx context.Context, j *Job, fault *message.Fault) (failed []Failure, err error) {
	backoff := q.Jobs.RetryBackoff
	for attempt := 1; attempt < j.Attempt && 2*backoff <= longestBackoff; attempt++ {
		backoff *= 2
	}
	err = q.fenced(ctx, j, func(tx pgx.Tx) error {
		failed, err = q.requeue(ctx, tx, runIDs(j.Runs), fault, backoff)
		return err
	})
	return failed, err
}

// Reap frees the jobs whose leases have run out, and returns how many. A run
// that has lost too many workers fails, since it may be what kills them.
func (q *Queue) Reap(ctx context.Context) (freed int, failed []Failure, err error) {
	fault := message.NewFault(message.WorkerLost, errors.New("the worker stopped renewing its lease"))
	err = postgres.Write(ctx, q.Pool, func(tx pgx.Tx) error {
		rows, _ := tx.Query(ctx, `select id from tripd.runs where state = 'running' and lease_until <= now() for no key update skip locked`)
		lapsed, err := pgx.CollectRows(rows, pgx.RowTo[RunID])
		if freed = len(lapsed); err != nil || freed == 0 {
			return err
		}
		failed, err = q.requeue(ctx, tx, lapsed, fault, 0)
		return err
	})
	return freed, failed, err
}

// requeue charges one attempt to each run; a running one has paid with its claim.
func (q *Queue) requeue(ctx context.Context, tx pgx.Tx, runs []RunID, fault *message.Fault, backoff time.Duration) ([]Failure, error) {
	rows, _ := tx.Query(ctx, `
		with charged as (
			update tripd.runs set state = 'queued', attempts = attempts + (state = 'queued')::int,
				not_before = now() + $2::interval, code = $3, error = $4
			where id = any($1) returning *)
		select id, request_id, depot_id, service_date from charged where attempts >= $5 order by id`,
		runs, backoff, fault.Code, fault.Text, q.Jobs.MaxAttempts)
	spent, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Run])
	if err != nil {
		return nil, err
	}
	failed := Failures(spent, message.NewFault(fault.Code, fmt.Errorf("gave up after attempt %d: %w", q.Jobs.MaxAttempts, fault)))
	return failed, q.fail(ctx, tx, failed...)
}

// Failures gives each of the runs the same fault.
func Failures(runs []Run, fault *message.Fault) []Failure {
	failures := make([]Failure, len(runs))
	for i, run := range runs {
		failures[i] = Failure{run, *fault}
	}
	return failures
}
