package doctor

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/internal/testing/testenv"
)

func TestMain(m *testing.M) { os.Exit(testenv.Suite{M: m}.Run()) }

func isolated(t *testing.T) *config.Config {
	cfg := config.Default()
	cfg.DataDir, cfg.HTTP.Addr = filepath.Join(t.TempDir(), "data"), "127.0.0.1:0"
	return cfg
}

// expect demands exactly the given faults: by subject, a part of the remedy.
func expect(t *testing.T, cfg *config.Config, remedies map[string]string) {
	t.Helper()
	for _, f := range Examine(t.Context(), cfg) {
		want := remedies[f.Subject]
		if f.Faulty() != (want != "") || !strings.Contains(f.Remedy, want) {
			t.Errorf("%+v: want the remedy %q", f, want)
		}
		if strings.Contains(f.Detail+f.Remedy, "hunter2") {
			t.Errorf("%+v shows a password", f)
		}
	}
}

func edited(t *testing.T, server string, edit func(*url.URL)) config.URL {
	u, err := url.Parse(server)
	if err != nil {
		t.Fatal(err)
	}
	edit(u)
	return config.URL(u.String())
}

func answering(t *testing.T, status int) *httptest.Server {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }))
	t.Cleanup(server.Close)
	return server
}

func TestFreshMachineIsHealthyAndUntouched(t *testing.T) {
	cfg := isolated(t)
	expect(t, cfg, nil)
	if _, err := os.Stat(cfg.DataDir); err == nil {
		t.Error("the data directory was created")
	}
}

func TestDataDirIsAFile(t *testing.T) {
	cfg := isolated(t)
	if err := os.WriteFile(cfg.DataDir, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	expect(t, cfg, map[string]string{"Postgres": "data_dir", "NATS": "data_dir"})
}

func TestRealServers(t *testing.T) {
	database, broker := testenv.Database(t), testenv.NATS(t)
	roads := osrmtest.Start(t, osrmtest.World{})
	healthy := isolated(t)
	healthy.DatabaseURL, healthy.Sink.DatabaseURL = config.URL(database), config.URL(database)
	healthy.NATS.URL, healthy.Roads.OSRMURL = config.URL(broker.URL), config.URL(roads.URL)
	healthy.Orders.Query = "SELECT 'A' AS id WHERE $1 = 'north' AND $2 = current_date"
	healthy.HTTP.Addr = answering(t, http.StatusOK).Listener.Addr().String()
	expect(t, healthy, nil)

	guess := func(u *url.URL) { u.User = url.UserPassword("tripd", "hunter2") }
	wrong := *healthy
	wrong.DatabaseURL, wrong.NATS.URL = edited(t, database, guess), edited(t, broker.URL, guess)
	wrong.Sink.DatabaseURL = edited(t, database, func(u *url.URL) { u.Path = "absent" })
	wrong.Orders = config.Orders{Query: "SELECT id FROM absent", DatabaseURL: config.URL(database)}
	stranger := answering(t, http.StatusNotFound)
	wrong.Roads.OSRMURL, wrong.HTTP.Addr = config.URL(stranger.URL), stranger.Listener.Addr().String()
	expect(t, &wrong, map[string]string{
		"Postgres": "password in database_url", "NATS": "nats_password", "sink": "create the database",
		"orders": "correct orders_query", "OSRM": "server's root", "HTTP": "another port",
	})

	conn, err := pgx.Connect(t.Context(), database)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	guest := "guest_of_" + conn.Config().Database
	if _, err := conn.Exec(t.Context(), "CREATE USER "+guest+" PASSWORD 'hunter2'"); err != nil {
		t.Fatal(err)
	}
	cut := testenv.NewProxy(t, database)
	cut.Cut()
	broker.Stop()
	roads.Down.Store(true)
	down := *healthy
	down.DatabaseURL = edited(t, database, func(u *url.URL) { u.User = url.UserPassword(guest, "hunter2") })
	down.Sink.DatabaseURL = config.URL(cut.URL)
	down.HTTP.Addr = answering(t, http.StatusServiceUnavailable).Listener.Addr().String()
	expect(t, &down, map[string]string{
		"Postgres": "GRANT CREATE", "NATS": "start the server", "sink": "start the server",
		"OSRM": "start osrm-routed", "HTTP": "daemon's log",
	})
}

func TestNATSWithoutJetStream(t *testing.T) {
	cfg := isolated(t)
	cfg.NATS.URL = config.URL(testenv.InstalledNATS(t, "-js=false").URL)
	expect(t, cfg, map[string]string{"NATS": "-js"})
}
