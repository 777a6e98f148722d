package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/internal/service/importer"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

type importCommand struct {
	day     *dayFlags
	replace bool
	columns columnFlag
	options storage.ImportOptions
}

func newImportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Put a problem JSON, or a sheet of orders or vehicles, into Postgres",
		Long: `Import adds the file's rows to Postgres, or replaces those with the same ids. It
stores all of them or none, lists every bad row, and is safe to repeat. It plans nothing.

A problem JSON brings its own depot and date, unless the flags name others. A sheet
(CSV, xlsx) needs --depot, which must exist, and for orders --date. Vehicles with --date
are that day's roster, and without it the fleet of every day. What --column says is kept
for the depot, and holds for its later sheets too.`,
		Example: `  tripd import day.json
  tripd import orders.xlsx --depot bakery --date tomorrow --replace --dry-run`,
		Args: cobra.ExactArgs(1),
	}
	c, set := &importCommand{day: addDayFlags(cmd)}, cmd.Flags()
	set.BoolVar(&c.replace, "replace", false, "also remove what the file does not list, unless it is dispatched or came by event")
	set.BoolVar(&c.options.DryRun, "dry-run", false, "show what would change, and store nothing")
	set.BoolVar(&c.options.Force, "force", false, "let --replace go ahead with a file that lists nothing")
	c.columns = addColumnFlag(set)
	return withSettings(cmd, c.run, config.DatabaseGroup, config.GeocoderGroup)
}

func (c *importCommand) run(cmd *cobra.Command, paths []string, cfg *config.Config, _ *zap.Logger) error {
	if err := c.day.validate(); err != nil {
		return err
	}
	files, err := openFiles(paths, cmd.InOrStdin())
	if err != nil {
		return err
	}
	if c.replace {
		c.options.Mode = storage.Replace
	}
	file, request := files[0], importer.Request{
		Day: c.day.Day, Options: c.options, Columns: c.columns, Geocoder: cfg.Geocoder.Settings(), OwnQuery: cfg.Orders.Query != "", Prefix: "--",
	}
	if err := importer.Vet(file, request); err != nil {
		return err
	}
	return withStore(cmd.Context(), cfg, func(store *storage.Store) error {
		result, err := importer.Import(cmd.Context(), store, file, request)
		if _, refused := errors.AsType[*model.InputError](err); refused {
			return fmt.Errorf("nothing was imported from %s:\n%w", file.Name, err)
		}
		if err != nil {
			return err
		}
		warn(cmd, result.Warnings)
		return c.report(cmd.OutOrStdout(), result)
	})
}

func (c *importCommand) report(w io.Writer, result importer.Result) error {
	var out strings.Builder
	heading := "Imported"
	if c.options.DryRun {
		heading = "Nothing is stored. This would be imported"
	}
	fmt.Fprintln(&out, strings.TrimSpace(fmt.Sprintf("%s for depot %q %s", heading, result.Day.Depot, result.Day.Date)))
	for _, change := range result.Changes {
		if change.Table != "travel" || change.Stored+change.Unlisted > 0 {
			c.reportTable(&out, change)
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// reportTable always names what is lost. It names the rest in a dry run.
func (c *importCommand) reportTable(out *strings.Builder, t storage.Change) {
	removed, kept, removal := int64(len(t.Removed)), int64(len(t.Kept)), "deleted"
	switch {
	case t.Table == "roster":
		removal = "taken off for the day"
	case t.Table == "travel" && c.replace:
		removed = t.Unlisted
	case t.Table == "travel":
		kept = t.Unlisted
	}
	fmt.Fprintf(out, "  %-8s %d stored", t.Table, t.Stored)
	if t.Withdrawn > 0 {
		fmt.Fprintf(out, ", of which %d stay cancelled or inactive", t.Withdrawn)
	}
	if removed > 0 {
		fmt.Fprintf(out, "; %d not in the file %s", removed, removal)
	}
	if kept > 0 && !c.replace {
		fmt.Fprintf(out, "; %d not in the file kept (--replace removes them)", kept)
	}
	out.WriteByte('\n')
	name := func(wanted bool, what string, ids []string) {
		if wanted && len(ids) > 0 {
			fmt.Fprintf(out, "    %s: %s\n", what, output.Harmless(strings.Join(ids, ", ")))
		}
	}
	name(c.options.DryRun || t.Table == "roster", "added", t.Added)
	name(c.options.DryRun, "changed", t.Changed)
	name(true, "cancelled or inactive", t.Off)
	name(true, removal, t.Removed)
	name(c.replace, "spared, as they are dispatched or came by event", t.Kept)
}
