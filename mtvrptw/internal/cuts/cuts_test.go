package cuts

import (
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// threeOrders lie 1 apart and 1 from the depot, and are due at 20. Three vehicles hold 10 each.
func threeOrders() *model.Problem {
	day, travel := model.Window{Close: 40}, model.NewMatrix(4)
	p := &model.Problem{Units: model.Units{Loads: []model.LoadUnit{{}}}, Depot: model.Depot{Hours: day}, Travel: travel, MaxTrip: model.Unlimited}
	for i := range model.Place(16) {
		travel.Set(i/4, i%4, model.Leg{Duration: 1, Distance: 1})
	}
	for place := range model.Place(3) {
		p.Vehicles = append(p.Vehicles, model.Vehicle{Capacity: []model.Load{10}, Shift: day, MaxTrips: model.AnyTrips})
		p.Orders = append(p.Orders, model.Order{
			Place: place + 1, Demand: []model.Load{0}, Windows: []model.Window{{Open: 20, Close: 22}}, MaxRide: model.Unlimited, Priority: 1,
		})
	}
	return p
}

// solution gives each sequence the same value, and requires every order.
func solution(t *testing.T, p *model.Problem, value float64, sequences ...[]instance.Node) *master.Solution {
	t.Helper()
	g, err := network.New(t.Context(), instance.New(p, instance.Attachment{}))
	if err != nil {
		t.Fatal(err)
	}
	s := &master.Solution{Goal: master.NewGoal(g, master.LeastCost, 0), Network: g, Ranges: make([]master.Range, 4)}
	for _, stops := range sequences {
		route := &pricing.Routes(g.Instance, 0, stops)[0]
		s.Routes = append(s.Routes, master.Share{Trip: pricing.Trip{Route: route, Start: route.Earliest}, Value: value})
	}
	s.Trips = s.Routes
	return s
}

// Half of each pair enters the three orders one and a half times.
func TestACapacityCutCountsDemandsOrPickupsButNotBoth(t *testing.T) {
	for _, c := range []struct {
		demand, pickup model.Load
		stops, cuts    int
	}{{3, 3, 3, 0}, {4, 0, 3, 1}, {0, 4, 3, 1}, {0, 0, 2, 1}} {
		p := threeOrders()
		for i := range p.Orders {
			p.Orders[i].Demand, p.Orders[i].Pickup, p.Vehicles[i].MaxStops = []model.Load{c.demand}, []model.Load{c.pickup}, model.AtMost(c.stops)
		}
		s := solution(t, p, 0.5, []instance.Node{1, 2}, []instance.Node{2, 3}, []instance.Node{3, 1})
		if rows := Sets(s, 1, false); len(rows) != c.cuts {
			t.Errorf("%+v: got %d cuts", c, len(rows))
		}
	}
}

// Three loadings of 5 must be over by 21. They fit one dock unless the goods come late.
func TestADockCutAllowsForEarlierStarts(t *testing.T) {
	for release, want := range map[model.Time]int{6: 0, 7: 1} {
		p := threeOrders()
		p.Depot.Setup, p.Depot.Docks = 5, 1
		for i := range p.Orders {
			p.Orders[i].Release = release
		}
		if rows := Docks(solution(t, p, 1, []instance.Node{1}, []instance.Node{2}, []instance.Node{3})); len(rows) != want {
			t.Errorf("released at %d: got %d cuts, want %d", release, len(rows), want)
		}
	}
}
