package outbox

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
)

const (
	batchSize = 256
	// headerRoom is the part of the payload limit that the headers need.
	headerRoom = 96
	// publishTime ends a batch well before Postgres takes the relay's lock away.
	publishTime = postgres.StallLimit / 2
	// receiptTime is how long NATS may say nothing. It never answers a letter on a
	// subject that the user may not publish on.
	receiptTime = 2 * time.Second
)

// Relay moves letters from the outbox to NATS. One goroutine at a time may drain it.
type Relay struct {
	Pool   *pgxpool.Pool
	NATS   jetstream.JetStream
	Prefix message.Prefix

	resting restingLanes
	stalled atomic.Bool
}

type queued struct {
	ID        int64
	MessageID string
	Letter
}

// Stalled reports that NATS has not taken a letter, and no whole answer since.
func (r *Relay) Stalled() bool { return r.stalled.Load() }

// Drain publishes all that it can. A letter that fails holds back only the later
// ones of its own day, and its error is returned for as long as it waits.
func (r *Relay) Drain(ctx context.Context) error {
	for {
		more, err := r.sendBatch(ctx)
		if err != nil {
			return err
		}
		if !more {
			if err = r.resting.err(); err == nil {
				r.stalled.Store(false)
			}
			return err
		}
	}
}

// sendBatch holds a lock that admits one relay of all daemons. A day's version
// is begun only after the one before has committed, so the order of ids is that
// of each day's versions, though not that of all commits.
func (r *Relay) sendBatch(ctx context.Context) (more bool, err error) {
	err = postgres.Write(ctx, r.Pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `select pg_advisory_xact_lock(hashtext('tripd.outbox'))`); err != nil {
			return err
		}
		publishing, cancel := context.WithTimeout(ctx, publishTime)
		defer cancel()
		now := time.Now()
		subjects, ids := r.resting.skipped(now)
		rows, _ := tx.Query(ctx, `
			select id, message_id::text, subject, body from tripd.outbox
			where not subject ^@ any($2::text[]) and id <> all($3) order by id limit $1`, batchSize, subjects, ids)
		batch, err := pgx.CollectRows(rows, pgx.RowToStructByPos[queued])
		if err != nil {
			return err
		}
		lanes := sortIntoLanes(r.Prefix, batch)
		if more = len(batch) == batchSize; !more {
			r.resting.forgetAllBut(lanes, now)
		}
		if len(batch) == 0 {
			return nil
		}
		limit, err := r.sizeLimit(publishing)
		if err != nil {
			clear(r.resting) // The fault is no letter's, so none has to wait once it is over.
			return err
		}
		confirmed := r.publish(publishing, lanes, limit)
		failpoint.Reach(failpoint.AfterPublish)
		r.review(lanes)
		more = more || publishing.Err() != nil
		_, err = tx.Exec(ctx, `delete from tripd.outbox where id = any($1)`, confirmed)
		return err
	})
	return more, err
}

// sizeLimit is the largest body that both the server and the stream take.
func (r *Relay) sizeLimit(ctx context.Context) (int, error) {
	conn := r.NATS.Conn()
	if !conn.IsConnected() {
		return 0, nats.ErrDisconnected
	}
	ctx, cancel := context.WithTimeout(ctx, receiptTime)
	defer cancel()
	stream, err := r.NATS.Stream(ctx, r.Prefix.AnswerStream())
	if err != nil {
		return 0, fmt.Errorf("the stream %s: %w", r.Prefix.AnswerStream(), err)
	}
	limit, cfg := conn.MaxPayload(), stream.CachedInfo().Config
	for _, most := range []int64{int64(cfg.MaxMsgSize), cfg.MaxBytes / 2} {
		if most > 0 {
			limit = min(limit, most)
		}
	}
	return int(limit) - headerRoom, nil
}

// sent is a letter whose receipt is awaited.
type sent struct {
	queued
	lane    *lane
	receipt jetstream.PubAckFuture
}

// publish sends the head of every lane, waits for the receipts, and goes on with the
// lanes that had no fault. It returns the letters that NATS has confirmed.
func (r *Relay) publish(ctx context.Context, lanes []*lane, limit int) (confirmed []int64) {
	// A process that wakes from a pause stops at the deadline, and does not repeat
	// old versions after another relay has sent newer ones.
	deadline, _ := ctx.Deadline()
	for {
		var round []sent
		for _, l := range lanes {
			for _, letter := range l.takeHead(r.Prefix) {
				receipt, err := r.send(letter, limit, deadline)
				if err != nil {
					l.fail(letter, err)
					break
				}
				round = append(round, sent{letter, l, receipt})
			}
		}
		if len(round) == 0 {
			return confirmed
		}
		waiting, cancel := context.WithTimeout(ctx, receiptTime)
		for _, s := range round {
			if err := await(waiting, s.receipt); err != nil {
				s.lane.fail(s.queued, err)
			} else {
				confirmed = append(confirmed, s.ID)
			}
		}
		cancel()
	}
}

var (
	errNoReceipt = errors.New("NATS sent no receipt")
	errBatchOver = errors.New("the batch's time is up")
)

func await(ctx context.Context, receipt jetstream.PubAckFuture) error {
	select {
	case <-receipt.Ok():
		return nil
	case err := <-receipt.Err():
		return err
	case <-ctx.Done():
	}
	// Another letter may have used up the time while this one's receipt lay ready.
	select {
	case <-receipt.Ok():
		return nil
	default:
		return errNoReceipt
	}
}

func (r *Relay) send(letter queued, limit int, deadline time.Time) (jetstream.PubAckFuture, error) {
	body, err := r.Prefix.Fit(letter.Subject, letter.Body, limit)
	if err != nil {
		return nil, err
	}
	if time.Now().After(deadline) {
		return nil, errBatchOver
	}
	// The client's own retries could come after their turn.
	return r.NATS.PublishAsync(letter.Subject, body, jetstream.WithMsgID(letter.MessageID), jetstream.WithRetryAttempts(0))
}

// review rests the lanes that failed, and notes whether anything gets through.
func (r *Relay) review(lanes []*lane) {
	var answered, newFault bool
	for _, l := range lanes {
		switch {
		case l.err == nil:
			answered = true
			delete(r.resting, l.key)
		case !errors.Is(l.err, errBatchOver):
			newFault = cmp.Or(r.resting.add(l), newFault)
		}
	}
	if answered || newFault {
		r.stalled.Store(!answered)
	}
}
