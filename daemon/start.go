package daemon

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/storage"
)

// connectNATS returns before the server has answered, and never gives up on it.
func (d *daemon) connectNATS() error {
	trouble := outage{log: d.log, of: "NATS"} // The client calls its handlers one at a time.
	lost := func(conn *nats.Conn, err error) {
		if err != nil && !conn.IsClosed() {
			trouble.note(err)
		}
	}
	found := func(*nats.Conn) {
		trouble.note(nil)
		d.relaying.raise()
	}
	conn, err := d.cfg.NATS.Connect(
		nats.Name("tripd"), nats.NoEcho(),
		nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(retryPause), nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(5*time.Second),
		// What is buffered during an outage could be sent long after its turn.
		nats.ReconnectBufSize(-1),
		nats.DisconnectErrHandler(lost), nats.ReconnectErrHandler(lost), nats.ConnectHandler(found), nats.ReconnectHandler(found),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			d.log.Warn("NATS reports an error", zap.Error(err))
		}),
	)
	if err != nil {
		return fmt.Errorf("NATS at %s: %w", d.cfg.NATS.URL, err)
	}
	if d.js, err = jetstream.New(conn, jetstream.WithPublishAsyncTimeout(stepTimeout)); err != nil {
		conn.Close()
	}
	return err
}

// formingTime is how long the servers of a NATS cluster get to find each other.
const formingTime = 10 * time.Second

// prepare waits for both servers, and sets up the schema and the streams. It
// gives up only on what waiting cannot mend.
func (d *daemon) prepare(ctx context.Context) error {
	err := d.persist(ctx, "Postgres", func(err error) bool {
		return errors.Is(err, storage.ErrNewerSchema) || postgres.RejectsLogin(err) || postgres.Is(err, postgres.BadStatement)
	}, d.store.Migrate)
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("postgres at %s: %w", d.cfg.DatabaseURL, err)
	}
	peerless := 0
	err = d.persist(ctx, "JetStream", func(err error) bool {
		if message.LacksPeers(err) {
			peerless++
			return time.Duration(peerless)*retryPause > formingTime
		}
		return refusedByNATS(err)
	}, d.subscribe)
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("NATS at %s: %w", d.cfg.NATS.URL, err)
	}
	return nil
}

func (d *daemon) subscribe(ctx context.Context) error {
	conn := d.js.Conn()
	if !conn.IsConnected() {
		// A first connection hides why it fails, so ask again in the open.
		probe, err := d.cfg.NATS.Connect()
		if err != nil {
			return err
		}
		probe.Close()
		return nats.ErrConnectionReconnecting
	}
	switch _, err := d.consumer(ctx); {
	case errors.Is(err, nats.ErrNoResponders):
		return fmt.Errorf("JetStream does not answer; nats-server needs -js: %w", err)
	case message.Refused(err):
		_, cause := d.streams.Rehearse(ctx) // It may name more than the server has.
		return cmp.Or(cause, err)
	case err != nil:
		return err
	}
	_, err := conn.Subscribe(d.prefix.Nudge(), func(m *nats.Msg) { d.attend(string(m.Data)) })
	return err
}

func refusedByNATS(err error) bool {
	_, misconfigured := errors.AsType[*message.SetupError](err)
	_, distrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return misconfigured || distrusted || message.Refused(err) || slices.ContainsFunc(
		[]error{nats.ErrAuthorization, nats.ErrAuthExpired, nats.ErrAuthRevoked, nats.ErrSecureConnWanted},
		func(refusal error) bool { return errors.Is(err, refusal) })
}

// nudge tells every daemon that a day's runs have changed. It only saves time:
// a nudge that is lost is made up for by the loops' periods.
func (d *daemon) nudge(day storage.Day) {
	d.attend(day.String())
	_ = d.js.Conn().Publish(d.prefix.Nudge(), []byte(day.String()))
}

func (d *daemon) attend(day string) {
	d.dispatching.raise()
	d.acking.raise()
	d.workers.poke(day)
}
