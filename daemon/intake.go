package daemon

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"

	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// prefetch is small, as a message's ack timer runs while it waits to be read.
const prefetch = 8

// ackWait is how long a dead daemon's messages take to reach another. It is less
// than a lease, so that they are back by the time its jobs are.
func (d *daemon) ackWait() time.Duration { return max(d.cfg.Jobs.Lease*2/3, time.Second) }

// consumer returns the durable consumer that all daemons share.
func (d *daemon) consumer(ctx context.Context) (jetstream.Consumer, error) {
	if err := d.prefix.EnsureStreams(ctx, d.js, d.cfg.NATS.Replicas); err != nil {
		return nil, err
	}
	// Attempts are counted in Postgres, so JetStream never gives a message up.
	return d.js.CreateOrUpdateConsumer(ctx, d.prefix.WorkStream(), jetstream.ConsumerConfig{
		Durable: "daemons", AckPolicy: jetstream.AckExplicitPolicy, AckWait: d.ackWait(), MaxDeliver: -1, MaxAckPending: -1,
	})
}

// intake records each message as a run, without waiting for a free worker. That
// lets an event overtake a long queue, and a faulty message fail at once.
func (d *daemon) intake(ctx context.Context) {
	for ctx.Err() == nil {
		var messages jetstream.MessagesContext
		err := d.persist(ctx, "intake", never, func(ctx context.Context) error {
			consumer, err := d.consumer(ctx)
			if err == nil {
				messages, err = consumer.Messages(jetstream.PullMaxMessages(prefetch), jetstream.PullExpiry(5*time.Second), jetstream.PullHeartbeat(time.Second))
			}
			return err
		})
		if err != nil {
			return
		}
		if err := d.receive(ctx, messages); ctx.Err() == nil {
			d.log.Debug("subscribing again", zap.Error(err))
			pause(ctx, retryPause)
		}
	}
}

// receive returns when the subscription has broken, or ctx has ended.
func (d *daemon) receive(ctx context.Context, messages jetstream.MessagesContext) error {
	defer messages.Stop()
	for {
		m, err := messages.Next(jetstream.NextContext(ctx))
		if err != nil {
			return err
		}
		// Waiting here for Postgres keeps the messages in their order.
		err = d.persist(ctx, "intake", never, func(ctx context.Context) error {
			err := d.accept(ctx, m)
			if err != nil {
				_ = m.InProgress() // At worst it is delivered again.
			}
			return err
		})
		if err != nil {
			return errors.Join(err, m.Nak())
		}
	}
}

func (d *daemon) accept(ctx context.Context, m jetstream.Msg) error {
	meta, err := m.Metadata()
	if err != nil {
		return m.Term()
	}
	arrival, admit := d.read(ctx, m)
	// The time tells this message from one of an earlier stream of the same name.
	arrival.Message = fmt.Sprintf("%s/%d/%d", meta.Stream, meta.Sequence.Stream, meta.Timestamp.UnixNano())
	receipt, err := d.queue.Accept(ctx, arrival, admit)
	if postgres.Is(err, postgres.Locked) {
		// A user's open transaction on one order must not hold up every depot.
		return m.NakWithDelay(time.Second)
	}
	if err != nil {
		return err
	}
	d.held.hold(meta.Sequence.Stream, m, receipt.Run)
	run := queue.Run{ID: receipt.Run, RequestID: arrival.RequestID, Day: arrival.Day}
	switch {
	case receipt.Refusal != nil:
		d.failed(queue.Failure{Run: run, Fault: *receipt.Refusal})
	case receipt.Repeat:
		d.logFor(run).Info("already received")
	default:
		d.logFor(run).Info("received", zap.String("kind", string(arrival.Kind)))
	}
	d.nudge(arrival.Day)
	return nil
}

// admission is what must hold, and what is written, for a run to be queued.
type admission func(pgx.Tx, queue.RunID) error

// read decodes a message. One that is malformed becomes a run without a day, so
// that its id is still free for a corrected message.
func (d *daemon) read(ctx context.Context, m jetstream.Msg) (queue.Arrival, admission) {
	kind, read := storage.RequestRun, d.readRequest
	if m.Subject() == d.prefix.Event() {
		kind, read = storage.EventRun, readEvent
	}
	arrival, admit, err := read(ctx, m.Data())
	if err != nil {
		arrival.RequestID, arrival.Depot = message.Sender(m.Data())
		admit = func(pgx.Tx, queue.RunID) error { return err }
	}
	arrival.Kind = kind
	return arrival, admit
}

func (d *daemon) readRequest(ctx context.Context, body []byte) (queue.Arrival, admission, error) {
	var r message.Request
	if err := r.Decode(body); err != nil {
		return queue.Arrival{}, nil, err
	}
	limit, _ := r.Limit() // Decode has checked it.
	return queue.Arrival{RequestID: r.ID, Day: r.Day(), TimeLimit: limit}, func(tx pgx.Tx, _ queue.RunID) error {
		if most := d.cfg.Solver.MaxTimeLimit; limit > most {
			return &model.InputError{Field: "time_limit", Value: r.TimeLimit, Cause: fmt.Sprintf("is more than this daemon's max_time_limit of %s", most)}
		}
		_, err := storage.New(tx).Depot(ctx, r.Day())
		return err
	}, nil
}

func readEvent(ctx context.Context, body []byte) (queue.Arrival, admission, error) {
	var e message.Event
	if err := e.Decode(body); err != nil {
		return queue.Arrival{}, nil, err
	}
	return queue.Arrival{RequestID: e.ID, Day: e.Day()}, func(tx pgx.Tx, run queue.RunID) error {
		store := storage.New(tx)
		spec, err := store.Depot(ctx, e.Day())
		if err != nil {
			return err
		}
		calendar, opens, closes, err := hours(spec)
		if err != nil {
			return err
		}
		if err := e.ValidateTime(opens, closes); err != nil {
			return message.NewFault(message.InvalidTime, err)
		}
		return store.AddEvent(ctx, int64(run), e.Day(), calendar, &e.Event)
	}, nil
}

// hours returns when the depot of a day opens and closes, or a fault in the depot.
func hours(day *model.Spec) (calendar *model.Calendar, opens, closes time.Time, err error) {
	if calendar, err = model.NewCalendar(day.Date, day.Timezone); err == nil {
		err = day.Depot.Validate(calendar)
	}
	if err != nil {
		return nil, opens, closes, err
	}
	opens, _ = calendar.Time(day.Depot.Open) // Validate has read both.
	closes, _ = calendar.Time(day.Depot.Close)
	return calendar, opens, closes, nil
}

func (d *daemon) logFor(run queue.Run) *zap.Logger {
	return d.log.With(zap.String("request", run.RequestID), zap.String("depot", run.Depot), zap.String("date", string(run.Date)))
}

// failed tells of failures that have been committed.
func (d *daemon) failed(failures ...queue.Failure) {
	for _, f := range failures {
		d.logFor(f.Run).Warn("failed", zap.String("code", string(f.Code)), zap.String("error", f.Text))
		d.metrics.Failed(f.Code)
		d.relaying.raise()
	}
}
