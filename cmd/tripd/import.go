package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/internal/format/sheet"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

type importCommand struct {
	day     *dayFlags
	replace bool
}

func newImportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Put a problem JSON, or a sheet of orders or vehicles, into Postgres",
		Long: `Import adds the file's rows to Postgres, or replaces those with the same ids. It
stores all of them or none, lists every bad row, and is safe to repeat. It plans nothing.

A problem JSON brings its own depot and date, unless the flags name others. A sheet
(CSV, xlsx) needs --depot, which must exist, and for orders --date.`,
		Example: `  tripd import day.json
  tripd import orders.xlsx --depot bakery --date 2027-01-12`,
		Args: cobra.ExactArgs(1),
	}
	c := &importCommand{day: addDayFlags(cmd)}
	cmd.Flags().BoolVar(&c.replace, "replace", false, "also delete the day's orders, and the depot's vehicles, bases and legs, that the file does not list")
	return withSettings(cmd, c.run, config.DatabaseGroup)
}

func (c *importCommand) run(cmd *cobra.Command, paths []string, cfg *config.Config, _ *zap.Logger) error {
	if err := c.day.validate(); err != nil {
		return err
	}
	files, err := openFiles(paths, cmd.InOrStdin())
	if err != nil {
		return err
	}
	file, ctx := files[0], cmd.Context()
	var load func(*storage.Store) ([]storage.Imported, error)
	switch file.Kind {
	case input.JSON:
		spec, err := c.readSpec(file)
		if err != nil {
			return err
		}
		load = func(store *storage.Store) ([]storage.Imported, error) { return store.Import(ctx, spec, c.mode()) }
	case input.Sheet:
		if err := message.CheckID("--depot", c.day.Depot); err != nil {
			return err
		}
		load = func(store *storage.Store) ([]storage.Imported, error) {
			return c.importSheet(ctx, store, file, cmd.ErrOrStderr())
		}
	case input.Benchmark:
		return &model.InputError{Where: file.Name, Cause: `a benchmark file has no calendar day to import; "tripd solve" plans it`}
	}
	return withStore(ctx, cfg, func(store *storage.Store) error {
		tables, err := load(store)
		if _, refused := errors.AsType[*model.InputError](err); refused {
			return fmt.Errorf("nothing was imported from %s:\n%w", file.Name, err)
		}
		if err != nil {
			return err
		}
		return c.report(cmd.OutOrStdout(), tables)
	})
}

func (c *importCommand) mode() storage.ImportMode {
	if c.replace {
		return storage.Replace
	}
	return storage.Merge
}

func (c *importCommand) readSpec(file *input.File) (*model.Spec, error) {
	spec, err := file.Spec()
	if err != nil {
		return nil, err
	}
	if d := &spec.Depot; c.day.Depot != "" && c.day.Depot != d.ID {
		if spec.Travel != nil {
			d.Location = cmp.Or(d.Location, d.ID)
		}
		d.ID = c.day.Depot
	}
	if spec.Date, err = absoluteDate(cmp.Or(string(c.day.Date), spec.Date), spec.Timezone, time.Now()); err != nil {
		return nil, err
	}
	c.day.Day = storage.Day{Depot: spec.Depot.ID, Date: storage.Date(spec.Date)}
	return spec, nil
}

func (c *importCommand) importSheet(ctx context.Context, store *storage.Store, file *input.File, warnings io.Writer) ([]storage.Imported, error) {
	if err := c.day.resolveDate(ctx, store); err != nil {
		return nil, err
	}
	// Vehicles have no date, so any will do for them.
	day := storage.Day{Depot: c.day.Depot, Date: cmp.Or(c.day.Date, storage.Date(time.Now().Format(time.DateOnly)))}
	spec, err := store.Depot(ctx, day)
	if err != nil {
		return nil, err
	}
	// The fleet only lends its units to the headers, and this file may be what mends it.
	fleet, _, _ := store.Fleet(ctx, spec)
	var units []string
	for _, vehicle := range fleet {
		units = slices.AppendSeq(units, maps.Keys(vehicle.Capacity))
	}
	slices.Sort(units)
	contents, err := file.Sheet(sheet.Day{Depot: day.Depot, Date: string(c.day.Date), Timezone: spec.Timezone, Units: slices.Compact(units)})
	if err != nil {
		return nil, err
	}
	if err := contents.Err(); err != nil {
		return nil, err
	}
	rows := storage.Rows{Cancelled: contents.Cancelled, Inactive: contents.Inactive}
	if contents.HasVehicles {
		rows.Vehicles = append([]model.VehicleSpec{}, contents.Vehicles...)
	}
	if contents.HasOrders {
		if err := c.day.require(); err != nil {
			return nil, err
		}
		rows.Orders = append([]model.OrderSpec{}, contents.Orders...)
	}
	for _, warning := range contents.Warnings {
		fmt.Fprintln(warnings, "Warning:", output.Harmless(warning))
	}
	return store.ImportRows(ctx, day, rows, c.mode())
}

func (c *importCommand) report(w io.Writer, tables []storage.Imported) error {
	var out strings.Builder
	fmt.Fprintln(&out, strings.TrimSpace(fmt.Sprintf("Imported for depot %q %s", c.day.Depot, c.day.Date)))
	for _, t := range tables {
		if t.Table == "travel" && t.Stored+t.Unlisted == 0 {
			continue
		}
		fmt.Fprintf(&out, "  %-8s %d stored", t.Table, t.Stored)
		if t.Withdrawn > 0 {
			fmt.Fprintf(&out, ", of which %d stay cancelled or inactive", t.Withdrawn)
		}
		if t.Unlisted > 0 && c.replace {
			fmt.Fprintf(&out, "; %d not in the file deleted", t.Unlisted)
		} else if t.Unlisted > 0 {
			fmt.Fprintf(&out, "; %d not in the file kept (--replace deletes them)", t.Unlisted)
		}
		out.WriteByte('\n')
	}
	_, err := io.WriteString(w, out.String())
	return err
}
