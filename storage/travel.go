package storage

import (
	"context"
	"encoding/binary"
	"math"

	"github.com/jackc/pgx/v5"
)

// TravelRevision reports whether tripd.travel has any row for the depot. Equal
// revisions promise equal rows, unless they are empty.
func (s *Store) TravelRevision(ctx context.Context, depot string) (has bool, revision string, err error) {
	err = s.db.QueryRow(ctx, `
		select exists (select from tripd.travel where depot_id = $1),
			coalesce((select revision from tripd.travel_revisions where depot_id = $1), '')`, depot).Scan(&has, &revision)
	return has, revision, err
}

// Legs hands the depot's rows that lead from any of origins to any of
// destinations to add, which must not keep the pointers. Nil is null.
func (s *Store) Legs(ctx context.Context, depot string, origins, destinations []string, add func(from, to string, seconds, metres *float64)) error {
	if len(origins) == 0 || len(destinations) == 0 {
		return nil
	}
	// A day of a thousand places has a million rows, so they are read without
	// reflection or allocation, and Postgres is kept from seeking each in the index.
	destination := `to_location = any($3)`
	if len(destinations) > len(origins)/8 {
		destination = `(` + destination + `) is true`
	}
	names := make(map[string]string, len(destinations))
	for _, name := range destinations {
		names[name] = name
	}
	rows, err := s.db.Query(ctx, `
		select from_location, to_location, duration_s, distance_m from tripd.travel
		where depot_id = $1 and from_location = any($2) and `+destination,
		pgx.QueryExecModeCacheDescribe, pgx.QueryResultFormats{pgx.BinaryFormatCode}, depot, origins, destinations)
	if err != nil {
		return err
	}
	defer rows.Close()
	var from string
	var seconds, metres float64
	for rows.Next() {
		row := rows.RawValues()
		if from != string(row[0]) {
			from = string(row[0])
		}
		add(from, names[string(row[1])], float8(row[2], &seconds), float8(row[3], &metres))
	}
	return rows.Err()
}

func float8(cell []byte, into *float64) *float64 {
	if cell == nil {
		return nil
	}
	*into = math.Float64frombits(binary.BigEndian.Uint64(cell))
	return into
}
