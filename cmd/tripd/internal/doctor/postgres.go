package doctor

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/service/probe"
	"github.com/tripd/tripd/storage"
)

func checkDatabase(ctx context.Context, cfg config.Config) Finding {
	switch err := embedded.FindDatabase(ctx, &cfg); {
	case errors.Is(err, embedded.ErrNoDaemon):
		return checkIdleCluster(&cfg)
	case err != nil:
		return fault(dataDirRemedy, "%v", err)
	}
	return inDatabase(ctx, cfg.DatabaseURL, "database_url", func(pool *pgxpool.Pool) Finding {
		var (
			version           int
			readOnly, allowed bool
			grant, encoding   string
		)
		err := pool.QueryRow(ctx, `
			SELECT current_setting('server_version_num')::int / 10000,
			       current_setting('transaction_read_only')::bool,
			       coalesce(has_schema_privilege(to_regnamespace('tripd')::oid, 'CREATE'),
			                has_database_privilege(current_database(), 'CREATE')),
			       CASE WHEN to_regnamespace('tripd') IS NULL
			            THEN format('GRANT CREATE ON DATABASE %I TO %I', current_database(), current_user)
			            ELSE format('ALTER SCHEMA tripd OWNER TO %I', current_user) END,
			       current_setting('server_encoding')`,
		).Scan(&version, &readOnly, &allowed, &grant, &encoding)
		switch {
		case err != nil:
			return fault("look in the server's log", "%s: %v", cfg.DatabaseURL, err)
		case version < embedded.OldestPostgres:
			return fault(fmt.Sprintf("upgrade it to %d or later", embedded.OldestPostgres), "%s is version %d", cfg.DatabaseURL, version)
		case readOnly:
			return fault("point database_url at the primary server", "%s is read-only", cfg.DatabaseURL)
		case !allowed:
			return fault("as its administrator, run: "+grant, "%s does not let this user create tripd's tables", cfg.DatabaseURL)
		}
		if found := checkTables(ctx, pool); found.Faulty() {
			return fault(found.Remedy, "%s: %s", cfg.DatabaseURL, found.Detail)
		}
		if encoding != "UTF8" {
			return healthy("%s, version %d\nits encoding is %s, not UTF8, so an id or a name that this lacks cannot be stored", cfg.DatabaseURL, version, encoding)
		}
		return healthy("%s, version %d", cfg.DatabaseURL, version)
	})
}

// checkTables passes a database in which tripd has not yet made its tables.
func checkTables(ctx context.Context, pool *pgxpool.Pool) Finding {
	var migrated bool
	if err := pool.QueryRow(ctx, `SELECT to_regclass('tripd.outbox') IS NOT NULL`).Scan(&migrated); err == nil && !migrated {
		return Finding{}
	}
	if err := tryMigration(ctx, pool); errors.Is(err, storage.ErrNewerSchema) {
		return fault("upgrade tripd on this machine", "%v", err)
	}
	if err := probe.Write(ctx, pool); err != nil {
		return fault("give this user every right on the tables of the schema tripd, and look for locks and a full disk", "a trial write failed: %v", err)
	}
	if err := probe.Outbox(ctx, pool); err != nil {
		return fault("start the daemon, or read in its log why NATS does not take the answer", "%v", err)
	}
	return Finding{}
}

// tryMigration rolls back, and soon gives up, so that it keeps no running daemon waiting.
func tryMigration(ctx context.Context, pool *pgxpool.Pool) error {
	tx, err := pool.Begin(ctx)
	if err != nil {
		return err
	}
	defer tx.Rollback(ctx)
	if _, err := tx.Exec(ctx, `SET LOCAL statement_timeout = '500ms'`); err != nil {
		return err
	}
	return storage.New(tx).Migrate(ctx)
}

const dataDirRemedy = "run tripd as the user who owns that directory, or set data_dir to one of your own"

func checkIdleCluster(cfg *config.Config) Finding {
	dir, err := usableDataDir(cfg)
	if err != nil {
		return dataDirFault(err)
	}
	bin, err := embedded.NewPostgres(dir, embedded.Durable).Binaries()
	if missing, ok := errors.AsType[*embedded.NotInstalledError](err); ok {
		return fault(missing.Advice(), "%s", missing.Cause())
	}
	if err != nil {
		return dataDirFault(err)
	}
	return healthy("embedded, not running; programs in %s, data in %s", bin, dir)
}

// inDatabase runs check on the URL that the setting key holds, connected as the daemon would.
func inDatabase(ctx context.Context, url config.URL, key string, check func(*pgxpool.Pool) Finding) Finding {
	open := postgres.OpenPrimary
	if key == "orders_database_url" {
		open = postgres.Open
	}
	pool, err := open(ctx, key, string(url))
	if err != nil {
		return fault("correct "+key, "%v", err)
	}
	defer pool.Close()
	if err = pool.Ping(ctx); err == nil {
		return check(pool)
	}
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	if !ok {
		return fault("start the server, or correct the host, port and sslmode in "+key, "%s: %v", url, err)
	}
	if refusal.Code == "08P01" && postgres.RejectsLogin(err) {
		return fault("correct the user, password and database in "+key+", or in PgBouncer's settings", "%s: %s", url, refusal.Message)
	}
	remedy := cmp.Or(map[string]string{
		"28P01": "correct the user and password in " + key,
		"28000": "correct the user in " + key + ", or admit it in the server's pg_hba.conf",
		"3D000": "create the database, or correct its name in " + key,
		"53300": "close idle connections, or raise the server's max_connections",
	}[refusal.Code], "look in the server's log")
	return fault(remedy, "%s: %s", url, refusal.Message)
}
