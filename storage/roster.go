package storage

import (
	"context"
	"errors"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/model"
)

// rosterLoad is a sheet of the vehicles of one day.
type rosterLoad struct {
	day Day
	// listed overrides what the sheet states, and whole is for vehicles that the depot lacks.
	listed   tableLoad
	whole    [][]any
	ids, off []string
}

func newRosterLoad(spec *model.Spec, calendar *model.Calendar, rows Rows) (rosterLoad, error) {
	r := rosterLoad{day: Day{spec.Depot.ID, Date(spec.Date)}, ids: []string{}, off: list(rows.Inactive)}
	var overrides [][]any
	var faults []error
	for _, v := range spec.Vehicles {
		values, err := vehicleValues(spec, calendar, v)
		if faults = append(faults, err); err != nil {
			continue
		}
		r.ids, r.whole = append(r.ids, v.ID), append(r.whole, slices.Concat([]any{r.day.Depot, v.ID}, values))
		overrides = append(overrides, slices.Concat([]any{r.day.Depot, r.day.Date, v.ID, true}, onlyStated(v, values, rows.Zeros[v.ID])))
	}
	r.listed = tableLoad{
		table: "roster", columns: slices.Concat([]string{"depot_id", "service_date", "vehicle_id", "active"}, vehicleColumnNames()), keyColumns: 3,
		scope: []any{r.day.Depot, r.day.Date}, id: "vehicle_id", rows: pgx.CopyFromRows(overrides),
	}
	return r, errors.Join(faults...)
}

// onlyStated returns a vehicle's values with null for each default, so that the vehicle's
// own column holds there.
func onlyStated(v model.VehicleSpec, values []any, zeros []string) []any {
	stated := slices.Clone(values)
	unstated := map[string]bool{
		"capacity": len(v.Capacity) == 0, "skills": len(v.Skills) == 0, "cost_per_km": v.CostPerKm == nil,
		"fixed_cost": v.FixedCost == 0, "cost_per_hour": v.CostPerHour == 0,
	}
	for i, name := range vehicleColumnNames() {
		switch {
		case slices.Contains(zeros, name) && name == "preloaded":
			stated[i] = false
		case slices.Contains(zeros, name):
			stated[i] = 0.0
		case unstated[name]:
			stated[i] = nil
		}
	}
	return stated
}

func (r rosterLoad) store(ctx context.Context, tx pgx.Tx, opt ImportOptions) (c Change, err error) {
	c.Table = r.listed.table
	hired, err := r.addUnknown(ctx, tx)
	if err != nil {
		return c, err
	}
	if c, err = r.listed.store(ctx, tx, ImportOptions{Mode: Merge}); err != nil {
		return c, err
	}
	c.Added, c.Changed = hired, slices.DeleteFunc(slices.Sorted(slices.Values(slices.Concat(c.Added, c.Changed))), func(id string) bool {
		return slices.Contains(hired, id)
	})
	if c.Off, err = r.takeOff(ctx, tx, `v.id = any($3)`, r.off); err != nil {
		return c, err
	}
	const unlisted = `v.id <> all($3)`
	if opt.Mode == Replace {
		if err := opt.mayEmpty(int64(len(r.ids) + len(r.off))); err != nil {
			return c, err
		}
		c.Removed, err = r.takeOff(ctx, tx, unlisted+` and v.id not in (
			select vehicle_id from tripd.current_stops s where (s.depot_id, s.service_date) = ($1, $2) and `+begun+`)`, r.ids)
		if err != nil {
			return c, err
		}
	}
	c.Kept, err = sortedIDs(ctx, tx, `select v.id `+atWork+` and `+unlisted, r.day.Depot, r.day.Date, r.ids)
	c.Unlisted = int64(len(c.Removed) + len(c.Kept))
	return c, err
}

// atWork selects the vehicles v that work on the day $1, $2.
const atWork = `from tripd.vehicles v left join tripd.roster r on (r.depot_id, r.service_date, r.vehicle_id) = (v.depot_id, $2, v.id)
	where v.depot_id = $1 and coalesce(r.active, v.active, true)`

func (r rosterLoad) takeOff(ctx context.Context, tx pgx.Tx, which string, ids []string) ([]string, error) {
	return sortedIDs(ctx, tx, `
		insert into tripd.roster (depot_id, service_date, vehicle_id, active) select v.depot_id, $2::date, v.id, false `+atWork+` and `+which+`
		on conflict (depot_id, service_date, vehicle_id) do update set active = false returning vehicle_id`, r.day.Depot, r.day.Date, ids)
}

// addUnknown stores the vehicles that the depot lacks, as spares that work on this day
// alone. A depot's first vehicles become its standing fleet.
func (r rosterLoad) addUnknown(ctx context.Context, tx pgx.Tx) (added []string, err error) {
	known, err := sortedIDs(ctx, tx, `select id from tripd.vehicles where depot_id = $1`, r.day.Depot)
	if err != nil {
		return nil, err
	}
	var rows [][]any
	for i, id := range r.ids {
		if _, found := slices.BinarySearch(known, id); !found {
			added, rows = append(added, id), append(rows, append(slices.Clip(r.whole[i]), len(known) == 0))
		}
	}
	slices.Sort(added)
	columns := slices.Concat([]string{"depot_id", "id"}, vehicleColumnNames(), []string{"active"})
	_, err = tx.CopyFrom(ctx, pgx.Identifier{"tripd", "vehicles"}, columns, pgx.CopyFromRows(rows))
	return added, err
}
