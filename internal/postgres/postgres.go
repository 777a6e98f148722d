// Package postgres opens pools and runs transactions in a way that survives
// PgBouncer's transaction mode and a process that is frozen half-way.
package postgres

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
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
	cfg, err := configure(setting, url)
	if err != nil {
		return nil, err
	}
	return newPool(ctx, cfg)
}

// OpenPrimary is [Open] for those who write. If the URL names several hosts, it
// connects to the one that takes writes, and so follows a failover.
func OpenPrimary(ctx context.Context, setting, url string) (*pgxpool.Pool, error) {
	cfg, err := configure(setting, url)
	if err != nil {
		return nil, err
	}
	conn := cfg.ConnConfig
	several := slices.ContainsFunc(conn.Fallbacks, func(f *pgconn.FallbackConfig) bool { return f.Host != conn.Host || f.Port != conn.Port })
	if several && conn.ValidateConnect == nil {
		conn.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	}
	return newPool(ctx, cfg)
}

func configure(setting, url string) (*pgxpool.Config, error) {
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
	// Go's text is UTF-8, and the server would take it for the database's encoding.
	cfg.ConnConfig.RuntimeParams["client_encoding"] = "UTF8"
	return cfg, nil
}

// newPool returns a pool that replaces all its connections when one proves stale.
// A session stays read-only after its server no longer is, and remembers the
// types of columns that have since changed.
func newPool(ctx context.Context, cfg *pgxpool.Config) (*pgxpool.Pool, error) {
	var opened atomic.Pointer[pgxpool.Pool]
	survives := cfg.ConnConfig.OnPgError
	cfg.ConnConfig.OnPgError = func(conn *pgconn.PgConn, answer *pgconn.PgError) bool {
		if pool := opened.Load(); pool != nil && Is(answer, ReadOnly, protocolViolation, notSupported, badBinaryValue, typeMismatch) {
			pool.Reset()
		}
		return survives(conn, answer)
	}
	pool, err := pgxpool.NewWithConfig(ctx, cfg)
	opened.Store(pool)
	return pool, err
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
