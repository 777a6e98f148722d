package queue

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/storage"
)

// Arrival is a run before it is recorded.
type Arrival struct {
	Kind      storage.RunKind
	RequestID string
	storage.Day
	// Message names the NATS message across its deliveries; empty if there is none.
	Message string
	// Digest tells a repeat of the message from another with its id; empty if it was not read.
	Digest message.Digest
	// TimeLimit is 0 where the settings decide.
	TimeLimit time.Duration
	// Patience is how long one statement may take to record it; 0 is for ever.
	Patience time.Duration
}

// Receipt says what became of an [Arrival].
type Receipt struct {
	// Run is the new run or, if Repeat is set, the one that was there already.
	Run    RunID
	Repeat bool
	// Refusal is set if the new run has failed at once.
	Refusal *message.Fault
}

// Accept records a run, once. For a new run it calls any admit, whose writes commit
// with the record. If admit finds a fault in the input, its writes are undone and
// the run fails at once. It does not wait long for a row that someone has locked:
// the error is then [postgres.Locked].
func (q *Queue) Accept(ctx context.Context, a Arrival, admit func(pgx.Tx, RunID) error) (Receipt, error) {
	var r Receipt
	err := postgres.Write(ctx, q.Pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, fmt.Sprintf(`set local lock_timeout = '250ms'; set local statement_timeout = %d`, a.Patience.Milliseconds())); err != nil {
			return err
		}
		err := tx.QueryRow(ctx, `
			insert into tripd.runs (kind, request_id, depot_id, service_date, message, time_limit, digest)
			values ($1, $2, $3, $4, nullif($5, ''), nullif($6::interval, '0'), nullif($7, ''))
			on conflict do nothing returning id`,
			a.Kind, a.RequestID, a.Depot, a.Date, a.Message, a.TimeLimit, a.Digest).Scan(&r.Run)
		if errors.Is(err, pgx.ErrNoRows) {
			r, err = q.meetAgain(ctx, tx, a)
			return err
		}
		if err != nil || admit == nil {
			return err
		}
		err = pgx.BeginFunc(ctx, tx, func(savepoint pgx.Tx) error { return admit(savepoint, r.Run) })
		if r.Refusal = refusal(ctx, tx, err); r.Refusal == nil {
			return err
		}
		return q.fail(ctx, tx, Failure{Run{r.Run, a.RequestID, a.Day}, *r.Refusal})
	})
	return r, err
}
