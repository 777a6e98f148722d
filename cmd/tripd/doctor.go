package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tripd/tripd/cmd/tripd/internal/doctor"
	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
)

func newDoctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Check the settings, Postgres, NATS, the router and CLP",
		Long: `Check the settings and everything that the daemon needs, and say how to mend each
fault. It starts no server, and its trial writes change no data. It exits with 2 for bad settings,
and with 1 for any other fault.`,
		Args: cobra.NoArgs,
	}
	loader := config.Bind(cmd.Flags(), config.Groups()...)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		out := cmd.OutOrStdout()
		for _, warning := range config.StrayVariables() {
			printFinding(out, "warn", doctor.Finding{Subject: "settings", Detail: warning})
		}
		cfg, err := loader.Load()
		if err != nil {
			printFinding(out, "FAULT", doctor.Finding{
				Subject: "settings", Detail: err.Error(), Remedy: `correct them; "tripd serve --help" describes each`,
			})
			return exitWith(exitInput, "nothing else was checked, since the settings are at fault")
		}
		settings := doctor.Finding{Subject: "settings", Detail: cmp.Or(loader.File(), "no tripd.toml; defaults, variables and flags")}
		findings := append([]doctor.Finding{settings}, doctor.Examine(cmd.Context(), cfg)...)
		for _, f := range findings {
			verdict := "ok"
			if f.Faulty() {
				verdict = "FAULT"
			}
			printFinding(out, verdict, f)
		}
		if slices.ContainsFunc(findings, doctor.Finding.Faulty) {
			return exitWith(exitFault, "some checks failed")
		}
		return nil
	}
	return cmd
}

func printFinding(w io.Writer, verdict string, f doctor.Finding) {
	text := f.Detail
	if f.Faulty() {
		text += "\nTo mend it, " + f.Remedy
	}
	text = strings.ReplaceAll(output.HarmlessLines(text), "\n", "\n"+strings.Repeat(" ", 17))
	fmt.Fprintf(w, "%-6s %-9s %s\n", verdict, f.Subject, text)
}
