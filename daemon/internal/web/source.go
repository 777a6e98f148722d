package web

import (
	"context"
	"errors"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/model"
)

// ErrNotFound is what a [Source] returns, or wraps, for a plan that it does not have.
var ErrNotFound = errors.New("no such plan")

// Source reads the stored plans. Dates are YYYY-MM-DD, and valid.
type Source interface {
	// Days lists at most limit days that have a plan or a running solve, by
	// date with the latest first, and then by depot.
	Days(ctx context.Context, limit int) ([]Day, error)
	// Versions lists a day's versions, the newest first, and none for an unknown
	// day. Every open page asks every few seconds, so it must be cheap.
	Versions(ctx context.Context, depot, date string) ([]Version, error)
	// Plan returns one version of a day, with the problem as it stood then. The
	// problem needs no Travel.
	Plan(ctx context.Context, depot, date string, version int) (*model.Problem, *model.Plan, error)
}

// Day is one depot's service day.
type Day = page.Day

// Version sums up one stored plan.
type Version = page.Version
