package testenv

import (
	"context"
	"errors"
	"os"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/config"
)

func TestMain(m *testing.M) { os.Exit(Suite{M: m}.Run()) }

func TestDatabasesAreSeparate(t *testing.T) {
	for range 2 {
		must(t, execute(config.URL(Database(t)), "CREATE TABLE once ()"))
	}
}

func TestNATSKeepsStreamsAcrossRestart(t *testing.T) {
	for name, start := range map[string]func(testing.TB) *Server{
		"embedded":  NATS,
		"installed": func(t testing.TB) *Server { return InstalledNATS(t) },
	} {
		t.Run(name, func(t *testing.T) {
			server := start(t)
			connect := func() jetstream.JetStream {
				conn, err := nats.Connect(server.URL, nats.NoReconnect(), nats.Timeout(time.Minute))
				must(t, err)
				t.Cleanup(conn.Close)
				js, err := jetstream.New(conn)
				must(t, err)
				return js
			}
			_, err := connect().CreateStream(t.Context(), jetstream.StreamConfig{Name: "kept"})
			must(t, err)
			server.Restart()
			_, err = connect().Stream(t.Context(), "kept")
			must(t, err)
		})
	}
}

func TestProxyCutsAndStalls(t *testing.T) {
	proxy := NewProxy(t, Database(t))
	conn, err := pgx.Connect(t.Context(), proxy.URL)
	must(t, err)
	defer conn.Close(t.Context())

	proxy.Cut()
	if conn.Ping(t.Context()) == nil || execute(config.URL(proxy.URL), "SELECT") == nil {
		t.Error("a cut proxy let a query through")
	}

	proxy.Stall()
	brief, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := pgx.Connect(brief, proxy.URL); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("connecting through a stalled proxy: %v, want a timeout", err)
	}

	proxy.Restore()
	must(t, execute(config.URL(proxy.URL), "SELECT"))
}
