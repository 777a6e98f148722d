package daemon_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/daemon"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

const (
	// patience is far more than anything should take; only a failing test waits so long.
	patience = 90 * time.Second
	prefix   = message.Prefix("tripd")
	// date is so far ahead that the clock is never the present.
	date = "2099-06-02"
)

var bakery = storage.Day{Depot: "bakery", Date: date}

// world is a database and a NATS server, seen as a user sees them.
type world struct {
	testing.TB
	pool   *pgxpool.Pool
	store  *storage.Store
	js     jetstream.JetStream
	client *client.Client
	// settings are those of every daemon that the test starts.
	settings []string
	traps    *traps
}

func newWorld(t *testing.T) *world {
	t.Parallel()
	return worldOn(t, testenv.Database(t), testenv.NATS(t).URL)
}

func worldOn(t testing.TB, databaseURL, natsURL string) *world {
	w := &world{TB: t, settings: []string{
		"--database-url", databaseURL, "--nats-url", natsURL, "--http-addr", "127.0.0.1:0",
		"--workers", "2", "--threads", "1", "--retry-backoff", "50ms",
	}}
	var err error
	w.pool, err = postgres.Open(t.Context(), "the test's database", databaseURL)
	w.must(err)
	t.Cleanup(w.pool.Close)
	w.store = storage.New(w.pool)
	conn, err := nats.Connect(natsURL, nats.MaxReconnects(-1), nats.ReconnectWait(50*time.Millisecond))
	w.must(err)
	t.Cleanup(conn.Close)
	w.js, err = jetstream.New(conn)
	w.must(err)
	w.client, err = client.Connect(config.NATS{URL: config.URL(natsURL), Prefix: string(prefix)})
	w.must(err)
	t.Cleanup(w.client.Close)
	return w
}

func (w *world) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w *world) ctx() context.Context {
	ctx, cancel := context.WithTimeout(w.Context(), patience)
	w.Cleanup(cancel)
	return ctx
}

// served is a daemon inside the test's process.
type served struct {
	w     *world
	ready chan net.Addr
	http  net.Addr
	done  chan error
	stop  func()
}

// launch starts a daemon, which is stopped when the test ends.
func (w *world) launch(settings ...string) *served {
	cfg, err := loadSettings(slices.Concat(w.settings, settings))
	w.must(err)
	log := zaptest.NewLogger(w)
	if _, benchmark := w.TB.(*testing.B); benchmark {
		log = zap.NewNop()
	}
	ctx, cancel := context.WithCancel(context.Background())
	s := &served{w: w, ready: make(chan net.Addr, 1), done: make(chan error, 1)}
	go func() {
		s.done <- daemon.Run(ctx, cfg, log, func(addr net.Addr) { s.ready <- addr })
		close(s.done)
	}()
	s.stop = sync.OnceFunc(func() {
		cancel()
		if err := <-s.done; err != nil {
			w.Error(err)
		}
	})
	w.Cleanup(s.stop)
	return s
}

func (s *served) await() *served {
	s.w.Helper()
	select {
	case s.http = <-s.ready:
	case err := <-s.done:
		s.w.Fatal("the daemon ended: ", err)
	case <-time.After(patience):
		s.w.Fatal("the daemon never became ready")
	}
	return s
}

func (w *world) serve(settings ...string) *served { return w.launch(settings...).await() }

func (s *served) get(path string) (status int, body string) {
	s.w.Helper()
	request, err := http.NewRequestWithContext(s.w.ctx(), http.MethodGet, fmt.Sprint("http://", s.http, path), nil)
	s.w.must(err)
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	s.w.must(err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	s.w.must(err)
	return response.StatusCode, string(text)
}

func (w *world) sql(statement string, args ...any) {
	w.Helper()
	_, err := w.pool.Exec(w.ctx(), statement, args...)
	w.must(err)
}

// rows returns a query's rows as "a b; c d".
func rows(w *world, db storage.DB, query string) string {
	w.Helper()
	result, _ := db.Query(w.ctx(), query, pgx.QueryExecModeSimpleProtocol)
	lines, err := pgx.CollectRows(result, func(row pgx.CollectableRow) (string, error) {
		var cells []string
		for _, cell := range row.RawValues() {
			cells = append(cells, string(cell))
		}
		return strings.Join(cells, " "), nil
	})
	if err != nil {
		return err.Error()
	}
	return strings.Join(lines, "; ")
}

func (w *world) expect(query, want string) {
	w.Helper()
	if got := rows(w, w.pool, query); got != want {
		w.Errorf("%s\n got: %s\nwant: %s", query, got, want)
	}
}

// until waits for a state that no message announces.
func (w *world) until(what string, holds func() bool) {
	w.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatal("gave up waiting for ", what)
		}
	}
}

