package daemon_test

import (
	"fmt"
	"net/http"
	"syscall"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
)

const versionsAndRequests = `select version, request_id from tripd.plans order by 1`

func TestKilledDaemon(t *testing.T) {
	t.Parallel()
	for point, committed := range map[failpoint.Point]string{
		failpoint.BeforeSolve: "", failpoint.BeforeCommit: "", failpoint.AfterCommit: "1 r1", failpoint.AfterPublish: "1 r1",
	} {
		t.Run(string(point), func(t *testing.T) {
			w := newWorld(t)
			doomed := w.spawn()
			w.addDepot("bakery")
			reached := w.trap(point)
			w.request(bakery, "r1")
			held := reached()
			doomed.kill()
			w.awaitExit(held.pid) // A solver dies with its daemon.
			w.expect(versionsAndRequests, committed)
			if stream, err := w.js.Stream(w.ctx(), prefix.WorkStream()); err != nil || committed == "" && stream.CachedInfo().State.Msgs != 1 {
				t.Errorf("the request left JetStream before its plan was committed (%v)", err)
			}

			w.spawn()
			w.answer(bakery, "r1")
			w.plan(bakery, "r2")
			w.audit()
			w.expect(versionsAndRequests, "1 r1; 2 r2")
		})
	}
}

func TestAWorkerPausedPastItsLeaseCannotWrite(t *testing.T) {
	w := newWorld(t)
	sleeper := w.spawn()
	w.addDepot("bakery")
	solving := w.trap(failpoint.BeforeSolve)
	w.request(bakery, "r1")
	solver := solving()
	sleeper.signal(syscall.SIGSTOP)
	solver.Close()
	w.awaitExit(solver.pid) // Its plan waits in the pipe.

	w.sql(`update tripd.orders set cancelled = true where id = 'c'`)
	solving = w.trap(failpoint.BeforeSolve)
	heir := w.spawn()
	solver = solving()
	sleeper.signal(syscall.SIGCONT)
	sleeper.terminate()
	solver.Close()

	w.audit()
	w.expect(`select version, cost from tripd.plans`, "1 6")
	w.expect(fmt.Sprintf(`select worker like '%%:%d' from tripd.runs`, heir.cmd.Process.Pid), "t")
}

func TestAWorkerFrozenInsideItsCommitLosesItsLocks(t *testing.T) {
	w := newWorld(t)
	sleeper := w.spawn()
	w.addDepot("bakery")
	committing := w.trap(failpoint.BeforeCommit)
	w.request(bakery, "r1")
	held := committing()
	sleeper.signal(syscall.SIGSTOP)
	w.spawn()
	w.answer(bakery, "r1")
	held.Close()
	sleeper.signal(syscall.SIGCONT)
	sleeper.terminate()
	w.audit()
	w.expect(versionsAndRequests, "1 r1")
}

func TestOutagesMidSolve(t *testing.T) {
	t.Parallel()
	database, bus := testenv.Postgres(t), testenv.InstalledNATS(t)
	toDatabase, toBus := testenv.NewProxy(t, database.URL), testenv.NewProxy(t, bus.URL)
	w := worldOn(t, database.URL, bus.URL)
	w.spawn("--database-url", toDatabase.URL, "--nats-url", toBus.URL)
	w.addDepot("bakery")
	lapse := func() {
		w.await(`select count(*) from tripd.runs where lease_until > now() and state = 'running'`, "0")
	}
	commit := func() { w.await(`select count(*) > 0 from tripd.outbox`, "t") }
	outages := []struct {
		name             string
		begin, last, end func()
	}{
		{"Postgres restarted", database.Stop, func() {}, database.Start},
		{"Postgres cut off", toDatabase.Cut, lapse, toDatabase.Restore},
		{"Postgres silent", toDatabase.Stall, lapse, toDatabase.Restore},
		{"NATS cut off", toBus.Cut, commit, toBus.Restore},
		{"NATS silent", toBus.Stall, commit, toBus.Restore},
		{"NATS restarted", bus.Stop, commit, bus.Start},
	}
	for _, outage := range outages {
		solving := w.trap(failpoint.BeforeSolve)
		w.request(bakery, outage.name)
		solver := solving()
		outage.begin()
		solver.Close()
		w.awaitExit(solver.pid)
		outage.last()
		outage.end()
		w.answer(bakery, outage.name)
		w.await(`select count(*) from tripd.outbox`, "0")
	}
	w.audit()
	w.expect(`select count(*) from tripd.plans`, fmt.Sprint(len(outages)))
}

