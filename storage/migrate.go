package storage

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"

	"github.com/jackc/pgx/v5"
)

//go:embed migrations/*.sql
var migrations embed.FS

// ErrNewerSchema means that a later release of tripd has migrated the database.
var ErrNewerSchema = errors.New("the database was migrated by a newer tripd")

// Migrate brings the schema up to date, and needs no right to write when it
// already is. All steps run in one transaction under a transaction lock, so that
// several processes may start at once, also through PgBouncer.
func (s *Store) Migrate(ctx context.Context) error {
	steps, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	if applied, err := appliedSteps(ctx, s.db); err != nil || applied == len(steps) {
		return err
	}
	return pgx.BeginFunc(ctx, s.db, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, prepareMigration); err != nil {
			return fmt.Errorf("creating schema tripd: %w", err)
		}
		applied, err := appliedSteps(ctx, tx)
		if err != nil {
			return err
		}
		if applied > len(steps) {
			return fmt.Errorf("%w: it is at step %d, and this one knows %d", ErrNewerSchema, applied, len(steps))
		}
		for _, step := range steps[applied:] {
			if err := applyStep(ctx, tx, step); err != nil {
				return fmt.Errorf("%s: %w", step, err)
			}
		}
		return nil
	})
}

// prepareMigration looks before it creates, because "create schema if not
// exists" needs a right that a role given a ready schema may lack.
const prepareMigration = `
	select pg_advisory_xact_lock(hashtext('tripd.migrations'));
	do $$ begin
		if not exists (select from pg_namespace where nspname = 'tripd') then create schema tripd; end if;
	end $$;
	create table if not exists tripd.migrations (name text primary key, applied_at timestamptz not null default now())`

func appliedSteps(ctx context.Context, db DB) (int, error) {
	var begun bool
	err := db.QueryRow(ctx, `select exists (select from pg_tables where schemaname = 'tripd' and tablename = 'migrations')`).Scan(&begun)
	if err != nil || !begun {
		return 0, err
	}
	var applied int
	err = db.QueryRow(ctx, `select count(*) from tripd.migrations`).Scan(&applied)
	return applied, err
}

func applyStep(ctx context.Context, tx pgx.Tx, step string) error {
	script, err := migrations.ReadFile(step)
	if err != nil {
		return err
	}
	if _, err := tx.Exec(ctx, string(script)); err != nil {
		return err
	}
	_, err = tx.Exec(ctx, `insert into tripd.migrations (name) values ($1)`, step)
	return err
}
