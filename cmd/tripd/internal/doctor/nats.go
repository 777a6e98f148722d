package doctor

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/service/probe"
)

func checkNATS(ctx context.Context, cfg config.Config) Finding {
	if cfg.NATS.URL == "" {
		if _, err := usableDataDir(&cfg); err != nil {
			return dataDirFault(err)
		}
	}
	err := embedded.FindNATS(ctx, &cfg)
	if errors.Is(err, embedded.ErrNoDaemon) {
		return healthy(`embedded, not running; "tripd serve" starts it`)
	}
	if err != nil {
		return fault(dataDirRemedy, "%v", err)
	}
	conn, err := cfg.NATS.Connect(nats.Name("tripd doctor"), nats.NoReconnect(), nats.Timeout(patience/2))
	if err != nil {
		return fault(connectRemedy(err), "%s: %v", cfg.NATS.URL, err)
	}
	defer conn.Close()
	js, err := jetstream.New(conn)
	if err == nil {
		_, err = js.AccountInfo(ctx)
	}
	if err != nil {
		return fault("start nats-server with -js, and let this account use JetStream and $JS.API.>", "%s: %v", cfg.NATS.URL, err)
	}
	defer js.CleanupPublisher()
	if found := checkStreams(ctx, js, cfg.NATS); found.Faulty() {
		return fault(found.Remedy, "%s: %s", cfg.NATS.URL, found.Detail)
	}
	return healthy("%s, version %s, with JetStream", cfg.NATS.URL, conn.ConnectedServerVersion())
}

func checkStreams(ctx context.Context, js jetstream.JetStream, settings config.NATS) Finding {
	streams := message.NewStreams(js, settings)
	existing, err := streams.Rehearse(ctx)
	if setup, ok := errors.AsType[*message.SetupError](err); ok {
		return fault(setup.Remedy, "%v", setup.Cause)
	}
	if err != nil {
		return fault("look in the server's log", "%v", err)
	}
	for _, stream := range existing {
		if have := stream.Config; have.Replicas < settings.Replicas {
			return fault(fmt.Sprintf("lower nats_replicas or, in a cluster, run: nats stream edit %s --replicas %d", have.Name, settings.Replicas),
				"nats_replicas is %d, but the stream %s has %d", settings.Replicas, have.Name, have.Replicas)
		}
	}
	if bothExist := len(existing) == 2; !bothExist {
		return Finding{}
	}
	ctx, cancel := context.WithTimeout(ctx, patience/2)
	defer cancel()
	if err := (&probe.Publisher{Streams: streams}).Publish(ctx); err != nil {
		return fault("make room on the server's disk, in the account or in the stream; a nats-server whose disk was full needs a restart", "%v", err)
	}
	return Finding{}
}

// connectRemedy goes by the text, since the client flattens the server's and the
// TLS library's errors.
func connectRemedy(err error) string {
	switch text := strings.ToLower(err.Error()); {
	case strings.Contains(text, "auth") && !strings.Contains(text, "authority"):
		return "correct nats_user and nats_password, nats_token or nats_credentials"
	case strings.Contains(text, "tls"), strings.Contains(text, "certificate"), strings.Contains(text, "secure"):
		return "make nats_tls_ca, nats_tls_cert and nats_tls_key match the server's TLS"
	default:
		return "start the server, or correct nats_url"
	}
}
