// Package sink keeps a table in an operator's own Postgres equal to each day's
// current stops. It has an outbox of its own, so its outages delay nothing else.
package sink

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/storage"
)

// limits keep a day whose rows are locked, or slow to write, from holding up the others.
const limits = `set local lock_timeout = '1s'; set local statement_timeout = '10s'`

// Sink copies versions from tripd's database to the operator's.
type Sink struct {
	source, target *pgxpool.Pool
	// versions says which version of each day stops holds, even if that has no stop.
	stops, versions pgx.Identifier

	stalled, delivered atomic.Bool
}

// Open returns a sink that connects on first use.
func Open(ctx context.Context, source *pgxpool.Pool, settings config.Sink) (*Sink, error) {
	target, err := postgres.OpenPrimary(ctx, "sink_database_url", string(settings.DatabaseURL))
	if err != nil {
		return nil, err
	}
	return &Sink{source: source, target: target, stops: strings.Split(settings.Table, "."), versions: strings.Split(settings.Table+"_versions", ".")}, nil
}

// Close ends the connections to the operator's database.
func (s *Sink) Close() { s.target.Close() }

// Stalled reports that a version has failed, and that none has been delivered since.
func (s *Sink) Stalled() bool { return s.stalled.Load() }

// waiting is a version in the sink's outbox.
type waiting struct {
	storage.Day
	number, attempts int
	queued           time.Time
}

// next returns the newest version of the day that has failed least, other than the
// versions that were queued at the given times. It returns nil if there is none.
func (s *Sink) next(ctx context.Context, tried []time.Time) (*waiting, error) {
	var w waiting
	err := s.source.QueryRow(ctx, `
		select * from (
			select distinct on (depot_id, service_date) depot_id, service_date, version, attempts, created_at
			from tripd.sink_outbox order by depot_id, service_date, version desc) newest
		where attempts = 0 or created_at <> all(coalesce($1::timestamptz[], '{}'))
		order by attempts, created_at limit 1`, tried).Scan(&w.Depot, &w.Date, &w.number, &w.attempts, &w.queued)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	return &w, err
}

// Drain tries each day that waits once, so that one which the table refuses holds
// up no other. It takes no lock in tripd's database: two daemons that copy the same
// version do no harm.
func (s *Sink) Drain(ctx context.Context) (firstErr error) {
	var tried []time.Time
	for {
		w, err := s.next(ctx, tried)
		if err != nil || w == nil {
			if err == nil && firstErr == nil {
				s.stalled.Store(false)
			}
			return errors.Join(firstErr, err)
		}
		note := `delete from tripd.sink_outbox where depot_id = $1 and service_date = $2 and version <= $3`
		copyErr := s.write(ctx, func(tx pgx.Tx) error { return s.copy(ctx, tx, w) })
		if copyErr == nil {
			s.delivered.Store(true)
			s.stalled.Store(false)
		} else {
			note = `update tripd.sink_outbox set attempts = attempts + 1 where depot_id = $1 and service_date = $2 and version = $3`
			tried, firstErr = append(tried, w.queued), cmp.Or(firstErr, copyErr)
			if w.attempts == 0 || !s.delivered.Load() {
				s.stalled.Store(true)
			}
		}
		// A copy that has used up the time must go to the back too.
		noting, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		_, err = s.source.Exec(noting, note, w.Depot, w.Date, w.number)
		cancel()
		if down := copyErr != nil && !postgres.Is(copyErr, postgres.AnyAnswer) && s.target.Ping(ctx) != nil; err != nil || down {
			return errors.Join(firstErr, err)
		}
	}
}

func (s *Sink) write(ctx context.Context, fn func(pgx.Tx) error) error {
	return postgres.Write(ctx, s.target, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, limits); err != nil {
			return err
		}
		return fn(tx)
	})
}

// copy replaces the day's stops, unless they are of this version or a newer one already.
func (s *Sink) copy(ctx context.Context, tx pgx.Tx, w *waiting) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("version %d of %s: %w", w.number, w.Day, err)
		}
	}()
	version, err := storage.New(s.source).Version(ctx, w.Day, w.number)
	if err != nil {
		return err
	}
	stops, err := s.prepareTables(ctx, tx)
	if err != nil {
		return err
	}
	newer, err := tx.Exec(ctx, s.noteVersion("values ($1, $2, $3)"), untyped, w.Depot, string(w.Date), w.number)
	if err != nil || newer.RowsAffected() == 0 {
		return err
	}
	if _, err := tx.Exec(ctx, `delete from `+stops.name+` where depot_id = $1 and service_date = $2`, untyped, w.Depot, string(w.Date)); err != nil {
		return err
	}
	return stops.insert(ctx, tx, version.StopRows())
}

// untyped lets the server read each parameter as whatever type its column has now.
const untyped = pgx.QueryExecModeExec

func (s *Sink) noteVersion(rows string) string {
	return `insert into ` + s.versions.Sanitize() + ` as held (depot_id, service_date, version) ` + rows + `
		on conflict (depot_id, service_date) do update set version = excluded.version, written_at = now()
		where held.version < excluded.version`
}
