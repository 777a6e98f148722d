package travel

import (
	"context"
	"errors"
)

// router is OSRM or Valhalla.
type router interface {
	host() *server
	// fingerprint tells its answers from another server's, or another profile's.
	fingerprint() string
	// side is the most sources, and the most destinations, that it takes by default.
	side() int
	table(ctx context.Context, b block) (*reply, error)
	// route returns the shape of each leg of a drive through the points.
	route(ctx context.Context, points []point) ([]shape, error)
	// probe makes the smallest requests there are. A place off the map is no fault.
	probe(ctx context.Context, p point) error
}

// locator is a router whose tables do not say how far it moved each point.
type locator interface {
	// locate returns the metres from each point to its road, or +Inf.
	locate(ctx context.Context, points []point) ([]float64, error)
}

func newRouter(s Settings) (router, error) {
	if s.ValhallaURL != "" {
		return newValhalla(s)
	}
	return newOSRM(s)
}

// errTooBig means that a smaller request may succeed.
var errTooBig = errors.New("the router refuses a request this large")

// errApart means that some two points, each on a road, are too far apart for the
// router or on roads that do not meet. It does not say which.
var errApart = errors.New("the router finds two places too far apart, or unconnected")

var errNotATable = passingError{errors.New("its reply is not the table of durations and distances that was asked for")}

// noSegmentError names, by its index or else by -1, a coordinate with no road near it.
type noSegmentError int

func (noSegmentError) Error() string { return "the router finds no road near a coordinate" }

// block is one request for a table. Its sources and destinations index its points.
type block struct {
	points                []point
	sources, destinations []int
}

// alone is the smallest request about p. OSRM takes no fewer than two coordinates.
func alone(p point) block {
	return block{points: []point{p, p}, sources: []int{0}, destinations: []int{1}}
}

func (b block) fits(table [][]*float64) bool {
	for _, row := range table {
		if len(row) != len(b.destinations) {
			return false
		}
	}
	return len(table) == len(b.sources)
}

// reply answers a block, in seconds and metres. Rows are sources.
type reply struct {
	Durations, Distances  [][]*float64
	Sources, Destinations []waypoint
}

// waypoint has the metres by which a coordinate was moved to put it on a road.
type waypoint struct{ Distance float64 }
