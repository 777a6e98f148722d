package storage

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/format/portable"
	"github.com/tripd/tripd/model"
)

// Summary is a version without its schedules.
type Summary struct {
	Day
	// Number counts a day's versions from 1.
	Number            int
	RequestID         string
	Created           time.Time
	Status            model.Status
	Cost              float64
	LowerBound, Gap   *float64
	Stops, Unassigned int
	// Cause says in words what the version was made for.
	Cause string
}

const summaryColumns = `depot_id, service_date, version, request_id, created_at, status, cost, lower_bound, gap, stops, unassigned, coalesce(cause, '')`

func (s *Summary) targets() []any {
	return []any{&s.Depot, &s.Date, &s.Number, &s.RequestID, &s.Created, &s.Status, &s.Cost, &s.LowerBound, &s.Gap, &s.Stops, &s.Unassigned, &s.Cause}
}

// Version is one plan of a day.
type Version struct {
	Summary
	// Vehicles holds every vehicle of this or an earlier version of the day.
	Vehicles []string
	Plan     *model.Plan
	// Problem is the day as it was planned. Its Travel is not stored.
	Problem *model.Problem
}

// Current asks [Store.Version] for a day's newest version.
const Current = 0

// Version returns one version of a day, or [ErrNoPlan].
func (s *Store) Version(ctx context.Context, day Day, number int) (*Version, error) {
	var v Version
	var problem portable.Problem
	err := s.db.QueryRow(ctx, `
		select `+summaryColumns+`, vehicles, plan, problem from tripd.plans
		where depot_id = $1 and service_date = $2 and $3::bigint in (0, version) order by version desc limit 1`,
		day.Depot, day.Date, number).Scan(append(v.targets(), &v.Vehicles, &v.Plan, &problem)...)
	switch {
	case errors.Is(err, pgx.ErrNoRows) && number == Current:
		return nil, fmt.Errorf("%w for %s", ErrNoPlan, day)
	case errors.Is(err, pgx.ErrNoRows):
		return nil, fmt.Errorf("%w of version %d for %s", ErrNoPlan, number, day)
	case err != nil:
		return nil, err
	}
	v.Problem = problem.Problem
	return &v, nil
}

// Versions lists a day's versions, newest first.
func (s *Store) Versions(ctx context.Context, day Day) ([]Summary, error) {
	return s.summaries(ctx, `tripd.plans where depot_id = $1 and service_date = $2 order by version desc`, day.Depot, day.Date)
}

// Days lists the current versions of at most limit days, the latest days first.
func (s *Store) Days(ctx context.Context, limit int) ([]Summary, error) {
	return s.summaries(ctx, `(
		select distinct on (service_date, depot_id) * from tripd.plans
		order by service_date desc, depot_id, version desc limit $1) current`, limit)
}

func (s *Store) summaries(ctx context.Context, from string, args ...any) ([]Summary, error) {
	rows, _ := s.db.Query(ctx, `select `+summaryColumns+` from `+from, args...)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (summary Summary, err error) {
		err = row.Scan(summary.targets()...)
		return summary, err
	})
}

