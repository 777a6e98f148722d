// Package demo does tripd's main job once, on the example and on servers of its
// own. It reads no settings, so it cannot touch its user's data.
package demo

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/daemon"
	"github.com/tripd/tripd/examples"
	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Result is what came back over NATS.
type Result struct {
	Problem *model.Problem
	Plan    *model.Plan
	// Took is the time from sending the request to holding every schedule.
	Took time.Duration
}

// Run plans the bakery's tomorrow, and tells step what it is about to do. Nothing
// is left running or on disk when it returns.
func Run(ctx context.Context, log *zap.Logger, step func(string)) (result *Result, err error) {
	spec, err := tomorrow()
	if err != nil {
		return nil, err
	}
	problem, err := spec.Problem()
	if err != nil {
		return nil, err
	}
	step(fmt.Sprintf("Starting NATS, Postgres and the daemon, with a bakery's %d orders and %d vans", len(spec.Orders), len(spec.Vehicles)))
	cfg := config.Default()
	cfg.HTTP.Addr = ""
	err = withDaemon(ctx, log, cfg, spec, func(net.Addr) error {
		step("Requesting the plan for " + spec.Date + " over NATS")
		began := time.Now()
		plan, err := request(ctx, cfg, spec)
		result = &Result{problem, plan, time.Since(began)}
		return err
	})
	return result, err
}

func request(ctx context.Context, cfg *config.Config, spec *model.Spec) (*model.Plan, error) {
	c, err := client.Connect(cfg.NATS)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	ctx, cancel := context.WithTimeout(ctx, 4*cfg.Solver.TimeLimit)
	defer cancel()
	answer, err := c.Plan(ctx, message.Request{ID: "demo", Depot: spec.Depot.ID, Date: storage.Date(spec.Date)})
	if err != nil {
		return nil, err
	}
	return answer.Plan(), nil
}

// tomorrow returns the example on a day that has not begun.
func tomorrow() (*model.Spec, error) {
	spec, zone, err := read(examples.Bakery)
	if err == nil {
		spec.Date = time.Now().In(zone).AddDate(0, 0, 1).Format(time.DateOnly)
	}
	return spec, err
}

func read(problem string) (*model.Spec, *time.Location, error) {
	file, err := input.Read("the example", strings.NewReader(problem))
	if err != nil {
		return nil, nil, err
	}
	spec, err := file.Spec()
	if err != nil {
		return nil, nil, err
	}
	zone, err := time.LoadLocation(spec.Timezone)
	return spec, zone, err
}

// withDaemon runs use beside a daemon on scratch servers, whose database holds spec.
func withDaemon(ctx context.Context, log *zap.Logger, cfg *config.Config, spec *model.Spec, use func(page net.Addr) error) (err error) {
	dir, err := os.MkdirTemp("", "tripd-demo-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	stopServers, err := embedded.ServeScratch(ctx, dir, cfg, log)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, stopServers()) }()

	serving, stopDaemon := context.WithCancel(ctx)
	defer stopDaemon()
	ready, ended := make(chan net.Addr, 1), make(chan error, 1)
	go func() { ended <- daemon.Run(serving, cfg, log, func(page net.Addr) { ready <- page }) }()
	select {
	case err := <-ended:
		return errors.Join(err, ctx.Err())
	case page := <-ready:
		if err = store(ctx, cfg.DatabaseURL, spec); err == nil {
			err = use(page)
		}
	}
	stopDaemon()
	return errors.Join(err, <-ended)
}

func store(ctx context.Context, database config.URL, spec *model.Spec) error {
	conn, err := pgx.Connect(ctx, string(database))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = storage.New(conn).Import(ctx, spec, storage.Merge)
	return err
}
