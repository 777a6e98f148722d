// Package importer puts a user's file into Postgres, for the command and for HTTP alike.
package importer

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/format/sheet"
	"github.com/tripd/tripd/internal/roads/geocode"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Request says where a file belongs and how it is stored.
type Request struct {
	// Day may lack its depot for a problem JSON, and its date for that or a standing fleet.
	Day     storage.Day
	Options storage.ImportOptions
	// OwnQuery says that plans read an operator's query in place of tripd.orders.
	OwnQuery bool
	// Prefix goes before the names of the depot and the date in a message: "--" for flags.
	Prefix string
	// Columns says what titles mean, as a [sheet.Mapping]. It is laid over what is kept for
	// the depot, and is kept in turn if the file is stored.
	Columns map[string]string
	// Geocoder is asked for the addresses that no stored order has. It may be unset.
	Geocoder geocode.Settings
}

// Result is what an import did, or in a dry run would do.
type Result struct {
	Day      storage.Day
	Changes  []storage.Change
	Warnings []string
	// Columns says how each column of a sheet was read, also beside an error.
	Columns []Column
}

// Column says how a column was read.
type Column = sheet.Column

// Meanings lists the choices for a column of that [Column.Subject].
func Meanings(subject string) []string { return sheet.Meanings(subject) }

// Import stores all of a file or nothing. Its error lists every bad row.
func Import(ctx context.Context, store *storage.Store, file *input.File, r Request) (result Result, err error) {
	if err := Vet(file, r); err != nil {
		return result, err
	}
	switch file.Kind {
	case input.JSON:
		result, err = importDay(ctx, store, file, r)
	case input.Sheet:
		result, err = importSheet(ctx, store, file, r)
	}
	if r.OwnQuery && slices.ContainsFunc(result.Changes, func(c storage.Change) bool { return c.Table == "orders" && c.Stored > 0 }) {
		result.Warnings = append(result.Warnings, "orders_query is set, so plans read that and not these orders, unless it selects from tripd.orders")
	}
	return result, err
}

// Vet refuses what can be refused without the database.
func Vet(file *input.File, r Request) error {
	switch file.Kind {
	case input.Sheet:
		return errors.Join(message.CheckID(r.Prefix+"depot", r.Day.Depot), sheet.Mapping(r.Columns).Validate())
	case input.Benchmark:
		return &model.InputError{Where: file.Name, Cause: `a benchmark file has no calendar day to import; "tripd solve" plans it`}
	case input.JSON:
	}
	return sheet.Mapping(r.Columns).Unmatched(nil)
}

func importDay(ctx context.Context, store *storage.Store, file *input.File, r Request) (result Result, err error) {
	spec, err := file.Spec()
	if err != nil {
		return result, err
	}
	if d := &spec.Depot; r.Day.Depot != "" && r.Day.Depot != d.ID {
		if spec.Travel != nil {
			d.Location = cmp.Or(d.Location, d.ID)
		}
		d.ID = r.Day.Depot
	}
	if spec.Date, err = message.AbsoluteDate(cmp.Or(string(r.Day.Date), spec.Date), spec.Timezone, time.Now()); err != nil {
		return result, err
	}
	result.Day = storage.Day{Depot: spec.Depot.ID, Date: storage.Date(spec.Date)}
	if result.Warnings, err = place(ctx, store, spec, r); err != nil {
		return result, err
	}
	result.Changes, err = store.ImportDay(ctx, spec, r.Options)
	return result, err
}

func importSheet(ctx context.Context, store *storage.Store, file *input.File, r Request) (result Result, err error) {
	spec, err := store.Depot(ctx, storage.Day{Depot: r.Day.Depot})
	if err != nil {
		return result, err
	}
	date, err := message.AbsoluteDate(string(r.Day.Date), spec.Timezone, time.Now())
	if err != nil {
		return result, err
	}
	result.Day = storage.Day{Depot: r.Day.Depot, Date: storage.Date(date)}
	// A standing fleet has no date, so any will do to read its clocks.
	spec.Date = cmp.Or(date, time.Now().Format(time.DateOnly))
	kept, err := store.SheetColumns(ctx, r.Day.Depot)
	if err != nil {
		return result, err
	}
	fleet, _, _ := store.Fleet(ctx, spec) // A faulty fleet lends no words, and this file may be what mends it.
	day := sheet.Day{Depot: r.Day.Depot, Date: date, Timezone: spec.Timezone, Columns: r.Columns, Kept: kept, FleetMayChange: true}
	contents, err := file.Sheet(day.WithFleet(fleet))
	if contents == nil {
		return result, err
	}
	result.Columns = contents.Columns
	if err := errors.Join(cmp.Or(err, contents.Err()), sheet.Mapping(r.Columns).Unmatched(contents.Columns)); err != nil {
		return result, err
	}
	rows := storage.Rows{Cancelled: contents.Cancelled, Inactive: contents.Inactive, Zeros: contents.Zeros, Columns: toKeep(contents.Columns)}
	if contents.HasVehicles {
		rows.Vehicles = append([]model.VehicleSpec{}, contents.Vehicles...)
	}
	if contents.HasOrders {
		if err := message.CheckID(r.Prefix+"date", date); err != nil {
			return result, err
		}
		spec.Orders = append([]model.OrderSpec{}, contents.Orders...)
		missed, err := place(ctx, store, spec, r)
		if err != nil {
			return result, err
		}
		rows.Orders, contents.Warnings = spec.Orders, append(contents.Warnings, missed...)
	}
	result.Warnings, r.Options.Roster = contents.Warnings, date != ""
	result.Changes, err = store.ImportSheet(ctx, storage.Day{Depot: r.Day.Depot, Date: storage.Date(spec.Date)}, rows, r.Options)
	return result, err
}

// toKeep returns the meanings that came with the request, for [storage.Rows].
func toKeep(columns []Column) map[string]string {
	keep := map[string]string{}
	for _, c := range columns {
		if key := sheet.Key(c.Subject, c.Title); c.Given == sheet.Auto {
			keep[key] = ""
		} else if c.Given != "" && c.Chosen {
			keep[key] = c.Given
		}
	}
	return keep
}
