// Package instance is a problem as the solvers see it: orders numbered densely,
// identical vehicles grouped into vehicle types, and the timing of trips.
package instance

import (
	"fmt"
	"slices"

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
	// Roads are those of a vehicle that is based at the depot.
	Roads
}

// Order is an order that reached the solver. Its MaxRide includes the
// problem's trip limit.
type Order struct {
	model.Order
	// Index is its position among the problem's orders.
	Index int
}

// WindowFor returns the position of the first window that an arrival at the given
// time meets, or -1.
func (o *Order) WindowFor(arrival model.Time) int {
	return slices.IndexFunc(o.Windows, func(w model.Window) bool { return arrival <= w.Close })
}

// Attachment prices serving an order with any vehicle but its present one.
type Attachment struct {
	Price model.Cost
	// Vehicle maps positions among the problem's orders to positions among its
	// vehicles. Orders that it omits move for free.
	Vehicle map[int]int
}

// New prepares p for solving. It leaves out the rejected orders.
func New(p *model.Problem, attached Attachment) *Instance {
	in := &Instance{RequireAll: p.RequireAll, CostScale: p.Units.CostScale, Rules: rules.Of(p)}
	in.Orders = append(make([]Order, 0, len(p.Orders)+1), Order{Index: -1, Order: model.Order{
		ID: p.Depot.ID, Place: p.Depot.Place, Position: p.Depot.Position, Windows: []model.Window{p.Depot.Hours},
		Demand: make([]model.Load, len(p.Units.Loads)), Release: -model.Unlimited, MaxRide: model.Unlimited,
	}})
	for i, o := range p.Orders {
		if o.Rejected == nil {
			o.MaxRide = min(o.MaxRide, p.MaxTrip)
			in.Orders = append(in.Orders, Order{Order: o, Index: i})
		}
	}
	in.Roads = Roads{Setup: p.Depot.Setup, in: in, travel: p.Travel, nodes: len(in.Orders)}
	in.tabulate()
	in.groupTypes(p, attached)
	return in
}

// Nodes counts the orders and the depot.
func (in *Instance) Nodes() Node { return Node(len(in.Orders)) }

// TypeID numbers the vehicle types from 0.
type TypeID int32

// NoType is the vehicle type of a vehicle that can make no trip.
const NoType TypeID = -1

// VehicleType is a group of vehicles that no rule or price tells apart.
type VehicleType struct {
	// Vehicle describes each of them; its ID is the first one's.
	model.Vehicle
	Roads *Roads
	// Members are positions among the problem's vehicles.
	Members []int
	// Carries says, by node, whether an order allows the vehicle type, which has the
	// skills for it and the capacity for it alone.
	Carries []bool
	// Surcharge is, by node, the price of serving an order with this vehicle type. It
	// is nil where nothing is attached.
	Surcharge []model.Cost
}

func (in *Instance) groupTypes(p *model.Problem, attached Attachment) {
	holds := make([]bool, len(p.Vehicles))
	for _, v := range attached.Vehicle {
		holds[v] = attached.Price > 0
	}
	in.Hours = model.Window{Open: p.Depot.Hours.Close, Close: p.Depot.Hours.Open}
	known := map[string]TypeID{}
	// Vehicles are alike only if the same orders name them.
	namedBy := map[string][]int{}
	for node := range in.Orders {
		for _, id := range in.Orders[node].Vehicles {
			namedBy[id] = append(namedBy[id], node)
		}
	}
	for i, v := range p.Vehicles {
		if v.MaxTrips <= 0 || v.Shift.Close < v.Shift.Open {
			in.TypeOf = append(in.TypeOf, NoType)
			continue
		}
		in.Hours = model.Window{Open: min(in.Hours.Open, v.Shift.Open), Close: max(in.Hours.Close, v.Shift.Close)}
		kind := v
		kind.Skills = slices.Sorted(slices.Values(v.Skills))
		if !holds[i] {
			kind.ID = ""
		}
		key := fmt.Sprintf("%#v %v", kind, namedBy[v.ID])
		id, ok := known[key]
		if !ok {
			id = TypeID(len(in.Types))
			known[key] = id
			in.Types = append(in.Types, in.newType(v, i, attached))
		}
		in.Types[id].Members = append(in.Types[id].Members, i)
		in.TypeOf = append(in.TypeOf, id)
	}
}

func (in *Instance) newType(v model.Vehicle, position int, attached Attachment) VehicleType {
	f := VehicleType{Vehicle: v, Roads: &in.Roads, Carries: make([]bool, len(in.Orders))}
	if attached.Price > 0 && len(attached.Vehicle) > 0 {
		f.Surcharge = make([]model.Cost, len(in.Orders))
	}
	for node := range in.Orders {
		o := &in.Orders[node]
		f.Carries[node] = o.Allows(v.ID) && f.Holds(o.Demand) && !slices.ContainsFunc(o.Skills, func(skill string) bool {
			return !slices.Contains(v.Skills, skill)
		})
		if f.Surcharge != nil {
			if holder, ok := attached.Vehicle[o.Index]; ok && holder != position {
				f.Surcharge[node] = attached.Price
			}
		}
	}
	return f
}

// Holds reports whether load is within the capacity in every unit.
func (f *VehicleType) Holds(load []model.Load) bool {
	for unit, amount := range load {
		if amount > f.Capacity[unit] {
			return false
		}
	}
	return true
}

// Takes reports whether one vehicle of the type has the skills and the
// capacity for all the stops at once.
func (in *Instance) Takes(f *VehicleType, stops []Node) bool {
	for _, stop := range stops {
		if !f.Carries[stop] {
			return false
		}
	}
	for unit, room := range f.Capacity {
		for _, stop := range stops {
			room -= in.Orders[stop].Demand[unit]
		}
		if room < 0 {
			return false
		}
	}
	return true
}

// TripCost prices a trip of the given distance and duration.
func (f *VehicleType) TripCost(stops []Node, distance model.Distance, duration model.Time) model.Cost {
	cost := f.DistanceCost*model.Cost(distance) + f.TimeCost*model.Cost(duration)
	if f.Surcharge != nil {
		for _, stop := range stops {
			cost += f.Surcharge[stop]
		}
	}
	return cost
}
