package mtvrptw

import (
	"strings"
	"testing"

	"github.com/tripd/tripd/model"
)

// solveStreet plans the street's one van, with no limit on its load.
func solveStreet(t *testing.T, van model.VehicleSpec, opt Options, orders ...model.OrderSpec) *model.Plan {
	t.Helper()
	spec := newStreet(t).spec
	van.ID = "van"
	spec.Vehicles, spec.Orders = []model.VehicleSpec{van}, orders
	p, err := spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	plan, err := Solve(t.Context(), p, opt)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func orderIn(place, id string, window ...model.TimeSpec) model.OrderSpec {
	o := model.OrderSpec{ID: id, Site: model.Site{Location: place}, Service: 300}
	if len(window) > 0 {
		o.Windows = []model.WindowSpec{{window[0], window[1]}}
	}
	return o
}

// On a straight road, a place costs the same on the way out and on the way back.
func TestTiesGoToOneVisitAndTheShortestRides(t *testing.T) {
	for seed := range uint64(10) {
		plan := solveStreet(t, model.VehicleSpec{}, Options{Method: Heuristic, Threads: 1, Iterations: 200, Seed: seed},
			orderIn("B", "b1"), orderIn("A", "a1"), orderIn("C", "c1"), orderIn("A", "a2"), orderIn("B", "b2"), orderIn("A", "a3"))
		var places []byte
		for _, id := range ordersOf(plan.Vehicles[0].Trips[0]) {
			places = append(places, id[0])
		}
		if string(places) != "aaabbc" {
			t.Errorf("seed %d: %s", seed, outline(plan))
		}
	}
}

func TestAnOrderDoesNotRideThroughAWaitForNothing(t *testing.T) {
	plan := solveStreet(t, model.VehicleSpec{}, Options{}, orderIn("A", "A", "07:00", "07:10"), orderIn("B", "B", "12:00", "13:00"), orderIn("C", "C"))
	if got, want := outline(plan), "van 07:00 A 07:10 C 07:35 B 12:00 12:25"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTiesGoToTheShortestWorkingDay(t *testing.T) {
	plan := solveStreet(t, model.VehicleSpec{MaxStops: new(1)}, Options{}, orderIn("A", "A", "06:00", "11:00"), orderIn("B", "B", "12:00", "12:00"))
	if got, want := outline(plan), "van 10:50 A 11:00 11:15; van 11:40 B 12:00 12:25"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestALongWaitWithNoPriceNamesTheFieldToSet(t *testing.T) {
	for field, van := range map[string]model.VehicleSpec{
		"set cost_per_hour":      {},
		"set idle_cost_per_hour": {CostPerHour: 30},
		"":                       {CostPerHour: 30, IdleCostPerHour: 30},
	} {
		plan := solveStreet(t, van, Options{}, orderIn("A", "A", "07:00", "07:10"), orderIn("B", "B", "12:00", "13:00"))
		if got := strings.Join(plan.Warnings, "; "); !strings.Contains(got, field) || len(plan.Warnings) != min(1, len(field)) {
			t.Errorf("want a warning to %q, got %q", field, got)
		}
	}
}
