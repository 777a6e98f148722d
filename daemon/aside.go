package daemon

import (
	"context"
	"fmt"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/service/probe"
)

const (
	// asideTurns is how many connections the messages that were set aside may use.
	asideTurns = 2
	// asidePatience is how long one of their statements may take.
	asidePatience = stepTimeout / 2
	// longestAsidePause bounds the wait between two tries.
	longestAsidePause = 2 * time.Second
)

// asideMessages are those that Postgres did not take although it takes others: for a
// user's lock on an order, a slow or failing trigger, a missing right. Each is tried
// again by a goroutine of its own, so that the messages behind it go on.
type asideMessages struct {
	// names holds the names of the messages, which JetStream may deliver again meanwhile.
	names   sync.Map
	turns   chan struct{}
	running sync.WaitGroup
}

func (d *daemon) setAside(ctx context.Context, m delivery, cause error) {
	d.aside.names.Store(m.name, true)
	d.aside.running.Go(func() {
		recorded := d.retryAside(ctx, m, cause)
		d.aside.names.Delete(m.name)
		if !recorded {
			_ = m.Nak() // At worst it comes again a little later.
		}
	})
}

// retryAside returns once the message has a run or has failed, or ctx has ended. Neither
// a lock nor an outage counts as an attempt.
func (d *daemon) retryAside(ctx context.Context, m delivery, cause error) bool {
	id, depot := message.Sender(m.Data())
	trouble := outage{log: d.log.With(zap.String("request", id), zap.String("depot", depot)), of: "a message that was set aside"}
	attempts := 0
	for wait := min(d.cfg.Jobs.RetryBackoff, longestAsidePause); ; wait = min(2*wait, longestAsidePause) {
		trouble.note(cause)
		if !pause(ctx, wait) {
			return false
		}
		_ = m.InProgress() // At worst it is delivered again.
		select {
		case d.aside.turns <- struct{}{}:
		case <-ctx.Done():
			return false
		}
		step, cancel := context.WithTimeout(ctx, stepTimeout)
		cause = d.accept(step, m, asidePatience)
		if cause != nil && !postgres.Is(cause, postgres.Locked) && probe.Write(step, d.pool) == nil {
			if attempts++; attempts >= d.cfg.Jobs.MaxAttempts || postgres.RejectsRow(cause) {
				cause = d.giveUp(step, m, attempts, cause)
			}
		}
		cancel()
		<-d.aside.turns
		if cause == nil {
			return true
		}
	}
}

// giveUp answers a message with a failure.
func (d *daemon) giveUp(ctx context.Context, m delivery, attempts int, cause error) error {
	fault := message.NewFault(message.InvalidInput, cause)
	if !postgres.RejectsRow(cause) {
		fault = message.NewFault(message.Unavailable, fmt.Errorf("gave up after attempt %d: %w", attempts, cause))
	}
	arrival, _ := d.arrival(ctx, m)
	receipt, err := d.queue.Refuse(ctx, arrival, fault)
	if err == nil {
		d.received(m, arrival, receipt)
	}
	return err
}
