package daemon

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"

	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/internal/postgres"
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
