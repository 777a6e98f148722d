package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/model"
)

func newCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check PROBLEM... PLAN",
		Short: "List the rules that a plan breaks",
		Long: `Check holds a plan JSON against its problem and explains each rule that it breaks.
Name the problem with the same files and flags as for solve. It exits with 3 if a
rule is broken. It does not judge whether the plan is the best.`,
		Example: `  tripd solve day.json --format json > plan.json
  tripd check day.json plan.json`,
		Args: cobra.MinimumNArgs(2),
	}
	cmd.Flags().SortFlags = false
	flags := addProblemFlags(cmd.Flags())
	return withSettings(cmd, func(cmd *cobra.Command, paths []string, cfg *config.Config, _ *zap.Logger) error {
		files, err := openFiles(paths, cmd.InOrStdin())
		if err != nil {
			return err
		}
		last := len(files) - 1
		p, err := flags.problem(cmd.Context(), files[:last], cfg)
		if err != nil {
			return err
		}
		plan, err := files[last].Plan()
		if err != nil {
			return err
		}
		warn(cmd, p.Warnings)
		return reportViolations(cmd, plan, model.Check(p, plan))
	}, config.RoadsGroup, config.GeocoderGroup)
}

func reportViolations(cmd *cobra.Command, plan *model.Plan, violations []model.Violation) error {
	for _, v := range violations {
		fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", v.Rule, output.Harmless(v.Detail))
	}
	switch {
	case len(violations) > 0:
		return exitWith(exitNoPlan, "the plan does not hold; violations: %d", len(violations))
	case plan.Status == model.Infeasible, plan.Status == model.Unknown:
		return exitWith(exitNoPlan, "there is no plan to check: the status is %s", plan.Status)
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), "The plan keeps every rule.")
	return err
}
