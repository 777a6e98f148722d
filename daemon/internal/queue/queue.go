// Package queue keeps the state of all work in Postgres. A run is recorded once,
// claimed under a lease by one worker at a time, and ends in exactly one version
// or one failure, which commits together with the messages that announce it.
//
// All times are the database's, so the daemons' clocks need not agree.
package queue

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/daemon/internal/outbox"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/storage"
)

// Queue is one daemon's handle on the work of all.
type Queue struct {
	Pool   *pgxpool.Pool
	Prefix message.Prefix
	Jobs   config.Jobs
	// Worker names this daemon in the runs that it claims.
	Worker string
	// Sink says that versions are also queued for the sink.
	Sink bool
}

// RunID identifies a run.
type RunID int64

// Run is a request, an event or a nightly plan.
type Run struct {
	ID        RunID
	RequestID string
	storage.Day
}

// Failure is the end of a run that yields no version.
type Failure struct {
	Run
	message.Fault
}

// fail ends runs and queues their messages.
func (q *Queue) fail(ctx context.Context, tx pgx.Tx, failures ...Failure) error {
	for _, f := range failures {
		failed := message.Failed{RequestID: f.RequestID, Depot: f.Depot, Date: f.Date, Fault: f.Fault}
		// An assignment may have overtaken its order, so it is kept for when that comes.
		err := tx.QueryRow(ctx, `
			with refusal as (update tripd.events set refused = true where run_id = $1 and ($4 and type <> 'order_assigned' or $5))
			update tripd.runs set state = 'failed', code = $2, error = $3, finished_at = clock_timestamp() where id = $1
			returning coalesce(digest, '')`,
			f.ID, f.Code, f.Text, f.Code == message.UnknownOrder, f.Code == message.UnknownVehicle).Scan(&failed.Digest)
		if err != nil {
			return err
		}
		letter, err := outbox.NewLetter(q.Prefix.Failed(), failed)
		if err != nil {
			return err
		}
		if err := outbox.Add(ctx, tx, letter); err != nil {
			return err
		}
	}
	return nil
}

// Ended returns those of the runs that have their answer.
func (q *Queue) Ended(ctx context.Context, runs []RunID) (map[RunID]bool, error) {
	rows, _ := q.Pool.Query(ctx, `
		select id from unnest($1::bigint[]) as asked (id)
		where not exists (select from tripd.runs r where r.id = asked.id and r.state in ('queued', 'running'))`, runs)
	ended := map[RunID]bool{}
	var run RunID
	_, err := pgx.ForEachRow(rows, []any{&run}, func() error {
		ended[run] = true
		return nil
	})
	return ended, err
}
