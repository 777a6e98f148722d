package doctor

import (
	"context"
	"errors"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/model"
)

// routerCheck is named for the router in use.
func routerCheck(roads config.Roads) check {
	if roads.ValhallaURL != "" {
		return check{"Valhalla", checkValhalla}
	}
	return check{"OSRM", checkOSRM}
}

func checkValhalla(ctx context.Context, cfg config.Config) Finding {
	roads := cfg.Roads
	// That a point is off its map is an answer too, so it does not matter which.
	switch err := travel.Probe(ctx, roads.Settings(), model.Position{}); {
	case err == nil:
		return healthy("%s answers, for a %s", roads.ValhallaURL, roads.ValhallaCosting)
	case errors.Is(err, travel.ErrOutage):
		return fault("start valhalla_service, or correct the host and port in valhalla_url", "%s: %v", roads.ValhallaURL, err)
	default:
		return fault("set valhalla_url to the server's root, and keep locate and sources_to_targets among its loki.actions", "%s: %v", roads.ValhallaURL, err)
	}
}

func checkOSRM(ctx context.Context, cfg config.Config) Finding {
	roads := cfg.Roads
	if roads.OSRMURL == "" {
		return healthy("not set, nor is Valhalla; a day without travel times is estimated at %g km/h, with a detour of %g", roads.Speed, roads.Detour)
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
