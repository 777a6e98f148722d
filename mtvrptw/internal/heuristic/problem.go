package heuristic

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

type node = instance.Node

// vehicle is a position among the problem's vehicles.
type vehicle int32

const noVehicle vehicle = -1

// order is what the inner loop reads of an order, packed together.
type order struct {
	service, loading, release, ride model.Time
	// span runs from the opening of its first window to the close of its last.
	span model.Window
	// bulk is its demand in the first unit, which is tested before all else.
	bulk    model.Load
	windows []model.Window
	// out and back are the legs from and to the depot.
	out, back model.Leg
	// share is the largest part of any unit of the roomiest vehicle that it fills.
	share float64
	// home is the one vehicle that serves it with no surcharge, if there is such.
	home vehicle
	// carried says that some vehicle has the skills and the capacity for it, and
	// alone that a trip of its own would keep every rule of time.
	carried, alone bool
}

// serve drives on to o, and ends with its service within w.
func (o *order) serve(h segment.Head, drive model.Time, w model.Window) (segment.Head, bool) {
	h, ok := segment.Serve(h, drive, w, o.ride)
	h.Duration += o.service
	return h, ok
}

// problem is the instance with what every thread derives from it. It is
// read-only once built.
type problem struct {
	in     *instance.Instance
	orders []order
	// servable lists the orders that are carried.
	servable []node
	// near lists, for each order, the closest other ones, closest first.
	near [][]node
	// tour lists the servable orders so that most are close to the one before.
	tour []node
	// legBounds is nil where there are too many pairs of orders.
	legBounds *legBounds
	// leastRate is the lowest price of distance, and dearestVehicle the highest fixed cost.
	leastRate, dearestVehicle model.Cost
	// reach is the mean cost of driving between the depot and an order. It is
	// the scale of temperatures and penalties.
	reach float64
	// fairLoadPenalty is where the price of overload begins: an order of mean bulk pays one reach.
	fairLoadPenalty float64
}

func newProblem(in *instance.Instance) *problem {
	p := &problem{in: in, orders: make([]order, in.Nodes())}
	roomiest := make([]model.Load, len(in.Orders[instance.Depot].Demand))
	for i := range in.Types {
		f := &in.Types[i]
		if i == 0 || f.DistanceCost < p.leastRate {
			p.leastRate = f.DistanceCost
		}
		p.dearestVehicle = max(p.dearestVehicle, f.FixedCost)
		for unit, room := range f.Capacity {
			roomiest[unit] = max(roomiest[unit], room)
		}
	}
	var bulk float64
	for u := node(1); u < in.Nodes(); u++ {
		p.orders[u] = p.newOrder(u, roomiest)
		if p.orders[u].carried {
			p.servable = append(p.servable, u)
			bulk += float64(p.orders[u].bulk)
		}
	}
	p.reach = p.meanReach()
	p.fairLoadPenalty = p.reach * float64(len(p.servable)) / max(1, bulk)
	return p
}

func (p *problem) newOrder(u node, roomiest []model.Load) order {
	given := &p.in.Orders[u]
	o := order{
		service: given.Service, loading: given.Loading, release: given.Release,
		// No ride outlasts the day, and a finite limit also rules out legs that cannot be driven.
		ride:    min(given.MaxRide, p.in.Hours.Close-p.in.Hours.Open),
		span:    model.Window{Open: given.Windows[0].Open, Close: given.Windows[len(given.Windows)-1].Close},
		windows: given.Windows,
		out:     p.in.Leg(instance.Depot, u), back: p.in.Leg(u, instance.Depot),
		home:  noVehicle,
		alone: len(p.in.Timings([]node{u})) > 0,
	}
	for unit, amount := range given.Demand {
		if unit == 0 {
			o.bulk = amount
		}
		o.share = max(o.share, float64(amount)/float64(max(1, roomiest[unit])))
	}
	free := 0
	for i := range p.in.Types {
		f := &p.in.Types[i]
		o.carried = o.carried || f.Carries[u]
		if f.Surcharge != nil && f.Surcharge[u] == 0 {
			free += len(f.Members)
			o.home = vehicle(f.Members[0])
		}
	}
	if free != 1 {
		o.home = noVehicle
	}
	return o
}

func (p *problem) meanReach() float64 {
	var distance, duration, legs float64
	for _, u := range p.servable {
		for _, leg := range [...]model.Leg{p.orders[u].out, p.orders[u].back} {
			if leg.Drivable() {
				distance, duration, legs = distance+float64(leg.Distance), duration+float64(leg.Duration), legs+1
			}
		}
	}
	var cost, vehicles float64
	for i := range p.in.Types {
		f := &p.in.Types[i]
		cost += float64(len(f.Members)) * (float64(f.DistanceCost)*distance + float64(f.TimeCost)*duration)
		vehicles += float64(len(f.Members))
	}
	return max(1, cost/max(1, legs*vehicles))
}
