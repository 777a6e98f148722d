package daemon_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

var (
	soakFor  = flag.Duration("soak", 4*time.Second, "how long TestSoak goes on breaking things")
	soakSeed = flag.Uint64("soak.seed", 1, "chooses what TestSoak breaks, and when")
)

// TestSoak sends a steady flow of work to three daemons while they and their
// servers fail at random, and then audits every answer.
func TestSoak(t *testing.T) {
	t.Parallel()
	t.Log("seed", *soakSeed)
	database, bus := testenv.Postgres(t), testenv.NATS(t)
	toDatabase, toBus := testenv.NewProxy(t, database.URL), testenv.NewProxy(t, bus.URL)
	w := worldOn(t, database.URL, bus.URL)
	w.settings = append(w.settings, "--database-url", toDatabase.URL, "--nats-url", toBus.URL, "--sink-database-url", toDatabase.URL)
	daemons := []*process{w.spawn(), w.spawn(), w.spawn()}
	depots := []string{"bakery", "dairy", "florist", "laundry"}
	for _, depot := range depots {
		w.addDepot(depot)
	}

	sending, stop := context.WithCancel(t.Context())
	var sender sync.WaitGroup
	var sent int
	sender.Go(func() { sent = w.sendWork(sending, depots) })
	defer sender.Wait()
	defer stop()

	random := rand.New(rand.NewPCG(*soakSeed, 0))
	lasting := func(begin, end func()) func() {
		return func() {
			begin()
			time.Sleep(time.Duration(random.Int64N(int64(3 * time.Second))))
			end()
		}
	}
	replace := func(end func(*process), pid int) {
		for i, d := range daemons {
			if d.cmd.Process.Pid == pid {
				end(d)
				daemons[i] = w.spawn()
			}
		}
	}
	anyDaemon := func() int { return daemons[random.IntN(len(daemons))].cmd.Process.Pid }
	pause := func(pid int) {
		lasting(func() { w.must(syscall.Kill(pid, syscall.SIGSTOP)) }, func() { w.must(syscall.Kill(pid, syscall.SIGCONT)) })()
	}
	atAnyPoint := func() caught {
		points := []failpoint.Point{failpoint.BeforeCommit, failpoint.AfterCommit, failpoint.AfterPublish}
		return w.trap(points[random.IntN(len(points))])()
	}
	faults := []func(){
		func() { replace((*process).kill, anyDaemon()) },
		func() { replace((*process).terminate, anyDaemon()) },
		func() { replace((*process).kill, atAnyPoint().pid) },
		func() { pause(anyDaemon()) },
		func() { held := atAnyPoint(); pause(held.pid); held.Close() },
		func() { w.must(syscall.Kill(w.trap(failpoint.BeforeSolve)().pid, syscall.SIGKILL)) },
		lasting(database.Stop, database.Start), lasting(toDatabase.Cut, toDatabase.Restore), lasting(toDatabase.Stall, toDatabase.Restore),
		lasting(bus.Stop, bus.Start), lasting(toBus.Cut, toBus.Restore), lasting(toBus.Stall, toBus.Restore),
	}
	broken := 0
	for end := time.Now().Add(*soakFor); time.Now().Before(end); broken++ {
		faults[random.IntN(len(faults))]()
		time.Sleep(time.Duration(random.Int64N(int64(time.Second))))
	}
	stop()
	sender.Wait()

	if runs := w.audit(); runs != sent {
		t.Errorf("%d messages were accepted, and %d answered", sent, runs)
	}
	w.expect(`select request_id, code from tripd.runs where state = 'failed' and code <> 'unknown_vehicle'`, "")
	w.await(`select count(*) from tripd.sink_outbox`, "0")
	w.expect(`(table tripd.current_stops except table tripd_stops) union (table tripd_stops except table tripd.current_stops)`, "")
	for _, d := range daemons {
		d.terminate()
	}
	t.Logf("%d messages were answered through %d faults", sent, broken)
}

// sendWork repeats each message until JetStream confirms it, and returns their number.
func (w *world) sendWork(ctx context.Context, depots []string) (sent int) {
	random := rand.New(rand.NewPCG(*soakSeed, 1))
	at, _ := time.Parse(time.DateOnly, date)
	for ; ctx.Err() == nil; sent++ {
		id, depot := fmt.Sprint("m", sent), depots[random.IntN(len(depots))]
		// A new day now and then keeps the lists of events short.
		day := at.AddDate(0, 0, sent/400)
		on := storage.Date(day.Format(time.DateOnly))
		event := message.Event{Depot: depot, Date: on, Event: model.Event{ID: id, At: day.Add(6*time.Hour + time.Duration(sent%400)*time.Minute)}}
		send := func(ctx context.Context) error { return w.client.Event(ctx, event) }
		switch random.IntN(3) {
		case 0:
			send = func(ctx context.Context) error {
				return w.client.Request(ctx, message.Request{ID: id, Depot: depot, Date: on})
			}
		case 1:
			event.Type, event.Order = model.OrderAdded, &model.OrderSpec{ID: "d", Service: float64(sent % 600)}
		default:
			event.Type, event.VehicleID, event.Delay = model.VehicleDelayed, fmt.Sprint("van", 1+random.IntN(3)), 30
		}
		for confirmed := false; !confirmed && w.Context().Err() == nil; time.Sleep(100 * time.Millisecond) {
			try, cancel := context.WithTimeout(w.Context(), time.Second)
			confirmed = send(try) == nil || w.Failed()
			cancel()
		}
	}
	return sent
}
