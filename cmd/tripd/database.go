package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/service/message"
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

// dayFlags name a depot's day.
type dayFlags struct{ storage.Day }

func addDayFlags(cmd *cobra.Command) *dayFlags {
	f := &dayFlags{}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&f.Depot, "depot", "", "the depot's `id`")
	cmd.Flags().StringVar((*string)(&f.Date), "date", "", "the service `day`, as YYYY-MM-DD")
	return f
}

// require refuses flags that are absent or malformed.
func (f *dayFlags) require() error {
	if err := errors.Join(message.CheckID("--depot", f.Depot), message.CheckID("--date", string(f.Date))); err != nil {
		return err
	}
	return f.validate()
}

// validate refuses flags that are malformed.
func (f *dayFlags) validate() (err error) {
	if f.Depot != "" {
		err = message.CheckID("--depot", f.Depot)
	}
	if f.Date != "" && err == nil {
		_, err = storage.ParseDate(string(f.Date))
	}
	return err
}
