package storage

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/model"
)

// AddEvent records the valid event of a run, and makes tripd.orders say what the
// standing events about an order say, in whatever order they arrive. The Store
// must be on a transaction.
func (s *Store) AddEvent(ctx context.Context, run int64, day Day, calendar *model.Calendar, e *model.Event) error {
	order := e.OrderID
	if e.Type == model.OrderAdded {
		order = e.Order.ID
	}
	editsOrders := e.Type == model.OrderAdded || e.Type == model.OrderCancelled || e.Type == model.EventRetracted
	if editsOrders {
		// The lock makes two daemons with such events for one day see each other's.
		if _, err := s.db.Exec(ctx, `select pg_advisory_xact_lock(hashtext('tripd.events'), hashtext($1))`, day.String()); err != nil {
			return err
		}
	}
	_, err := s.db.Exec(ctx, `
		insert into tripd.events (run_id, depot_id, service_date, type, at, order_id, retracts, body) values ($1, $2, $3, $4, $5, $6, $7, $8)`,
		run, day.Depot, day.Date, e.Type, e.At, optional(order), optional(e.EventID), e)
	if err != nil || !editsOrders {
		return err
	}
	if e.Type == model.EventRetracted {
		if order, err = s.retractedOrder(ctx, day, e); err != nil || order == "" {
			return err
		}
	}
	return orderEdit{s, day, calendar, order}.apply(ctx, e)
}

// retractedOrder follows a retraction, through any others, to the order that is added
// or cancelled. It returns "" if the event is of another kind, or has not come.
func (s *Store) retractedOrder(ctx context.Context, day Day, e *model.Event) (order string, err error) {
	err = s.db.QueryRow(ctx, `
		with recursive named (id) as (
			select $3::text
			union
			select e.retracts from named join `+eventsByID+` and e.type = 'event_retracted')
		select coalesce(min(e.order_id), '') from named join `+eventsByID+` and e.type in ('order_added', 'order_cancelled')`,
		day.Depot, day.Date, e.EventID).Scan(&order)
	return order, err
}

// eventsByID joins the events of the day $1, $2 to the ids in named.
const eventsByID = `tripd.runs r on (r.depot_id, r.service_date, r.kind, r.request_id) = ($1, $2, 'event', named.id)
	join tripd.events e on e.run_id = r.id`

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
	// Version is the first that heeded it, or 0.
	Version int
}

// Events returns a day's events in the order of their arrival.
func (s *Store) Events(ctx context.Context, day Day) ([]RecordedEvent, error) {
	rows, _ := s.db.Query(ctx, `
		select e.body, r.state = 'done', coalesce(r.version, 0) from tripd.events e join tripd.runs r on r.id = e.run_id
		where e.depot_id = $1 and e.service_date = $2 and not e.refused order by e.run_id`, day.Depot, day.Date)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (e RecordedEvent, err error) {
		err = row.Scan(&e.Event, &e.Heeded, &e.Version)
		return e, err
	})
}

// Reinstated returns the ids of the orders that an event cancelled, and whose
// "cancelled" a user has since set back.
func (s *Store) Reinstated(ctx context.Context, day Day) ([]string, error) {
	rows, _ := s.db.Query(ctx, `
		select id from tripd.orders where depot_id = $1 and service_date = $2 and cancelled_by is not null and cancelled is not true`,
		day.Depot, day.Date)
	return pgx.CollectRows(rows, pgx.RowTo[string])
}
