package daemon

import (
	"context"

	"github.com/tripd/tripd/internal/service/importer"
)

// placeAddresses gives coordinates to the orders that have only an address. A failing
// geocoder costs those orders their place in this version, and holds up no other.
func (d *daemon) placeAddresses(ctx context.Context, s *snapshot) error {
	geocoder := d.cfg.Geocoder.Settings()
	outcome, err := importer.Finder(d.store, s.Day, geocoder).Place(ctx, s.spec)
	switch {
	case err != nil:
		return err
	case s.legs.table == nil:
		outcome.Reject(s.spec)
	case geocoder.URL != "": // The depot's travel rows may reach them without coordinates.
		s.orders.Warnings = append(s.orders.Warnings, outcome.Warnings(s.spec)...)
	}
	if outcome.Outage != nil {
		s.orders.Warnings = append(s.orders.Warnings, outcome.Outage.Error()+"; the next plan asks it again")
	}
	return nil
}
