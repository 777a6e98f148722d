package pricing

import (
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
)

// searchLocally grows a route from each order, by the best single change at a time.
func (m *MILP) searchLocally(ctx context.Context, d *Duals, vehicleType instance.TypeID) ([]candidate, error) {
	var found []candidate
	for first := instance.Node(1); first < m.in.Nodes() && ctx.Err() == nil; first++ {
		best, improved := m.price(d, vehicleType, []instance.Node{first})
		for improved && !slices.ContainsFunc(found, func(c candidate) bool { return c.trip.Equal(best.trip.Route) }) {
			found, improved = append(found, best), false
			for _, stops := range m.changes(best.trip.Stops) {
				if c, ok := m.price(d, vehicleType, stops); ok && c.reducedCost < best.reducedCost-Tolerance {
					best, improved = c, true
				}
			}
		}
	}
	return found, ctx.Err()
}

// changes returns each route that drops, adds or replaces one of the stops.
func (m *MILP) changes(stops []instance.Node) (routes [][]instance.Node) {
	for at := range stops {
		routes = append(routes, slices.Concat(stops[:at], stops[at+1:]))
	}
	for order := instance.Node(1); order < m.in.Nodes(); order++ {
		if slices.Contains(stops, order) {
			continue
		}
		for at := range len(stops) + 1 {
			routes = append(routes, slices.Concat(stops[:at], []instance.Node{order}, stops[at:]))
			if at < len(stops) {
				routes = append(routes, slices.Concat(stops[:at], []instance.Node{order}, stops[at+1:]))
			}
		}
	}
	return routes
}