func TestStartsBeforeItsServersAndSaysWhenItIsReady(t *testing.T) {
	t.Parallel()
	databaseURL, bus := testenv.Database(t), testenv.NATS(t)
	toDatabase, toBus := testenv.NewProxy(t, databaseURL), testenv.NewProxy(t, bus.URL)
	w := worldOn(t, databaseURL, bus.URL)
	toDatabase.Cut()
	toBus.Cut()
	d := w.launch("--database-url", toDatabase.URL, "--nats-url", toBus.URL)
	toDatabase.Restore()
	w.await(`select count(*) from tripd.depots`, "0")
	toBus.Restore()
	d.await()

	awaitStatus := func(path string, want int) {
		t.Helper()
		w.until(fmt.Sprint(path, " to be ", want), func() bool { status, _ := d.get(path); return status == want })
	}
	for _, link := range []*testenv.Proxy{toDatabase, toBus} {
		awaitStatus("/readyz", http.StatusOK)
		link.Cut()
		awaitStatus("/readyz", http.StatusServiceUnavailable)
		awaitStatus("/healthz", http.StatusOK)
		link.Restore()
	}

	// A server that has lost its data gets its streams back.
	w.must(w.js.DeleteStream(w.ctx(), prefix.AnswerStream()))
	w.must(w.js.DeleteStream(w.ctx(), prefix.WorkStream()))
	awaitStatus("/readyz", http.StatusOK)
	w.addDepot("bakery")
	w.plan(bakery, "r1")
}

func TestACrashingSolver(t *testing.T) {
	w := newWorld(t)
	w.spawn("--max-attempts", "2", "--lease", "1m", "--time-limit", "1h")
	w.addDepot("bakery")
	town, _ := w.addTown("town", 400, 1)

	improved := w.trap(failpoint.AfterImproved)
	w.request(town, "late crash")
	w.must(syscall.Kill(improved().pid, syscall.SIGKILL))
	last := w.answer(town, "late crash")
	if w.expectWarning(last, "the solver died (signal: killed)"); last.Status != model.Feasible || last.Cost == 0 {
		t.Errorf("got %+v", last.Planned)
	}

	solving := w.trap(failpoint.BeforeSolve)
	w.request(bakery, "one crash")
	w.must(syscall.Kill(solving().pid, syscall.SIGABRT))
	w.answer(bakery, "one crash")

	solving = w.trap(failpoint.BeforeSolve)
	w.request(bakery, "always")
	first, second := solving(), w.trap(failpoint.BeforeSolve)
	w.must(syscall.Kill(first.pid, syscall.SIGABRT))
	w.must(syscall.Kill(second().pid, syscall.SIGABRT))
	w.expectFailure(bakery, "always", message.SolverFailed, "SIGABRT")
	w.expect(`select request_id, state, attempts from tripd.runs order by id`, "late crash done 1; one crash done 2; always failed 2")
}

func TestTheMemoryCap(t *testing.T) {
	w := newWorld(t)
	w.serve("--memory-limit", "16MiB", "--max-attempts", "1")
	town, _ := w.addTown("town", 5000, 1)
	w.request(town, "r1")
	w.expectFailure(town, "r1", message.SolverFailed, "memory cap")
}

func TestARunThatKillsItsDaemonsFails(t *testing.T) {
	w := newWorld(t)
	doomed := w.spawn()
	w.addDepot("bakery")
	solving := w.trap(failpoint.BeforeSolve)
	w.request(bakery, "r1")
	solving()
	doomed.kill()
	w.spawn("--max-attempts", "1")
	w.expectFailure(bakery, "r1", message.WorkerLost, "lease")
	w.audit()
}

func TestSIGTERMStoresTheBestPlanOrHandsTheJobBack(t *testing.T) {
	w := newWorld(t)
	leaving := w.spawn("--lease", "1m", "--time-limit", "1h", "--shutdown-grace", "1m")
	town, _ := w.addTown("town", 400, 1)
	improved := w.trap(failpoint.AfterImproved)
	w.request(town, "has a plan")
	improved().Close()
	leaving.terminate()
	w.expectWarning(w.answer(town, "has a plan"), "cut short")

	leaving = w.spawn("--lease", "1m", "--shutdown-grace", "3s")
	w.addDepot("bakery")
	solving := w.trap(failpoint.BeforeSolve)
	w.request(bakery, "has none")
	solver := solving()
	leaving.terminate()
	w.awaitExit(solver.pid)
	w.expect(`select state, attempts from tripd.runs where request_id = 'has none'`, "queued 0")
	w.spawn()
	w.audit()
}

// A subscriber without JetStream sees a repeated batch, which the stream does not.
func TestARepeatedMessageKeepsItsID(t *testing.T) {
	w := newWorld(t)
	doomed := w.spawn()
	w.addDepot("bakery")
	planned, err := w.js.Conn().SubscribeSync(prefix.Planned(bakery))
	w.must(err)
	published := w.trap(failpoint.AfterPublish)
	w.request(bakery, "r1")
	published()
	doomed.kill()
	w.spawn()
	var ids [2]string
	for i := range ids {
		m, err := planned.NextMsg(patience)
		w.must(err)
		ids[i] = m.Header.Get(nats.MsgIdHdr)
	}
	if ids[0] == "" || ids[0] != ids[1] {
		t.Errorf("got the ids %q", ids)
	}
}
