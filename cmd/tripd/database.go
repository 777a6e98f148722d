package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/storage"
)

// withStore runs work on the database, migrated, whether or not a daemon is up.
func withStore(ctx context.Context, cfg *config.Config, work func(*storage.Store) error) (err error) {
	release, err := embedded.UseDatabase(ctx, cfg)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, release()) }()
	pool, err := postgres.Open(ctx, "database_url", string(cfg.DatabaseURL))
	if err != nil {
		return err
	}
	defer pool.Close()
	store := storage.New(pool)
	if err := store.Migrate(ctx); err != nil {
		return fmt.Errorf("postgres at %s: %w", cfg.DatabaseURL, err)
	}
	return work(store)
}
