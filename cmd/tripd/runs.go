package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/storage"
)

func newRunsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "runs",
		Short:   "List requests, events and nightly plans, and what came of them",
		Example: `  tripd runs --state failed`,
		Args:    cobra.NoArgs,
	}
	var filter storage.RunFilter
	day, format, set := addDayFlags(cmd), output.Table, cmd.Flags()
	set.StringVar((*string)(&filter.State), "state", "", "only runs in this `state`: queued, running, done or failed")
	set.IntVar(&filter.Limit, "limit", 50, "list the newest `N`; 0 lists all")
	set.Var(&format, "format", "table or json")
	return withSettings(cmd, func(cmd *cobra.Command, _ []string, cfg *config.Config, _ *zap.Logger) error {
		err := errors.Join(day.validate(),
			flagChoice(set, "state", filter.State, storage.Queued, storage.Running, storage.Done, storage.Failed),
			flagChoice(set, "format", format, output.Table, output.JSON),
			flagFault(set, "limit", filter.Limit >= 0, "must not be negative"))
		if err != nil {
			return err
		}
		return withStore(cmd.Context(), cfg, func(store *storage.Store) error {
			if err := day.resolveDate(cmd.Context(), store); err != nil {
				return err
			}
			filter.Day = day.Day
			runs, err := store.Runs(cmd.Context(), filter)
			if err != nil {
				return err
			}
			if format == output.Table {
				return writeRuns(cmd.OutOrStdout(), runs)
			}
			encoder := json.NewEncoder(cmd.OutOrStdout())
			encoder.SetIndent("", "  ")
			return encoder.Encode(runs)
		})
	}, config.DatabaseGroup)
}

func writeRuns(w io.Writer, runs []storage.Run) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "received\tkind\tid\tdepot\tdate\tstate\tattempts\ttook\tresult")
	for _, run := range runs {
		var took, result string
		if run.Finished != nil {
			took = run.Finished.Sub(run.Received).Round(time.Millisecond).String()
		}
		if run.Version > 0 {
			result = fmt.Sprint("version ", run.Version)
		} else if run.Code != "" {
			result = run.Code + ": " + run.Error
		}
		cells := []string{
			run.Received.Local().Format(time.DateTime), string(run.Kind), run.RequestID, run.Depot, string(run.Date),
			string(run.State), strconv.Itoa(run.Attempts), took, result,
		}
		for i, cell := range cells {
			cells[i] = cmp.Or(output.Harmless(cell), "-")
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	return table.Flush()
}
