package storage

import (
	"context"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/model"
)

// orderEdit brings one row of tripd.orders into line with the events about it.
type orderEdit struct {
	store    *Store
	day      Day
	calendar *model.Calendar
	order    string
}

// lastWord is the events that decide an order's row. Either may be nil.
type lastWord struct{ added, cancelled *model.Event }

func lastWordOf(events []model.Event) (word lastWord) {
	for _, e := range model.Standing(events) {
		switch e.Type {
		case model.OrderAdded:
			word = lastWord{added: &e}
		case model.OrderCancelled:
			word.cancelled = &e
		default:
		}
	}
	return word
}

func idOf(e *model.Event) string {
	if e == nil {
		return ""
	}
	return e.ID
}

// apply changes only what the newest event has changed, so that it spares a user's edits.
func (o orderEdit) apply(ctx context.Context, newest *model.Event) error {
	rows, _ := o.store.db.Query(ctx, `
		select body from tripd.events where depot_id = $1 and service_date = $2
			and (type = 'event_retracted' or order_id = $3 and type in ('order_added', 'order_cancelled'))`, o.key()...)
	events, err := pgx.CollectRows(rows, pgx.RowTo[model.Event])
	if err != nil {
		return err
	}
	is := lastWordOf(events)
	was := lastWordOf(slices.DeleteFunc(slices.Clone(events), func(e model.Event) bool { return e.ID == newest.ID }))
	if idOf(is.added) != idOf(was.added) {
		writer, err := o.undoRetracted(ctx, events)
		if err == nil && is.added != nil && is.added.ID != writer {
			err = o.add(ctx, is.added)
		}
		if err != nil {
			return err
		}
	} else if idOf(is.cancelled) == idOf(was.cancelled) {
		return nil
	}
	return o.cancel(ctx, is.cancelled)
}

func (o orderEdit) key(more ...any) []any {
	return append([]any{o.day.Depot, o.day.Date, o.order}, more...)
}

const (
	orderByKey = `depot_id = $1 and service_date = $2 and id = $3`
	// eventOfOrder picks, from tripd.events, the order's event with the id $4.
	eventOfOrder = `depot_id = $1 and service_date = $2 and order_id = $3
		and run_id in (select id from tripd.runs r where (r.depot_id, r.service_date, r.kind, r.request_id) = ($1, $2, 'event', $4))`
)

// add writes the event's order, and keeps with the event the row that was there.
func (o orderEdit) add(ctx context.Context, e *model.Event) error {
	values, err := orderValues(o.day, o.calendar, e.Order)
	if err != nil {
		return err
	}
	_, err = o.store.db.Exec(ctx, `
		update tripd.events set replaced = coalesce((select to_jsonb(o) from tripd.orders o where `+orderByKey+`), 'null')
		where `+eventOfOrder, o.key(e.ID)...)
	if err == nil {
		_, err = o.store.db.Exec(ctx, upsert("orders", orderTableColumns, orderKeyColumns, placeholders(len(orderTableColumns))), append(values, e.ID, false)...)
	}
	return err
}

// undoRetracted puts back what retracted events have overwritten, the newest first. It
// returns the id of the event that wrote the row that remains, if any did.
func (o orderEdit) undoRetracted(ctx context.Context, events []model.Event) (writer string, err error) {
	standing := model.Standing(events)
	for range events {
		err := o.store.db.QueryRow(ctx, `select coalesce(min(event_id), '') from tripd.orders where `+orderByKey, o.key()...).Scan(&writer)
		named := func(e model.Event) bool { return e.ID == writer }
		if err != nil || !slices.ContainsFunc(events, named) || slices.ContainsFunc(standing, named) {
			return writer, err
		}
		if err := o.restore(ctx, writer); err != nil {
			return "", err
		}
	}
	return "", nil
}

// restore puts back the row that an event replaced. An event that is older than that
// record may have replaced one, so its order is cancelled and not deleted.
func (o orderEdit) restore(ctx context.Context, event string) error {
	var replaced string
	err := o.store.db.QueryRow(ctx, `select coalesce(jsonb_typeof(replaced), '') from tripd.events where `+eventOfOrder, o.key(event)...).Scan(&replaced)
	switch columns := append(slices.Clip(orderTableColumns), "cancelled_by"); {
	case err != nil:
	case replaced == "object":
		_, err = o.store.db.Exec(ctx, upsert("orders", columns, orderKeyColumns, `
			select `+strings.Join(columns, ", ")+` from jsonb_populate_record(null::tripd.orders, (select replaced from tripd.events where `+eventOfOrder+`))`),
			o.key(event)...)
	case replaced == "null":
		_, err = o.store.db.Exec(ctx, `delete from tripd.orders where `+orderByKey, o.key()...)
	default:
		_, err = o.store.db.Exec(ctx, `update tripd.orders set cancelled = true, cancelled_by = null, event_id = null where `+orderByKey, o.key()...)
	}
	return err
}

// cancel marks the row as cancelled by an event, or with nil takes such a mark away. A
// row that its user had cancelled already stays so either way.
func (o orderEdit) cancel(ctx context.Context, by *model.Event) error {
	_, err := o.store.db.Exec(ctx, `
		update tripd.orders set cancelled = $4 <> '', cancelled_by = nullif($4, '')
		where `+orderByKey+` and (cancelled_by is not null or $4 <> '' and cancelled is not true)`, o.key(idOf(by))...)
	return err
}
