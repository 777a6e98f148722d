package config

import (
	"time"

	"github.com/tripd/tripd/internal/roads/geocode"
)

// Geocoder finds the coordinates of orders that have only an address.
type Geocoder struct {
	// URL is empty when there is none.
	URL URL
	// Interval is the least time between two requests.
	Interval time.Duration
}

// Settings returns the geocoder as the package that asks it takes it.
func (g Geocoder) Settings() geocode.Settings {
	return geocode.Settings{URL: string(g.URL), Interval: g.Interval}
}
