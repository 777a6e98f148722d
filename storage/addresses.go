package storage

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/model"
)

// PlacedOrders hands each the name, address and coordinates of the depot's orders that have
// both, once for each such set. The latest up to the day come first, so that a correction
// outranks what it corrects, and later days last. each must not keep the pointer.
func (s *Store) PlacedOrders(ctx context.Context, day Day, each func(*model.OrderSpec)) error {
	var o model.OrderSpec
	rows, _ := s.db.Query(ctx, `
		select coalesce(name, ''), address, lat, lon from tripd.orders
		where depot_id = $1 and address <> '' and lat is not null and lon is not null
		group by 1, 2, 3, 4
		order by max(service_date) filter (where service_date <= $2) desc nulls last, min(service_date), 1, 2, 3, 4`, day.Depot, day.Date)
	_, err := pgx.ForEachRow(rows, []any{&o.Name, &o.Address, &o.Lat, &o.Lon}, func() error {
		each(&o)
		return nil
	})
	return err
}
