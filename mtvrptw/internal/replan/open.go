package replan

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Open is what is left to plan.
type Open struct {
	// Problem has the whole fleet, each vehicle with what is left of its day, and
	// the orders that are on no frozen trip.
	Problem  *model.Problem
	Attached instance.Attachment
	Weights  Weights

	// promises is indexed like Problem's orders.
	promises []promise
	// told is each vehicle's open trips as its driver knows them.
	told [][]toldTrip
}

// promise is what the current plan has said of an order.
type promise struct {
	made bool
	// vehicle is a position among the problem's vehicles, or noVehicle.
	vehicle int
	start   model.Time
}

const noVehicle = -1

// toldTrip has its stops as positions among the open problem's orders.
type toldTrip struct {
	loadStart model.Time
	stops     []int
}

// dearestMoves keeps the price of moving every order within the range of a cost.
const dearestMoves = 1 << 60

func (s *Split) open() Open {
	rest := *s.problem
	rest.Orders, rest.Vehicles = nil, nil
	for v := range s.problem.Vehicles {
		rest.Vehicles = append(rest.Vehicles, s.remainder(s.tours[v]))
	}
	position := map[string]int{}
	for _, o := range s.problem.Orders {
		if !s.facts.isCancelled(o.ID) && s.facts.reports[o.ID] == nil && s.carried[o.ID] == nil {
			position[o.ID] = len(rest.Orders)
			rest.Orders = append(rest.Orders, o)
		}
	}
	o := Open{Problem: &rest, promises: make([]promise, len(rest.Orders)), told: make([][]toldTrip, len(rest.Vehicles))}
	if s.day.Current == nil {
		return o
	}
	s.readPromises(&o, position)
	s.giveLeadTime(&o)
	o.attach(s.day.MovePrice)
	o.Attached.IdleSince, o.Attached.Docked = s.idleSince(), s.docked()
	o.favour()
	return o
}

// readPromises notes where and when the open orders were to be served. A trip that is
// open again counts as it was first planned, and after an undo the older plan counts.
func (s *Split) readPromises(o *Open, position map[string]int) {
	read := func(vehicle string, t model.Trip) {
		v, known := s.vehicles[vehicle]
		if !known || v >= len(o.told) {
			v = noVehicle
		}
		told := toldTrip{loadStart: s.problem.Units.Time(t.LoadStart)}
		for _, stop := range t.Stops {
			if i, ok := position[stop.Order]; ok && !o.promises[i].made && o.Problem.Orders[i].Rejected == nil {
				o.promises[i] = promise{made: true, vehicle: v, start: s.problem.Units.Time(stop.Start)}
				told.stops = append(told.stops, i)
			}
		}
		if v != noVehicle && len(told.stops) > 0 {
			o.told[v] = append(o.told[v], told)
		}
	}
	readPlan := func(plan *model.Plan) {
		for _, day := range plan.Vehicles {
			for _, t := range day.Trips {
				read(day.ID, t)
			}
		}
	}
	if s.day.Undo != nil {
		readPlan(s.day.Undo)
	}
	for _, d := range s.reopened {
		read(d.Vehicle, d.Trip)
	}
	readPlan(s.day.Current)
	for _, day := range o.told {
		slices.SortStableFunc(day, func(a, b toldTrip) int { return int(a.loadStart - b.loadStart) })
	}
}

// giveLeadTime lets a vehicle load within the lead time only if its driver expects to.
func (s *Split) giveLeadTime(o *Open) {
	if s.present == notBegun {
		return
	}
	for v := range o.Problem.Vehicles {
		ready, shift := s.present+seconds(s.day.LeadTime), &o.Problem.Vehicles[v].Shift
		if len(o.told[v]) > 0 {
			ready = min(ready, o.told[v][0].loadStart)
		}
		shift.Open = max(shift.Open, ready)
	}
}

// attach puts the price on moving each promised order. One whose vehicle can make no
// more trips, or may no longer carry it, has to move, so it moves for free.
func (o *Open) attach(movePrice float64) {
	p := o.Problem
	price := math.Round(movePrice * float64(p.Units.CostScale))
	o.Attached = instance.Attachment{Price: model.Cost(min(price, dearestMoves/float64(len(p.Orders)+1))), Vehicle: map[int]int{}}
	for i, promised := range o.promises {
		if !promised.made || promised.vehicle == noVehicle {
			continue
		}
		if v := &p.Vehicles[promised.vehicle]; canWork(v) && p.Orders[i].Allows(v.ID) {
			o.Attached.Vehicle[i] = promised.vehicle
		}
	}
}

func canWork(v *model.Vehicle) bool { return v.MaxTrips > 0 && v.Shift.Open <= v.Shift.Close }
