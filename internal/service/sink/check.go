package sink

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

// Check creates the tables that are missing, and runs a delivery's statements on no rows.
func (s *Sink) Check(ctx context.Context) error {
	return s.write(ctx, func(tx pgx.Tx) error { return s.check(ctx, tx) })
}

var errRehearsed = errors.New("the rehearsal is over")

// Rehearse is a [Sink.Check] that is rolled back. If the sink has a source, it also
// delivers the version that has failed most often.
func (s *Sink) Rehearse(ctx context.Context) error {
	err := s.write(ctx, func(tx pgx.Tx) error {
		if err := s.check(ctx, tx); err != nil || s.source == nil {
			return cmp.Or(err, errRehearsed)
		}
		var w waiting
		err := s.source.QueryRow(ctx, `
			select depot_id, service_date, version from tripd.sink_outbox order by attempts desc, version desc limit 1`).Scan(&w.Depot, &w.Date, &w.number)
		if err != nil {
			return errRehearsed // Nothing waits, or the fault is not the sink's.
		}
		return cmp.Or(s.copy(ctx, tx, &w), errRehearsed)
	})
	if errors.Is(err, errRehearsed) {
		return nil
	}
	return err
}

func (s *Sink) check(ctx context.Context, tx pgx.Tx) error {
	stops, err := s.prepareTables(ctx, tx)
	if err != nil {
		return err
	}
	_, err = tx.Exec(ctx, s.noteVersion("select null, null, null where false")+`;
		delete from `+stops.name+` where depot_id is null and service_date is null and false`)
	if err != nil {
		return err
	}
	if err := stops.insert(ctx, tx, nil); err != nil {
		return err
	}
	if err := stops.checkTypes(ctx, tx); err != nil {
		return err
	}
	var shut bool
	err = tx.QueryRow(ctx, `
		select row_security_active($1::text) and not exists (
			select from pg_policy, unnest(polroles) role
			where polrelid = to_regclass($1) and polpermissive and polcmd in ('*', 'a')
				and case when role = 0 then true else pg_has_role(role, 'usage') end)`, stops.name).Scan(&shut)
	if err == nil && shut {
		return fmt.Errorf("%s has row-level security, and no policy lets this user insert", stops.name)
	}
	return err
}

// checkTypes has the server read a time into each column that is to hold one.
func (t table) checkTypes(ctx context.Context, tx pgx.Tx) error {
	for _, c := range t.columns {
		if !strings.HasSuffix(c.name, "_at") {
			continue
		}
		if _, err := tx.Exec(ctx, `select $1::text::`+c.sqlType, untyped, c.timeText(time.Now())); err != nil {
			return fmt.Errorf("column %s of %s cannot hold a time: %w", c.name, t.name, err)
		}
	}
	return nil
}
