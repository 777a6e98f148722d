package config

import (
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/model"
)

// Settings returns the roads as the package that finds them takes them.
func (r Roads) Settings() travel.Settings {
	estimate := model.Estimate{Speed: r.Speed, Detour: r.Detour}
	if r.ValhallaURL != "" {
		return travel.Settings{
			ValhallaURL: string(r.ValhallaURL), Costing: r.ValhallaCosting,
			Timeout: r.ValhallaTimeout, Interval: r.ValhallaInterval, MaxSnap: r.ValhallaMaxSnap, Estimate: estimate,
		}
	}
	return travel.Settings{
		OSRMURL: string(r.OSRMURL), Profile: r.OSRMProfile,
		Timeout: r.OSRMTimeout, Interval: r.OSRMInterval, MaxSnap: r.OSRMMaxSnap, Estimate: estimate,
	}
}
