package main

import (
	"context"
	"log"
	"net"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/daemon"
	"github.com/tripd/tripd/examples"
	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func TestMain(m *testing.M) {
	if !slices.Contains(os.Args, daemon.SolverCommand) {
		os.Exit(testenv.Suite{M: m}.Run())
	}
	if err := daemon.RunSolver(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func TestAgainstADaemon(t *testing.T) {
	cfg := startDaemon(t)
	spec := importBakery(t, cfg.DatabaseURL)
	var out strings.Builder
	if err := run(&out, string(cfg.NATS.URL), "mill", spec.Date); err == nil || !strings.Contains(err.Error(), "mill") {
		t.Errorf("an unknown depot: got %v, want it named", err)
	}
	must(t, run(&out, string(cfg.NATS.URL), spec.Depot.ID, spec.Date))
	if got := out.String(); !strings.HasPrefix(got, "version 1 is optimal") || strings.Count(got, `"B1`) != len(spec.Orders) {
		t.Errorf("want a proven plan that lists every order, got:\n%s", got)
	}
}

func startDaemon(t *testing.T) *config.Config {
	t.Helper()
	cfg := config.Default()
	cfg.HTTP.Addr, cfg.DatabaseURL, cfg.NATS.URL = "", config.URL(testenv.Database(t)), config.URL(testenv.NATS(t).URL)
	ready, ended := make(chan struct{}), make(chan error, 1)
	go func() { ended <- daemon.Run(t.Context(), cfg, zap.NewNop(), func(net.Addr) { close(ready) }) }()
	select {
	case err := <-ended:
		t.Fatalf("the daemon ended before it was ready: %v", err)
	case <-ready:
	}
	t.Cleanup(func() { must(t, <-ended) })
	return cfg
}

func importBakery(t *testing.T, database config.URL) *model.Spec {
	t.Helper()
	file, err := input.Read("the example", strings.NewReader(examples.Bakery))
	must(t, err)
	spec, err := file.Spec()
	must(t, err)
	conn, err := pgx.Connect(t.Context(), string(database))
	must(t, err)
	defer conn.Close(t.Context())
	_, err = storage.New(conn).Import(t.Context(), spec, storage.Merge)
	must(t, err)
	return spec
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
