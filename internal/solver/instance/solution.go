package instance

import (
	"fmt"

	"github.com/tripd/tripd/model"
)

// Value is the objective: first the priority left out, then the cost.
type Value struct {
	Left model.Priority
	Cost model.Cost
}

// Better reports whether v is strictly better than w.
func (v Value) Better(w Value) bool {
	return v.Left < w.Left || v.Left == w.Left && v.Cost < w.Cost
}

// Trip is a sequence of stops whose loading begins at Start.
type Trip struct {
	Stops           []Node
	Start, Duration model.Time
	Departure       model.Time
	// Starts holds the start of each stop's service.
	Starts []model.Time
	// Rests are the breaks that begin before this trip's return, and not before that
	// of the trip before it.
	Rests []model.Window
}

// Return is when the trip ends.
func (t Trip) Return() model.Time { return t.Start + t.Duration }

// Solution is a timed plan that keeps every rule but, perhaps, RequireAll. It is
// not changed once built.
type Solution struct {
	// Days holds each vehicle's trips in time order, indexed like the problem's vehicles.
	Days [][]Trip
	Value
}

// Price makes a solution of trips whose times keep every rule.
func (in *Instance) Price(days [][]Trip) (*Solution, error) {
	s := &Solution{Days: days}
	served := make([]bool, len(in.Orders))
	for vehicle, day := range days {
		s.Cost += in.DayCost(vehicle, day)
		for _, trip := range day {
			for _, stop := range trip.Stops {
				if served[stop] {
					return nil, fmt.Errorf("order %q is served twice", in.Orders[stop].ID)
				}
				served[stop] = true
			}
		}
	}
	for node := range in.Orders {
		if !served[node] {
			s.Left += in.Orders[node].Priority
		}
	}
	return s, nil
}

// DayCost prices one vehicle's timed trips, with any surcharges.
func (in *Instance) DayCost(vehicle int, day []Trip) model.Cost {
	if len(day) == 0 {
		return 0
	}
	f := &in.Types[in.TypeOf[vehicle]]
	cost := f.FixedCost + in.TimeCost(vehicle, day)
	for k, t := range day {
		cost += f.TripCost(t.Stops, f.Roads.DistanceWith(t.Stops, in.EndsOf(f, t.Stops, k, len(day))), 0)
	}
	return cost
}

// TimeCost is the part of a day's cost that depends on its times.
func (in *Instance) TimeCost(vehicle int, day []Trip) (cost model.Cost) {
	if len(day) == 0 {
		return 0
	}
	f, free := &in.Types[in.TypeOf[vehicle]], day[0].Start
	if f.Begun {
		free = f.IdleSince
	}
	for _, t := range day {
		cost, free = cost+f.TimeCost*model.Cost(t.Duration)+f.IdleCost*model.Cost(t.Start-free), t.Return()
		for i, start := range t.Starts {
			if o := &in.Orders[t.Stops[i]]; o.MaxLate > 0 {
				late, _ := o.Lateness(start)
				cost += o.LateCost * model.Cost(late)
			}
		}
	}
	return cost
}

// Served counts the orders that have a stop.
func (s *Solution) Served() int {
	served := 0
	for _, day := range s.Days {
		for _, trip := range day {
			served += len(trip.Stops)
		}
	}
	return served
}