func (w *world) await(query, want string) {
	w.Helper()
	w.until(query+" = "+want, func() bool { return rows(w, w.pool, query) == want })
}

// addDepot adds a day that can be worked by hand. The depot and the orders a, b
// and c lie on one road, at kilometres 0, 1, 2 and 3, a minute apart. Each order
// fills a van and has its own hour from 07:00, so the day costs 2+4+6.
func (w *world) addDepot(id string) {
	w.Helper()
	w.must(w.store.Migrate(w.ctx()))
	w.sql(`insert into tripd.depots (id, timezone, opens, closes) values ($1, 'UTC', '06:00', '14:00')`, id)
	w.sql(`insert into tripd.vehicles (depot_id, id, capacity) values ($1, 'van1', '{"kg": 10}'), ($1, 'van2', '{"kg": 10}')`, id)
	w.sql(`insert into tripd.orders (depot_id, service_date, id, demand, window_start, window_end, service_s)
		select $1, $2::date, id, '{"kg": 10}', ($2::date + make_interval(hours => 6 + km::int)) at time zone 'UTC',
			($2::date + make_interval(hours => 6 + km::int, mins => 30)) at time zone 'UTC', 300
		from unnest(array['a', 'b', 'c']) with ordinality as o (id, km)`, id, storage.Date(date))
	w.sql(`with places as (select * from unnest(array[$1, 'a', 'b', 'c', 'd']) with ordinality as p (name, km))
		insert into tripd.travel select $1, f.name, t.name, 60 * abs(f.km - t.km), 1000 * abs(f.km - t.km) from places f, places t`, id)
}

func (w *world) publish(subject, body string) {
	w.Helper()
	_, err := w.js.Publish(w.ctx(), subject, []byte(body))
	w.must(err)
}

func (w *world) request(day storage.Day, id string) {
	w.Helper()
	w.must(w.client.Request(w.ctx(), message.Request{ID: id, Depot: day.Depot, Date: day.Date}))
}

// event publishes an event of the bakery, at a time of its day.
func (w *world) event(id string, kind model.EventType, at, fields string) {
	w.Helper()
	w.publish(prefix.Event(), fmt.Sprintf(`{"id": %q, "depot": "bakery", "date": %q, "type": %q, "at": "%sT%s:00Z"%s}`, id, date, kind, date, at, fields))
}

func (w *world) answer(day storage.Day, id string) *client.Answer {
	w.Helper()
	answer, err := w.client.Wait(w.ctx(), day, id)
	w.must(err)
	return answer
}

func (w *world) plan(day storage.Day, id string) *client.Answer {
	w.Helper()
	w.request(day, id)
	return w.answer(day, id)
}

func (w *world) expectFailure(day storage.Day, id string, code message.Code, naming string) {
	w.Helper()
	_, err := w.client.Wait(w.ctx(), day, id)
	if fault, ok := errors.AsType[*message.Fault](err); !ok || fault.Code != code || !strings.Contains(fault.Text, naming) {
		w.Errorf("%s: got %#v, want a failure %s that names %q", id, err, code, naming)
	}
}

func (w *world) expectWarning(answer *client.Answer, naming string) {
	w.Helper()
	if !strings.Contains(strings.Join(answer.Warnings, "\n"), naming) {
		w.Errorf("no warning names %q: %q", naming, answer.Warnings)
	}
}
