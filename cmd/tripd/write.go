package main

import (
	"github.com/spf13/cobra"

	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/model"
)

// writePlan prints a plan. Its warnings go to standard error if the format has no place for them.
func writePlan(cmd *cobra.Command, format output.Format, p *model.Problem, plan *model.Plan) error {
	if format == output.CSV || format == output.GeoJSON {
		warn(cmd, plan.Warnings)
	}
	return output.Write(cmd.OutOrStdout(), format, p, plan)
}

func warn(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		cmd.PrintErrln("Warning:", output.Harmless(warning))
	}
}
