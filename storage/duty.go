package storage

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/model"
)

// Duty is what a dispatcher sets for a vehicle from day to day. In a change, what is nil
// stays as it is, and what is empty goes back to its default.
type Duty struct {
	ID     string            `json:"id"`
	Active *bool             `json:"active,omitempty"`
	Driver *string           `json:"driver,omitempty"`
	Shift  *model.WindowSpec `json:"shift,omitempty"`
}

// Duties lists all the vehicles of the day that [Store.Depot] returned, as its roster has them.
func (s *Store) Duties(ctx context.Context, day *model.Spec) ([]Duty, error) {
	rows, _ := s.db.Query(ctx, `
		select v.id, coalesce(r.active, v.active, true), coalesce(r.driver, v.driver::text, ''),
			coalesce(r.shift_start, v.shift_start), coalesce(r.shift_end, v.shift_end)
		from tripd.vehicles v
		left join tripd.roster r on (r.depot_id, r.service_date, r.vehicle_id) = (v.depot_id, nullif($2, '')::date, v.id)
		where v.depot_id = $1 order by v.id collate "C"`, day.Depot.ID, day.Date)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (d Duty, err error) {
		var start, end pgtype.Interval
		err = row.Scan(&d.ID, &d.Active, &d.Driver, &start, &end)
		d.Shift = &model.WindowSpec{timeSpec(day, start), timeSpec(day, end)}
		return d, err
	})
}

// SetDuties changes the day's roster, all or nothing. For a day without a date it changes
// the vehicles themselves.
func (s *Store) SetDuties(ctx context.Context, day Day, duties []Duty) error {
	// Any date will do to read the clocks of a standing fleet.
	const anyDate = "2000-01-03"
	spec, err := s.Depot(ctx, day)
	if err != nil {
		return err
	}
	if spec.Date == "" {
		spec.Date = anyDate
	}
	calendar, err := model.NewCalendar(spec.Date, spec.Timezone)
	if err != nil {
		return err
	}
	err = pgx.BeginFunc(ctx, s.db, func(tx pgx.Tx) error {
		for _, d := range duties {
			if err := setDuty(ctx, tx, day, spec, calendar, d); err != nil {
				return err
			}
		}
		return nil
	})
	if postgres.Is(err, postgres.BadData, postgres.TooLarge, postgres.BrokenConstraint) {
		err = &model.InputError{Cause: "Postgres cannot store this: " + err.Error()}
	}
	return err
}

func setDuty(ctx context.Context, tx pgx.Tx, day Day, spec *model.Spec, calendar *model.Calendar, d Duty) (err error) {
	where := fmt.Sprintf("vehicle %.80q", d.ID)
	var shift [2]pgtype.Interval
	if d.Shift != nil {
		if err := (&model.VehicleSpec{ID: d.ID, Shift: withinHours(*d.Shift, spec)}).Validate(calendar); err != nil {
			return err
		}
		if shift, err = clockColumns(spec, calendar, where, *d.Shift); err != nil {
			return err
		}
	}
	const change = `set active = coalesce($3, t.active), driver = case when $4::text is null then t.driver::text else nullif($4, '') end,
		shift_start = case when $5 then $6::interval else t.shift_start end, shift_end = case when $5 then $7::interval else t.shift_end end`
	statement, args := `update tripd.vehicles t `+change+` where depot_id = $1 and id = $2`, []any{day.Depot, d.ID, d.Active, d.Driver, d.Shift != nil, shift[0], shift[1]}
	if day.Date != "" {
		_, err := tx.Exec(ctx, `
			insert into tripd.roster (depot_id, service_date, vehicle_id) select depot_id, $3, id from tripd.vehicles where depot_id = $1 and id = $2
			on conflict do nothing`, day.Depot, d.ID, day.Date)
		if err != nil {
			return err
		}
		statement, args = `update tripd.roster t `+change+` where depot_id = $1 and vehicle_id = $2 and service_date = $8`, append(args, day.Date)
	}
	tag, err := tx.Exec(ctx, statement, args...)
	if err == nil && tag.RowsAffected() == 0 {
		err = &model.InputError{Where: where, Cause: fmt.Sprintf("is not in the fleet of depot %.80q", day.Depot)}
	}
	return err
}

func withinHours(shift model.WindowSpec, day *model.Spec) *model.WindowSpec {
	for end, own := range [2]model.TimeSpec{day.Depot.Open, day.Depot.Close} {
		if shift[end] == "" {
			shift[end] = own
		}
	}
	return &shift
}
