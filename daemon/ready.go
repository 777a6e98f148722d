package daemon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"golang.org/x/sync/singleflight"

	"github.com/tripd/tripd/internal/service/probe"
)

// readyTimeout is how long a server may take to answer and still count as up.
const readyTimeout = 2 * time.Second

// readiness lets callers that come at once share one round of probes.
type readiness struct {
	round     singleflight.Group
	trouble   outage
	publisher probe.Publisher
}

// readyCheck tries one thing that the daemon does. Anyone may read its obstacle, so
// the error goes only to the log.
type readyCheck struct {
	obstacle string
	try      func(context.Context) error
}

func (d *daemon) serveReady(w http.ResponseWriter, r *http.Request) {
	obstacle, _, _ := d.ready.round.Do("", func() (any, error) { return d.obstacle(context.WithoutCancel(r.Context())), nil })
	if obstacle != "" {
		http.Error(w, fmt.Sprint("not ready: ", obstacle), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ready")
}

// obstacle says why a request published now might not be kept, planned and delivered.
func (d *daemon) obstacle(ctx context.Context) string {
	if !d.serving.Load() {
		return "starting or stopping"
	}
	if !d.js.Conn().IsConnected() {
		return "NATS is unreachable"
	}
	for _, check := range d.readyChecks() {
		ctx, cancel := context.WithTimeout(ctx, readyTimeout)
		err := check.try(ctx)
		cancel()
		if err != nil {
			d.ready.trouble.note(fmt.Errorf("%s: %w", check.obstacle, err))
			return check.obstacle
		}
	}
	d.ready.trouble.note(nil)
	return ""
}

func (d *daemon) readyChecks() []readyCheck {
	checks := []readyCheck{
		{"Postgres is unreachable", d.pool.Ping},
		{"Postgres takes no writes", func(ctx context.Context) error { return probe.Write(ctx, d.pool) }},
		{"the orders cannot be read", func(ctx context.Context) error {
			return probe.Orders(ctx, cmp.Or(d.ordersPool, d.pool), d.cfg.Orders.Query)
		}},
		{"JetStream does not store messages", d.ready.publisher.Publish},
		{"requests are not being read", d.failing.check(intakePart)},
		{"runs are not being started", d.failing.check(dispatchPart)},
		{"answers are not being published", unless(d.relay.Stalled)},
	}
	if d.sink != nil {
		const obstacle = "the sink takes no stops; planning goes on"
		checks = append(checks, readyCheck{obstacle, d.sink.Check}, readyCheck{obstacle, unless(d.sink.Stalled)})
	}
	return checks
}

func unless(stalled func() bool) func(context.Context) error {
	return func(context.Context) error {
		if stalled() {
			return errors.New("a delivery has failed, and none has succeeded since")
		}
		return nil
	}
}

// The parts without which nothing is planned.
const (
	intakePart   = "intake"
	dispatchPart = "dispatch"
)

// failingParts has, by the part's name, the error of its last step.
type failingParts struct{ lastErr sync.Map }

// watch returns step, with its results noted.
func (f *failingParts) watch(part string, step func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) error {
		err := step(ctx)
		f.lastErr.Store(part, err)
		return err
	}
}

func (f *failingParts) check(part string) func(context.Context) error {
	return func(context.Context) error {
		last, _ := f.lastErr.Load(part)
		err, _ := last.(error)
		return err
	}
}
