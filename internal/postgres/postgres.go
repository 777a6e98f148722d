// Package postgres opens pools and runs transactions in a way that survives
// PgBouncer's transaction mode and a process that is frozen half-way.
package postgres

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/model"
)

const (
	connectTimeout = 5 * time.Second
	// leastPoolSize leaves room for leases and intake beside the workers.
	leastPoolSize = 12
)

// Open returns a pool that connects on first use. Setting names the URL in an
// error, since the URL itself may hold a password.
func Open(ctx context.Context, setting, url string) (*pgxpool.Pool, error) {
	cfg, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, &model.InputError{Field: setting, Cause: "is not a usable Postgres URL, such as postgres://user:password@host:5432/database"}
	}
	if !strings.Contains(url, "default_query_exec_mode") {
		// The default mode names its statements, which ties them to a session.
		cfg.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	if !strings.Contains(url, "pool_max_conns") {
		cfg.MaxConns = max(leastPoolSize, cfg.MaxConns)
	}
	if cfg.ConnConfig.ConnectTimeout == 0 {
		cfg.ConnConfig.ConnectTimeout = connectTimeout
	}
	if cfg.ConnConfig.RuntimeParams["application_name"] == "" {
		cfg.ConnConfig.RuntimeParams["application_name"] = "tripd"
	}
	return pgxpool.NewWithConfig(ctx, cfg)
}

// StallLimit is how long a [Write] may stand idle before the server ends it.
const StallLimit = 10 * time.Second

// Write runs fn in a transaction. Should the process freeze or lose its network
// inside fn, the server releases the locks after [StallLimit].
func Write(ctx context.Context, pool *pgxpool.Pool, fn func(pgx.Tx) error) error {
	begin := fmt.Sprintf("begin isolation level read committed; set local idle_in_transaction_session_timeout = %d", StallLimit.Milliseconds())
	return pgx.BeginTxFunc(ctx, pool, pgx.TxOptions{BeginQuery: begin}, fn)
}

// Snapshot runs fn in a read-only transaction that sees one moment of the database.
func Snapshot(ctx context.Context, pool *pgxpool.Pool, fn func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, pool, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, fn)
}

// SQLSTATE classes and codes.
const (
	AnyAnswer        = ""
	BadData          = "22"
	BrokenConstraint = "23"
	UniqueViolation  = "23505"
	BadCredentials   = "28"
	UnknownDatabase  = "3D"
	BadStatement     = "42"
	TooLarge         = "54"
	Locked           = "55P03"
)

// Is reports whether the server answered with one of the classes or codes.
func Is(err error, states ...string) bool {
	if answer, ok := errors.AsType[*pgconn.PgError](err); ok {
		for _, state := range states {
			if strings.HasPrefix(answer.Code, state) {
				return true
			}
		}
	}
	return false
}
