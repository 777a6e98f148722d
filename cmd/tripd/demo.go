package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/tripd/tripd/cmd/tripd/internal/demo"
	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/model"
)

func newDemoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Plan an example from Postgres to NATS; with --live, run it in a browser",
		Long: `Demo starts NATS, Postgres and the daemon in a temporary directory, stores a bakery's
morning, requests its plan over NATS and prints the schedules that arrive. It reads
no settings, and leaves nothing behind but the plan as a web page.

With --live it stays, and serves a day that is about to begin: move orders, report a
breakdown and open a driver's page in your browser. Ctrl-C ends it and keeps nothing.`,
		Args: cobra.NoArgs,
	}
	page := cmd.Flags().String("page", "tripd-demo.html", "`file` to write the page to")
	live := cmd.Flags().Bool("live", false, "serve a day to act on in the browser, until interrupted")
	cmd.MarkFlagsMutuallyExclusive("page", "live")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		log, err := newLogger(cmd.ErrOrStderr(), config.Log{Level: "error", Format: "console"})
		if err != nil {
			return err
		}
		if *live {
			cmd.PrintErrln("Starting NATS, Postgres and the daemon, and planning a bakery's day...")
			return demo.Live(cmd.Context(), log, func(address string) {
				fmt.Fprintf(cmd.OutOrStdout(), "Open %s\nDrag a stop to another van, or click a van's name. Ctrl-C ends the demo.\n", address)
			})
		}
		result, err := demo.Run(cmd.Context(), log, func(step string) { cmd.PrintErrln(step + "...") })
		if err != nil {
			return err
		}
		cmd.PrintErrln()
		out := cmd.OutOrStdout()
		if err := output.Write(out, output.Table, result.Problem, result.Plan); err != nil {
			return err
		}
		fmt.Fprintf(out, "\nFrom request to published schedules: %s\n", result.Took.Round(time.Millisecond))
		path, err := writePage(*page, cmd.Flags().Changed("page"), result)
		if err != nil {
			return err
		}
		_, err = fmt.Fprintf(out, "The plan as a web page: %s\nTo run such a day in your browser: %s demo --live\n", path, os.Args[0])
		return err
	}
	return cmd
}

// writePage returns where it wrote. Unless the user chose the path, a working
// directory that cannot be written gives way to a temporary file.
func writePage(path string, chosen bool, result *demo.Result) (string, error) {
	var page bytes.Buffer
	if err := output.Write(&page, output.HTML, result.Problem, result.Plan); err != nil {
		return "", err
	}
	file, err := os.Create(path)
	if err != nil && !chosen {
		file, err = os.CreateTemp("", "tripd-demo-*.html")
	}
	if err != nil {
		return "", &model.InputError{Field: "--page", Cause: err.Error()}
	}
	_, err = page.WriteTo(file)
	if err := errors.Join(err, file.Close()); err != nil {
		return "", err
	}
	return filepath.Abs(file.Name())
}
