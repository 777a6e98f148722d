// Package probe tries what a daemon does with its servers, and leaves nothing behind.
// /readyz and "tripd doctor" share it.
package probe

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/storage"
)

// The statements that match no row need the rights and the locks of real ones. The
// letter is really written and committed, which a full disk or a missing synchronous
// standby would stop, but it is gone before any relay can see it.
const trialWrite = `
	select from tripd.depots, tripd.bases, tripd.vehicles, tripd.roster, tripd.travel, tripd.events, tripd.plans where false;
	insert into tripd.runs (kind) select null where false;
	update tripd.runs set state = state where false;
	insert into tripd.events (run_id) select null where false;
	insert into tripd.plans (depot_id) select null where false;
	insert into tripd.stops (depot_id) select null where false;
	insert into tripd.breaks (depot_id) select null where false;
	insert into tripd.unassigned (depot_id) select null where false;
	insert into tripd.outbox (subject, body) values ('probe', '');
	delete from tripd.outbox where subject = 'probe'`

// Write reports why tripd's database would not store a run and its answer.
func Write(ctx context.Context, pool *pgxpool.Pool) error {
	return postgres.Write(ctx, pool, func(tx pgx.Tx) error {
		_, err := tx.Exec(ctx, trialWrite)
		return err
	})
}

// Orders reports why no day's orders could be read: from tripd.orders, or by an operator's
// query. It reads none, since a query may be slow or take only the ids of real depots.
func Orders(ctx context.Context, pool *pgxpool.Pool, query string) error {
	return postgres.Snapshot(ctx, pool, func(tx pgx.Tx) error {
		if query == "" {
			_, err := tx.Exec(ctx, `select from tripd.orders where false`)
			return err
		}
		_, err := tx.Exec(ctx, "select id from ("+strings.TrimRight(query, "; \t\r\n")+"\n) o where $1::text is not null and $2::date is not null limit 0",
			pgx.QueryExecModeDescribeExec, nil, nil)
		return err
	})
}

// overdue is far longer than a letter waits while NATS takes it.
const overdue = 30 * time.Second

// Outbox names the oldest answer that has waited too long to be published.
func Outbox(ctx context.Context, db storage.DB) error {
	var subject string
	var waited time.Duration
	err := db.QueryRow(ctx, `
		select subject, now() - created_at from tripd.outbox where created_at < now() - $1::interval order by id limit 1`, overdue).Scan(&subject, &waited)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("an answer on %s has waited %s in tripd.outbox", subject, waited.Round(time.Second))
}
