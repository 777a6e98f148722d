package importer

import (
	"context"

	"github.com/tripd/tripd/internal/roads/geocode"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Finder places addresses by a depot's stored orders, and caches the geocoder in Postgres.
func Finder(store *storage.Store, day storage.Day, geocoder geocode.Settings) geocode.Finder {
	return geocode.Finder{Settings: geocoder, Cache: store.RoadCache(), History: func(ctx context.Context, each func(*model.OrderSpec)) error {
		return store.PlacedOrders(ctx, day, each)
	}}
}

// place gives coordinates to the orders that have only an address. One that it misses is
// stored all the same, and is looked for again whenever its day is planned.
func place(ctx context.Context, store *storage.Store, spec *model.Spec, r Request) (warnings []string, _ error) {
	day := storage.Day{Depot: spec.Depot.ID, Date: storage.Date(spec.Date)}
	if _, err := model.NewCalendar(spec.Date, spec.Timezone); err != nil {
		return nil, err
	}
	outcome, err := Finder(store, day, r.Geocoder).Place(ctx, spec)
	if err != nil || len(outcome.Misses) == 0 {
		return nil, err
	}
	hasTable, _, err := store.TravelRevision(ctx, day.Depot)
	if hasTable && r.Geocoder.URL == "" { // its orders need no coordinates
		return nil, err
	}
	return outcome.Warnings(spec), err
}
