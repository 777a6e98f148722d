package storage

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/model"
)

// Orders is the orders of one day. A bad row is among Open, as a rejected order.
type Orders struct {
	Open []model.OrderSpec
	// Cancelled holds the ids of the others.
	Cancelled []string
	Warnings  []string
}

// orderColumns is what is read of an order, in the order of orderRow.targets.
// Each expression gives the column one type, whatever an operator's query returns.
var orderColumns = []struct{ name, read string }{
	{"id", "coalesce(%s::text, '')"},
	{"name", "coalesce(%s::text, '')"},
	{"lat", "%s::float8"},
	{"lon", "%s::float8"},
	{"location", "coalesce(%s::text, '')"},
	{"demand", "%s::text"},
	{"window_start", "%s::timestamptz"},
	{"window_end", "%s::timestamptz"},
	{"more_windows", "%s::tstzmultirange"},
	{"service_s", "coalesce(%s::float8, 0)"},
	{"loading_s", "coalesce(%s::float8, 0)"},
	{"release_at", "%s::timestamptz"},
	{"max_ride_s", "%s::float8"},
	{"skills", "array(select unnest(%s::text[]))"},
	{"priority", "%s::bigint"},
	{"cancelled", "%s::boolean is true"},
	{"pickup", "%s::text"},
	{"max_ride_back_s", "%s::float8"},
	{"setup_s", "coalesce(%s::float8, 0)"},
	{"vehicles", "case when %[1]s::text[] is not null then array(select unnest(%[1]s::text[])) end"},
	{"max_late_s", "coalesce(%s::float8, 0)"},
	{"late_cost_per_hour", "coalesce(%s::float8, 0)"},
	{"address", "coalesce(%s::text, '')"},
	{"phone", "coalesce(%s::text, '')"},
	{"notes", "coalesce(%s::text, '')"},
}

// Orders reads a day from tripd.orders.
func (s *Store) Orders(ctx context.Context, day Day) (Orders, error) {
	return s.readOrders(ctx, day, `tripd.orders o where depot_id = $1 and service_date = $2`, nil)
}

// AddedOrders reads those of a day's orders that came in events.
func (s *Store) AddedOrders(ctx context.Context, day Day) (Orders, error) {
	return s.readOrders(ctx, day, `tripd.orders o where depot_id = $1 and service_date = $2 and event_id is not null`, nil)
}

// QueryOrders reads a day from a query that returns columns of tripd.orders, of
// which only id is required. It may take the depot as $1 and the date as $2, or
// return depot_id and service_date to be filtered by. The Store's database needs
// no schema tripd, and the Store must be on a transaction.
func (s *Store) QueryOrders(ctx context.Context, day Day, timezone, query string) (orders Orders, err error) {
	defer func() {
		if postgres.Is(err, postgres.BadStatement, postgres.BadData) {
			err = &model.InputError{Field: "orders_query", Cause: err.Error()}
		}
	}()
	// A timestamp without a zone is then the depot's local time.
	if _, err := s.db.Exec(ctx, `select set_config('timezone', $1, true)`, timezone); err != nil {
		return Orders{}, err
	}
	from := "(" + strings.TrimRight(query, "; \t\r\n") + "\n) o where $1::text is not null and $2::date is not null"
	rows, err := s.db.Query(ctx, "select * from "+from+" limit 0", pgx.QueryExecModeDescribeExec, day.Depot, string(day.Date))
	if err != nil {
		return Orders{}, err
	}
	var present []string
	for _, field := range rows.FieldDescriptions() {
		present = append(present, field.Name)
	}
	if rows.Close(); rows.Err() != nil {
		return Orders{}, rows.Err()
	}
	if !slices.Contains(present, "id") {
		return Orders{}, &model.InputError{Field: "orders_query", Cause: "must return a column named id"}
	}
	if slices.Contains(present, "depot_id") {
		from += " and o.depot_id::text = $1::text"
	}
	if slices.Contains(present, "service_date") {
		from += " and o.service_date::date = $2::date"
	}
	orders, err = s.readOrders(ctx, day, from, present)
	for _, name := range present {
		if !slices.Contains(orderTableColumns, name) {
			orders.Warnings = append(orders.Warnings, fmt.Sprintf("orders_query returns %q, which is no column of tripd.orders and is not used", name))
		}
	}
	return orders, err
}

