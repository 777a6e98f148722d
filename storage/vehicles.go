package storage

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/model"
)

// vehicleColumns are the columns that tripd.vehicles and tripd.roster share, apart
// from "active", in the order of vehicleRow.targets and of vehicleValues.
var vehicleColumns = []struct{ name, read string }{
	{"capacity", "%s::text"},
	{"shift_start", "%s"},
	{"shift_end", "%s"},
	{"skills", "array_remove(array(select unnest(%s)), null)"},
	{"max_trips", "%s"},
	{"fixed_cost", "coalesce(%s, 0)"},
	{"cost_per_km", "%s"},
	{"cost_per_hour", "coalesce(%s, 0)"},
	{"base", "coalesce(%s, '')"},
	{"driver", "coalesce(%s, '')"},
	{"max_stops", "%s"},
	{"speed_factor", "%s"},
	{"breaks", "%s::text"},
	{"idle_cost_per_hour", "coalesce(%s, 0)"},
	{"max_duration_s", "%s"},
	{"max_distance_m", "%s"},
	{"preloaded", "%s is true"},
	{"returns", "%s"},
}

func vehicleColumnNames() (names []string) {
	for _, column := range vehicleColumns {
		names = append(names, column.name)
	}
	return names
}

// Fleet returns the active vehicles of the day that [Store.Depot] returned, and
// the ids of the others. The day's roster overrides the vehicles' own columns.
func (s *Store) Fleet(ctx context.Context, day *model.Spec) (active []model.VehicleSpec, inactive []string, err error) {
	list := make([]string, len(vehicleColumns))
	for i, column := range vehicleColumns {
		own := "v." + column.name
		if column.name == "driver" {
			own += "::text" // The column may be a user's own, of any type.
		}
		list[i] = fmt.Sprintf(column.read, fmt.Sprintf("coalesce(r.%s, %s)", column.name, own))
	}
	rows, err := s.db.Query(ctx, `
		select v.id, coalesce(r.active, v.active, true), `+strings.Join(list, ", ")+`
		from tripd.vehicles v
		left join tripd.roster r on (r.depot_id, r.service_date, r.vehicle_id) = (v.depot_id, nullif($2, '')::date, v.id)
		where v.depot_id = $1 order by v.id collate "C"`, day.Depot.ID, day.Date)
	if err != nil {
		return nil, nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var row vehicleRow
		if err := rows.Scan(row.targets()...); err != nil {
			return nil, nil, err
		}
		if !row.active {
			inactive = append(inactive, row.ID)
			continue
		}
		if fault := row.convert(day); fault != nil {
			fault.Where = fmt.Sprintf("vehicle %.80q", row.ID)
			return nil, nil, fault
		}
		active = append(active, row.VehicleSpec)
	}
	return active, inactive, rows.Err()
}

// vehicleRow takes whatever Postgres lets a user store.
type vehicleRow struct {
	model.VehicleSpec
	active           bool
	capacity, breaks []byte
	start, end       pgtype.Interval
}

func (r *vehicleRow) targets() []any {
	return []any{
		&r.ID, &r.active, &r.capacity, &r.start, &r.end, &r.Skills, &r.MaxTrips, &r.FixedCost, &r.CostPerKm, &r.CostPerHour,
		&r.Base, &r.Driver, &r.MaxStops, &r.SpeedFactor, &r.breaks, &r.IdleCostPerHour, &r.MaxDuration, &r.MaxDistance, &r.Preloaded, &r.Returns,
	}
}

// convert fills in the fields that are not scanned as they are.
func (r *vehicleRow) convert(day *model.Spec) (fault *model.InputError) {
	if r.start.Valid || r.end.Valid {
		r.Shift = &model.WindowSpec{timeSpec(day, r.start), timeSpec(day, r.end)}
	}
	if r.Capacity, fault = amounts("capacity", r.capacity); fault == nil {
		r.Breaks, fault = jsonList[model.BreakSpec]("breaks", r.breaks)
	}
	return fault
}

func vehicleLoad(spec *model.Spec, calendar *model.Calendar) (tableLoad, error) {
	var rows [][]any
	var faults []error
	for _, v := range spec.Vehicles {
		values, err := vehicleValues(spec, calendar, v)
		rows, faults = append(rows, append([]any{spec.Depot.ID, v.ID}, values...)), append(faults, err)
	}
	return tableLoad{
		table: "vehicles", columns: append([]string{"depot_id", "id"}, vehicleColumnNames()...), keyColumns: 2, scope: []any{spec.Depot.ID},
		rows: pgx.CopyFromRows(rows), id: "id", withdrawn: "active = false", spared: sparedVehicle,
	}, errors.Join(faults...)
}

// vehicleValues returns the vehicleColumns that hold v.
func vehicleValues(spec *model.Spec, calendar *model.Calendar, v model.VehicleSpec) ([]any, error) {
	if err := v.Validate(calendar); err != nil {
		return nil, err
	}
	where := fmt.Sprintf("vehicle %.80q", v.ID)
	var shift [2]pgtype.Interval
	var err error
	if v.Shift != nil {
		if shift, err = clockColumns(spec, calendar, where, *v.Shift); err != nil {
			return nil, err
		}
	}
	var breaks []model.BreakSpec
	for _, b := range v.Breaks {
		if b.Window != nil {
			window, err := onEveryDay(spec, calendar, where, *b.Window)
			if err != nil {
				return nil, err
			}
			b.Window = &window
		}
		breaks = append(breaks, b)
	}
	if v.CostPerKm == nil {
		v.CostPerKm = new(1.0)
	}
	return []any{
		object(v.Capacity), shift[0], shift[1], list(v.Skills), count(v.MaxTrips), v.FixedCost, v.CostPerKm, v.CostPerHour,
		optional(v.Base), optional(v.Driver), count(v.MaxStops), v.SpeedFactor, breaks, nonzero(v.IdleCostPerHour),
		v.MaxDuration, v.MaxDistance, nonzero(v.Preloaded), v.Returns,
	}, nil
}

// count stores a limit that nothing can reach as none, since it may not fit an integer.
func count(limit *int) *int {
	if limit != nil && *limit >= model.AnyTrips {
		return nil
	}
	return limit
}

// nonzero stores a field at its default as null, as a row that predates it has.
func nonzero[T float64 | bool](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}
