package travel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/model"
)

// town is a day with the given orders. Order n has the id "o" + n, and a place
// of its own with a coordinate of full length.
func town(orders ...int) *model.Spec {
	spec := &model.Spec{
		Date: "2027-01-12", Timezone: "UTC",
		Depot:    model.DepotSpec{ID: "depot", Site: site(-1), Open: "05:00", Close: "14:00"},
		Vehicles: []model.VehicleSpec{{ID: "van"}},
	}
	for _, n := range orders {
		spec.Orders = append(spec.Orders, model.OrderSpec{ID: fmt.Sprint("o", n), Site: site(n)})
	}
	return spec
}

func spot(n int) osrmtest.Point {
	return osrmtest.Point{Lon: float64(-123_100_001+n%40*1000) / 1e6, Lat: float64(-49_200_001+n/40*1000) / 1e6}
}

func site(n int) model.Site { return model.Site{Lon: new(spot(n).Lon), Lat: new(spot(n).Lat)} }

func upTo(n int) (numbers []int) {
	for i := range n {
		numbers = append(numbers, i)
	}
	return numbers
}

func resolverFor(server *osrmtest.Server) *Resolver {
	return &Resolver{Settings: Settings{OSRMURL: server.URL, Backoff: time.Millisecond}}
}

func resolve(t testing.TB, r *Resolver, spec *model.Spec, table *Table) *model.Problem {
	t.Helper()
	p, err := r.Problem(context.Background(), spec, table)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// checkLegs compares every leg between the depot and the sound orders with the server's.
func checkLegs(t *testing.T, p *model.Problem) {
	t.Helper()
	stops := []model.Order{{Place: p.Depot.Place, Position: p.Depot.Position}}
	for _, order := range p.Orders {
		if order.Rejected == nil {
			stops = append(stops, order)
		}
	}
	for _, a := range stops {
		for _, b := range stops {
			seconds, metres := osrmtest.Leg(osrmtest.Point{Lon: a.Position.X, Lat: a.Position.Y}, osrmtest.Point{Lon: b.Position.X, Lat: b.Position.Y})
			want := model.Leg{Duration: model.Time(math.Ceil(seconds)), Distance: model.Distance(metres) * model.Distance(p.Units.DistanceScale)}
			if got := p.Travel.Leg(a.Place, b.Place); got != want {
				t.Fatalf("from %q to %q: got %v, want %v", a.ID, b.ID, got, want)
			}
		}
	}
}

func checkWarning(t *testing.T, p *model.Problem, want string) {
	t.Helper()
	if got := strings.Join(p.Warnings, "\n"); !strings.Contains(got, want) || (want == "" && got != "") {
		t.Errorf("warnings %q, want %q", got, want)
	}
}

func checkInputError(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*model.InputError](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an input error with %q", err, want)
	}
}

func TestWithoutAnyRoadsTheEstimateIsUsedAndWarnedOf(t *testing.T) {
	r := &Resolver{Settings: Settings{Estimate: model.Estimate{Speed: 45, Detour: 1.5}}}
	checkWarning(t, resolve(t, r, town(1), nil), "1.5 times the direct distance, at 45 km/h")
}

func TestADaysOwnMatrixComesFirst(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{})
	spec := town(1)
	rows := []model.TravelRow{{0, 7}, {math.NaN(), 0}}
	spec.Travel = &model.TravelSpec{Locations: []string{"depot", "o1"}, Durations: rows, Distances: rows}
	p := resolve(t, resolverFor(server), spec, nil)
	if p.Travel.Leg(0, 1).Duration != 7 || p.Travel.Leg(1, 0).Drivable() || server.Requests.Load() != 0 {
		t.Error("the matrix was not used as given")
	}
}

