package replan

import (
	"math"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Open is what is left to plan.
type Open struct {
	// Problem has the whole fleet, each vehicle with what is left of its day, and
	// the orders that are on no frozen trip.
	Problem  *model.Problem
	Attached instance.Attachment
	// Start is the current plan's open trips: for each vehicle, its trips as
	// positions among Problem's orders.
	Start [][][]int

	// reweighed says that Problem's priorities rank plans more finely than the day's.
	reweighed bool
}

// dearestMoves keeps the price of moving every order within the range of a cost.
const dearestMoves = 1 << 60

func (s *Split) open(movePrice float64) Open {
	rest := *s.problem
	rest.Orders, rest.Vehicles = nil, nil
	for v := range s.problem.Vehicles {
		rest.Vehicles = append(rest.Vehicles, s.remainder(s.tours[v]))
	}
	position, frozen := map[string]int{}, s.frozenOrders()
	for _, o := range s.problem.Orders {
		_, cancelled := s.cancelled[o.ID]
		_, reported := s.reports[o.ID]
		if !cancelled && !reported && !frozen[o.ID] {
			position[o.ID] = len(rest.Orders)
			rest.Orders = append(rest.Orders, o)
		}
	}
	o := Open{Problem: &rest, Start: make([][][]int, len(rest.Vehicles))}
	if s.current != nil {
		price := math.Round(movePrice * float64(rest.Units.CostScale))
		o.Attached.Price = model.Cost(min(price, dearestMoves/float64(len(rest.Orders)+1)))
		o.favour(s.carryOver(&o, position))
	}
	return o
}

// remainder is a vehicle without the time, the trips and the fixed cost that its
// frozen trips have spent.
func (s *Split) remainder(t *tour) model.Vehicle {
	v := *t.vehicle
	v.Shift.Open = max(v.Shift.Open, t.free)
	for _, trip := range t.trips {
		if len(trip.stops()) == 0 {
			continue
		}
		v.FixedCost = 0
		if v.MaxTrips != model.AnyTrips {
			v.MaxTrips = max(0, v.MaxTrips-1)
		}
	}
	if s.isDown(t.id) {
		v.MaxTrips = 0
	}
	return v
}

func (s *Split) frozenOrders() map[string]bool {
	frozen := map[string]bool{}
	for _, t := range s.tours {
		for _, trip := range t.trips {
			for _, c := range trip.stops() {
				frozen[c.order] = true
			}
		}
	}
	return frozen
}

// carryOver starts the open trips from the current plan, and returns by position
// which orders it had promised. An order whose vehicle can make no more trips has
// to move, so it moves for free.
func (s *Split) carryOver(o *Open, position map[string]int) (promised []bool) {
	promised = make([]bool, len(o.Problem.Orders))
	o.Attached.Vehicle = map[int]int{}
	for _, day := range s.current.Vehicles {
		v, known := s.vehicles[day.ID]
		works := known && v < len(o.Problem.Vehicles) && canWork(&o.Problem.Vehicles[v])
		for _, t := range day.Trips {
			var stops []int
			for _, stop := range t.Stops {
				if i, ok := position[stop.Order]; ok && o.Problem.Orders[i].Rejected == nil {
					promised[i], stops = true, append(stops, i)
				}
			}
			if !works || len(stops) == 0 {
				continue
			}
			o.Start[v] = append(o.Start[v], stops)
			for _, i := range stops {
				o.Attached.Vehicle[i] = v
			}
		}
	}
	return promised
}

func canWork(v *model.Vehicle) bool { return v.MaxTrips > 0 && v.Shift.Open <= v.Shift.Close }

// favour folds "fewest promised orders dropped" into the priorities: each step of
// priority outweighs all promises together, and each promise weighs one.
func (o *Open) favour(promised []bool) {
	orders := o.Problem.Orders
	var promises, step model.Priority
	var live []int
	for i := range orders {
		if orders[i].Rejected != nil {
			continue
		}
		live, step = append(live, i), gcd(step, orders[i].Priority)
		if promised[i] {
			promises++
		}
	}
	alike := int(promises) == len(live)
	for _, i := range live {
		alike = alike && orders[i].Priority == step
	}
	if o.reweighed = promises > 0 && !alike; !o.reweighed {
		return
	}
	for _, i := range live {
		orders[i].Priority = orders[i].Priority / step * (promises + 1)
		if promised[i] {
			orders[i].Priority++
		}
	}
}

func gcd(a, b model.Priority) model.Priority {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
