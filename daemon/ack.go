package daemon

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/daemon/internal/queue"
)

// heldMessages are those whose runs have not been seen to end. A message leaves
// JetStream only when its answer has been committed, by whichever daemon.
type heldMessages struct {
	mu         sync.Mutex
	bySequence map[uint64]*heldMessage
}

type heldMessage struct {
	jetstream.Msg
	sequence uint64
	run      queue.RunID
	// extended is when its ack timer last began.
	extended time.Time
}

// hold replaces an earlier delivery of the same message.
func (h *heldMessages) hold(sequence uint64, m jetstream.Msg, run queue.RunID) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.bySequence == nil {
		h.bySequence = map[uint64]*heldMessage{}
	}
	h.bySequence[sequence] = &heldMessage{m, sequence, run, time.Now()}
}

func (h *heldMessages) all() (held []*heldMessage) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, m := range h.bySequence {
		held = append(held, m)
	}
	return held
}

func (h *heldMessages) drop(m *heldMessage) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.bySequence[m.sequence] == m {
		delete(h.bySequence, m.sequence)
	}
}

// acknowledge acks the messages whose runs have ended, and keeps the others. An
// ack that is lost costs one more delivery, which finds its run ended.
func (d *daemon) acknowledge(ctx context.Context) error {
	held := d.held.all()
	if len(held) == 0 {
		return nil
	}
	runs := make([]queue.RunID, len(held))
	for i, m := range held {
		runs[i] = m.run
	}
	ended, err := d.queue.Ended(ctx, runs)
	for _, m := range held {
		switch {
		case ended[m.run]:
			if m.Ack() == nil {
				d.held.drop(m)
			}
		case time.Since(m.extended) > d.ackWait()/4:
			if m.InProgress() == nil {
				m.extended = time.Now()
			}
		}
	}
	return err
}

// returnMessages gives what is still held to the other daemons at once.
func (d *daemon) returnMessages(ctx context.Context) (err error) {
	if !d.js.Conn().IsConnected() {
		return nil
	}
	for _, m := range d.held.all() {
		err = errors.Join(err, m.Nak())
	}
	return errors.Join(err, d.js.Conn().FlushWithContext(ctx))
}
