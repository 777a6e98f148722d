package config

import (
	"errors"
	"regexp"
	"strings"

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

// tilesURL has a host that a Content-Security-Policy can name, and no other placeholders.
var tilesURL = regexp.MustCompile(`^https?://[A-Za-z0-9.-]+(:\d+)?/([^{}\s]|\{[zxy]\})+$`)

func checkTilesURL(text string) error {
	if !tilesURL.MatchString(text) || !strings.Contains(text, "{z}") || !strings.Contains(text, "{x}") || !strings.Contains(text, "{y}") {
		return errors.New("must be like https://host/{z}/{x}/{y}.png, with one host, no password, and no other placeholder such as {s}")
	}
	return nil
}