// AddVersion stores the Plan and Problem of v as the next version of its day, and
// sets its Number and Vehicles. The caller must be the day's only writer.
func (s *Store) AddVersion(ctx context.Context, v *Version) error {
	return pgx.BeginFunc(ctx, s.db, func(tx pgx.Tx) error {
		err := tx.QueryRow(ctx, `
			select version, vehicles from tripd.plans where depot_id = $1 and service_date = $2 order by version desc limit 1`,
			v.Depot, v.Date).Scan(&v.Number, &v.Vehicles)
		if err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return err
		}
		v.Number++
		for _, vehicle := range v.Problem.Vehicles {
			v.Vehicles = append(v.Vehicles, vehicle.ID)
		}
		v.Vehicles = list(slices.Compact(slices.Sorted(slices.Values(v.Vehicles))))

		plan, stops := v.Plan, v.StopRows()
		_, err = tx.Exec(ctx, `
			insert into tripd.plans (depot_id, service_date, version, request_id, status, cost, lower_bound, gap, stops, unassigned, vehicles, plan, problem, cause)
			`+placeholders(14), v.Depot, v.Date, v.Number, v.RequestID, plan.Status, plan.Cost, plan.LowerBound, plan.Gap,
			len(stops), len(plan.Unassigned), v.Vehicles, plan, portable.Problem{Problem: v.Problem}, optional(plan.Cause))
		if err != nil {
			return err
		}
		if _, err := tx.CopyFrom(ctx, pgx.Identifier{"tripd", "stops"}, StopColumns(), pgx.CopyFromRows(stops)); err != nil {
			return err
		}
		if err := v.addBreaks(ctx, tx); err != nil {
			return err
		}
		_, err = tx.CopyFrom(ctx, pgx.Identifier{"tripd", "unassigned"},
			[]string{"depot_id", "service_date", "version", "order_id", "reason", "detail"},
			pgx.CopyFromSlice(len(plan.Unassigned), func(i int) ([]any, error) {
				left := plan.Unassigned[i]
				return []any{v.Depot, v.Date, v.Number, left.Order, left.Reason, left.Detail}, nil
			}))
		return err
	})
}

func (v *Version) addBreaks(ctx context.Context, tx pgx.Tx) error {
	var rows [][]any
	for _, vehicle := range v.Plan.Vehicles {
		for n, rest := range vehicle.Breaks {
			rows = append(rows, []any{v.Depot, v.Date, v.Number, vehicle.ID, n + 1, rest.Start.Clock, rest.End.Clock})
		}
	}
	if rows == nil {
		return nil
	}
	_, err := tx.CopyFrom(ctx, pgx.Identifier{"tripd", "breaks"},
		[]string{"depot_id", "service_date", "version", "vehicle_id", "break_no", "start_at", "end_at"}, pgx.CopyFromRows(rows))
	return err
}

// StopColumns names the columns of tripd.stops.
func StopColumns() []string {
	return []string{
		"depot_id", "service_date", "version", "vehicle_id", "trip_no", "stop_no", "order_id",
		"load_start_at", "departure_at", "arrival_at", "start_at", "end_at", "return_at", "frozen", "outcome", "violations", "assumed",
		"late_s", "address", "phone", "notes", "driver", "base",
	}
}

// StopRows returns the version's stops as rows of [StopColumns].
func (v *Version) StopRows() [][]any {
	var rows [][]any
	for _, vehicle := range v.Plan.Vehicles {
		for t, trip := range vehicle.Trips {
			for n, stop := range trip.Stops {
				rows = append(rows, []any{
					v.Depot, v.Date, v.Number, vehicle.ID, t + 1, n + 1, stop.Order,
					trip.LoadStart.Clock, trip.Departure.Clock, stop.Arrival.Clock, stop.Start.Clock, stop.End.Clock, trip.Return.Clock,
					trip.Frozen, optional(string(stop.Outcome)), stop.Violations, stop.Assumed,
					stop.Late, optional(stop.Address), optional(stop.Phone), optional(stop.Notes), optional(vehicle.Driver), optional(vehicle.Base),
				})
			}
		}
	}
	return rows
}

// Prune deletes some of the versions that were superseded more than age ago, and
// returns how many. It spares a day's current version, and what the sink still needs.
func (s *Store) Prune(ctx context.Context, age time.Duration) (int64, error) {
	tag, err := s.db.Exec(ctx, `
		delete from tripd.plans where (depot_id, service_date, version) in (
			select depot_id, service_date, version from tripd.plans old
			where exists (
					select from tripd.plans next
					where (next.depot_id, next.service_date) = (old.depot_id, old.service_date)
						and next.version > old.version and next.created_at < now() - $1::interval)
				and (depot_id, service_date, version) not in (select depot_id, service_date, version from tripd.sink_outbox)
			limit 200 for update skip locked)`, age)
	return tag.RowsAffected(), err
}
