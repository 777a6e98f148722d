package storage

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// Nightly is a depot that has its days planned unasked.
type Nightly struct {
	Depot, Timezone string
	// PlanAt, Opens and Closes are wall clocks, as lengths from midnight.
	PlanAt, Opens, Closes time.Duration
	Created               time.Time
}

// NightlyDepots lists the depots that have a plan_at.
func (s *Store) NightlyDepots(ctx context.Context) ([]Nightly, error) {
	rows, _ := s.db.Query(ctx, `select id, timezone, plan_at, opens, closes, created_at from tripd.depots where plan_at is not null`)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Nightly])
}
