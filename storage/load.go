package storage

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/model"
)

// loader is one table's part of an import.
type loader interface {
	store(ctx context.Context, tx pgx.Tx, opt ImportOptions) (Change, error)
}

var errDryRun = errors.New("a dry run is rolled back")

func (s *Store) load(ctx context.Context, depot string, opt ImportOptions, tables ...loader) (done []Change, err error) {
	err = pgx.BeginFunc(ctx, s.db, func(tx pgx.Tx) error {
		// Two imports for one depot would otherwise lock its rows in any order.
		if _, err := tx.Exec(ctx, `select pg_advisory_xact_lock(hashtext('tripd.import'), hashtext($1))`, depot); err != nil {
			return err
		}
		for _, table := range tables {
			change, err := table.store(ctx, tx, opt)
			if err != nil {
				return fmt.Errorf("tripd.%s: %w", change.Table, err)
			}
			done = append(done, change)
		}
		if opt.DryRun {
			return errDryRun
		}
		return nil
	})
	switch {
	case errors.Is(err, errDryRun):
		err = nil
	case postgres.Is(err, postgres.BadData, postgres.TooLarge, postgres.BrokenConstraint):
		err = &model.InputError{Cause: "Postgres cannot store this: " + err.Error()}
	}
	return done, err
}

// tableLoad is rows for one table. Its first columns are the key, and the first
// of those have the values of scope in every row. In its SQL, t is a stored row.
type tableLoad struct {
	table      string
	columns    []string
	keyColumns int
	scope      []any
	rows       pgx.CopyFromSource
	// id is the column that names a row. Legs have none, and are only counted.
	id string
	// withdrawn both tests and sets that a row is out of use, in a table that has
	// such rows. The ids in withdraw are to be so.
	withdrawn string
	withdraw  []string
	// spared tests for a row that [Replace] must keep. A table that has such rows is
	// not emptied without Force either.
	spared string
}

// store copies the rows into the temporary table "listed", and merges them from there.
func (t tableLoad) store(ctx context.Context, tx pgx.Tx, opt ImportOptions) (c Change, err error) {
	c.Table = t.table
	if _, err := tx.Exec(ctx, fmt.Sprintf(`create temporary table listed as select %s from tripd.%s limit 0`, strings.Join(t.columns, ", "), t.table)); err != nil {
		return c, err
	}
	if c.Stored, err = tx.CopyFrom(ctx, pgx.Identifier{"listed"}, t.columns, t.rows); err != nil {
		return c, err
	}
	if _, err := tx.Exec(ctx, "analyze listed"); err != nil {
		return c, err
	}
	for _, step := range []func(context.Context, pgx.Tx, ImportOptions, *Change) error{t.compare, t.withdrawRows, t.dropUnlisted} {
		if err := step(ctx, tx, opt, &c); err != nil {
			return c, err
		}
	}
	_, err = tx.Exec(ctx, upsert(t.table, t.columns, t.keyColumns, "select * from listed")+"; drop table listed")
	return c, err
}

func (t tableLoad) inScope() string {
	tests := make([]string, len(t.scope))
	for i := range t.scope {
		tests[i] = fmt.Sprintf("t.%s = $%d", t.columns[i], i+1)
	}
	return strings.Join(tests, " and ")
}

func (t tableLoad) sameKey() string {
	key := t.columns[:t.keyColumns]
	return fmt.Sprintf("(t.%s) = (listed.%s)", strings.Join(key, ", t."), strings.Join(key, ", listed."))
}

// sortedIDs returns the first column of a query.
func sortedIDs(ctx context.Context, db DB, query string, args ...any) ([]string, error) {
	rows, _ := db.Query(ctx, query, args...)
	ids, err := pgx.AppendRows([]string(nil), rows, pgx.RowTo[string])
	slices.Sort(ids)
	return ids, err
}

// compare names the listed rows that are new, and those that differ.
func (t tableLoad) compare(ctx context.Context, tx pgx.Tx, _ ImportOptions, c *Change) (err error) {
	if t.id == "" {
		return nil
	}
	c.Added, err = sortedIDs(ctx, tx, fmt.Sprintf(`select %s from listed where not exists (select from tripd.%s t where %s)`, t.id, t.table, t.sameKey()))
	if err != nil {
		return err
	}
	c.Changed, err = sortedIDs(ctx, tx, fmt.Sprintf(`select t.%s from listed join tripd.%s t on %s where (t.%s) is distinct from (listed.%s)`,
		t.id, t.table, t.sameKey(), strings.Join(t.columns, ", t."), strings.Join(t.columns, ", listed.")))
	return err
}

// withdrawRows marks the rows that the file withdraws, and counts the listed ones that are so already.
func (t tableLoad) withdrawRows(ctx context.Context, tx pgx.Tx, _ ImportOptions, c *Change) (err error) {
	if t.withdrawn == "" {
		return nil
	}
	err = tx.QueryRow(ctx, fmt.Sprintf(`select count(*) from tripd.%s t where %s and %s and id in (select id from listed)`,
		t.table, t.withdrawn, t.inScope()), t.scope...).Scan(&c.Withdrawn)
	if err != nil {
		return err
	}
	c.Off, err = sortedIDs(ctx, tx, fmt.Sprintf(`update tripd.%[1]s t set %[2]s where (%[2]s) is not true and %[3]s and id = any($%[4]d) returning id`,
		t.table, t.withdrawn, t.inScope(), len(t.scope)+1), append(slices.Clip(t.scope), t.withdraw)...)
	return err
}

// dropUnlisted counts the stored rows that the file does not list, and under [Replace] deletes them.
func (t tableLoad) dropUnlisted(ctx context.Context, tx pgx.Tx, opt ImportOptions, c *Change) (err error) {
	unlisted := fmt.Sprintf(`from tripd.%s t where %s and not exists (select from listed where %s)`, t.table, t.inScope(), t.sameKey())
	if err := tx.QueryRow(ctx, "select count(*) "+unlisted, t.scope...).Scan(&c.Unlisted); err != nil || c.Unlisted == 0 {
		return err
	}
	if t.id == "" {
		if opt.Mode == Replace {
			_, err = tx.Exec(ctx, "delete "+unlisted, t.scope...)
		}
		return err
	}
	unlisted += fmt.Sprintf(" and t.%s <> all($%d)", t.id, len(t.scope)+1)
	args := append(slices.Clip(t.scope), list(t.withdraw))
	if opt.Mode == Replace {
		if t.spared != "" {
			if err := opt.mayEmpty(c.Stored + int64(len(t.withdraw))); err != nil {
				return err
			}
		}
		deletable := unlisted
		if t.spared != "" {
			deletable += " and not (" + t.spared + ")"
		}
		if c.Removed, err = sortedIDs(ctx, tx, "delete "+deletable+" returning t."+t.id, args...); err != nil {
			return err
		}
	}
	c.Kept, err = sortedIDs(ctx, tx, "select t."+t.id+" "+unlisted, args...)
	return err
}

// upsert returns the statement that adds or replaces the rows of source. It
// does not touch a row that is the same already.
func upsert(table string, columns []string, keyColumns int, source string) string {
	key, rest := columns[:keyColumns], columns[keyColumns:]
	stored, given := "t."+strings.Join(rest, ", t."), "excluded."+strings.Join(rest, ", excluded.")
	return fmt.Sprintf(`insert into tripd.%s as t (%s) %s on conflict (%s) do update set (%s) = (%s) where (%s) is distinct from (%s)`,
		table, strings.Join(columns, ", "), source, strings.Join(key, ", "), strings.Join(rest, ", "), given, stored, given)
}
