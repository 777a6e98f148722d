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
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/service/probe"
)

const (
	// prefetch is small, as a message's ack timer runs while it waits to be read.
	prefetch = 8
	// setupTimeout ends the wait for a call that a cluster without a leader has dropped.
	setupTimeout = 8 * time.Second
	// intakePatience is how long one statement may keep the other messages waiting.
	intakePatience = time.Second
)

// delivery is a message of the work stream.
type delivery struct {
	jetstream.Msg
	sequence uint64
	// name is the same in each delivery of the message.
	name string
}

// ackWait is how long a dead daemon's messages take to reach another. It is less
// than a lease, so that they are back by the time its jobs are.
func (d *daemon) ackWait() time.Duration { return max(d.cfg.Jobs.Lease*2/3, time.Second) }

// consumer returns the durable consumer that all daemons share.
func (d *daemon) consumer(ctx context.Context) (jetstream.Consumer, error) {
	ctx, cancel := context.WithTimeout(ctx, setupTimeout)
	defer cancel()
	if err := d.streams.Ensure(ctx); err != nil {
		return nil, err
	}
	// Attempts are counted in Postgres, so JetStream never gives a message up.
	return d.js.CreateOrUpdateConsumer(ctx, d.prefix.WorkStream(), jetstream.ConsumerConfig{
		Durable: message.WorkConsumer, AckPolicy: jetstream.AckExplicitPolicy, AckWait: d.ackWait(), MaxDeliver: -1, MaxAckPending: -1,
	})
}

// intake records each message as a run, without waiting for a free worker. That
// lets an event overtake a long queue, and a faulty message fail at once.
func (d *daemon) intake(ctx context.Context) {
	defer d.aside.running.Wait()
	for ctx.Err() == nil {
		var messages jetstream.MessagesContext
		err := d.persist(ctx, intakePart, never, d.failing.watch(intakePart, func(ctx context.Context) error {
			consumer, err := d.consumer(ctx)
			if err == nil {
				messages, err = consumer.Messages(jetstream.PullMaxMessages(prefetch), jetstream.PullExpiry(5*time.Second), jetstream.PullHeartbeat(time.Second))
			}
			return err
		}))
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
		meta, err := m.Metadata()
		if err != nil || m.Subject() == d.prefix.Probe() {
			_ = m.Ack() // At worst it is delivered again.
			continue
		}
		// The time tells this message from one of an earlier stream of the same name.
		name := fmt.Sprintf("%s/%d/%d", meta.Stream, meta.Sequence.Stream, meta.Timestamp.UnixNano())
		if _, aside := d.aside.names.Load(name); aside {
			continue
		}
		if err := d.take(ctx, delivery{m, meta.Sequence.Stream, name}); err != nil {
			return errors.Join(err, m.Nak())
		}
	}
}

// take records a message, or sets it aside. It waits only while Postgres would take
// no other message either, which keeps the messages in their order through an outage.
func (d *daemon) take(serving context.Context, m delivery) error {
	suspect := false
	return d.persist(serving, intakePart, never, func(ctx context.Context) error {
		err := d.accept(ctx, m, intakePatience)
		if err == nil {
			return nil
		}
		_ = m.InProgress() // At worst it is delivered again.
		trial, cancel := context.WithTimeout(serving, readyTimeout)
		defer cancel()
		if probe.Write(trial, d.pool) != nil {
			suspect = false
			return err
		}
		// The outage may have ended just now, or only this connection was broken.
		if !suspect && !postgres.Is(err, postgres.Locked, postgres.TimedOut) && postgres.Passing(err) {
			suspect = true
			return err
		}
		d.setAside(serving, m, err)
		return nil
	})
}

func (d *daemon) arrival(ctx context.Context, m delivery) (queue.Arrival, admission) {
	arrival, admit := d.read(ctx, m.Msg)
	arrival.Message = m.name
	return arrival, admit
}

func (d *daemon) accept(ctx context.Context, m delivery, patience time.Duration) error {
	arrival, admit := d.arrival(ctx, m)
	arrival.Patience = patience
	receipt, err := d.queue.Accept(ctx, arrival, admit)
	if err == nil {
		d.received(m, arrival, receipt)
	}
	return err
}

// received holds the message until its run has ended.
func (d *daemon) received(m delivery, arrival queue.Arrival, receipt queue.Receipt) {
	d.held.hold(m.sequence, m.Msg, receipt.Run)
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