// readOrders selects from rows named o, which have the present columns, or all.
func (s *Store) readOrders(ctx context.Context, day Day, from string, present []string) (Orders, error) {
	list, unread := make([]string, len(orderColumns)), -1
	for i, column := range orderColumns {
		value := "o." + column.name
		if present != nil && !slices.Contains(present, column.name) {
			value = "null"
		}
		if list[i] = fmt.Sprintf(column.read, value); value == "null" && column.name == "more_windows" {
			// An operator's database may be older than Postgres 14, which brought this type.
			list[i], unread = value, i
		}
	}
	query := fmt.Sprintf(`select %s from %s order by o.id::text collate "C"`, strings.Join(list, ", "), from)
	rows, err := s.db.Query(ctx, query, day.Depot, string(day.Date))
	if err != nil {
		return Orders{}, err
	}
	defer rows.Close()
	var orders Orders
	for rows.Next() {
		var row orderRow
		targets := row.targets()
		if unread >= 0 {
			targets[unread] = nil
		}
		if err := rows.Scan(targets...); err != nil {
			return Orders{}, err
		}
		if err := orders.add(&row); err != nil {
			return Orders{}, err
		}
	}
	return orders, rows.Err()
}

// add takes rows in the order of their ids.
func (o *Orders) add(row *orderRow) error {
	switch last := len(o.Open) - 1; {
	case row.cancelled:
		o.Cancelled = append(o.Cancelled, row.ID)
	case row.ID == "":
		if warning := "an order without an id is left out"; !slices.Contains(o.Warnings, warning) {
			o.Warnings = append(o.Warnings, warning)
		}
	case last >= 0 && o.Open[last].ID == row.ID:
		reject(&o.Open[last], &model.InputError{Field: "id", Cause: "orders_query returns it more than once"})
	case len(o.Open) == model.MaxOrders:
		return &model.InputError{Field: "orders", Cause: fmt.Sprintf("the day has more than the limit of %d", model.MaxOrders)}
	default:
		o.Open = append(o.Open, row.spec())
	}
	return nil
}

// Unread returns a warning if the day has rows in tripd.orders that an operator's query
// hides, and otherwise "". read is what is planned in their place.
func (s *Store) Unread(ctx context.Context, day Day, read Orders) (warning string, err error) {
	ids := list(read.Cancelled)
	for i := range read.Open {
		ids = append(ids, read.Open[i].ID)
	}
	var hidden int
	err = s.db.QueryRow(ctx, `
		select count(*) from (
			select id from tripd.orders where depot_id = $1 and service_date = $2 and cancelled is not true except select unnest($3::text[])) o`,
		day.Depot, day.Date, ids).Scan(&hidden)
	if hidden > 0 {
		warning = fmt.Sprintf("tripd.orders has %d orders for this day that are not planned, because orders_query is read in its place", hidden)
	}
	return warning, err
}

// Overlay returns o with the orders of top in place of those of the same ids.
func (o Orders) Overlay(top Orders) Orders {
	replaced := make(map[string]bool)
	for _, order := range top.Open {
		replaced[order.ID] = true
	}
	for _, id := range top.Cancelled {
		replaced[id] = true
	}
	o.Open = slices.DeleteFunc(slices.Clone(o.Open), func(order model.OrderSpec) bool { return replaced[order.ID] })
	return Orders{append(o.Open, top.Open...), slices.Concat(o.Cancelled, top.Cancelled), slices.Concat(o.Warnings, top.Warnings)}
}
