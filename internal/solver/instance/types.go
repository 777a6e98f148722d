package instance

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// TypeID numbers the vehicle types from 0.
type TypeID int32

// NoType is the vehicle type of a vehicle that can make no trip.
const NoType TypeID = -1

// VehicleType is a group of vehicles that no rule or price tells apart.
type VehicleType struct {
	// Vehicle describes each of them; its ID is the first one's.
	model.Vehicle
	Roads *Roads
	// Begun says that its working day is under way, and that it is idle from IdleSince on.
	Begun     bool
	IdleSince model.Time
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
	type driving struct {
		base  string
		speed float64
	}
	roads := map[driving]*Roads{{speed: 1}: &in.Roads}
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
		since, begun := attached.IdleSince[i]
		if begun = begun && v.IdleCost > 0; !begun {
			since = 0
		}
		kind := v
		kind.Driver = ""
		kind.Skills = slices.Sorted(slices.Values(v.Skills))
		if !holds[i] {
			kind.ID = ""
		}
		key := fmt.Sprintf("%#v %v %v %v", kind, namedBy[v.ID], begun, since)
		id, ok := known[key]
		if !ok {
			id = TypeID(len(in.Types))
			known[key] = id
			f := in.newType(v, i, attached)
			f.Begun, f.IdleSince = begun, min(since, v.Shift.Open)
			way := driving{v.Base, cmp.Or(v.SpeedFactor, 1)}
			if roads[way] == nil {
				roads[way] = new(in.newRoads(p, &v, len(roads)+1))
			}
			f.Roads = roads[way]
			in.Types = append(in.Types, f)
		}
		in.Types[id].Members = append(in.Types[id].Members, i)
		in.TypeOf = append(in.TypeOf, id)
	}
}

func (in *Instance) newType(v model.Vehicle, position int, attached Attachment) VehicleType {
	f := VehicleType{Vehicle: v, Carries: make([]bool, len(in.Orders))}
	if attached.Price > 0 && len(attached.Vehicle) > 0 {
		f.Surcharge = make([]model.Cost, len(in.Orders))
	}
	for node := range in.Orders {
		o := &in.Orders[node]
		f.Carries[node] = o.Allows(v.ID) && f.Holds(o.Demand) && f.Holds(o.Pickup) && v.MaxStops.Allows(1) && !slices.ContainsFunc(o.Skills, func(skill string) bool {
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

// SpanMatters reports whether the length of the working day has a price or a limit.
func (f *VehicleType) SpanMatters() bool { return f.IdleCost > 0 || f.MaxDuration.Set }

// Paid returns how much of a working day is paid for, on trips or idle.
func (f *VehicleType) Paid(day segment.Timing) model.Time {
	if f.Begun {
		return day.End() - f.IdleSince
	}
	return day.Duration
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

// TimeHasAPrice reports whether a vehicle is paid by the hour, or has a fixed cost that several trips share.
func (in *Instance) TimeHasAPrice() bool {
	return slices.ContainsFunc(in.Types, func(t VehicleType) bool { return t.TimeCost > 0 || t.FixedCost > 0 && t.MaxTrips > 1 })
}
