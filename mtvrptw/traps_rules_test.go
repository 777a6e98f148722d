package mtvrptw

import (
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

func TestTrapOnlyTheFirstTripIsPreloaded(t *testing.T) {
	p := newTrap(2, 1, 40)
	p.spokes(5, 6)
	p.window(1, 0, 6)
	p.window(2, 16, 16)
	p.Depot.Setup, p.Vehicles[0].Preloaded = 20, true
	p.want(t, 1, 10)
}

func TestTrapOnlyTheLastTripNeedNotReturn(t *testing.T) {
	p := newTrap(2, 1, 12)
	p.spokes(1, 10)
	p.Vehicles[0].OpenEnd = true
	p.want(t, 0, 2+10)
	p.Orders[1].Pickup = []model.Load{1}
	p.want(t, 1, 1)
}

func TestTrapAnOrderThatCanOnlyBeLateIsServed(t *testing.T) {
	p := newTrap(1, 1, 30)
	p.spokes(10)
	p.window(1, 0, 5)
	p.Orders[0].MaxLate, p.Orders[0].LateCost = 5, 301
	p.want(t, 0, 20+5*301)
}

func TestTrapAnOrderIsWithinReachOfAFasterVehicleOrAnotherBase(t *testing.T) {
	for cost, help := range map[model.Cost]func(*trap){
		40: func(p *trap) { p.Vehicles[1].SpeedFactor = 2 },
		20: func(p *trap) { p.Traffic = []model.Traffic{{During: model.Window{Close: 5}, SpeedFactor: 2}} },
		4: func(p *trap) {
			p.Bases, p.Vehicles[1].Base = []model.Depot{{ID: "yard", Place: 2, Hours: p.Depot.Hours}}, "yard"
		},
	} {
		p := newTrap(2, 2, 30)
		p.spokes(10)
		p.path(1, 1, 2, 1, 2)
		p.window(1, 0, 5)
		p.Orders, p.Vehicles[1].DistanceCost = p.Orders[:1], 2
		help(p)
		p.want(t, 0, cost)
	}
}

// twoAtOnce has two orders that are due together, and one dock.
func twoAtOnce() *trap {
	p := newTrap(2, 2, 30)
	p.spokes(5, 5)
	p.window(1, 20, 20)
	p.window(2, 20, 20)
	p.Depot.Setup, p.Depot.Docks = 5, 1
	p.Vehicles[0].TimeCost, p.Vehicles[1].TimeCost = 1, 1
	return p
}

func TestTrapOnlyAnEarlierStartFindsADock(t *testing.T) {
	twoAtOnce().want(t, 0, 20+15+20)
}

func TestTrapOnlyAnEarlierStartAvoidsLateness(t *testing.T) {
	p := newTrap(2, 1, 30)
	p.path(2, 2, 0, 1, 2, 0)
	p.window(1, 2, 2)
	p.window(2, 20, 20)
	p.Orders[0].MaxLate, p.Orders[0].LateCost, p.Vehicles[0].TimeCost = 20, 5, 1
	p.want(t, 0, 6+22)
}

func TestTrapOnlyAnEarlierStartHoldsABreak(t *testing.T) {
	p := newTrap(1, 1, 30)
	p.spokes(5)
	p.window(1, 10, 10)
	p.Orders[0].Service, p.Vehicles[0].TimeCost = 1, 1
	p.Vehicles[0].Breaks = []model.Break{{Duration: 3, Start: model.Window{Open: 6, Close: 6}}}
	p.want(t, 0, 10+14)
}

// The break is due 5 after the first load, and must be over before a long service at 10.
func TestTrapAWorkedBreakMovesWithTheFirstLoad(t *testing.T) {
	p := newTrap(2, 1, 30)
	p.spokes(1)
	p.window(1, 10, 10)
	p.Orders[0].Service, p.Vehicles[0].TimeCost = 10, 1
	p.Vehicles[0].Breaks = []model.Break{{Duration: 2, Start: model.Window{Open: 5, Close: 5}, Worked: true}}
	p.want(t, 1, 2+18)

	// Once the order is released too late for that, it needs another trip before its own.
	p.Orders[0].Release = 9
	p.want(t, 2, 0)
	p.spokes(1, 1)
	p.want(t, 0, 4+12+2)
}

// The way through 1 and 2 is the shorter, but collects before it delivers, and leaves no room for 4.
func TestTrapTheShorterPathHasTheHigherPeakLoad(t *testing.T) {
	p := newTrap(4, 1, 30)
	p.path(1, 1, 0, 1, 2, 3, 4, 0)
	p.path(1, 2, 0, 2, 1, 3)
	p.Orders[0].Demand, p.Orders[0].Pickup, p.Orders[1].Demand = []model.Load{0}, []model.Load{6}, []model.Load{3}
	p.want(t, 0, 8)
}

func TestTrapASampleIsCollectedLateToRideBackInTime(t *testing.T) {
	p := newTrap(3, 1, 30)
	p.path(1, 1, 0, 1, 2, 3, 0)
	p.window(1, 1, 1)
	p.window(3, 20, 20)
	p.Orders[1].MaxRideBack = model.AtMost(model.Time(2))
	p.want(t, 0, 4)
	p.window(2, 0, 18)
	p.want(t, 3, 0)
}

func TestTrapAnotherOrderAtThePlaceSparesTheSetup(t *testing.T) {
	p := newTrap(2, 1, 30)
	p.spokes(5)
	p.path(0, 0, 1, 1)
	p.window(1, 0, 6)
	p.Orders[0].Setup, p.Orders[1].Place = 10, 1
	p.want(t, 0, 10)
}

// Of two orders at one place, the one that collects must come second.
func TestTrapOrdersWithPickupsAreNotInterchangeable(t *testing.T) {
	p := newTrap(2, 1, 30)
	p.spokes(5)
	p.path(0, 0, 1, 1)
	p.Orders[0].Pickup, p.Orders[1].Demand, p.Orders[1].Place = []model.Load{9}, []model.Load{9}, 1
	p.want(t, 0, 10)
}

// A replan's bound is on the whole of its cost, and what has already happened only adds to that.
func TestProofsCountTheDocksAndTheIdleTimeOfADayUnderWay(t *testing.T) {
	p := twoAtOnce()
	for v := range p.Vehicles {
		p.Vehicles[v].IdleCost = 1
	}
	for name, c := range map[string]struct {
		attached instance.Attachment
		served   int
		cost     float64
	}{
		"a dock is held":      {instance.Attachment{Docked: map[string][]model.Window{"": {{Open: 12, Close: 16}}}}, 2, 20 + 18 + 23},
		"it is held too long": {instance.Attachment{Docked: map[string][]model.Window{"": {{Open: 0, Close: 8}, {Open: 0, Close: 8}}}}, 1, 10 + 15},
		"both vans are idle":  {instance.Attachment{IdleSince: map[int]model.Time{0: -1000, 1: -1000}}, 2, 20 + 2*1025},
	} {
		for _, opt := range provingOptions() {
			plan, err := solve(t.Context(), task{problem: &p.Problem, attached: c.attached}, opt)
			if err != nil {
				t.Fatalf("%s, %s: %v", name, nameOf(opt), err)
			}
			if plan.Status != model.Optimal || *plan.LowerBound != c.cost || len(plan.Unassigned) != 2-c.served {
				t.Errorf("%s, %s: got %+v, want %d served at a proven %v", name, nameOf(opt), plan, c.served, c.cost)
			}
		}
	}
}
