// Package daemon is the service: it takes requests and events from NATS, plans
// their days from Postgres, and publishes the schedules.
//
//	NATS → intake → runs → worker → solver process → one transaction → outbox → NATS
//
// Postgres holds all state, so any number of daemons can share the work and any
// of them may die at any moment. docs/operations.md states the guarantees.
package daemon

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/daemon/internal/child"
	"github.com/tripd/tripd/daemon/internal/metrics"
	"github.com/tripd/tripd/daemon/internal/outbox"
	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/service/sink"
	"github.com/tripd/tripd/storage"
)

// SolverCommand is the argument with which a daemon starts its own program for
// each solve. The program must then call [RunSolver], and exit.
const SolverCommand = child.Command

// RunSolver makes one solve for the daemon that started this process.
func RunSolver(ctx context.Context) error { return child.Main(ctx) }

type daemon struct {
	cfg    *config.Config
	log    *zap.Logger
	prefix message.Prefix

	pool *pgxpool.Pool
	// ordersPool is nil unless the orders are in another database.
	ordersPool *pgxpool.Pool
	js         jetstream.JetStream
	streams    message.Streams

	store   *storage.Store
	queue   *queue.Queue
	relay   *outbox.Relay
	sink    *sink.Sink
	metrics *metrics.Metrics

	legs    legCache
	workers workers
	held    heldMessages
	aside   asideMessages
	ready   readiness
	failing failingParts
	// Each signal wakes the loop of that name.
	dispatching, relaying, acking, sinking, mending signal
	// serving is set from the end of the start to the beginning of the stop.
	serving atomic.Bool
}

// Run serves until ctx ends, and then stores or hands back the work in hand. It
// waits for servers that are down, at the start too.
//
// cfg must name both servers. With an empty HTTP address it serves no HTTP.
// Ready, unless nil, is called once requests are being kept, with the address of
// the HTTP server or nil.
func Run(ctx context.Context, cfg *config.Config, log *zap.Logger, ready func(http net.Addr)) error {
	d := &daemon{
		cfg: cfg, log: log, prefix: message.Prefix(cfg.NATS.Prefix),
		dispatching: newSignal(), relaying: newSignal(), acking: newSignal(), sinking: newSignal(), mending: newSignal(),
		aside: asideMessages{turns: make(chan struct{}, asideTurns)},
		ready: readiness{trouble: outage{log: log, of: "readiness"}},
	}
	defer d.close()
	if err := d.open(ctx); err != nil {
		return err
	}
	addr, stopHTTP, err := d.serveHTTP()
	if err != nil {
		return err
	}
	defer stopHTTP()
	if err := d.prepare(ctx); err != nil || ctx.Err() != nil {
		return err
	}
	d.serving.Store(true)
	log.Info("ready", zap.Stringer("http", addr), zap.Stringer("database", cfg.DatabaseURL), zap.Stringer("nats", cfg.NATS.URL))
	if ready != nil {
		ready(addr)
	}
	d.serve(ctx)
	return nil
}

// open builds every part. No server needs to be up yet.
func (d *daemon) open(ctx context.Context) (err error) {
	if d.cfg.DatabaseURL == "" || d.cfg.NATS.URL == "" {
		return errors.New("the daemon needs the URLs of Postgres and NATS")
	}
	if d.pool, err = postgres.OpenPrimary(ctx, "database_url", string(d.cfg.DatabaseURL)); err != nil {
		return err
	}
	if url := d.cfg.Orders.DatabaseURL; url != "" {
		if d.ordersPool, err = postgres.Open(ctx, "orders_database_url", string(url)); err != nil {
			return err
		}
	}
	if d.cfg.Sink.DatabaseURL != "" {
		if d.sink, err = sink.Open(ctx, d.pool, d.cfg.Sink); err != nil {
			return err
		}
	}
	if err := d.connectNATS(); err != nil {
		return err
	}
	d.streams = message.NewStreams(d.js, d.cfg.NATS)
	d.ready.publisher.Streams = d.streams
	host, _ := os.Hostname() // The name only helps an operator to find the process.
	d.store = storage.New(d.pool)
	d.queue = &queue.Queue{Pool: d.pool, Prefix: d.prefix, Jobs: d.cfg.Jobs, Worker: fmt.Sprintf("%s:%d", host, os.Getpid()), Sink: d.sink != nil}
	d.relay = &outbox.Relay{Pool: d.pool, NATS: d.js, Prefix: d.prefix}
	d.metrics = metrics.New(d.pool)
	return nil
}

func (d *daemon) close() {
	if d.js != nil {
		d.js.CleanupPublisher()
		d.js.Conn().Close()
	}
	if d.sink != nil {
		d.sink.Close()
	}
	for _, pool := range []*pgxpool.Pool{d.ordersPool, d.pool} {
		if pool != nil {
			pool.Close()
		}
	}
}

// serve runs the loops. Each is woken when it has work; its period only covers
// lost wake-ups and what the clock brings.
func (d *daemon) serve(ctx context.Context) {
	loops := []loop{
		{dispatchPart, min(time.Second, d.cfg.Jobs.RetryBackoff), d.dispatching, d.failing.watch(dispatchPart, func(step context.Context) error { return d.dispatch(step, ctx) })},
		{"streams", 5 * time.Second, d.mending, d.mendStreams},
		{"outbox", time.Second, d.relaying, d.publish},
		{"acknowledgements", d.ackWait() / 5, d.acking, d.acknowledge},
		{"leases", min(time.Second, d.cfg.Jobs.Lease/4), nil, d.reap},
		{"nightly", time.Second, nil, newNightly(d).step},
		{"retention", pruneEvery(d.cfg.Retention), nil, d.prune},
	}
	if d.sink != nil {
		loops = append(loops, loop{"sink", time.Second, d.sinking, d.sink.Drain})
	}
	var running sync.WaitGroup
	for _, l := range loops {
		running.Go(func() { l.run(ctx, d.log) })
	}
	running.Go(func() { d.intake(ctx) })

	<-ctx.Done()
	d.serving.Store(false)
	d.log.Info("stopping")
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), d.cfg.Jobs.ShutdownGrace)
	defer cancel()
	running.Wait()
	d.workers.wait()
	// Whatever fails here is safe in Postgres or JetStream, for the next daemon.
	if err := errors.Join(d.relay.Drain(grace), d.acknowledge(grace), d.returnMessages(grace)); err != nil {
		d.log.Warn("some messages are left to the next daemon", zap.Error(err))
	}
}

// publish has the streams looked at when NATS does not take a letter.
func (d *daemon) publish(ctx context.Context) error {
	err := d.relay.Drain(ctx)
	if err != nil {
		d.mending.raise()
	}
	return err
}

// mendStreams replaces streams that were lost, and keeps the answers within a quota.
func (d *daemon) mendStreams(ctx context.Context) error {
	if !d.js.Conn().IsConnected() {
		return nil // The connection logs its own outage.
	}
	ctx, cancel := context.WithTimeout(ctx, setupTimeout)
	defer cancel()
	return d.streams.Ensure(ctx)
}
