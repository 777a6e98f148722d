package network

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
)

// WithoutSymmetry returns a copy in which interchangeable orders follow one another only
// in the order of their numbers. Swapping two such neighbours changes no time and no cost,
// so every plan has a twin that is left.
func (g *Network) WithoutSymmetry() *Network {
	orders := g.Actual.Orders
	return g.Keep(func(from, to instance.Node) bool {
		return from < to || to == instance.Depot || !interchangeable(&orders[from], &orders[to])
	})
}

// interchangeable leaves out what counts only for the trip as a whole, such as loading and
// skills. Demands matter only beside pickups: otherwise the load falls at both stops.
func interchangeable(a, b *instance.Order) bool {
	return a.Place == b.Place && a.Service == b.Service && a.Setup == b.Setup && a.MaxRide == b.MaxRide && a.Back == b.Back &&
		a.MaxLate == b.MaxLate && a.LateCost == b.LateCost && slices.Equal(a.Windows, b.Windows) &&
		(!a.Collects() && !b.Collects() || slices.Equal(a.Pickup, b.Pickup) && slices.Equal(a.Demand, b.Demand))
}
