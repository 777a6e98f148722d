package storage

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// HasTravel reports whether tripd.travel has any row for the depot.
func (s *Store) HasTravel(ctx context.Context, depot string) (has bool, err error) {
	err = s.db.QueryRow(ctx, `select exists (select from tripd.travel where depot_id = $1)`, depot).Scan(&has)
	return has, err
}

// Legs hands the depot's rows that lead from any of origins to any of
// destinations to add, which must not keep the pointers. Nil is null.
func (s *Store) Legs(ctx context.Context, depot string, origins, destinations []string, add func(from, to string, seconds, metres *float64)) error {
	var from, to string
	var seconds, metres pgtype.Float8
	figure := func(x *pgtype.Float8) *float64 {
		if !x.Valid {
			return nil
		}
		return &x.Float64
	}
	rows, _ := s.db.Query(ctx, `
		select from_location, to_location, duration_s, distance_m from tripd.travel
		where depot_id = $1 and from_location = any($2) and to_location = any($3)`, depot, origins, destinations)
	_, err := pgx.ForEachRow(rows, []any{&from, &to, &seconds, &metres}, func() error {
		add(from, to, figure(&seconds), figure(&metres))
		return nil
	})
	return err
}
