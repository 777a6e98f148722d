package web

import (
	"context"
	"errors"
	"time"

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
type Day struct {
	Depot string `json:"depot"`
	Date  string `json:"date"`
	// Current is nil until the day's first plan is stored.
	Current *Version `json:"current"`
	// Solving is set while a worker is planning the day.
	Solving bool `json:"solving"`
}

// Version sums up one stored plan.
type Version struct {
	Number     int          `json:"version"`
	Status     model.Status `json:"status"`
	Cost       float64      `json:"cost"`
	Gap        *float64     `json:"gap"`
	Unassigned int          `json:"unassigned"`
	RequestID  string       `json:"request_id"`
	CreatedAt  time.Time    `json:"created_at"`
}
