// Package geocode gives coordinates to orders that have only an address: those of another
// order at that address, or else a Nominatim server's. It never settles for a near miss.
package geocode

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/tripd/tripd/model"
)

// Settings describe the geocoder.
type Settings struct {
	// URL is the server's root, or empty for no geocoder. Its credentials and its
	// query go with every request, and into no error.
	URL string
	// Interval is the least time between two requests of this process.
	Interval time.Duration
}

// DefaultInterval is what the public Nominatim server asks for.
const DefaultInterval = time.Second

// History hands a depot's stored orders to each, the most trusted first. Only their
// names, addresses and coordinates count.
type History func(ctx context.Context, each func(*model.OrderSpec)) error

// Finder finds the places of addresses. Its Cache and History may be nil.
type Finder struct {
	Settings
	Cache   Cache
	History History
}

// Miss is an order whose address has no sure place.
type Miss struct {
	// Order is its index in the day.
	Order int
	Why   string
}

// Outcome is what is left to do after [Finder.Place].
type Outcome struct {
	Misses []Miss
	// Outage is set if the geocoder failed. What it was still to be asked is among Misses.
	Outage error
}

// Place sets the coordinates of the day's orders that have an address and none. A day with a
// travel matrix needs none, and is left alone. An error is the Cache's, the History's or ctx's.
func (f Finder) Place(ctx context.Context, spec *model.Spec) (out Outcome, _ error) {
	if spec.Travel != nil || !slices.ContainsFunc(spec.Orders, isUnplaced) {
		return out, nil
	}
	known, err := f.knownPlaces(ctx, spec.Orders)
	if err != nil {
		return out, err
	}
	var server *session
	if f.URL != "" {
		if server, err = newSession(f.Settings, f.Cache, positionOf(spec.Depot.Site)); err != nil {
			return out, err
		}
	}
	for i := range spec.Orders {
		o := &spec.Orders[i]
		if !isUnplaced(*o) {
			continue
		}
		found, ok := known[doorOf(o)]
		if !ok && server == nil {
			found.why = "no earlier order has its coordinates, and geocoder_url is not set"
		} else if !ok {
			if found, err = server.find(ctx, o.Address); err != nil {
				return out, err
			}
			out.Outage = server.outage
		}
		if found.why != "" {
			out.Misses = append(out.Misses, Miss{i, fmt.Sprintf("address %.120q: %s", o.Address, found.why)})
		} else {
			o.Lat, o.Lon = &found.at.Y, &found.at.X
		}
	}
	return out, nil
}

// PlaceOrReject is for a problem that is solved once, with no later plan to ask again. It
// rejects the orders that have no sure place, and takes an outage for an error.
func (f Finder) PlaceOrReject(ctx context.Context, spec *model.Spec) error {
	out, err := f.Place(ctx, spec)
	if err = cmp.Or(out.Outage, err); err == nil {
		out.Reject(spec)
	}
	return err
}

func isUnplaced(o model.OrderSpec) bool {
	return o.Lat == nil && o.Lon == nil && o.Rejected == nil && len(tokens(o.Address)) > 0
}

// finding is a place, or why there is none.
type finding struct {
	at  model.Position
	why string
}

// knownPlaces finds doors among the day's own orders, and the rest in the history.
func (f Finder) knownPlaces(ctx context.Context, orders []model.OrderSpec) (map[door]finding, error) {
	known, wanted := map[door]finding{}, map[door]bool{}
	for i := range orders {
		at := positionOf(orders[i].Site)
		if at == nil {
			continue
		}
		key := doorOf(&orders[i])
		if first, seen := known[key]; !seen {
			known[key] = finding{at: *at}
		} else if apart := metresBetween(first.at, *at); apart > samePlace {
			known[key] = finding{first.at, fmt.Sprintf("other orders of the day put it at places %.0f m apart", apart)}
		}
	}
	for i := range orders {
		if key := doorOf(&orders[i]); isUnplaced(orders[i]) {
			if _, found := known[key]; !found {
				wanted[key] = true
			}
		}
	}
	if f.History == nil || len(wanted) == 0 {
		return known, nil
	}
	return known, f.History(ctx, func(o *model.OrderSpec) {
		if key, at := doorOf(o), positionOf(o.Site); wanted[key] && at != nil {
			known[key], wanted[key] = finding{at: *at}, false
		}
	})
}

// Reject marks the missed orders, so that the plan gives each its cause.
func (out Outcome) Reject(spec *model.Spec) {
	for _, miss := range out.Misses {
		spec.Orders[miss.Order].Rejected = &model.Rejection{Reason: model.ReasonInvalid, Detail: miss.Why + "; give its lat and lon"}
	}
}

// Warnings names the missed orders, for a caller that does not reject them.
func (out Outcome) Warnings(spec *model.Spec) (warnings []string) {
	const most = 50
	for _, miss := range out.Misses[:min(len(out.Misses), most)] {
		warnings = append(warnings, fmt.Sprintf("order %.80q has no coordinates: %s", spec.Orders[miss.Order].ID, miss.Why))
	}
	if more := len(out.Misses) - most; more > 0 {
		warnings = append(warnings, fmt.Sprintf("%d more orders have no coordinates", more))
	}
	return warnings
}
