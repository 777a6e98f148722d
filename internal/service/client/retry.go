package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/internal/service/message"
)

const (
	// callTimeout is how long one call may go unanswered. A cluster that is electing
	// a leader drops calls without a word.
	callTimeout = 2 * time.Second
	retryPause  = 250 * time.Millisecond
	// electionTime is several times what a cluster takes to replace a leader.
	electionTime = 45 * time.Second
	// quietTime is how long a consumer may be silent before it is replaced, in case
	// its server has died or a message to it was lost.
	quietTime = 5 * time.Second
)

// publish tries until the work stream has the message. A copy too many does no harm,
// as the same id plans nothing new.
func (c *Client) publish(ctx context.Context, subject string, body []byte) error {
	for began := time.Now(); ; {
		try, cancel := context.WithTimeout(ctx, callTimeout)
		_, err := c.js.Publish(try, subject, body, jetstream.WithRetryAttempts(0))
		cancel()
		switch {
		case err == nil, ctx.Err() != nil, errors.Is(err, nats.ErrMaxPayload), message.Refused(err):
			return err
		case errors.Is(err, jetstream.ErrNoStreamResponse) && c.lacks(ctx, c.prefix.WorkStream(), began):
			return fmt.Errorf(`no stream keeps %s: "tripd serve" has not yet run on this NATS server with this subject prefix`, subject)
		}
		if denial := c.denial(subject); denial != nil {
			return denial
		}
		if time.Since(began) > electionTime || !pause(ctx) {
			return fmt.Errorf("JetStream has not confirmed the message on %s; send it again with the same id: %w", subject, err)
		}
	}
}

// lacks reports that the stream does not exist, rather than that it has no leader.
// A server that has just joined its cluster may be wrong about that for a moment.
func (c *Client) lacks(ctx context.Context, stream string, since time.Time) bool {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	_, err := c.js.Stream(ctx, stream)
	if c.js.Conn().ConnectedClusterName() != "" {
		return errors.Is(err, jetstream.ErrStreamNotFound) && time.Since(since) > callTimeout
	}
	return errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, nats.ErrNoResponders) ||
		errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount)
}

// denial returns what keeps this connection from ever using the subject, or nil.
func (c *Client) denial(subject string) error {
	conn := c.js.Conn()
	if conn.IsClosed() {
		return errors.Join(nats.ErrConnectionClosed, conn.LastError())
	}
	if err := conn.LastError(); message.Denies(err, subject, nats.InboxPrefix) {
		return err
	}
	return nil
}

func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(retryPause):
		return true
	}
}

// follow hands every kept and every new message of a subject to take, some more than
// once, until that is done. It outlasts any outage, but not a lasting refusal.
func follow[M message.Planned | message.Failed | message.Schedule](ctx context.Context, c *Client, subject string, take func(M) (done bool, err error)) error {
	var from *time.Time
	for welcome := time.Now(); ; {
		var result error
		err := c.read(ctx, subject, from, func(body []byte, stored time.Time) (done bool) {
			from = &stored
			// Anyone may publish on the subject.
			if m := new(M); json.Unmarshal(body, m) == nil {
				done, result = take(*m)
			}
			return done
		})
		if err == nil {
			return result
		}
		if !message.Refused(err) && !errors.Is(err, jetstream.ErrStreamNotFound) {
			welcome = time.Now()
		}
		if denial := c.denial("$JS.API.CONSUMER."); denial != nil || time.Since(welcome) > electionTime {
			return fmt.Errorf("following %s: %w", subject, errors.Join(denial, err))
		}
		if !pause(ctx) {
			return ctx.Err()
		}
	}
}

// read passes on the messages stored since from, or all, until done or a fault.
func (c *Client) read(ctx context.Context, subject string, from *time.Time, done func(body []byte, stored time.Time) bool) error {
	settings := jetstream.ConsumerConfig{
		FilterSubject: subject, AckPolicy: jetstream.AckNonePolicy, InactiveThreshold: quietTime, MemoryStorage: true, Replicas: 1,
	}
	if from != nil {
		settings.DeliverPolicy, settings.OptStartTime = jetstream.DeliverByStartTimePolicy, from
	}
	creating, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	consumer, err := c.js.CreateConsumer(creating, c.prefix.AnswerStream(), settings)
	if err != nil {
		return err
	}
	messages, err := consumer.Messages()
	if err != nil {
		return err
	}
	defer messages.Stop()
	for expected := uint64(1); ; expected++ {
		waiting, cancel := context.WithTimeout(ctx, quietTime)
		m, err := messages.Next(jetstream.NextContext(waiting))
		cancel()
		if err != nil {
			return err
		}
		meta, err := m.Metadata()
		if err != nil || meta.Sequence.Consumer != expected {
			return errors.Join(errors.New("a message was lost on its way"), err)
		}
		if done(m.Data(), meta.Timestamp) {
			return nil
		}
	}
}
