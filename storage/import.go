package storage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/model"
)

// Import is [Store.ImportDay], forced, for a caller that wants only the counts.
func (s *Store) Import(ctx context.Context, spec *model.Spec, mode ImportMode) ([]Imported, error) {
	return counts(s.ImportDay(ctx, spec, ImportOptions{Mode: mode, Force: true}))
}

// ImportDay stores a whole day, or nothing. An error lists every bad row.
func (s *Store) ImportDay(ctx context.Context, spec *model.Spec, opt ImportOptions) ([]Change, error) {
	calendar, err := model.NewCalendar(spec.Date, spec.Timezone)
	if err != nil {
		return nil, err
	}
	depot, depotErr := depotLoad(spec, calendar)
	vehicles, vehiclesErr := vehicleLoad(spec, calendar)
	orders, ordersErr := orderLoad(spec, calendar)
	bases, basesErr := baseLoad(spec, calendar)
	if err := errors.Join(depotErr, basesErr, vehiclesErr, ordersErr); err != nil {
		return nil, err
	}
	if err := validateWhole(spec); err != nil {
		return nil, err
	}
	done, err := s.load(ctx, spec.Depot.ID, opt, depot, vehicles, orders, travelLoad(spec), bases)
	// Most depots have no bases, and need not hear of them.
	return slices.DeleteFunc(done, func(c Change) bool { return c.Imported == Imported{Table: bases.table} }), err
}

// validateWhole finds the faults that no row shows on its own. A day without
// travel is spared that test: its legs may be in tripd.travel already.
func validateWhole(spec *model.Spec) error {
	if spec.Travel == nil {
		return cmp.Or(spec.ValidateIDs(), validateFleet(spec))
	}
	p, err := spec.Problem()
	if err != nil {
		return err
	}
	var faults []error
	for _, order := range p.Orders {
		if order.Rejected != nil {
			faults = append(faults, &model.InputError{Where: fmt.Sprintf("order %.80q", order.ID), Cause: order.Rejected.Detail})
		}
	}
	return errors.Join(faults...)
}

// Rows is part of a day, as a spreadsheet holds it. A nil list says nothing about
// its table, while an empty one lists no row.
type Rows struct {
	Orders   []model.OrderSpec
	Vehicles []model.VehicleSpec
	// Cancelled and Inactive are ids of stored orders and vehicles to withdraw.
	Cancelled, Inactive []string
	// Zeros lists, by vehicle, which of fixed_cost, cost_per_hour, idle_cost_per_hour and
	// preloaded are stated to be zero or false. A roster otherwise takes those for absent.
	Zeros map[string][]string
	// Columns are added to the depot's [Store.SheetColumns]. An empty meaning is forgotten.
	Columns map[string]string
}

// ImportRows is [Store.ImportSheet], forced, for a caller that wants only the counts.
func (s *Store) ImportRows(ctx context.Context, day Day, rows Rows, mode ImportMode) ([]Imported, error) {
	return counts(s.ImportSheet(ctx, day, rows, ImportOptions{Mode: mode, Force: true}))
}

// ImportSheet stores all of the rows or none, for a depot that exists. Unless they are a
// roster, vehicles serve on every day, and the date only turns a dated time into a wall clock.
func (s *Store) ImportSheet(ctx context.Context, day Day, rows Rows, opt ImportOptions) ([]Change, error) {
	spec, err := s.Depot(ctx, day)
	if err != nil {
		return nil, err
	}
	calendar, err := model.NewCalendar(spec.Date, spec.Timezone)
	if err != nil {
		return nil, err
	}
	spec.Orders, spec.Vehicles = rows.Orders, rows.Vehicles
	vehicles, vehiclesErr := vehicleLoad(spec, calendar)
	orders, ordersErr := orderLoad(spec, calendar)
	if err := errors.Join(vehiclesErr, ordersErr, spec.ValidateIDs()); err != nil {
		return nil, err
	}
	vehicles.withdraw, orders.withdraw = rows.Inactive, rows.Cancelled
	var tables []loader
	if rows.Vehicles != nil {
		if err := validateFleet(spec); err != nil {
			return nil, err
		}
		tables = append(tables, vehicles)
		if opt.Roster {
			if tables[0], err = newRosterLoad(spec, calendar, rows); err != nil {
				return nil, err
			}
		}
	}
	if rows.Orders != nil {
		tables = append(tables, orders)
	}
	done, err := s.load(ctx, day.Depot, opt, append(tables, columnLoad{day.Depot, rows.Columns})...)
	return slices.DeleteFunc(done, func(c Change) bool { return c.Table == columnTable }), err
}

