package sink

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/storage"
)

const (
	stopsDefinition = `(
		depot_id text not null, service_date date not null, version integer not null,
		vehicle_id text not null, trip_no integer not null, stop_no integer not null, order_id text not null,
		load_start_at timestamptz not null, departure_at timestamptz not null, arrival_at timestamptz not null,
		start_at timestamptz not null, end_at timestamptz not null, return_at timestamptz not null,
		frozen boolean not null, outcome text, violations jsonb, assumed boolean,
		late_s double precision, address text, phone text, notes text, driver text, base text,
		primary key (depot_id, service_date, order_id))`
	versionsDefinition = `(
		depot_id text not null, service_date date not null, version integer not null, written_at timestamptz not null default now(),
		primary key (depot_id, service_date))`
)

// table is the stops' table as it is at this moment. An operator's own may have fewer
// columns than [storage.StopColumns], and other types.
type table struct {
	name    string
	columns []column
}

type column struct {
	name, sqlType string
	textual       bool
	// cell is its place in a row of [storage.StopColumns].
	cell int
}

// prepareTables creates what is missing, and describes the stops' table.
func (s *Sink) prepareTables(ctx context.Context, tx pgx.Tx) (table, error) {
	t := table{name: s.stops.Sanitize()}
	if err := ensure(ctx, tx, s.stops, stopsDefinition); err != nil {
		return t, err
	}
	if err := ensure(ctx, tx, s.versions, versionsDefinition); err != nil {
		return t, err
	}
	rows, _ := tx.Query(ctx, `
		select attname::text, format_type(atttypid, atttypmod), typcategory = 'S', attnotnull and not atthasdef and attidentity = '' and not exists (
			select from pg_trigger where tgrelid = attrelid and not tgisinternal)
		from pg_attribute join pg_type on pg_type.oid = atttypid
		where attrelid = to_regclass($1) and attnum > 0 and not attisdropped and attgenerated = '' order by attnum`, t.name)
	var c column
	var required bool
	_, err := pgx.ForEachRow(rows, []any{&c.name, &c.sqlType, &c.textual, &required}, func() error {
		if c.cell = slices.Index(storage.StopColumns(), c.name); c.cell >= 0 {
			t.columns = append(t.columns, c)
		} else if required {
			return fmt.Errorf("column %s of %s needs a default, as tripd has no value for it", c.name, t.name)
		}
		return nil
	})
	return t, err
}

// ensure looks before it creates, so that a role with ready tables needs no right to create.
func ensure(ctx context.Context, tx pgx.Tx, name pgx.Identifier, definition string) error {
	schema := name[:len(name)-1].Sanitize()
	var hasTable, hasSchema bool
	err := tx.QueryRow(ctx, `select to_regclass($1) is not null, $2 = '' or to_regnamespace(nullif($2, '')) is not null`,
		name.Sanitize(), schema).Scan(&hasTable, &hasSchema)
	if err != nil || hasTable {
		return err
	}
	script := `select pg_advisory_xact_lock(hashtext('tripd.sink'));`
	if !hasSchema {
		script += `create schema if not exists ` + schema + `;`
	}
	if _, err := tx.Exec(ctx, script+`create table if not exists `+name.Sanitize()+definition); err != nil {
		return fmt.Errorf("creating %s: %w", name.Sanitize(), err)
	}
	return nil
}

// insert sends the rows as JSON, from which the server reads each value as its column's
// type. COPY would be refused under row-level security, and by views.
func (t table) insert(ctx context.Context, tx pgx.Tx, rows [][]any) error {
	records := make([]map[string]any, len(rows))
	for i, row := range rows {
		records[i] = make(map[string]any, len(t.columns))
		for _, c := range t.columns {
			records[i][c.name] = row[c.cell]
			if moment, ok := row[c.cell].(time.Time); ok {
				records[i][c.name] = c.timeText(moment)
			}
		}
	}
	body, err := json.Marshal(records)
	if err != nil {
		return err
	}
	var names, typed []string
	for _, c := range t.columns {
		name := pgx.Identifier{c.name}.Sanitize()
		names, typed = append(names, name), append(typed, name+" "+c.sqlType)
	}
	_, err = tx.Exec(ctx, fmt.Sprintf(`insert into %s (%s) select * from json_to_recordset($1::json) as stop (%s)`,
		t.name, strings.Join(names, ", "), strings.Join(typed, ", ")), untyped, string(body))
	return err
}

// timeText is RFC 3339 for a column of text, and otherwise the form that all of
// Postgres's types for dates and times read.
func (c column) timeText(moment time.Time) string {
	if c.textual {
		return moment.Format(time.RFC3339)
	}
	return moment.Format("2006-01-02 15:04:05-07:00")
}
