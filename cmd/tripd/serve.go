package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/daemon"
	"github.com/tripd/tripd/internal/service/embedded"
)

func newServeCommand() *cobra.Command {
	return withSettings(&cobra.Command{
		Use:   "serve",
		Short: "Run the daemon",
		Long: `Serve takes requests and events from NATS, plans their days from Postgres, and
publishes the schedules. It migrates its schema at the start. For a server whose URL
is not set it runs its own. Any number of daemons can share the same servers.

On SIGTERM or Ctrl-C it stores the best plans so far, or hands their jobs back.`,
		Args: cobra.NoArgs,
	}, serve, config.Groups()...)
}

func serve(cmd *cobra.Command, _ []string, cfg *config.Config, log *zap.Logger) error {
	stop, err := embedded.Serve(cmd.Context(), cfg, log)
	if errors.Is(err, context.Canceled) {
		return nil // Told to stop while starting.
	}
	if err != nil {
		return err
	}
	return errors.Join(daemon.Run(cmd.Context(), cfg, log, nil), stop())
}

func newSolverProcessCommand() *cobra.Command {
	return &cobra.Command{
		Use:    daemon.SolverCommand,
		Short:  "Make one solve for the daemon that started this process",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE:   func(cmd *cobra.Command, _ []string) error { return daemon.RunSolver(cmd.Context()) },
	}
}
