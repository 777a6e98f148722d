package message

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/config"
)

const (
	// answersKept is how long a subscriber that was away can catch up.
	answersKept = 7 * 24 * time.Hour
	// duplicateWindow is how long NATS recognises a message that the outbox repeats.
	duplicateWindow = 10 * time.Minute
	// optionalTimeout bounds a call that tripd can do without. NATS does not
	// answer a call that the user may not make.
	optionalTimeout = time.Second
)

// WorkConsumer names the work stream's one consumer, which all daemons share.
const WorkConsumer = "daemons"

// WorkStream names the stream that keeps requests and events until they are answered.
func (p Prefix) WorkStream() string { return p.stream("work") }

// AnswerStream names the stream that keeps schedules, summaries and failures.
func (p Prefix) AnswerStream() string { return p.stream("answers") }

// stream avoids the dots that a stream's name cannot hold.
func (p Prefix) stream(role string) string {
	return strings.ReplaceAll(string(p), ".", "~") + "_" + role
}

// Probe is the subject of the empty messages that show whether the work stream
// stores what it is sent. Like [Prefix.Nudge], it lies outside the prefix.
func (p Prefix) Probe() string { return "_" + string(p) + ".probe" }

// Streams are the two streams of an installation on one NATS account.
type Streams struct {
	NATS   jetstream.JetStream
	Prefix Prefix

	replicas int
	maxBytes int64
}

// NewStreams returns the streams that the settings ask for.
func NewStreams(js jetstream.JetStream, settings config.NATS) Streams {
	return Streams{js, Prefix(settings.Prefix), settings.Replicas, settings.MaxBytes}
}

// wanted has the work stream last: once that exists, everything does.
func (s Streams) wanted() []jetstream.StreamConfig {
	p := s.Prefix
	return []jetstream.StreamConfig{{
		Name: p.AnswerStream(), Subjects: []string{p.schedules() + ">", string(p) + ".planned.>", p.Failed()},
		Storage: jetstream.FileStorage, Replicas: s.replicas, MaxAge: answersKept, Duplicates: duplicateWindow,
	}, {
		// When it is full it refuses a new request, and never drops one that it has acknowledged.
		Name: p.WorkStream(), Subjects: []string{p.Request(), p.Event()},
		Storage: jetstream.FileStorage, Replicas: s.replicas, Retention: jetstream.WorkQueuePolicy, Discard: jetstream.DiscardNew,
	}}
}

// Ensure creates the streams that are missing. Apart from their size and the probes'
// subject, it leaves existing ones as their operator has tuned them. A fault that
// waiting cannot mend is a [SetupError].
func (s Streams) Ensure(ctx context.Context) error {
	for _, want := range s.wanted() {
		stream, err := s.NATS.Stream(ctx, want.Name)
		if errors.Is(err, jetstream.ErrStreamNotFound) {
			if stream, err = s.create(ctx, want); errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
				continue // Another daemon was quicker.
			}
		}
		if err == nil {
			err = s.adjust(ctx, want, stream.CachedInfo())
		}
		if err != nil {
			return s.explain(want, err)
		}
	}
	return nil
}

func (s Streams) create(ctx context.Context, want jetstream.StreamConfig) (jetstream.Stream, error) {
	if err := s.checkUnclaimed(ctx, want); err != nil {
		return nil, err
	}
	want.MaxBytes = s.newSize(ctx, want)
	for {
		stream, err := s.NATS.CreateStream(ctx, want)
		// Not every server says how much other streams have reserved.
		if want.MaxBytes /= 2; s.maxBytes > 0 || want.MaxBytes < leastSize || !hasCode(err, noStorage) {
			return stream, err
		}
	}
}

func (s Streams) adjust(ctx context.Context, want jetstream.StreamConfig, have *jetstream.StreamInfo) error {
	if err := s.checkSubjects(ctx, want, have.Config); err != nil {
		return err
	}
	tuned := have.Config
	if size := s.resize(ctx, want, have); size != tuned.MaxBytes {
		tuned.MaxBytes, tuned.Discard = size, max(tuned.Discard, want.Discard)
		if _, err := s.NATS.UpdateStream(ctx, tuned); err != nil {
			return err
		}
	}
	if want.Name == s.Prefix.WorkStream() && !slices.Contains(tuned.Subjects, s.Prefix.Probe()) {
		ctx, cancel := context.WithTimeout(ctx, optionalTimeout)
		defer cancel()
		tuned.Subjects = append(slices.Clone(tuned.Subjects), s.Prefix.Probe())
		_, _ = s.NATS.UpdateStream(ctx, tuned) // Without the subject, no probe is sent.
	}
	return nil
}

// Rehearse finds what would stop [Streams.Ensure], and leaves nothing behind: it tries
// a missing stream under another name. It returns the streams that exist.
func (s Streams) Rehearse(ctx context.Context) (existing []*jetstream.StreamInfo, err error) {
	trial := s
	trial.Prefix = Prefix(fmt.Sprintf("_%s.trial%d", s.Prefix, time.Now().UnixNano()))
	for i, want := range s.wanted() {
		stream, err := s.NATS.Stream(ctx, want.Name)
		if err == nil {
			existing = append(existing, stream.CachedInfo())
			if err = s.checkSubjects(ctx, want, stream.CachedInfo().Config); err == nil && want.Name == s.Prefix.WorkStream() {
				err = checkUnread(ctx, stream)
			}
		} else if errors.Is(err, jetstream.ErrStreamNotFound) {
			standIn := trial.wanted()[i]
			if err = s.checkUnclaimed(ctx, want); err == nil {
				_, err = trial.create(ctx, standIn)
				// It stays until the end, as both streams must fit at once.
				defer func() { _ = s.NATS.DeleteStream(context.WithoutCancel(ctx), standIn.Name) }()
			}
		}
		if err != nil {
			return nil, s.explain(want, err)
		}
	}
	return existing, nil
}
