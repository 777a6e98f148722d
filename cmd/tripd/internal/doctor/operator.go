package doctor

import (
	"cmp"
	"context"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/service/sink"
	"github.com/tripd/tripd/storage"
)

func checkOrders(ctx context.Context, cfg config.Config) Finding {
	if cfg.Orders.Query == "" {
		return healthy("from the table tripd.orders")
	}
	key := "orders_database_url"
	if cfg.Orders.DatabaseURL == "" {
		if key = "database_url"; embedded.FindDatabase(ctx, &cfg) != nil {
			return healthy("from orders_query, which cannot be checked while the embedded Postgres is down")
		}
	}
	url := cmp.Or(cfg.Orders.DatabaseURL, cfg.DatabaseURL)
	return inDatabase(ctx, url, key, func(pool *pgxpool.Pool) Finding {
		// The day need not exist. Its depot's id also passes for a number.
		day := storage.Day{Depot: "0", Date: "2000-01-01"}
		var orders storage.Orders
		err := pgx.BeginTxFunc(ctx, pool, pgx.TxOptions{AccessMode: pgx.ReadOnly}, func(tx pgx.Tx) (err error) {
			orders, err = storage.New(tx).QueryOrders(ctx, day, "UTC", cfg.Orders.Query)
			return err
		})
		if err != nil {
			return fault("correct orders_query: it takes the depot as $1 and the date as $2, and returns columns of tripd.orders", "%s: %v", url, err)
		}
		return healthy("from orders_query, on %s", strings.Join(append([]string{url.String()}, orders.Warnings...), "\n"))
	})
}

func checkSink(ctx context.Context, cfg config.Config) Finding {
	if cfg.Sink.DatabaseURL == "" {
		return healthy("not set")
	}
	return inDatabase(ctx, cfg.Sink.DatabaseURL, "sink_database_url", func(*pgxpool.Pool) Finding {
		var source *pgxpool.Pool
		if embedded.FindDatabase(ctx, &cfg) == nil {
			if source, _ = postgres.Open(ctx, "database_url", string(cfg.DatabaseURL)); source != nil {
				defer source.Close()
			}
		}
		target, err := sink.Open(ctx, source, cfg.Sink)
		if err == nil {
			defer target.Close()
			err = target.Rehearse(ctx)
		}
		if err != nil {
			return fault("let this user create sink_table and its _versions table, or select, insert, update and delete in them; docs/database.md has their columns",
				"%s: a trial delivery to %s failed: %v", cfg.Sink.DatabaseURL, cfg.Sink.Table, err)
		}
		return healthy("%s takes a trial delivery to %s", cfg.Sink.DatabaseURL, cfg.Sink.Table)
	})
}
