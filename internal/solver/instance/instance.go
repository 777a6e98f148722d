// Package instance is a problem as the solvers see it: orders numbered densely,
// identical vehicles grouped into vehicle types, and the timing of trips.
package instance

import (
	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/model"
)

// Node is the depot or an order. Orders are numbered from 1.
type Node int32

// Depot is the node at which every trip begins and ends.
const Depot Node = 0

// Instance is read-only once built, so searches may share it.
type Instance struct {
	// Orders is indexed by node. The depot's entry has the depot's place and
	// hours, and no demand, service or priority.
	Orders []Order
	Types  []VehicleType
	// TypeOf is indexed like the problem's vehicles. It is NoType for a
	// vehicle that can make no trip.
	TypeOf []TypeID
	// Hours runs from the earliest shift start to the latest shift end.
	Hours      model.Window
	RequireAll bool
	// CostScale is the number of steps in one unit of money.
	CostScale int64
	// Rules are those that the problem uses.
	Rules rules.InUse
	// Bases begins with the depot.
	Bases   []Base
	Traffic []model.Traffic
	// Collects says that some order has a pickup, and SoftWindows that some may be late.
	Collects, SoftWindows bool
	// Roads are those of a vehicle that is based at the depot and has no speed factor.
	Roads

	travel model.Travel
	// problem and attached are what it was built from.
	problem  *model.Problem
	attached Attachment
}

// Base is the depot or one of the problem's bases.
type Base struct {
	Depot *model.Depot
	// Docked holds the loadings that have a dock already.
	Docked []model.Window
	// Scarce says that a vehicle may have to wait for a dock.
	Scarce bool
}

// Attachment ties a problem to the part of its day that has already happened.
type Attachment struct {
	// Price is paid for serving an order with any vehicle but its present one.
	Price model.Cost
	// Vehicle maps positions among the problem's orders to positions among its
	// vehicles. Orders that it omits move for free.
	Vehicle map[int]int
	// IdleSince holds, by position, the vehicles whose working day has begun. If one
	// makes any trip, it is idle from that time until its first load start.
	IdleSince map[int]model.Time
	// Docked holds, by the id of a base or the depot, the loadings that have a dock
	// already. Each is over at its Close.
	Docked map[string][]model.Window
}

// New prepares p for solving. It leaves out the rejected orders.
func New(p *model.Problem, attached Attachment) *Instance {
	in := &Instance{RequireAll: p.RequireAll, CostScale: p.Units.CostScale, Rules: rules.Of(p), Traffic: p.Traffic, travel: p.Travel, problem: p, attached: attached}
	in.Orders = append(make([]Order, 0, len(p.Orders)+1), newOrder(model.Order{
		ID: p.Depot.ID, Place: p.Depot.Place, Position: p.Depot.Position, Windows: []model.Window{p.Depot.Hours},
		Demand: make([]model.Load, len(p.Units.Loads)), Release: -model.Unlimited, MaxRide: model.Unlimited,
	}, -1))
	for i, o := range p.Orders {
		if o.Rejected == nil {
			o.MaxRide = min(o.MaxRide, p.MaxTrip)
			in.Orders = append(in.Orders, newOrder(o, i))
			in.Collects, in.SoftWindows = in.Collects || o.Collects(), in.SoftWindows || o.MaxLate > 0
		}
	}
	in.addBase(p, &p.Depot, attached)
	for i := range p.Bases {
		in.addBase(p, &p.Bases[i], attached)
	}
	in.Roads = in.newRoads(p, &model.Vehicle{}, 1)
	in.groupTypes(p, attached)
	return in
}

func (in *Instance) addBase(p *model.Problem, depot *model.Depot, attached Attachment) {
	base := Base{Depot: depot, Docked: attached.Docked[depot.ID]}
	users := len(base.Docked)
	for i := range p.Vehicles {
		if p.BaseOf(&p.Vehicles[i]) == depot {
			users++
		}
	}
	base.Scarce = depot.Docks > 0 && users > depot.Docks
	in.Bases = append(in.Bases, base)
}

// Nodes counts the orders and the depot.
func (in *Instance) Nodes() Node { return Node(len(in.Orders)) }
