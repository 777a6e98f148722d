package mtvrptw

import (
	"fmt"
	"testing"

	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// trap is a problem, worked by hand, on which a tempting shortcut proves something
// false. Order i is at place i and weighs 1; a vehicle takes 10 and costs 1 a step.
// Only the roads that a test names exist.
type trap struct {
	model.Problem
	matrix *model.Matrix
}

func newTrap(orders, vehicles int, closes model.Time) *trap {
	day := model.Window{Close: closes}
	p := &trap{matrix: model.NewMatrix(orders + 1)}
	p.Problem = model.Problem{
		Units: model.Units{TimeScale: 1, DistanceScale: 1, CostScale: 1, Loads: []model.LoadUnit{{Name: "kg", Scale: 1}}},
		Depot: model.Depot{Hours: day}, Travel: p.matrix, MaxTrip: model.Unlimited,
	}
	for i := 1; i <= orders; i++ {
		p.Orders = append(p.Orders, model.Order{
			ID: fmt.Sprint(i), Place: model.Place(i), Demand: []model.Load{1}, Windows: []model.Window{day},
			Release: -model.Unlimited, MaxRide: model.Unlimited, Priority: 1,
		})
	}
	for v := range vehicles {
		p.Vehicles = append(p.Vehicles, model.Vehicle{ID: fmt.Sprint(v), Capacity: []model.Load{10}, Shift: day, MaxTrips: model.AnyTrips, DistanceCost: 1})
	}
	return p
}

// path lays one-way roads from each place to the next.
func (p *trap) path(duration model.Time, distance model.Distance, places ...model.Place) {
	for i := 1; i < len(places); i++ {
		p.matrix.Set(places[i-1], places[i], model.Leg{Duration: duration, Distance: distance})
	}
}

// spokes joins each order to the depot, both ways, by a road of the given length.
func (p *trap) spokes(lengths ...model.Time) {
	for i, length := range lengths {
		p.path(length, model.Distance(length), 0, model.Place(i+1), 0)
	}
}

func (p *trap) window(order int, opens, closes model.Time) {
	p.Orders[order-1].Windows = []model.Window{{Open: opens, Close: closes}}
}

// want checks the worked answer against brute force and every way to a proof, both
// with and without RequireAll.
func (p *trap) want(t *testing.T, left model.Priority, cost model.Cost) {
	t.Helper()
	if best, _ := oracle.Solve(&p.Problem, nil); best != (oracle.Optimum{Left: left, Cost: cost}) {
		t.Fatalf("brute force finds %+v, not %d left out at a cost of %d", best, left, cost)
	}
	for _, opt := range provingOptions() {
		for _, p.RequireAll = range []bool{false, true} {
			plan, err := Solve(t.Context(), &p.Problem, opt)
			if err == nil {
				err = oracle.Judge(&p.Problem, nil, plan)
			}
			if err != nil {
				t.Errorf("%s, all required %t: %v", nameOf(opt), p.RequireAll, err)
			}
		}
	}
}

// threeStructures is the example of Hernandez et al. Its trips have the (duration,
// earliest start, latest return) of (2, 6, 10), (2, 1, 5) and (6, 0, 11). Fractions
// of them fit on one vehicle, but the whole trips do not.
func threeStructures(vehicles int) *trap {
	p := newTrap(3, vehicles, 14)
	p.spokes(1, 1, 3)
	p.window(1, 7, 9)
	p.window(2, 2, 4)
	p.window(3, 3, 8)
	return p
}

func TestTrapThreeStructuresHaveNoSchedule(t *testing.T) { threeStructures(1).want(t, 1, 2+2) }

// The quick way through 2 and 3 is long, and then waits for order 5 all the same.
func TestTrapTimeIsChargedOnlyWhenATripIsClosed(t *testing.T) {
	p := newTrap(5, 1, 40)
	p.Vehicles[0].TimeCost = 10
	p.path(1, 1, 4, 5, 0, 1)
	p.path(1, 5, 1, 2, 3, 4)
	p.path(4, 1, 1, 3, 2, 4)
	p.window(1, 1, 1)
	p.window(5, 30, 30)
	p.want(t, 0, 6+10*31)
}

// The work is that of one and a half vehicles.
func TestTrapFixedCostIsPaidByWholeVehicles(t *testing.T) {
	p := newTrap(3, 2, 20)
	p.spokes(5, 5, 5)
	p.Vehicles[0].FixedCost, p.Vehicles[1].FixedCost = 100, 100
	p.want(t, 0, 200+30)
}

// The fleet may make four trips, but order 1 takes one vehicle's whole day.
func TestTrapRepairObeysEachVehiclesMaxTrips(t *testing.T) {
	p := newTrap(4, 2, 30)
	p.spokes(15, 2, 2, 2)
	p.Orders[0].Priority, p.Vehicles[0].MaxTrips, p.Vehicles[1].MaxTrips = 5, 2, 2
	p.want(t, 1, 30+4+4)
}

func TestTrapFailedRepairHoldsOnlyAtItsVehicleCount(t *testing.T) {
	p := threeStructures(2)
	p.Vehicles[0].FixedCost, p.Vehicles[1].FixedCost = 100, 100
	p.want(t, 0, 200+10)
}

// The same three trips do fit once a short one goes to the dear vehicle.
func TestTrapFailedRepairHoldsOnlyForItsFleet(t *testing.T) {
	p := threeStructures(2)
	p.Vehicles[1].DistanceCost = 3
	p.want(t, 0, 6+2+3*2)
}

func TestTrapArcsDoNotFixTheWindow(t *testing.T) {
	p := threeStructures(1)
	p.Orders[1].Windows = append(p.Orders[1].Windows, model.Window{Open: 13, Close: 13})
	p.want(t, 0, 10)
}

func TestTrapArcsDoNotFixWhoIsServed(t *testing.T) {
	p := threeStructures(1)
	p.Orders[0].Priority, p.Orders[2].Priority = 2, 2
	p.want(t, 1, 2+6)
}

// Both fleets cost the same, and the second can take only order 1.
func TestTrapArcsDoNotFixTheFleet(t *testing.T) {
	p := threeStructures(2)
	p.Vehicles[1].Shift = model.Window{Open: 6, Close: 10}
	p.want(t, 0, 10)
}

func TestTrapDetourIsTheOnlyWay(t *testing.T) {
	p := newTrap(3, 1, 20)
	p.path(1, 1, 0, 1, 2, 3, 0)
	p.want(t, 0, 4)
}

func TestTrapDetourIsTheQuickerWay(t *testing.T) {
	p := newTrap(3, 1, 10)
	p.spokes(1, 20, 1)
	p.path(1, 7, 1, 2, 3)
	p.window(2, 0, 5)
	p.MaxTrip = 3
	p.want(t, 0, 1+7+7+1)
}

// Passing through order 1 on both trips would cost 6, but it is served only once.
func TestTrapOrderIsCoveredExactlyOnce(t *testing.T) {
	p := newTrap(3, 1, 99)
	p.spokes(1, 20, 20)
	p.path(1, 1, 1, 2, 0)
	p.path(1, 1, 1, 3, 0)
	p.want(t, 0, 3+21)
}

func TestTrapNoCostOutweighsAnOrder(t *testing.T) {
	p := newTrap(3, 1, 4)
	p.spokes(1, 1, 1)
	p.path(1, 1e12, 0, 1)
	p.Orders[0].Priority, p.Orders[1].Priority, p.Orders[2].Priority = 1e9, 1e9-1, 1e9-1
	p.path(1, 2, 0, 2)
	p.want(t, 1e9-1, 1e12+1+2)
}

// Together the orders would need two trips, but only one of them has to be served.
func TestTrapCapacityCutsHoldOnlyForServedOrders(t *testing.T) {
	p := newTrap(2, 1, 99)
	p.spokes(5, 6)
	p.path(1, 1, 1, 2, 1)
	p.Orders[0].Demand[0], p.Orders[1].Demand[0], p.Vehicles[0].MaxTrips = 6, 6, 1
	p.want(t, 1, 10)
}

func TestTrapCapacityCutsUseTheLargestVehicle(t *testing.T) {
	p := newTrap(2, 2, 99)
	p.spokes(5, 6)
	p.path(1, 1, 1, 2, 1)
	p.Orders[0].Demand[0], p.Orders[1].Demand[0], p.Vehicles[1].Capacity[0] = 6, 6, 12
	p.want(t, 0, 5+1+6)
}

// Orders 1 and 2 cannot share a trip on their own road, but can by way of 3.
func TestTrapTwoPathCutsUseShortestPaths(t *testing.T) {
	p := newTrap(3, 2, 99)
	p.spokes(5, 5, 5)
	p.path(50, 1, 1, 2, 1)
	p.path(1, 1, 1, 3, 2)
	p.MaxTrip = 7
	p.want(t, 0, 5+1+1+5)
}

// Order 2 is at the depot and takes no time, but the vehicle is out just then.
func TestTrapTripOfNoLengthNeedsItsVehicle(t *testing.T) {
	p := newTrap(2, 1, 10)
	p.spokes(5)
	p.Orders[1].Place = 0
	p.window(2, 5, 5)
	p.want(t, 1, 0)
}
