package pricing

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
)

// scale is one coarse resource: the sizes of a trip's orders add up to at most room.
type scale struct {
	// sizes is indexed by node. It is 0 only for what the vehicle type cannot serve.
	sizes []int
	room  int
}

// resource is a limit on a sum over a trip's orders.
type resource struct {
	needs []int64
	limit int64
}

func (r resource) fullness() float64 {
	total := 0.0
	for _, need := range r.needs {
		total += float64(need)
	}
	return total / math.Max(1, float64(r.limit))
}

// newScale takes the tighter of the vehicle type's load and its time, and rounds each
// need down. One that rounds to nothing counts as 1, so that every walk ends, and
// the room grows by as many of those as one trip can have.
func newScale(g *network.Network, p *profile) scale {
	load, ride := resource{make([]int64, g.Nodes()), int64(p.capacity)}, resource{needs: make([]int64, g.Nodes())}
	var served []instance.Node
	for node := instance.Node(1); node < g.Nodes(); node++ {
		if len(p.plain[node].windows) == 0 {
			continue
		}
		served, load.needs[node] = append(served, node), int64(p.plain[node].load)
		ride.needs[node] = int64(min(g.LeastLag[node], p.vehicleType.Shift.Close-p.vehicleType.Shift.Open))
		ride.limit = max(ride.limit, int64(min(p.plain[node].maxRide, p.vehicleType.Shift.Close-p.vehicleType.Shift.Open)))
	}
	tighter := load
	if ride.fullness() > load.fullness() {
		tighter = ride
	}
	grain := 1 + tighter.limit/(scaleSteps+1)
	s := scale{sizes: make([]int, g.Nodes()), room: int(tighter.limit / grain)}
	var small []instance.Node
	for _, node := range served {
		if s.sizes[node] = int(tighter.needs[node] / grain); s.sizes[node] == 0 {
			s.sizes[node], small = 1, append(small, node)
		}
	}
	s.room += min(load.mostOf(small), ride.mostOf(small))
	return s
}

// mostOf returns how many of the orders can be on one trip.
func (r resource) mostOf(orders []instance.Node) int {
	needs := make([]int64, len(orders))
	for i, order := range orders {
		needs[i] = r.needs[order]
	}
	slices.Sort(needs)
	room := r.limit
	for i, need := range needs {
		if room -= need; room < 0 {
			return i
		}
	}
	return len(needs)
}