func TestALegMissingFromTheTableCannotBeDriven(t *testing.T) {
	spec := town(1, 2, 3)
	spec.Orders[2].Location = "o1"
	table := &Table{}
	table.Add("depot", "o1", new(60.2), new(500.5))
	table.Add("o1", "depot", nil, nil)
	table.Add("depot", "o2", new(9.0), nil)
	table.Add("depot", "elsewhere", new(-1.0), new(-1.0))
	p := resolve(t, &Resolver{}, spec, table)

	depot, one, two := p.Depot.Place, p.Orders[0].Place, p.Orders[1].Place
	for legs, want := range map[[2]model.Place]model.Leg{
		{depot, one}:             {Duration: 61, Distance: 5005},
		{one, p.Orders[2].Place}: {},
		{one, depot}:             model.NoRoad(),
		{depot, two}:             model.NoRoad(),
		{one, two}:               model.NoRoad(),
	} {
		if got := p.Travel.Leg(legs[0], legs[1]); got != want {
			t.Errorf("leg %v: got %v, want %v", legs, got, want)
		}
	}
	checkWarning(t, p, `missing from the travel table, so cannot be driven: 3 legs, such as the one from "o1" to "o2"`)
	checkWarning(t, p, `no distance_m in the travel table, so cannot be driven: the leg from "depot" to "o2"`)

	table.Add("o2", "o1", new(-5.0), new(1.0))
	_, err := new(Resolver).Problem(t.Context(), spec, table)
	checkInputError(t, err, `travel from "o2" to "o1"`)
}

func TestATableWithNoRowForTodayIsNotAnEstimate(t *testing.T) {
	p := resolve(t, &Resolver{}, town(1), &Table{})
	if p.Travel.Leg(p.Depot.Place, p.Orders[0].Place).Drivable() {
		t.Error("a missing leg can be driven")
	}
}

func TestOSRMFillsOnlyTheTablesGaps(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{})
	table := &Table{}
	table.Add("depot", "o1", new(1.0), new(2.0))
	table.Add("o1", "depot", nil, nil)
	resolve(t, resolverFor(server), town(1), table)
	if n := server.Requests.Load(); n != 0 {
		t.Errorf("%d requests for a table without gaps", n)
	}

	spec := town(1, 2, 3)
	spec.Orders[2].Site = model.Site{}
	p := resolve(t, resolverFor(server), spec, table)
	depot, one, two, nowhere := p.Depot.Place, p.Orders[0].Place, p.Orders[1].Place, p.Orders[2].Place
	if leg := p.Travel.Leg; leg(depot, one).Duration != 1 || leg(one, depot).Drivable() || leg(one, two).Duration != 10 || leg(depot, nowhere).Drivable() {
		t.Error("wrong legs:", leg(depot, one), leg(one, depot), leg(one, two), leg(depot, nowhere))
	}
	checkWarning(t, p, `6 legs, such as the one from "depot" to "o3"`)
}

func TestAPlaceInTheTableNeedsNoRoadOfOSRMs(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{Snap: snapping(map[int]float64{1: math.Inf(1)})})
	table := &Table{}
	table.Add("depot", "o1", new(1.0), new(2.0))
	table.Add("o1", "depot", new(1.0), new(2.0))
	p := resolve(t, resolverFor(server), town(1, 2), table)
	if p.Orders[0].Rejected != nil || p.Travel.Leg(p.Orders[0].Place, p.Orders[1].Place).Drivable() {
		t.Error("the order must keep the table's legs, and gain no other")
	}
}

func TestBadInputNeverReachesOSRM(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{})
	spec := town(1, 2, 3, 4)
	spec.Orders[0].Lat, spec.Orders[1].Site, spec.Orders[3].Site = new(200.0), model.Site{}, site(3)
	p := resolve(t, resolverFor(server), spec, nil)
	checkLegs(t, p)
	for i, order := range p.Orders {
		if invalid := order.Rejected != nil && order.Rejected.Reason == model.ReasonInvalid; invalid != (i < 2) {
			t.Errorf("%s: %v", order.ID, order.Rejected)
		}
	}
	if spec.Travel != nil || spec.Orders[0].Rejected != nil || spec.Orders[2].Location != "" || spec.Depot.Location != "" {
		t.Error("the caller's spec was changed")
	}

	server.Down.Store(true)
	spec.Vehicles[0].FixedCost = -1
	_, err := resolverFor(server).Problem(t.Context(), spec, nil)
	checkInputError(t, err, `vehicle "van"`)
}
