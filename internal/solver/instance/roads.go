package instance

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// Roads times trips as the vehicle types with one base and one speed drive them.
// Their [Depot] is that base. Under traffic, their times are the least possible.
type Roads struct {
	// Setup is spent before every departure.
	Setup model.Time
	// Base is a position among the instance's bases.
	Base int
	Pace model.Pace

	in    *Instance
	place model.Place
	nodes int
	// legs is nil where a table would be too large, and roads also without traffic.
	legs  []model.Leg
	roads []model.Time
}

// denseLimit is the most nodes for which the legs are copied into a table, and
// tableRoom the most legs in all tables. Beyond them a table would cost more time
// and memory than it saves.
const denseLimit, tableRoom = 2100, 2 * denseLimit * denseLimit

// newRoads returns the roads of a vehicle, which are the nth to be made.
func (in *Instance) newRoads(p *model.Problem, v *model.Vehicle, nth int) Roads {
	base := p.BaseOf(v)
	r := Roads{Setup: base.Setup, Pace: p.PaceOf(v), in: in, place: base.Place, nodes: len(in.Orders)}
	r.Base = slices.IndexFunc(in.Bases, func(b Base) bool { return b.Depot == base })
	size := r.nodes * r.nodes
	if r.nodes > denseLimit || nth*size > tableRoom {
		return r
	}
	r.legs = make([]model.Leg, 0, size)
	for from := range in.Nodes() {
		for to := range in.Nodes() {
			road := r.road(from, to)
			if r.legs = append(r.legs, r.paced(from, to, road)); len(in.Traffic) > 0 {
				r.roads = append(r.roads, road.Duration)
			}
		}
	}
	return r
}

// Leg returns the way between two nodes: the drive, and any setup after it.
func (r *Roads) Leg(from, to Node) model.Leg {
	if r.legs == nil {
		return r.lookUp(from, to)
	}
	return r.legs[int(from)*r.nodes+int(to)]
}

func (r *Roads) lookUp(from, to Node) model.Leg { return r.paced(from, to, r.road(from, to)) }

func (r *Roads) road(from, to Node) model.Leg { return r.in.travel.Leg(r.placeOf(from), r.placeOf(to)) }

func (r *Roads) placeOf(node Node) model.Place {
	if node == Depot {
		return r.place
	}
	return r.in.Orders[node].Place
}

func (r *Roads) paced(from, to Node, road model.Leg) model.Leg {
	road.Duration = min(r.Pace.Least(road.Duration)+r.in.SetupAt(from, to), model.Unlimited)
	return road
}

// Road returns a leg's duration in the matrix, for the Pace to time.
func (r *Roads) Road(from, to Node) model.Time {
	if r.roads == nil {
		return r.road(from, to).Duration
	}
	return r.roads[int(from)*r.nodes+int(to)]
}

// SetupAt is the time between the arrival at a node and its service. A vehicle that
// has served the same place is parked already.
func (in *Instance) SetupAt(from, to Node) model.Time {
	if next := &in.Orders[to]; next.Setup > 0 && (from == Depot || in.Orders[from].Place != next.Place) {
		return next.Setup
	}
	return 0
}

// Lag is the least time from the start of one service, or from the departure, to
// the start of the next, or to the return.
func (r *Roads) Lag(from, to Node) model.Time {
	return r.in.Orders[from].Service + r.Leg(from, to).Duration
}