func depotLoad(spec *model.Spec, calendar *model.Calendar) (tableLoad, error) {
	d := &spec.Depot
	if err := d.Validate(calendar); err != nil {
		return tableLoad{}, err
	}
	if spec.MaxTrip != nil && *spec.MaxTrip < 0 {
		return tableLoad{}, &model.InputError{Field: "max_trip", Value: fmt.Sprint(*spec.MaxTrip), Cause: "must not be negative"}
	}
	where := fmt.Sprintf("depot %.80q", d.ID)
	var traffic []model.TrafficSpec
	for i, period := range spec.Traffic {
		during, err := onEveryDay(spec, calendar, fmt.Sprintf("traffic[%d].during", i), period.During)
		if err != nil {
			return tableLoad{}, err
		}
		traffic = append(traffic, model.TrafficSpec{During: during, SpeedFactor: period.SpeedFactor})
	}
	hours, err := clockColumns(spec, calendar, where, model.WindowSpec{d.Open, d.Close})
	return tableLoad{
		table: "depots", id: "id", keyColumns: 1, scope: []any{d.ID},
		columns: []string{"id", "timezone", "opens", "closes", "lat", "lon", "location", "setup_s", "max_trip_s", "require_all", "docks", "traffic"},
		rows: pgx.CopyFromRows([][]any{{
			d.ID, spec.Timezone, hours[0], hours[1], d.Lat, d.Lon, optional(d.Location), d.Setup, spec.MaxTrip, spec.RequireAll, count(d.Docks), traffic,
		}}),
	}, err
}

func clockColumns(spec *model.Spec, calendar *model.Calendar, where string, hours model.WindowSpec) (columns [2]pgtype.Interval, err error) {
	for i, t := range hours {
		if columns[i], err = clockColumn(spec, calendar, t); err != nil {
			return columns, &model.InputError{Where: where, Value: string(t), Cause: err.Error()}
		}
	}
	return columns, nil
}

// onEveryDay turns dated times into wall clocks, for JSON in a row that has no date.
func onEveryDay(spec *model.Spec, calendar *model.Calendar, where string, w model.WindowSpec) (model.WindowSpec, error) {
	clocks, err := clockColumns(spec, calendar, where, w)
	return model.WindowSpec{timeSpec(spec, clocks[0]), timeSpec(spec, clocks[1])}, err
}

// orderKeyColumns is how many of orderTableColumns are the key.
const orderKeyColumns = 3

// orderLoad sets every column but the last, "cancelled".
func orderLoad(spec *model.Spec, calendar *model.Calendar) (tableLoad, error) {
	day := Day{spec.Depot.ID, Date(spec.Date)}
	var rows [][]any
	var faults []error
	for i := range spec.Orders {
		var row []any
		err := spec.Orders[i].Validate(calendar)
		if err == nil {
			row, err = orderValues(day, calendar, &spec.Orders[i])
		}
		rows, faults = append(rows, append(row, nil)), append(faults, err)
	}
	return tableLoad{
		table: "orders", keyColumns: orderKeyColumns, scope: []any{day.Depot, day.Date}, rows: pgx.CopyFromRows(rows), withdrawn: "cancelled = true",
		id: "id", spared: sparedOrder, columns: orderTableColumns[:len(orderTableColumns)-1],
	}, errors.Join(faults...)
}

func travelLoad(spec *model.Spec) tableLoad {
	t := spec.Travel
	if t == nil {
		t = &model.TravelSpec{}
	}
	figure := func(x float64) pgtype.Float8 { return pgtype.Float8{Float64: x, Valid: !math.IsNaN(x)} }
	n := len(t.Locations)
	return tableLoad{
		table: "travel", keyColumns: 3, scope: []any{spec.Depot.ID},
		columns: []string{"depot_id", "from_location", "to_location", "duration_s", "distance_m"},
		rows: pgx.CopyFromSlice(n*n, func(i int) ([]any, error) {
			from, to := i/n, i%n
			return []any{spec.Depot.ID, t.Locations[from], t.Locations[to], figure(t.Durations[from][to]), figure(t.Distances[from][to])}, nil
		}),
	}
}
