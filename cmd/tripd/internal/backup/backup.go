// Package backup copies tripd's data to a file and back, with Postgres's own programs.
package backup

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Database is what is backed up or restored.
type Database struct {
	URL string
	// Whole says that all of it is tripd's, as the embedded one is. Otherwise only the schema is.
	Whole bool
}

// Write makes an archive of one moment of the database, while daemons go on working. It
// replaces the file only once the archive is whole.
func Write(ctx context.Context, db Database, path string) error {
	var exists bool
	err := db.query(ctx, func(conn storage.DB) error {
		return conn.QueryRow(ctx, `select to_regnamespace('tripd') is not null`).Scan(&exists)
	})
	if err != nil {
		return err
	}
	if !exists {
		return &model.InputError{Cause: "this database holds no data of tripd's; check database_url and data_dir"}
	}
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return &model.InputError{Where: path, Cause: "cannot be written: " + errors.Unwrap(err).Error()}
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	args := []string{"--format=custom"}
	if !db.Whole {
		args = append(args, "--schema=tripd")
	}
	if err := db.run(ctx, draft, "pg_dump", args...); err != nil {
		return err
	}
	if err := errors.Join(draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// Restore loads an archive in one transaction, and migrates it. Unless replace is set, it
// refuses a database in which tripd has data already.
func Restore(ctx context.Context, db Database, path string, replace bool) error {
	script, err := os.CreateTemp("", "tripd-restore-*.sql")
	if err != nil {
		return err
	}
	defer os.Remove(script.Name())
	defer script.Close()
	// The script is made first, so that a damaged archive changes nothing.
	if err := unpack(ctx, path, script, replace); err != nil {
		return err
	}
	if err := db.query(ctx, func(conn storage.DB) error { return vacant(ctx, conn, replace) }); err != nil {
		return err
	}
	err = db.run(ctx, nil, "psql", "--no-psqlrc", "--quiet", "--single-transaction", "--set=ON_ERROR_STOP=1",
		"--command=drop schema if exists tripd cascade", "--file="+script.Name())
	if err != nil {
		return fmt.Errorf("nothing was restored: %w", err)
	}
	return db.query(ctx, func(conn storage.DB) error { return storage.New(conn).Migrate(ctx) })
}

// vacant refuses a database that a daemon is using, or where a restore would destroy something.
func vacant(ctx context.Context, conn storage.DB, replace bool) error {
	var others int
	var tables, views []string
	err := conn.QueryRow(ctx, `
		select (select count(*) from pg_stat_activity where datname = current_database() and application_name = 'tripd' and pid <> pg_backend_pid()),
			array(select format('tripd.%I', tablename) from pg_tables where schemaname = 'tripd' and tablename <> 'migrations' order by 1),
			array(select distinct view_schema || '.' || view_name from information_schema.view_table_usage
				where table_schema = 'tripd' and view_schema <> 'tripd')`).Scan(&others, &tables, &views)
	switch {
	case err != nil:
		return err
	case others > 0:
		return &model.InputError{Cause: "a daemon or another tripd command is using this database; stop it first"}
	case replace:
		return nil
	case len(views) > 0:
		return &model.InputError{Cause: fmt.Sprintf("the views %q depend on tripd's tables; --replace drops them", views)}
	}
	for _, table := range tables {
		var filled bool
		if err := conn.QueryRow(ctx, `select exists (select from `+table+`)`).Scan(&filled); err != nil {
			return err
		}
		if filled {
			return &model.InputError{Cause: table + " has rows already; --replace deletes all of tripd's data and restores in its place"}
		}
	}
	return nil
}

// query lends one connection, and closes it before it returns.
func (db Database) query(ctx context.Context, use func(storage.DB) error) error {
	pool, err := postgres.OpenPrimary(ctx, "database_url", db.URL)
	if err != nil {
		return err
	}
	defer pool.Close()
	cfg := pool.Config().ConnConfig
	cfg.RuntimeParams["application_name"] = "tripd backup"
	conn, err := pgx.ConnectConfig(ctx, cfg)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	return use(conn)
}
