package storage

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
)

// RoadCache keeps a road service's answers between days, as bytes by key.
type RoadCache struct{ db DB }

// RoadCache returns the cache in the Store's database.
func (s *Store) RoadCache() RoadCache { return RoadCache{s.db} }

// Load returns the entries that exist among keys.
func (c RoadCache) Load(ctx context.Context, keys []string) (map[string][]byte, error) {
	entries := make(map[string][]byte, len(keys))
	var key string
	var legs []byte
	rows, _ := c.db.Query(ctx, `select key, legs from tripd.road_cache where key = any($1)`, keys)
	_, err := pgx.ForEachRow(rows, []any{&key, &legs}, func() error {
		entries[key] = legs
		return nil
	})
	return entries, err
}

// Store adds or replaces entries.
func (c RoadCache) Store(ctx context.Context, entries map[string][]byte) error {
	// Sorted keys keep two daemons from deadlocking, and chunks keep a large
	// day's gigabyte out of one statement.
	const chunk = 200
	for keys := range slices.Chunk(slices.Sorted(maps.Keys(entries)), chunk) {
		legs := make([][]byte, len(keys))
		for i, key := range keys {
			legs[i] = entries[key]
		}
		_, err := c.db.Exec(ctx, `
			insert into tripd.road_cache (key, legs) select * from unnest($1::text[], $2::bytea[])
			on conflict (key) do update set legs = excluded.legs, stored_at = now()`, keys, legs)
		if err != nil {
			return err
		}
	}
	return nil
}

// Prune drops the entries that were last stored more than age ago.
func (c RoadCache) Prune(ctx context.Context, age time.Duration) error {
	_, err := c.db.Exec(ctx, `delete from tripd.road_cache where stored_at < now() - $1::interval`, age)
	return err
}
