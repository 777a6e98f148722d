// Package outbox publishes on NATS what has been committed in Postgres: at least
// once, and in order for each depot-day.
package outbox

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
)

// Letter is a message to publish.
type Letter struct {
	Subject string
	Body    []byte
}

// NewLetter returns the letter that carries m.
func NewLetter[M message.Schedule | message.Planned | message.Failed](subject string, m M) (Letter, error) {
	body, err := json.Marshal(m)
	return Letter{subject, body}, err
}

// Add queues letters, which go out in this order if tx commits.
func Add(ctx context.Context, tx pgx.Tx, letters ...Letter) error {
	subjects, bodies := make([]string, len(letters)), make([][]byte, len(letters))
	for i, letter := range letters {
		subjects[i], bodies[i] = letter.Subject, letter.Body
	}
	_, err := tx.Exec(ctx, `
		insert into tripd.outbox (subject, body)
		select subject, body from unnest($1::text[], $2::bytea[]) with ordinality as l (subject, body, place) order by place`,
		subjects, bodies)
	return err
}

const (
	batchSize = 256
	// headerRoom is the part of the payload limit that the headers need.
	headerRoom = 96
	// publishTime ends a batch well before Postgres takes the relay's lock away.
	publishTime = postgres.StallLimit / 2
)

// Relay moves letters from the outbox to NATS.
type Relay struct {
	Pool   *pgxpool.Pool
	NATS   jetstream.JetStream
	Prefix message.Prefix
}

type queued struct {
	ID        int64
	MessageID string
	Letter
}

// Drain publishes until the outbox is empty.
func (r *Relay) Drain(ctx context.Context) error {
	for {
		if sent, err := r.sendBatch(ctx); err != nil || sent < batchSize {
			return err
		}
	}
}

// sendBatch holds a lock that admits one relay of all daemons. A day's version
// is begun only after the one before has committed, so the order of ids is that
// of each day's versions, though not that of all commits.
func (r *Relay) sendBatch(ctx context.Context) (sent int, err error) {
	var publishErr error
	err = postgres.Write(ctx, r.Pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `select pg_advisory_xact_lock(hashtext('tripd.outbox'))`); err != nil {
			return err
		}
		deadline := time.Now().Add(publishTime)
		rows, _ := tx.Query(ctx, `select id, message_id::text, subject, body from tripd.outbox order by id limit $1`, batchSize)
		batch, err := pgx.CollectRows(rows, pgx.RowToStructByPos[queued])
		if err != nil || len(batch) == 0 {
			return err
		}
		var confirmed []int64
		confirmed, publishErr = r.publish(ctx, batch, deadline)
		failpoint.Reach(failpoint.AfterPublish)
		sent = len(confirmed)
		_, err = tx.Exec(ctx, `delete from tripd.outbox where id = any($1)`, confirmed)
		return err
	})
	if err != nil {
		return 0, err
	}
	return sent, publishErr
}

// publish returns the letters that NATS has confirmed. Only neighbouring
// schedules travel together. A summary stands between any two versions of a day,
// so nothing can overtake a lost letter that it has to follow.
func (r *Relay) publish(ctx context.Context, letters []queued, deadline time.Time) (confirmed []int64, _ error) {
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	for len(letters) > 0 {
		together := slices.IndexFunc(letters, func(l queued) bool { return !r.Prefix.IsSchedule(l.Subject) })
		if together < 0 {
			together = len(letters)
		}
		receipts := make([]jetstream.PubAckFuture, max(together, 1))
		for i := range receipts {
			var err error
			if receipts[i], err = r.send(letters[i], deadline); err != nil {
				return confirmed, fmt.Errorf("publishing %s: %w", letters[i].Subject, err)
			}
		}
		for i, receipt := range receipts {
			select {
			case <-receipt.Ok():
				confirmed = append(confirmed, letters[i].ID)
			case err := <-receipt.Err():
				return confirmed, fmt.Errorf("publishing %s: %w", letters[i].Subject, err)
			case <-ctx.Done():
				return confirmed, fmt.Errorf("publishing %s: %w", letters[i].Subject, ctx.Err())
			}
		}
		letters = letters[len(receipts):]
	}
	return confirmed, nil
}

func (r *Relay) send(letter queued, deadline time.Time) (jetstream.PubAckFuture, error) {
	conn := r.NATS.Conn()
	if !conn.IsConnected() {
		return nil, nats.ErrDisconnected
	}
	body, err := r.Prefix.Fit(letter.Subject, letter.Body, int(conn.MaxPayload())-headerRoom)
	if err != nil {
		return nil, err
	}
	// A process that wakes from a pause stops here, and does not repeat old
	// versions after another relay has sent newer ones.
	if time.Now().After(deadline) {
		return nil, context.DeadlineExceeded
	}
	// The client's own retries could come after their turn.
	return r.NATS.PublishAsync(letter.Subject, body, jetstream.WithMsgID(letter.MessageID), jetstream.WithRetryAttempts(0))
}
