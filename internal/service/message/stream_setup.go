package message

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// SetupError is a conflict between tripd's settings and those of the NATS server.
type SetupError struct {
	Cause  error
	Remedy string
}

func (e *SetupError) Error() string { return fmt.Sprintf("%v; to mend it, %s", e.Cause, e.Remedy) }

func (e *SetupError) Unwrap() error { return e.Cause }

// LacksPeers reports that a cluster has too few servers for a stream's replicas, as it
// has for a moment while it forms.
func LacksPeers(err error) bool { return hasCode(err, noPeers) }

// JetStream's codes, for which the client has no names.
const (
	accountFull       jetstream.ErrorCode = 10002
	noPeers           jetstream.ErrorCode = 10005
	tooManyStreams    jetstream.ErrorCode = 10027
	noStorage         jetstream.ErrorCode = 10047
	invalidStream     jetstream.ErrorCode = 10052
	subjectsOverlap   jetstream.ErrorCode = 10065
	notClustered      jetstream.ErrorCode = 10074
	sizeRequired      jetstream.ErrorCode = 10113
	streamSizeTooHigh jetstream.ErrorCode = 10122
)

func hasCode(err error, codes ...jetstream.ErrorCode) bool {
	answer, ok := errors.AsType[*jetstream.APIError](err)
	return ok && slices.Contains(codes, answer.ErrorCode)
}

// Refused reports whether JetStream has answered that the call itself is at fault.
func Refused(err error) bool {
	answer, ok := errors.AsType[*jetstream.APIError](err)
	return ok && answer.Code == http.StatusBadRequest
}

const otherPrefix = "set another subject_prefix, or change that stream's subjects"

// explain names the stream and, where it knows one, the remedy.
func (s Streams) explain(want jetstream.StreamConfig, err error) error {
	if _, explained := errors.AsType[*SetupError](err); explained {
		return err
	}
	err = fmt.Errorf("JetStream stream %s: %w", want.Name, err)
	switch {
	case hasCode(err, notClustered, noPeers):
		return &SetupError{err, fmt.Sprintf("lower nats_replicas from %d to the number of JetStream servers that run and have room", want.Replicas)}
	case hasCode(err, accountFull, noStorage, sizeRequired, streamSizeTooHigh):
		return &SetupError{err, "set nats_max_bytes to a size that the account has room for twice, or raise its limits"}
	case hasCode(err, tooManyStreams):
		return &SetupError{err, "raise the account's max_streams: tripd needs two"}
	case hasCode(err, subjectsOverlap):
		return &SetupError{err, otherPrefix}
	case hasCode(err, jetstream.JSErrCodeJetStreamNotEnabledForAccount):
		return &SetupError{err, "enable JetStream for this NATS account"}
	case hasCode(err, invalidStream), Refused(err):
		return &SetupError{err, "check the stream and the account's limits with the nats command"}
	}
	if denial := s.NATS.Conn().LastError(); errors.Is(err, context.DeadlineExceeded) && Denies(denial, "$JS.API.STREAM.", "_INBOX.") {
		return &SetupError{denial, "let this NATS user publish on $JS.API.> and subscribe to _INBOX.>"}
	}
	return err
}

// Denies reports whether err is the server's refusal of a subject with one of the beginnings.
func Denies(err error, beginnings ...string) bool {
	return errors.Is(err, nats.ErrPermissionViolation) &&
		slices.ContainsFunc(beginnings, func(beginning string) bool { return strings.Contains(err.Error(), `"`+beginning) })
}

// checkUnclaimed names the stream that has taken one of the wanted subjects.
func (s Streams) checkUnclaimed(ctx context.Context, want jetstream.StreamConfig) error {
	for _, subject := range want.Subjects {
		switch keeper, err := s.NATS.StreamNameBySubject(ctx, subject); {
		case errors.Is(err, jetstream.ErrStreamNotFound):
		case err != nil:
			return err
		case keeper != want.Name:
			return &SetupError{fmt.Errorf("the stream %s already keeps %s, which tripd needs for %s", keeper, subject, want.Name), otherPrefix}
		}
	}
	return nil
}

// checkSubjects finds a stream that has tripd's name but not its subjects.
func (s Streams) checkSubjects(ctx context.Context, want, have jetstream.StreamConfig) error {
	for _, subject := range want.Subjects {
		if slices.Contains(have.Subjects, subject) {
			continue
		}
		// It may have the subject under a wildcard.
		keeper, err := s.NATS.StreamNameBySubject(ctx, subject)
		if err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) {
			return err
		}
		if keeper != want.Name {
			return &SetupError{fmt.Errorf("the stream %s does not keep %s", want.Name, subject), otherPrefix}
		}
	}
	return nil
}

// checkUnread finds another program's consumer on a work queue, which admits only one.
func checkUnread(ctx context.Context, work jetstream.Stream) (err error) {
	cfg := work.CachedInfo().Config
	if cfg.Retention != jetstream.WorkQueuePolicy {
		return nil
	}
	consumers := work.ConsumerNames(ctx)
	for name := range consumers.Name() {
		if name != WorkConsumer {
			err = &SetupError{
				fmt.Errorf("the consumer %s takes the requests from %s, so no daemon can", name, cfg.Name),
				fmt.Sprintf("run: nats consumer rm %s %s", cfg.Name, name),
			}
		}
	}
	return cmp.Or(err, consumers.Err())
}
