package page

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// Way is a trip as SVG paths: from its base to the first stop, on to the last, and
// home from there.
type Way struct {
	Stem string `json:"stem"`
	Out  string `json:"out"`
	Home string `json:"home"`
}

// Roads has the points along legs, by their two ends. A leg with none is drawn straight.
type Roads = map[[2]model.Position][]model.Position

// Itineraries lists, for each trip, the places between which its map needs roads.
func Itineraries(r *report.Report) (all [][]model.Position) {
	if r.Problem.Units.Zone == nil {
		return nil
	}
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			all = append(all, itineraryOf(trip).places)
		}
	}
	return all
}

// Ways draws the trips all of whose legs are in roads. Each has the key by which the
// page knows it, and keeps that key in later versions until its drawing changes.
func Ways(r *report.Report, roads Roads) map[string]Way {
	ways, c := map[string]Way{}, newChart(r)
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			if it := itineraryOf(trip); len(it.stops()) > 0 && it.within(roads) {
				ways[c.key(it)] = c.way(it, roads)
			}
		}
	}
	return ways
}

// itinerary is the places of a trip that have coordinates, in order.
type itinerary struct {
	places []model.Position
	// places[first:end] are its stops, and any others its base.
	first, end int
}

func itineraryOf(trip report.Trip) (it itinerary) {
	base := trip.Base.Position
	if base != nil {
		it.places, it.first = []model.Position{*base}, 1
	}
	for _, stop := range trip.Stops {
		if at := stop.Order.Position; at != nil {
			it.places = append(it.places, *at)
		}
	}
	if it.end = len(it.places); base != nil && !trip.Open {
		it.places = append(it.places, *base)
	}
	return it
}

func (it itinerary) stops() []model.Position { return it.places[it.first:it.end] }

func (it itinerary) within(roads Roads) bool {
	for i := range len(it.places) - 1 {
		if _, known := roads[[2]model.Position(it.places[i:])]; !known {
			return false
		}
	}
	return true
}

// route is a trip as the page first shows it, in straight lines.
type route struct {
	Way
	Key string
	// Dots is a path with a dot for each stop.
	Dots string
	// Farthest is the stop at which to name the trip, clear of the crowd at the depot.
	Farthest spot
}

// Route returns nil for a trip none of whose stops has coordinates.
func (c *chart) Route(trip report.Trip) *route {
	it := itineraryOf(trip)
	if len(it.stops()) == 0 {
		return nil
	}
	origin := *c.At(cmp.Or(trip.Base.Position, &c.origin))
	r := &route{Way: c.way(it, nil), Key: c.key(it), Farthest: origin}
	for _, stop := range it.stops() {
		at := *c.At(&stop)
		r.Dots += "M" + at.String() + "h0"
		if at.distance(origin) > r.Farthest.distance(origin) {
			r.Farthest = at
		}
	}
	return r
}

func (c *chart) key(it itinerary) string {
	sum := fnv.New64a()
	fmt.Fprint(sum, c.origin, c.centre.X, c.centre.Y, c.scale, it)
	return fmt.Sprintf("%x", sum.Sum64())
}

func (c *chart) way(it itinerary, roads Roads) Way {
	w := Way{Out: c.path(it.stops(), roads)}
	if it.first > 0 {
		w.Stem = c.path(it.places[:2], roads)
	}
	if it.end < len(it.places) {
		w.Home = c.path(it.places[it.end-1:], roads)
	}
	return w
}

// path runs through the places themselves, so that a stop off its road is joined to it.
func (c *chart) path(places []model.Position, roads Roads) string {
	var spots []string
	for i, place := range places {
		if i > 0 {
			for _, at := range roads[[2]model.Position{places[i-1], place}] {
				spots = append(spots, c.At(&at).String())
			}
		}
		spots = append(spots, c.At(&place).String())
	}
	return "M" + strings.Join(slices.Compact(spots), "L")
}
