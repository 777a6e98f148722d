package storage

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/model"
)

// AddEvent records the valid event of a run, and makes tripd.orders say what the
// newest event about an order says, in whatever order they arrive. The Store
// must be on a transaction.
func (s *Store) AddEvent(ctx context.Context, run int64, day Day, calendar *model.Calendar, e *model.Event) error {
	order := e.OrderID
	if e.Type == model.OrderAdded {
		order = e.Order.ID
	}
	// The lock makes two daemons with events about one order see each other's.
	if _, err := s.db.Exec(ctx, `select pg_advisory_xact_lock(hashtext($1), hashtext($2))`, day.String(), order); err != nil {
		return err
	}
	var addedLater, cancelledSince bool
	err := s.db.QueryRow(ctx, `
		with added as (
			insert into tripd.events (run_id, depot_id, service_date, type, at, order_id, body) values ($1, $2, $3, $4, $5, $6, $7))
		select count(*) filter (where type = 'order_added' and at > $5) > 0, count(*) filter (where type = 'order_cancelled' and at >= $5) > 0
		from tripd.events where depot_id = $2 and service_date = $3 and order_id = $6`,
		run, day.Depot, day.Date, e.Type, e.At, optional(order), e).Scan(&addedLater, &cancelledSince)
	if err != nil || addedLater {
		return err
	}
	switch e.Type {
	case model.OrderAdded:
		values, err := orderValues(day, calendar, e.Order)
		if err != nil {
			return err
		}
		_, err = s.db.Exec(ctx, upsert("orders", orderTableColumns, orderKeyColumns, placeholders(len(orderTableColumns))), append(values, e.ID, cancelledSince)...)
		return err
	case model.OrderCancelled:
		_, err = s.db.Exec(ctx, `update tripd.orders set cancelled = true where depot_id = $1 and service_date = $2 and id = $3`, day.Depot, day.Date, order)
	}
	return err
}

func placeholders(n int) string {
	marks := make([]string, n)
	for i := range marks {
		marks[i] = fmt.Sprint("$", i+1)
	}
	return "values (" + strings.Join(marks, ", ") + ")"
}

// RecordedEvent is an event of a day that has not been refused.
type RecordedEvent struct {
	model.Event
	// Heeded says that it has led to a version. Until then, the order or vehicle
	// that it names may turn out not to exist.
	Heeded bool
}

// Events returns a day's events in the order of their arrival.
func (s *Store) Events(ctx context.Context, day Day) ([]RecordedEvent, error) {
	rows, _ := s.db.Query(ctx, `
		select e.body, r.state = 'done' from tripd.events e join tripd.runs r on r.id = e.run_id
		where e.depot_id = $1 and e.service_date = $2 and not e.refused order by e.run_id`, day.Depot, day.Date)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (e RecordedEvent, err error) {
		err = row.Scan(&e.Event, &e.Heeded)
		return e, err
	})
}
