package storage

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
)

// RunKind says what asked for a plan.
type RunKind string

// The kinds.
const (
	RequestRun RunKind = "request"
	EventRun   RunKind = "event"
	NightlyRun RunKind = "nightly"
)

// RunState says how far a run has come.
type RunState string

// The states. Done and Failed are final.
const (
	Queued  RunState = "queued"
	Running RunState = "running"
	Done    RunState = "done"
	Failed  RunState = "failed"
)

// Run is the record of one request, event or nightly plan.
type Run struct {
	Kind      RunKind    `json:"kind"`
	RequestID string     `json:"request_id"`
	Depot     string     `json:"depot"`
	Date      Date       `json:"date"`
	State     RunState   `json:"state"`
	Attempts  int        `json:"attempts"`
	Worker    string     `json:"worker,omitempty"`
	Received  time.Time  `json:"received_at"`
	Started   *time.Time `json:"started_at,omitempty"`
	Finished  *time.Time `json:"finished_at,omitempty"`
	// Version is the answer of a run that is done.
	Version int `json:"version,omitempty"`
	// Code and Error say why it failed, or why its last attempt did.
	Code  string `json:"code,omitempty"`
	Error string `json:"error,omitempty"`
}

// RunFilter picks runs. An empty field picks any.
type RunFilter struct {
	Day
	State RunState
	Limit int
}

// Runs lists runs, newest first.
func (s *Store) Runs(ctx context.Context, f RunFilter) ([]Run, error) {
	rows, _ := s.db.Query(ctx, `
		select kind, request_id, depot_id, service_date, state, attempts, coalesce(worker, ''), received_at, started_at, finished_at,
			coalesce(version, 0), coalesce(code, ''), coalesce(error, '')
		from tripd.runs
		where ($1 = '' or depot_id = $1) and ($2::date is null or service_date = $2) and ($3 = '' or state = $3)
		order by id desc limit nullif($4::bigint, 0)`, f.Depot, f.Date, f.State, f.Limit)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Run])
}

// Progress is how the planning of a day stands.
type Progress struct {
	// State is [Running] or [Queued], and empty if no run is open.
	State RunState `json:"state"`
	// Seconds have passed of the search's Limit. Both are 0 until the search has begun.
	Seconds float64 `json:"seconds"`
	Limit   float64 `json:"limit"`
	// Cost is that of the best plan so far, and nil while there is none.
	Cost       *float64 `json:"cost"`
	Unassigned int      `json:"unassigned"`
}

// Progress returns that of the day's running job, or else says whether one waits.
func (s *Store) Progress(ctx context.Context, day Day) (p Progress, err error) {
	var state RunState
	err = s.db.QueryRow(ctx, `
		select state, case state when 'running' then coalesce(progress, '{}') else '{}' end from tripd.runs
		where depot_id = $1 and service_date = $2 and state in ('running', 'queued') order by state desc limit 1`, day.Depot, day.Date).Scan(&state, &p)
	if p.State = state; errors.Is(err, pgx.ErrNoRows) {
		err = nil
	}
	return p, err
}
