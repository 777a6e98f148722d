package doctor

import (
	"context"
	"errors"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
)

func checkNATS(ctx context.Context, cfg config.Config) Finding {
	err := embedded.FindNATS(ctx, &cfg)
	if errors.Is(err, embedded.ErrNoDaemon) {
		if _, err = usableDataDir(&cfg); err == nil {
			return healthy(`embedded, not running; "tripd serve" starts it`)
		}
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
	return healthy("%s, version %s, with JetStream", cfg.NATS.URL, conn.ConnectedServerVersion())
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
