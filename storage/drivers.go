package storage

import (
	"context"
	"crypto/rand"
	"errors"

	"github.com/jackc/pgx/v5"
)

// ErrNoLink means that a driver's link is unknown, revoked or too old.
var ErrNoLink = errors.New("no such link")

// DriverLinks returns, by vehicle, the tokens that open each one's day. It makes those
// that are missing.
func (s *Store) DriverLinks(ctx context.Context, day Day, vehicles []string) (map[string]string, error) {
	fresh := make([]string, len(vehicles))
	for i := range fresh {
		fresh[i] = rand.Text()
	}
	_, err := s.db.Exec(ctx, `
		insert into tripd.driver_links select token, $1, $2, vehicle from unnest($3::text[], $4::text[]) as l (token, vehicle)
		order by vehicle on conflict do nothing`, day.Depot, day.Date, fresh, list(vehicles))
	if err != nil {
		return nil, err
	}
	tokens := map[string]string{}
	var vehicle, token string
	rows, _ := s.db.Query(ctx, `select vehicle_id, token from tripd.driver_links where depot_id = $1 and service_date = $2`, day.Depot, day.Date)
	_, err = pgx.ForEachRow(rows, []any{&vehicle, &token}, func() error {
		tokens[vehicle] = token
		return nil
	})
	return tokens, err
}

// DriverOf returns the day and the vehicle that a token opens, or [ErrNoLink]. A link shows
// customers' addresses, so it lapses two days after the depot has closed.
func (s *Store) DriverOf(ctx context.Context, token string) (day Day, vehicle string, err error) {
	err = s.db.QueryRow(ctx, `
		select depot_id, service_date, vehicle_id from tripd.driver_links l join tripd.depots d on d.id = l.depot_id
		where token = $1 and service_date + d.closes + interval '2 days' > now()`, token).Scan(&day.Depot, &day.Date, &vehicle)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrNoLink
	}
	return day, vehicle, err
}

// WasPlannedOn reports whether any stored version of the day has the order on that vehicle.
func (s *Store) WasPlannedOn(ctx context.Context, day Day, vehicle, order string) (was bool, err error) {
	err = s.db.QueryRow(ctx, `select exists (select from tripd.stops where (depot_id, service_date, vehicle_id, order_id) = ($1, $2, $3, $4))`,
		day.Depot, day.Date, vehicle, order).Scan(&was)
	return was, err
}
