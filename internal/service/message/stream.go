package message

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// answersKept is how long a subscriber that was away can catch up.
	answersKept = 7 * 24 * time.Hour
	// duplicateWindow is how long NATS recognises a message that the outbox repeats.
	duplicateWindow = 10 * time.Minute
)

// WorkStream names the stream that keeps requests and events until they are answered.
func (p Prefix) WorkStream() string { return p.stream("work") }

// AnswerStream names the stream that keeps schedules, summaries and failures.
func (p Prefix) AnswerStream() string { return p.stream("answers") }

// stream avoids the dots that a stream's name cannot hold.
func (p Prefix) stream(role string) string {
	return strings.ReplaceAll(string(p), ".", "~") + "_" + role
}

// EnsureStreams creates the streams that are missing. It leaves existing ones as
// their operator has tuned them.
func (p Prefix) EnsureStreams(ctx context.Context, js jetstream.JetStream, replicas int) error {
	// The work stream comes last: once it exists, everything does.
	for _, stream := range []jetstream.StreamConfig{{
		Name:       p.AnswerStream(),
		Subjects:   []string{p.schedules() + ">", string(p) + ".planned.>", p.Failed()},
		MaxAge:     answersKept,
		Duplicates: duplicateWindow,
	}, {
		Name:      p.WorkStream(),
		Subjects:  []string{p.Request(), p.Event()},
		Retention: jetstream.WorkQueuePolicy,
	}} {
		stream.Storage, stream.Replicas = jetstream.FileStorage, replicas
		_, err := js.Stream(ctx, stream.Name)
		if errors.Is(err, jetstream.ErrStreamNotFound) {
			_, err = js.CreateStream(ctx, stream)
		}
		if err != nil && !errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
			return fmt.Errorf("JetStream stream %s: %w", stream.Name, err)
		}
	}
	return nil
}
