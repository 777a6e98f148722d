package main

import (
	"context"
	"log"
	"os"
	"slices"
	"strings"
	"testing"

	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/daemon"
	"github.com/tripd/tripd/internal/demo"
)

func TestMain(m *testing.M) {
	if !slices.Contains(os.Args, daemon.SolverCommand) {
		os.Exit(m.Run())
	}
	if err := daemon.RunSolver(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func TestAgainstADaemon(t *testing.T) {
	spec, err := demo.Tomorrow()
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err = demo.WithDaemon(t.Context(), zap.NewNop(), spec, func(cfg *config.Config) error {
		if err := run(&out, string(cfg.NATS.URL), "mill", spec.Date); err == nil || !strings.Contains(err.Error(), "mill") {
			t.Errorf("an unknown depot: got %v, want it named", err)
		}
		return run(&out, string(cfg.NATS.URL), spec.Depot.ID, spec.Date)
	})
	if err != nil {
		t.Fatal(err)
	}
	if got := out.String(); !strings.HasPrefix(got, "version 1 is optimal") || strings.Count(got, `"B1`) != len(spec.Orders) {
		t.Errorf("want a proven plan that lists every order, got:\n%s", got)
	}
}
