package storage

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/model"
)

// tableLoad is rows for one table. Its first columns are the key, and the first
// of those have the values of scope in every row.
type tableLoad struct {
	table      string
	columns    []string
	keyColumns int
	scope      []any
	rows       pgx.CopyFromSource
	// withdrawn both tests and sets that a row is out of use, in a table that has
	// such rows. The ids in withdraw are to be so.
	withdrawn string
	withdraw  []string
}

func (s *Store) load(ctx context.Context, depot string, mode ImportMode, tables ...tableLoad) (done []Imported, err error) {
	err = pgx.BeginFunc(ctx, s.db, func(tx pgx.Tx) error {
		// Two imports for one depot would otherwise lock its rows in any order.
		if _, err := tx.Exec(ctx, `select pg_advisory_xact_lock(hashtext('tripd.import'), hashtext($1))`, depot); err != nil {
			return err
		}
		for _, table := range tables {
			counts, err := table.store(ctx, tx, mode)
			if err != nil {
				return fmt.Errorf("tripd.%s: %w", table.table, err)
			}
			done = append(done, counts)
		}
		return nil
	})
	if postgres.Is(err, postgres.BadData, postgres.TooLarge) {
		err = &model.InputError{Cause: "Postgres cannot store this: " + err.Error()}
	}
	return done, err
}

// store copies the rows into a temporary table, and merges them from there.
func (t tableLoad) store(ctx context.Context, tx pgx.Tx, mode ImportMode) (counts Imported, err error) {
	counts.Table = t.table
	columns := strings.Join(t.columns, ", ")
	if _, err := tx.Exec(ctx, fmt.Sprintf(`create temporary table listed as select %s from tripd.%s limit 0`, columns, t.table)); err != nil {
		return counts, err
	}
	if counts.Stored, err = tx.CopyFrom(ctx, pgx.Identifier{"listed"}, t.columns, t.rows); err != nil {
		return counts, err
	}
	var inScope, same []string
	for i, column := range t.columns[:t.keyColumns] {
		if i < len(t.scope) {
			inScope = append(inScope, fmt.Sprintf("t.%s = $%d", column, i+1))
		}
		same = append(same, fmt.Sprintf("t.%[1]s = listed.%[1]s", column))
	}
	unlisted := fmt.Sprintf(`from tripd.%s t where %s and not exists (select from listed where %s)`,
		t.table, strings.Join(inScope, " and "), strings.Join(same, " and "))
	count := "select count(*) " + unlisted
	if mode == Replace {
		count = "with gone as (delete " + unlisted + " returning 1) select count(*) from gone"
	}
	if _, err := tx.Exec(ctx, "analyze listed"); err != nil {
		return counts, err
	}
	if err := tx.QueryRow(ctx, count, t.scope...).Scan(&counts.Unlisted); err != nil {
		return counts, err
	}
	if t.withdrawn != "" {
		scope := strings.Join(inScope, " and ")
		err := tx.QueryRow(ctx, fmt.Sprintf(`
			with withdrawal as (update tripd.%[1]s t set %[2]s where %[3]s and id = any($%[4]d))
			select count(*) from tripd.%[1]s t where %[2]s and %[3]s and id in (select id from listed)`,
			t.table, t.withdrawn, scope, len(t.scope)+1), append(t.scope, t.withdraw)...).Scan(&counts.Withdrawn)
		if err != nil {
			return counts, err
		}
	}
	_, err = tx.Exec(ctx, upsert(t.table, t.columns, t.keyColumns, "select * from listed")+"; drop table listed")
	return counts, err
}

// upsert returns the statement that adds or replaces the rows of source. It
// does not touch a row that is the same already.
func upsert(table string, columns []string, keyColumns int, source string) string {
	key, rest := columns[:keyColumns], columns[keyColumns:]
	stored, given := "t."+strings.Join(rest, ", t."), "excluded."+strings.Join(rest, ", excluded.")
	return fmt.Sprintf(`insert into tripd.%s as t (%s) %s on conflict (%s) do update set (%s) = (%s) where (%s) is distinct from (%s)`,
		table, strings.Join(columns, ", "), source, strings.Join(key, ", "), strings.Join(rest, ", "), given, stored, given)
}
