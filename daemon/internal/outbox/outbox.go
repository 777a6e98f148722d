// Package outbox publishes on NATS what has been committed in Postgres: at least
// once, and in order for each depot-day.
package outbox

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/internal/message"
	"github.com/tripd/tripd/internal/postgres"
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
	batchSize = 64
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
		for _, letter := range batch {
			if publishErr = r.publish(ctx, letter, deadline); publishErr != nil {
				break
			}
			confirmed = append(confirmed, letter.ID)
		}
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

// publish waits for each confirmation, so that no letter overtakes a lost one.
func (r *Relay) publish(ctx context.Context, letter queued, deadline time.Time) error {
	conn := r.NATS.Conn()
	if !conn.IsConnected() {
		return nats.ErrDisconnected
	}
	body, err := r.Prefix.Fit(letter.Subject, letter.Body, int(conn.MaxPayload())-headerRoom)
	if err != nil {
		return err
	}
	// A process that wakes from a pause finds its deadline passed here, and does
	// not repeat old versions after another relay has sent newer ones.
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	if _, err := r.NATS.Publish(ctx, letter.Subject, body, jetstream.WithMsgID(letter.MessageID)); err != nil {
		return fmt.Errorf("publishing %s: %w", letter.Subject, err)
	}
	return nil
}
