package doctor

import (
	"context"
	"errors"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/model"
)

func checkOSRM(ctx context.Context, cfg config.Config) Finding {
	roads := cfg.Roads
	if roads.OSRMURL == "" {
		return healthy("not set; a day without travel times is estimated at %g km/h, with a detour of %g", roads.Speed, roads.Detour)
	}
	// OSRM snaps any point to its map, so it does not matter which.
	switch err := travel.Probe(ctx, roads.Settings(), model.Position{}); {
	case err == nil:
		return healthy("%s answers\nosrm-routed ignores osrm_profile (%q): it serves the profile that osrm-extract built its map with",
			roads.OSRMURL, roads.OSRMProfile)
	case errors.Is(err, travel.ErrOutage):
		return fault("start osrm-routed, or correct the host and port in osrm_url", "%s: %v", roads.OSRMURL, err)
	default:
		return fault("set osrm_url to the server's root, without /table, and check osrm_profile", "%s: %v", roads.OSRMURL, err)
	}
}
