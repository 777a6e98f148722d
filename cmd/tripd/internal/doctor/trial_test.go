package doctor

import (
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/storage"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestStreamsAreTried(t *testing.T) {
	cfg := isolated(t)
	cfg.NATS.URL = config.URL(testenv.InstalledNATS(t).URL)
	conn, err := cfg.NATS.Connect()
	must(t, err)
	defer conn.Close()
	js, err := jetstream.New(conn)
	must(t, err)
	expect(t, cfg, nil)
	if account, err := js.AccountInfo(t.Context()); err != nil || account.Streams != 0 {
		t.Errorf("the trial left %+v, %v", account, err)
	}

	replicated, huge := *cfg, *cfg
	replicated.NATS.Replicas, huge.NATS.MaxBytes = 3, 1<<60
	expect(t, &replicated, map[string]string{"NATS": "lower nats_replicas"})
	expect(t, &huge, map[string]string{"NATS": "nats_max_bytes"})

	_, err = js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "archive", Subjects: []string{"tripd.>"}})
	must(t, err)
	expect(t, cfg, map[string]string{"NATS": "subject_prefix"})
	must(t, js.DeleteStream(t.Context(), "archive"))

	must(t, message.NewStreams(js, cfg.NATS).Ensure(t.Context()))
	expect(t, cfg, nil)
	expect(t, &replicated, map[string]string{"NATS": "lower nats_replicas"})
	work, err := js.Stream(t.Context(), "tripd_work")
	must(t, err)
	full := work.CachedInfo().Config
	full.MaxMsgs = 1 // No daemon has taken the last probe.
	_, err = js.UpdateStream(t.Context(), full)
	must(t, err)
	expect(t, cfg, map[string]string{"NATS": "make room"})
}

func TestTheDatabaseAndTheSinkAreTried(t *testing.T) {
	database := testenv.Database(t)
	pool, err := pgxpool.New(t.Context(), database)
	must(t, err)
	defer pool.Close()
	sql := func(statement string) {
		t.Helper()
		_, err := pool.Exec(t.Context(), statement)
		must(t, err)
	}
	must(t, storage.New(pool).Migrate(t.Context()))
	cfg := isolated(t)
	cfg.DatabaseURL, cfg.Sink = config.URL(database), config.Sink{DatabaseURL: config.URL(database), Table: "logistics.stops"}
	expect(t, cfg, nil)

	// This would fail if the trial had left its schema behind.
	sql(`create schema logistics; create table logistics.stops (depot text, service_date date)`)
	sql(`insert into tripd.outbox (subject, body, created_at) values ('tripd.failed', '', now() - interval '1 hour')`)
	expect(t, cfg, map[string]string{"sink": "sink_table", "Postgres": "why NATS does not take"})

	sql(`drop table logistics.stops; delete from tripd.outbox; alter table tripd.outbox add check (false)`)
	expect(t, cfg, map[string]string{"Postgres": "every right"})

	sql(`insert into tripd.migrations (name) values ('of a later release')`)
	expect(t, cfg, map[string]string{"Postgres": "upgrade tripd"})

	cfg.Sink, cfg.DatabaseURL = config.Default().Sink, config.URL(strings.Replace(testenv.PgBouncer(t, database), ":word@", ":hunter2@", 1))
	expect(t, cfg, map[string]string{"Postgres": "password"})
}

func TestAProfileIsNotTakenOnTrust(t *testing.T) {
	cfg := isolated(t)
	cfg.Roads.OSRMURL, cfg.Roads.OSRMProfile = config.URL(osrmtest.Start(t, osrmtest.World{}).URL), "bike"
	if found := checkOSRM(t.Context(), *cfg); found.Faulty() || !strings.Contains(found.Detail, "ignores osrm_profile") {
		t.Errorf("got %+v", found)
	}
}
