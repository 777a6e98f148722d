package probe

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/internal/service/message"
)

// Publisher probes the streams. It is safe for concurrent use.
type Publisher struct {
	Streams message.Streams
	// denied spares both logs a violation at every probe.
	denied atomic.Bool
}

// Publish reports why the streams would not keep a request and its answer. It stores
// an empty message in the work stream, if the NATS user may, and a daemon discards it.
// The answers' stream is only inspected, since subscribers would see a probe there.
func (p *Publisher) Publish(ctx context.Context) error {
	js, prefix := p.Streams.NATS, p.Streams.Prefix
	if _, err := inspect(ctx, js, prefix.AnswerStream()); err != nil {
		return err
	}
	work, err := inspect(ctx, js, prefix.WorkStream())
	if err != nil || p.denied.Load() || !slices.Contains(work.Subjects, prefix.Probe()) {
		return err
	}
	receipt, err := js.PublishAsync(prefix.Probe(), nil, jetstream.WithRetryAttempts(0))
	if err == nil {
		err = js.Conn().FlushWithContext(ctx)
	}
	if message.Denies(js.Conn().LastError(), prefix.Probe()) {
		p.denied.Store(true)
		return nil
	}
	if err == nil {
		select {
		case <-receipt.Ok():
			return nil
		case err = <-receipt.Err():
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	return fmt.Errorf("the stream %s did not store a message: %w", work.Name, err)
}

func inspect(ctx context.Context, js jetstream.JetStream, name string) (jetstream.StreamConfig, error) {
	stream, err := js.Stream(ctx, name)
	if err != nil {
		return jetstream.StreamConfig{}, fmt.Errorf("the stream %s: %w", name, err)
	}
	info := stream.CachedInfo()
	cfg := info.Config
	reached := func(held uint64, limit int64) bool { return limit > 0 && held >= uint64(limit) }
	// No answer is smaller than this.
	const leastMessage = 200
	switch {
	case cfg.Sealed:
		err = fmt.Errorf("the stream %s is sealed", name)
	case cfg.NoAck:
		err = fmt.Errorf("the stream %s has no_ack set, so it confirms nothing", name)
	case info.Cluster != nil && info.Cluster.Name != "" && info.Cluster.Leader == "":
		err = fmt.Errorf("the stream %s has no leader", name)
	case cfg.Discard == jetstream.DiscardNew && (reached(info.State.Msgs, cfg.MaxMsgs) || reached(info.State.Bytes+leastMessage, cfg.MaxBytes)):
		err = fmt.Errorf("the stream %s is full", name)
	}
	return cfg, err
}
