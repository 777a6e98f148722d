package main

import (
	"errors"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func newShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "show --depot D --date DAY",
		Short:   "Print a stored plan",
		Long:    "Show prints a version of a day with its orders and vehicles as they were when it was planned.",
		Example: `  tripd show --depot bakery --date 2027-01-12 --format html > day.html`,
		Args:    cobra.NoArgs,
	}
	day, format := addDayFlags(cmd), output.Table
	cmd.Flags().Var(&format, "format", "table, json, csv, geojson or html")
	number := cmd.Flags().Int("version", storage.Current, "the version's `number`; unset means the current one")
	return withSettings(cmd, func(cmd *cobra.Command, _ []string, cfg *config.Config, _ *zap.Logger) error {
		if err := errors.Join(day.require(), flagFault(cmd.Flags(), "version", *number > 0, "must be 1 or more")); err != nil {
			return err
		}
		return withStore(cmd.Context(), cfg, func(store *storage.Store) error {
			if err := day.resolveDate(cmd.Context(), store); err != nil {
				return err
			}
			version, err := store.Version(cmd.Context(), day.Day, *number)
			if errors.Is(err, storage.ErrNoPlan) {
				return exitWith(exitNoPlan, "%w", err)
			}
			if err != nil {
				return err
			}
			if err := writePlan(cmd, format, version.Problem, version.Plan); err != nil {
				return err
			}
			return requireStoredSchedule(version.Plan)
		})
	}, config.DatabaseGroup)
}

// requireStoredSchedule is requireSchedule, with the remedy of a depot in Postgres.
func requireStoredSchedule(plan *model.Plan) error {
	if plan.Status.HasSchedule() {
		return nil
	}
	return exitWith(exitNoPlan, "%s: no plan serves every order; with require_all off in tripd.depots, as many as fit are planned", plan.Status)
}
