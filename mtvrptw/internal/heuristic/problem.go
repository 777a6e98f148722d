package heuristic

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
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
	bulk     model.Load
	windows  []model.Window
	lateCost model.Cost
	collects bool
	// out and back are the least legs from and to any base.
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
	// loads holds, by unit and node, what each stop takes off and puts on. It is nil
	// without pickups.
	loads [][]segment.Load
	// roles holds each base and speed, with the most that any vehicle is spared.
	// rolesDiffer says that a trip's timing can depend on its vehicle or its position.
	roles       []role
	rolesDiffer bool
	// mixed says that the vehicles are of several types, and that no order is attached to one.
	mixed bool
	// choosesFleet says that vehicles have fixed costs, and that no order is attached to one of several types.
	choosesFleet bool
	// sized says that the vehicles make one trip each, and differ in their fixed costs.
	sized bool
	// rough says that the roads are far from metric.
	rough bool
	// fastest are the roads with the least legs between orders.
	fastest *instance.Roads
	// scheduled says that days need timetables, which are sought with that effort.
	scheduled bool
	effort    scheduler.Effort
	// leastRate is the lowest price of distance, and dearestVehicle the highest fixed cost.
	leastRate, dearestVehicle model.Cost
	// reach is the mean cost of driving between the depot and an order. It is
	// the scale of temperatures and penalties.
	reach float64
	// hefts holds the heft of one step of each unit.
	hefts []float64
	// mayOverlap says that vehicles make several trips, and that their slots alone time their days.
	mayOverlap bool
	// fair is where the prices of strains begin: an order of mean size pays one reach, and so
	// does the time of the mean drive from the depot.
	fair tariff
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
	p.mixed = len(in.Types) > 1 && in.Types[0].Surcharge == nil
	p.choosesFleet = p.dearestVehicle > 0 && (p.mixed || len(in.Types) == 1)
	p.sized = slices.ContainsFunc(in.Types, func(f instance.VehicleType) bool { return f.FixedCost != in.Types[0].FixedCost }) &&
		!slices.ContainsFunc(in.Types, func(f instance.VehicleType) bool { return f.MaxTrips > 1 })
	p.findRoles()
	p.listLoads()
	for u := node(1); u < in.Nodes(); u++ {
		p.orders[u] = p.newOrder(u, roomiest)
		if p.orders[u].carried {
			p.servable = append(p.servable, u)
		}
	}
	if p.effort = scheduler.Quick; len(p.servable) <= tinyDay {
		p.effort = scheduler.Thorough
	}
	p.mayOverlap = !p.scheduled && slices.ContainsFunc(in.Types, func(f instance.VehicleType) bool { return f.MaxTrips > 1 }) &&
		!slices.ContainsFunc(in.Types, func(f instance.VehicleType) bool { return f.SpanMatters() })
	p.findScales()
	return p
}

func (p *problem) findRoles() {
	p.fastest, p.scheduled = &p.in.Roads, !scheduler.Exact(p.in)
	speed, known := 0.0, map[*instance.Roads]int{}
	for i := range p.in.Types {
		f := &p.in.Types[i]
		if _, ok := known[f.Roads]; !ok {
			known[f.Roads], p.roles = len(p.roles), append(p.roles, role{roads: f.Roads})
		}
		r := &p.roles[known[f.Roads]]
		r.preloaded, r.mayEnd = r.preloaded || f.Preloaded, r.mayEnd || f.OpenEnd
		p.scheduled = p.scheduled || f.Preloaded || f.OpenEnd
		p.rolesDiffer = p.rolesDiffer || f.Preloaded || f.OpenEnd || len(p.roles) > 1
		if own := cmp.Or(f.SpeedFactor, 1); own > speed {
			p.fastest, speed = f.Roads, own
		}
	}
}

func (p *problem) listLoads() {
	for unit := 0; p.in.Collects && unit < len(p.in.Orders[instance.Depot].Demand); unit++ {
		p.loads = append(p.loads, make([]segment.Load, p.in.Nodes()))
		for u := range p.in.Orders {
			p.loads[unit][u] = p.in.Orders[u].Load(unit)
		}
	}
}

// lesser returns a leg that is no longer, in time or distance, than either that can be driven.
func lesser(a, b model.Leg) model.Leg {
	switch {
	case !a.Drivable():
		return b
	case !b.Drivable():
		return a
	}
	return model.Leg{Duration: min(a.Duration, b.Duration), Distance: min(a.Distance, b.Distance)}
}

func (p *problem) newOrder(u node, roomiest []model.Load) order {
	given := &p.in.Orders[u]
	o := order{
		service: given.Service, loading: given.Loading, release: given.Release,
		// No ride outlasts the day, and a finite limit also rules out legs that cannot be driven.
		ride:    min(given.MaxRide, p.in.Hours.Close-p.in.Hours.Open),
		span:    model.Window{Open: given.Allowed[0].Open, Close: given.Allowed[len(given.Allowed)-1].Close},
		windows: given.Allowed,
		out:     model.NoRoad(), back: model.NoRoad(),
		home: noVehicle, collects: given.Collects(),
	}
	if given.MaxLate > 0 {
		o.lateCost = given.LateCost
	}
	p.scheduled = p.scheduled || given.Back < model.Unlimited
	for _, r := range p.roles {
		out, back := r.roads.Leg(instance.Depot, u), r.roads.Home(u, instance.Ends{Open: r.mayEnd && !o.collects})
		o.out, o.back = lesser(o.out, out), lesser(o.back, back)
		o.alone = o.alone || slices.ContainsFunc(o.windows, func(w model.Window) bool {
			timing, ok := o.ownTrip(r, out, back, w, p.in.Hours)
			return ok && timing.Fits(p.in.Hours.Open, p.in.Hours.Close)
		})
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

// findScales sets the reach, the hefts and the fair tariff.
func (p *problem) findScales() {
	p.hefts = make([]float64, len(p.in.Orders[instance.Depot].Demand))
	for unit := range p.hefts {
		var total float64
		for _, u := range p.servable {
			total += float64(p.in.Orders[u].Load(unit).Peak)
		}
		p.hefts[unit] = meanHeft * float64(len(p.servable)) / max(1, total)
	}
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
	p.reach = max(1, cost/max(1, legs*vehicles))
	p.fair = tariff{overload: p.reach / meanHeft, overlap: p.reach * max(1, legs) / max(1, duration)}
}
