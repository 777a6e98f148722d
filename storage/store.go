// Package storage is tripd's schema in Postgres: depots, vehicles, orders and
// travel in, plan versions out.
//
// Nothing here keeps state in a session, so it also works behind PgBouncer in
// transaction mode.
package storage

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/model"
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

// Day names one depot's service day.
type Day struct {
	Depot string
	Date  Date
}

func (d Day) String() string { return fmt.Sprintf("depot %q on %s", d.Depot, d.Date) }

// Date is a calendar day as YYYY-MM-DD. Empty is SQL's null.
type Date string

// ParseDate returns text as a Date, or a [model.InputError].
func ParseDate(text string) (Date, error) {
	if _, err := model.NewCalendar(text, "UTC"); err != nil {
		return "", err
	}
	return Date(text), nil
}

// ScanDate implements [pgtype.DateScanner].
func (d *Date) ScanDate(v pgtype.Date) error {
	*d = ""
	if v.Valid {
		*d = Date(v.Time.Format(time.DateOnly))
	}
	return nil
}

// DateValue implements [pgtype.DateValuer].
func (d Date) DateValue() (pgtype.Date, error) {
	if d == "" {
		return pgtype.Date{}, nil
	}
	t, err := time.Parse(time.DateOnly, string(d))
	return pgtype.Date{Time: t, Valid: true}, err
}

// Now returns the database's time, which all daemons agree on.
func (s *Store) Now(ctx context.Context) (now time.Time, err error) {
	err = s.db.QueryRow(ctx, `select clock_timestamp()`).Scan(&now)
	return now, err
}
