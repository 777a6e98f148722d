package daemon

import (
	"context"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/internal/roads/travel"
)

func pruneEvery(retention time.Duration) time.Duration {
	const longest = 10 * time.Minute
	if retention == 0 {
		return longest
	}
	return min(max(retention/2, time.Second), longest)
}

// prune deletes stale roads and, where a retention is set, superseded versions.
func (d *daemon) prune(ctx context.Context) error {
	for d.cfg.Retention > 0 {
		pruned, err := d.store.Prune(ctx, d.cfg.Retention)
		if err != nil {
			return err
		}
		if pruned == 0 {
			break
		}
		d.log.Info("deleted superseded versions", zap.Int64("versions", pruned))
	}
	return d.store.RoadCache().Prune(ctx, travel.CacheLife)
}
