package daemon_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

var dairy = storage.Day{Depot: "dairy", Date: date}

// trigger is the SQL that runs a statement on each new row that meets the condition.
func trigger(table, condition, statement string) string {
	return fmt.Sprintf(`create function meddle() returns trigger language plpgsql as $$ begin %s; return new; end $$;
		create trigger meddle before insert on %s for each row when (%s) execute function meddle()`, statement, table, condition)
}

func TestAMessageThatPostgresRefusesFailsOnceAndBlocksNothing(t *testing.T) {
	const isD = `new.id = 'd'`
	for name, c := range map[string]struct {
		setup  string
		code   message.Code
		naming string
	}{
		"a constraint": {`alter table tripd.orders add constraint no_d check (id <> 'd')`, message.InvalidInput, "no_d"},
		"a deferred constraint": {`create table known (id text primary key); insert into known values ('a'), ('b'), ('c');
			alter table tripd.orders add constraint is_known foreign key (id) references known initially deferred`, message.InvalidInput, "is_known"},
		"a trigger":                       {trigger("tripd.orders", isD, `raise 'not today'`), message.InvalidInput, "not today"},
		"an error that looks like a rush": {trigger("tripd.orders", isD, `raise 'again' using errcode = '40001'`), message.Unavailable, "again"},
		"a lost connection":               {trigger("tripd.orders", isD, `perform pg_terminate_backend(pg_backend_pid())`), message.Unavailable, "gave up"},
		"a refused run":                   {`alter table tripd.runs add constraint no_e1 check (request_id <> 'e1')`, message.InvalidInput, "no_e1"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.serve("--max-attempts", "2")
			w.addDepot("bakery")
			w.addDepot("dairy")
			w.sql(c.setup)
			w.event("e1", model.OrderAdded, "05:00", orderD)
			w.plan(dairy, "r1")
			w.expectFailure(bakery, "e1", c.code, c.naming)
			w.settle()
			if published := len(w.published()); published != 4 {
				t.Errorf("got %d answers, want two schedules, a summary and a failure", published)
			}
		})
	}
}

func TestASlowMessageIsOvertakenAndThenPlanned(t *testing.T) {
	w := newWorld(t)
	w.serve("--max-attempts", "100")
	w.addDepot("bakery")
	w.addDepot("dairy")
	w.sql(`create table go_on ();` + trigger("tripd.orders", `new.id = 'd'`, `while not exists (select from go_on) loop perform pg_sleep(0.05); end loop`))
	w.event("e1", model.OrderAdded, "05:00", orderD)
	w.plan(dairy, "r1")
	w.sql(`insert into go_on default values`)
	w.answer(bakery, "e1")
	w.audit()
}

func TestAVersionThatATriggerRefusesFailsWithItsCause(t *testing.T) {
	w := newWorld(t)
	w.serve("--max-attempts", "2")
	w.addDepot("bakery")
	w.sql(trigger("tripd.plans", `new.depot_id = 'bakery'`, `raise 'closed for stocktaking'`))
	w.request(bakery, "r1")
	w.expectFailure(bakery, "r1", message.Unavailable, "stocktaking")
}

func TestARefusedNightHoldsUpNoOtherDepot(t *testing.T) {
	w := newWorld(t)
	w.addDepot("bakery")
	w.addDepot("dairy")
	w.sql(`alter table tripd.runs add check (depot_id <> 'bakery');
		update tripd.depots set plan_at = '00:00', opens = '00:01', closes = '24:00', created_at = '2000-01-01'`)
	w.serve()
	w.await(`select distinct depot_id from tripd.runs`, "dairy")
}

// tune changes a stream as its operator would.
func (w *world) tune(name string, change func(*jetstream.StreamConfig)) {
	w.Helper()
	stream, err := w.js.Stream(w.ctx(), name)
	w.must(err)
	cfg := stream.CachedInfo().Config
	change(&cfg)
	_, err = w.js.UpdateStream(w.ctx(), cfg)
	w.must(err)
}

func TestAnswersFitTheStreamAndOneThatCannotBlocksOnlyItsDay(t *testing.T) {
	w := newWorld(t)
	d := w.serve()
	w.tune(prefix.AnswerStream(), func(c *jetstream.StreamConfig) { c.MaxMsgSize = 800 })
	w.addDepot("bakery")
	w.addDepot("dairy")
	w.sql(`update tripd.vehicles set active = false where id = 'van2'`)
	if van := w.plan(dairy, "r1").Vehicles[0]; !van.Truncated || len(van.Trips) == 0 {
		t.Errorf("got %+v", van)
	}

	// Not even the empty schedule of this van fits, and more than a batch of letters waits behind it.
	w.sql(`insert into tripd.vehicles (depot_id, id) select 'bakery', repeat('"', 500) union all select 'bakery', 'spare' || n from generate_series(1, 140) n`)
	for version, id := range []string{"r1", "r2", "r3"} {
		w.request(bakery, id)
		w.await(`select version from tripd.current_plans where depot_id = 'bakery'`, fmt.Sprint(version+1))
	}
	d.awaitObstacle("answers are not being published")
	w.plan(dairy, "r2")
	d.awaitObstacle("")

	w.tune(prefix.AnswerStream(), func(c *jetstream.StreamConfig) { c.MaxMsgSize = -1 })
	w.audit()
}

// natsWith starts the installed server with the given settings, and returns its URL for a user.
func natsWith(t *testing.T, settings, user string) string {
	url := testenv.InstalledNATS(t, "-c", (&world{TB: t}).file("nats.conf", settings)).URL
	return strings.Replace(url, "//", "//"+user+":word@", 1)
}

func TestALetterThatNATSNeverAnswersBlocksOnlyItsDay(t *testing.T) {
	t.Parallel()
	// These rights do not cover the probes' subject.
	w := worldOn(t, testenv.Database(t), natsWith(t, `authorization {users: [{user: tripd, password: word, permissions: {publish: {
		allow: ["tripd.>", "_tripd.nudge", "$JS.API.>", "$JS.ACK.>"], deny: "tripd.schedule.bakery.>"}}}]}`, "tripd"))
	d := w.serve()
	d.awaitObstacle("")
	w.addDepot("bakery")
	w.addDepot("dairy")
	w.request(bakery, "r1")
	w.await(`select count(*) from tripd.plans`, "1")
	w.plan(dairy, "r1")
	w.await(`select count(*), bool_and(subject like '%bakery%') from tripd.outbox`, "3 t")
}
