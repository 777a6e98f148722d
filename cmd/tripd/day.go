package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// dayFlags name a depot's day.
type dayFlags struct{ storage.Day }

func addDayFlags(cmd *cobra.Command) *dayFlags {
	f := &dayFlags{}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&f.Depot, "depot", "", "the depot's `id`")
	cmd.Flags().StringVar((*string)(&f.Date), "date", "", "the service `day`, as YYYY-MM-DD, today or tomorrow")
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
	if f.Date != "" && !message.IsRelative(string(f.Date)) && err == nil {
		_, err = storage.ParseDate(string(f.Date))
	}
	return err
}

// resolve turns a date such as today into the depot's. It returns the depot's time zone.
func (f *dayFlags) resolve(ctx context.Context, store *storage.Store) (timezone string, err error) {
	if f.Depot == "" {
		return "", &model.InputError{Field: "--date", Value: string(f.Date), Cause: "needs --depot, for its time zone"}
	}
	spec, err := store.Depot(ctx, storage.Day{Depot: f.Depot})
	if err != nil {
		return "", err
	}
	date, err := message.AbsoluteDate(string(f.Date), spec.Timezone, time.Now())
	f.Date = storage.Date(date)
	return spec.Timezone, err
}

// resolveDate is resolve, for a date that needs it.
func (f *dayFlags) resolveDate(ctx context.Context, store *storage.Store) (err error) {
	if message.IsRelative(string(f.Date)) {
		_, err = f.resolve(ctx, store)
	}
	return err
}

// lookUp is resolve for a command that otherwise needs no database.
func (f *dayFlags) lookUp(ctx context.Context, cfg config.Config) (timezone string, err error) {
	err = withStore(ctx, &cfg, func(store *storage.Store) error {
		timezone, err = f.resolve(ctx, store)
		return err
	})
	if err != nil {
		err = fmt.Errorf("looking up the depot's time zone: %w", err)
	}
	return timezone, err
}
