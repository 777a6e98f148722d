package config

import (
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/model"
)

// Settings returns the roads as the package that finds them takes them.
func (r Roads) Settings() travel.Settings {
	return travel.Settings{
		OSRMURL: string(r.OSRMURL), Profile: r.OSRMProfile, Timeout: r.OSRMTimeout, Interval: r.OSRMInterval, MaxSnap: r.OSRMMaxSnap,
		Estimate: model.Estimate{Speed: r.Speed, Detour: r.Detour},
	}
}
