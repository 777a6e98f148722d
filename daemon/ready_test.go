package daemon_test

import (
	"fmt"
	"net/http"
	"net/url"
	"path"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/internal/testing/testenv"
)

// awaitObstacle waits for /readyz to name the obstacle or, given none, to be ready.
func (s *served) awaitObstacle(naming string) {
	s.w.Helper()
	s.w.until(fmt.Sprintf("/readyz to say %q", naming), func() bool {
		status, body := s.get("/readyz")
		return (status == http.StatusOK) == (naming == "") && strings.Contains(body, naming)
	})
}

// expectExit starts a daemon that must give up, naming the cause.
func (w *world) expectExit(naming string, settings ...string) {
	w.Helper()
	select {
	case err := <-w.launch(settings...).done:
		if err == nil || !strings.Contains(err.Error(), naming) {
			w.Errorf("got %v, want an error that names %q", err, naming)
		}
	case <-time.After(patience):
		w.Fatal("the daemon did not give up")
	}
}

func TestADatabaseThatWasReadOnlyForAWhile(t *testing.T) {
	t.Parallel()
	database := testenv.Database(t)
	w := worldOn(t, database, testenv.NATS(t).URL)
	d := w.serve("--max-attempts", "1")
	w.addDepot("bakery")
	admin, err := pgx.Connect(w.ctx(), database)
	w.must(err)
	defer admin.Close(w.ctx())
	name := admin.Config().Database
	_, err = admin.Exec(w.ctx(), `alter database `+name+` set default_transaction_read_only = on`)
	w.must(err)
	_, err = admin.Exec(w.ctx(), `select pg_terminate_backend(pid, 10000) from pg_stat_activity where datname = $1 and pid <> pg_backend_pid()`, name)
	w.must(err)
	w.request(bakery, "r1")
	d.awaitObstacle("Postgres takes no writes")

	_, err = admin.Exec(w.ctx(), `alter database `+name+` reset default_transaction_read_only`)
	w.must(err)
	w.answer(bakery, "r1")
	d.awaitObstacle("")
}

func TestOfSeveralHostsTheOneThatTakesWritesIsUsed(t *testing.T) {
	t.Parallel()
	database, standby := testenv.Database(t), testenv.Postgres(t)
	primary, err := url.Parse(database)
	w := worldOn(t, database, testenv.NATS(t).URL)
	w.must(err)
	password, _ := primary.User.Password()
	admin, err := pgx.Connect(w.ctx(), standby.URL)
	w.must(err)
	defer admin.Close(w.ctx())
	for _, statement := range []string{
		`create database ` + path.Base(primary.Path),
		`alter database ` + path.Base(primary.Path) + ` set default_transaction_read_only = on`,
		`alter role current_user password '` + password + `'`,
	} {
		_, err := admin.Exec(w.ctx(), statement)
		w.must(err)
	}
	primary.Host = fmt.Sprintf("127.0.0.1:%d,%s", admin.Config().Port, primary.Host)
	w.serve("--database-url", primary.String())
	w.addDepot("bakery")
	w.plan(bakery, "r1")
}

func TestReadinessTriesTheOrdersTheStreamsAndTheSink(t *testing.T) {
	w := newWorld(t)
	shop, url := w.otherDatabase()
	shop.sql(`create table sales (id text, branch uuid, day date)`)
	d := w.serve("--sink-database-url", url, "--orders-database-url", url, "--orders-query", `select id from sales where branch = $1::text::uuid and day = $2`)
	d.awaitObstacle("")
	for _, c := range []struct{ spoil, obstacle, mend string }{
		{`alter table sales rename to sold`, "the orders", `alter table sold rename to sales`},
		{`alter table tripd_stops add lorry text not null`, "the sink", `alter table tripd_stops drop lorry`},
		{`alter table tripd_stops alter end_at type integer using 0`, "the sink", `drop table tripd_stops`},
	} {
		shop.sql(c.spoil)
		d.awaitObstacle(c.obstacle)
		shop.sql(c.mend)
		d.awaitObstacle("")
	}
	w.tune(prefix.WorkStream(), func(c *jetstream.StreamConfig) { c.NoAck = true })
	d.awaitObstacle("JetStream")
	w.tune(prefix.WorkStream(), func(c *jetstream.StreamConfig) { c.NoAck = false })
	d.awaitObstacle("")

	// The probes leave nothing behind.
	if runs := w.audit(); runs != 0 {
		t.Errorf("got %d runs", runs)
	}
}

func TestCountersStartAtZero(t *testing.T) {
	_, metrics := newWorld(t).serve().get("/metrics")
	for _, series := range []string{`tripd_plans_total{kind="event",status="feasible"} 0`, `tripd_failed_attempts_total{code="unavailable"} 0`} {
		if !strings.Contains(metrics, series) {
			t.Error("there is no ", series)
		}
	}
}

func TestAStartThatWaitingCannotMendNamesItsCause(t *testing.T) {
	w := newWorld(t)
	w.expectExit("lower nats_replicas", "--nats-replicas", "3", "--nats-url", testenv.InstalledNATS(t).URL)
	w.expectExit("nats_max_bytes", "--nats-max-bytes", "8MiB", "--nats-url", natsWith(t, account("max_file: 1MB"), "tripd"))

	bouncer := testenv.PgBouncer(t, testenv.Database(t))
	w.expectExit("authentication failed", "--database-url", strings.Replace(bouncer, "@", "-wrong@", 1))
	w.expectExit("no such database", "--database-url", strings.Replace(bouncer, "/tripd?", "/absent?", 1))

	_, err := w.js.CreateStream(w.ctx(), jetstream.StreamConfig{Name: "archive", Subjects: []string{"tripd.planned.*.*"}})
	w.must(err)
	w.expectExit("the stream archive already keeps tripd.planned.>")
	_, err = w.js.CreateStream(w.ctx(), jetstream.StreamConfig{Name: "acme_work", Subjects: []string{"acme.request"}})
	w.must(err)
	w.expectExit("acme_work does not keep acme.event", "--subject-prefix", "acme")

	w.serve("--subject-prefix", "depots").stop()
	w.must(w.js.DeleteConsumer(w.ctx(), "depots_work", "daemons"))
	_, err = w.js.CreateConsumer(w.ctx(), "depots_work", jetstream.ConsumerConfig{Durable: "audit"})
	w.must(err)
	w.expectExit("nats consumer rm depots_work audit", "--subject-prefix", "depots")
}
