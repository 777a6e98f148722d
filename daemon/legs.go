package daemon

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// mostKeptLegs bounds the cache at about 200 MB.
const mostKeptLegs = 8 << 20

// depotLegs is all of a depot's travel rows among some places, at one revision.
type depotLegs struct {
	depot, revision string
	places          map[string]bool
	table           *travel.Table
}

// legCache spares a replan the reading of rows that have not changed. A job takes
// its depot's entry out and puts it back, so no two ever share one.
type legCache struct {
	mu sync.Mutex
	// entries has the most recently used last.
	entries []*depotLegs
}

// take returns the legs among the day's places. Their table is nil if the depot
// has no travel rows. A day without orders drives nowhere, so its table is empty:
// it needs no coordinates, OSRM or estimate.
func (c *legCache) take(ctx context.Context, store *storage.Store, day *model.Spec) (*depotLegs, error) {
	depot := day.Depot.ID
	has, revision, err := store.TravelRevision(ctx, depot)
	switch {
	case err != nil:
		return nil, err
	case len(day.Orders) == 0:
		return &depotLegs{table: &travel.Table{}}, nil
	case !has:
		return &depotLegs{}, nil
	}
	wanted := map[string]bool{cmp.Or(day.Depot.Location, depot): true}
	for _, base := range day.Bases {
		wanted[cmp.Or(base.Location, base.ID)] = true
	}
	for i := range day.Orders {
		wanted[cmp.Or(day.Orders[i].Location, day.Orders[i].ID)] = true
	}
	legs := c.remove(depot)
	if legs == nil || legs.revision != revision || !legs.worthExtending(wanted) {
		legs = &depotLegs{depot, revision, map[string]bool{}, &travel.Table{}}
	}
	known, added := slices.Collect(maps.Keys(legs.places)), legs.missing(wanted)
	maps.Copy(legs.places, wanted)
	if err := store.Legs(ctx, depot, added, slices.Concat(known, added), legs.table.Add); err != nil {
		return nil, err
	}
	return legs, store.Legs(ctx, depot, known, added, legs.table.Add)
}

func (l *depotLegs) missing(wanted map[string]bool) []string {
	return slices.DeleteFunc(slices.Collect(maps.Keys(wanted)), func(place string) bool { return l.places[place] })
}

// worthExtending is false where other days' places would make most of the rows.
func (l *depotLegs) worthExtending(wanted map[string]bool) bool {
	return len(l.places)+len(l.missing(wanted)) <= len(wanted)*4/3
}

func (c *legCache) remove(depot string) (legs *depotLegs) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.entries, func(e *depotLegs) bool { return e.depot == depot }); i >= 0 {
		legs = c.entries[i]
		c.entries = slices.Delete(c.entries, i, i+1)
	}
	return legs
}

// put keeps legs that have a revision, and as many others as there is room for.
func (c *legCache) put(legs *depotLegs) {
	if legs.revision == "" {
		return
	}
	c.remove(legs.depot)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(c.entries, legs)
	kept := 0
	for i, entry := range slices.Backward(c.entries) {
		if kept += len(entry.places) * len(entry.places); kept > mostKeptLegs {
			c.entries = slices.Delete(c.entries, 0, i+1)
			break
		}
	}
}
