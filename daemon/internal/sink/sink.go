// Package sink keeps a table in an operator's own Postgres equal to each day's
// current stops. It has an outbox of its own, so its outages delay nothing else.
package sink

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/storage"
)

// Sink copies versions from tripd's database to the operator's.
type Sink struct {
	source, target *pgxpool.Pool
	// versions says which version of each day stops holds, even if that has no stop.
	stops, versions pgx.Identifier
}

// Open returns a sink that connects on first use.
func Open(ctx context.Context, source *pgxpool.Pool, settings config.Sink) (*Sink, error) {
	target, err := postgres.Open(ctx, "sink_database_url", string(settings.DatabaseURL))
	if err != nil {
		return nil, err
	}
	return &Sink{source, target, strings.Split(settings.Table, "."), strings.Split(settings.Table+"_versions", ".")}, nil
}

// Close ends the connections to the operator's database.
func (s *Sink) Close() { s.target.Close() }

// Drain copies every version that waits. It takes no lock in tripd's database:
// two daemons that copy the same version do no harm. A version that fails goes
// to the back, so that one which the table refuses holds up no other day.
func (s *Sink) Drain(ctx context.Context) error {
	for {
		var day storage.Day
		var number int
		err := s.source.QueryRow(ctx, `
			select depot_id, service_date, version from tripd.sink_outbox order by attempts, created_at limit 1`).Scan(&day.Depot, &day.Date, &number)
		if errors.Is(err, pgx.ErrNoRows) {
			return nil
		}
		if err != nil {
			return err
		}
		copyErr := s.copy(ctx, day, number)
		note := `delete from tripd.sink_outbox where depot_id = $1 and service_date = $2 and version <= $3`
		if copyErr != nil {
			note = `update tripd.sink_outbox set attempts = attempts + 1 where depot_id = $1 and service_date = $2 and version = $3`
			copyErr = fmt.Errorf("version %d of %s: %w", number, day, copyErr)
		}
		if _, err := s.source.Exec(ctx, note, day.Depot, day.Date, number); err != nil || copyErr != nil {
			return errors.Join(copyErr, err)
		}
	}
}

// copy replaces the day's stops in one transaction, unless they are of this
// version or a newer one already.
func (s *Sink) copy(ctx context.Context, day storage.Day, number int) error {
	version, err := storage.New(s.source).Version(ctx, day, number)
	if err != nil {
		return err
	}
	return postgres.Write(ctx, s.target, func(tx pgx.Tx) error {
		columns, err := s.prepareTables(ctx, tx)
		if err != nil {
			return err
		}
		newer, err := tx.Exec(ctx, `
			insert into `+s.versions.Sanitize()+` as held (depot_id, service_date, version) values ($1, $2, $3)
			on conflict (depot_id, service_date) do update set version = excluded.version, written_at = now()
			where held.version < excluded.version`, day.Depot, day.Date, number)
		if err != nil || newer.RowsAffected() == 0 {
			return err
		}
		if _, err := tx.Exec(ctx, `delete from `+s.stops.Sanitize()+` where depot_id = $1 and service_date = $2`, day.Depot, day.Date); err != nil {
			return err
		}
		rows := version.StopRows()
		for i, row := range rows {
			rows[i] = only(columns, row)
		}
		_, err = tx.CopyFrom(ctx, s.stops, only(columns, storage.StopColumns()), pgx.CopyFromRows(rows))
		return err
	})
}

// only keeps the cells of a row of [storage.StopColumns] that the table has columns for.
func only[Cell any](columns []string, row []Cell) (kept []Cell) {
	for i, name := range storage.StopColumns() {
		if slices.Contains(columns, name) {
			kept = append(kept, row[i])
		}
	}
	return kept
}

const (
	stopsDefinition = `(
		depot_id text not null, service_date date not null, version integer not null,
		vehicle_id text not null, trip_no integer not null, stop_no integer not null, order_id text not null,
		load_start_at timestamptz not null, departure_at timestamptz not null, arrival_at timestamptz not null,
		start_at timestamptz not null, end_at timestamptz not null, return_at timestamptz not null,
		frozen boolean not null, outcome text, violations jsonb, assumed boolean,
		primary key (depot_id, service_date, order_id))`
	versionsDefinition = `(
		depot_id text not null, service_date date not null, version integer not null, written_at timestamptz not null default now(),
		primary key (depot_id, service_date))`
)

// prepareTables creates the tables that are missing, and returns the columns of
// the stops' table, of which an operator's own may have fewer.
func (s *Sink) prepareTables(ctx context.Context, tx pgx.Tx) ([]string, error) {
	if err := ensure(ctx, tx, s.stops, stopsDefinition); err != nil {
		return nil, err
	}
	if err := ensure(ctx, tx, s.versions, versionsDefinition); err != nil {
		return nil, err
	}
	rows, _ := tx.Query(ctx, `select attname::text from pg_attribute where attrelid = to_regclass($1) and not attisdropped`, s.stops.Sanitize())
	return pgx.CollectRows(rows, pgx.RowTo[string])
}

// ensure looks before it creates, so that a role with ready tables needs no right to create.
func ensure(ctx context.Context, tx pgx.Tx, table pgx.Identifier, definition string) error {
	var exists bool
	if err := tx.QueryRow(ctx, `select to_regclass($1) is not null`, table.Sanitize()).Scan(&exists); err != nil || exists {
		return err
	}
	_, err := tx.Exec(ctx, `select pg_advisory_xact_lock(hashtext('tripd.sink')); create table if not exists `+table.Sanitize()+definition)
	return err
}
