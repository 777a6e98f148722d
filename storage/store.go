// Package storage is tripd's schema in Postgres: depots, vehicles, orders and
// travel in, plan versions out.
//
// Nothing here keeps state in a session, so it also works behind PgBouncer in
// transaction mode.
package storage

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// DB is a pgx pool, connection or transaction.
type DB interface {
	Begin(ctx context.Context) (pgx.Tx, error)
	Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// Store reads and writes the schema. A Store on a transaction does all its work
// in that transaction.
type Store struct{ db DB }

// New returns a Store on db.
func New(db DB) *Store { return &Store{db: db} }

// The things that may be asked for and not exist. An unknown depot is also a
// [model.InputError].
var (
	ErrUnknownDepot = errors.New("unknown depot")
	ErrNoPlan       = errors.New("no plan")
)

// Now returns the database's time, which all daemons agree on.
func (s *Store) Now(ctx context.Context) (now time.Time, err error) {
	err = s.db.QueryRow(ctx, `select clock_timestamp()`).Scan(&now)
	return now, err
}
