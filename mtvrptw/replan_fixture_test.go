package mtvrptw

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/model"
)

// street is a day on one straight road, where a kilometre takes a minute, together
// with its newest plan. The depot opens from 06:00 to 14:00.
type street struct {
	t    *testing.T
	spec model.Spec
	day  Day
	sent int
}

// newStreet has orders A to D at 10, 20, 30 and 40 km, of one crate and five
// minutes each, and two vans that take three crates. Its plan is
//
//	van1: 06:00 A 06:10 B 06:25 C 06:40 07:15, then 08:00 D 08:40 09:25
//
// where each order is followed by the start of its service.
func newStreet(t *testing.T) *street {
	s := &street{t: t, spec: model.Spec{
		Date: "2027-01-12", Timezone: "UTC", Depot: model.DepotSpec{ID: "depot", Open: "06:00", Close: "14:00"},
		Travel: &model.TravelSpec{Locations: []string{"depot", "A", "B", "C", "D", "E"}},
	}}
	for i := range s.spec.Travel.Locations {
		var seconds, metres model.TravelRow
		for j := range s.spec.Travel.Locations {
			km := 10 * math.Abs(float64(i-j))
			seconds, metres = append(seconds, 60*km), append(metres, 1000*km)
		}
		s.spec.Travel.Durations, s.spec.Travel.Distances = append(s.spec.Travel.Durations, seconds), append(s.spec.Travel.Distances, metres)
	}
	for _, id := range []string{"van1", "van2"} {
		s.spec.Vehicles = append(s.spec.Vehicles, model.VehicleSpec{ID: id, Capacity: map[string]float64{"crates": 3}})
	}
	for _, id := range []string{"A", "B", "C", "D"} {
		s.spec.Orders = append(s.spec.Orders, crate(id))
	}
	s.order("D").Windows = []model.WindowSpec{{"08:40", "12:00"}}
	s.day = Day{MovePrice: 1000, Current: &model.Plan{Status: model.Feasible, Vehicles: []model.Schedule{{ID: "van1", Trips: []model.Trip{
		plannedTrip("06:00", "07:15", "A", "06:10", "B", "06:25", "C", "06:40"), plannedTrip("08:00", "09:25", "D", "08:40"),
	}}}}}
	return s
}

func crate(id string) model.OrderSpec {
	return model.OrderSpec{ID: id, Demand: map[string]float64{"crates": 1}, Service: 300}
}

func clockAt(clock string) time.Time {
	at, err := time.Parse("2006-01-02 15:04", "2027-01-12 "+clock)
	if err != nil {
		panic(err)
	}
	return at
}

func plannedTrip(load, back string, ordersAndStarts ...string) model.Trip {
	start := model.Instant{Clock: clockAt(load)}
	trip := model.Trip{LoadStart: start, Departure: start, Return: model.Instant{Clock: clockAt(back)}}
	for pair := range slices.Chunk(ordersAndStarts, 2) {
		at := model.Instant{Clock: clockAt(pair[1])}
		trip.Stops = append(trip.Stops, model.Stop{Order: pair[0], Arrival: at, Start: at, End: model.Instant{Clock: at.Clock.Add(5 * time.Minute)}})
	}
	return trip
}

func (s *street) order(id string) *model.OrderSpec {
	return &s.spec.Orders[slices.IndexFunc(s.spec.Orders, func(o model.OrderSpec) bool { return o.ID == id })]
}

func (s *street) deleteOrder(id string) {
	s.spec.Orders = slices.DeleteFunc(s.spec.Orders, func(o model.OrderSpec) bool { return o.ID == id })
}

// send adds an event about an order or a vehicle, and returns it for more fields.
func (s *street) send(clock string, kind model.EventType, about string) *model.Event {
	s.sent++
	s.day.Events = append(s.day.Events, model.Event{ID: fmt.Sprint(s.sent), Type: kind, At: clockAt(clock), OrderID: about, VehicleID: about})
	return &s.day.Events[len(s.day.Events)-1]
}

func (s *street) delay(clock, vehicle string, minutes float64) {
	s.send(clock, model.VehicleDelayed, vehicle).Delay = 60 * minutes
}

func (s *street) retract(clock string, e *model.Event) {
	id := e.ID
	s.send(clock, model.EventRetracted, "").EventID = id
}

func (s *street) assign(clock, order, vehicle string) {
	s.send(clock, model.OrderAssigned, order).VehicleID = vehicle
}

// adopt replans as the first trip leaves, so that the current plan has its legs and prices.
func (s *street) adopt() *street {
	s.day.Now = clockAt("06:01")
	s.replan()
	return s
}

func (s *street) wantCost(cost float64) {
	s.t.Helper()
	if got := s.day.Current.Cost; math.Abs(got-cost) > 1e-6 {
		s.t.Errorf("the cost is %v, want %v", got, cost)
	}
}

func (s *street) wantWarning(naming string) {
	s.t.Helper()
	if got := s.day.Current.Warnings; !strings.Contains(strings.Join(got, "\n"), naming) {
		s.t.Errorf("no warning has %q: %q", naming, got)
	}
}

// wantAssumed compares the stops that are assumed done, run together.
func (s *street) wantAssumed(want string) {
	s.t.Helper()
	got := ""
	for _, day := range s.day.Current.Vehicles {
		for _, trip := range day.Trips {
			for _, stop := range trip.Stops {
				if stop.Assumed {
					got += stop.Order
				}
			}
		}
	}
	if got != want {
		s.t.Errorf("%q are assumed done, want %q", got, want)
	}
}

func (s *street) add(clock string, o model.OrderSpec) { s.send(clock, model.OrderAdded, "").Order = &o }

func (s *street) problem() *model.Problem {
	s.t.Helper()
	spec := s.spec
	spec.AddOrders(s.day.Events)
	p, err := spec.Problem()
	if err != nil {
		s.t.Fatal(err)
	}
	return p
}

// replan makes the next version.
func (s *street) replan() *model.Plan {
	s.t.Helper()
	s.day.Current = replanTwice(s.t, s.problem(), s.day)
	return s.day.Current
}

// tester is what *testing.T and *rapid.T share.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

// replanTwice also replans the result as it is stored, with the events reversed
// and repeated, and fails unless that changes nothing.
func replanTwice(t tester, p *model.Problem, day Day) *model.Plan {
	t.Helper()
	first := stored(t, p, day)
	day.Current, day.Events = first, slices.Concat(day.Events, day.Events)
	slices.Reverse(day.Events)
	second := stored(t, p, day)
	if day.Notice == 0 && !reflect.DeepEqual(first.Vehicles, second.Vehicles) || first.Cost != second.Cost || !reflect.DeepEqual(first.Unassigned, second.Unassigned) {
		t.Fatalf("replanning again changed\n%s\nto\n%s", outline(first), outline(second))
	}
	return first
}

// stored replans, and passes the plan through its JSON.
func stored(t tester, p *model.Problem, day Day) *model.Plan {
	t.Helper()
	plan, err := Replan(context.Background(), p, day, Options{Method: Exact, Threads: 1})
	if err != nil {
		t.Fatalf("%v", err)
	}
	data, err := json.Marshal(plan)
	if err != nil {
		t.Fatalf("%v", err)
	}
	var read model.Plan
	if err := json.Unmarshal(data, &read); err != nil {
		t.Fatalf("%v", err)
	}
	return &read
}

// outline writes a plan as in the comment on newStreet. Frozen trips are in square
// brackets, and a stop's outcome and missed rules follow its start.
func outline(plan *model.Plan) string {
	clock := func(i model.Instant) string { return strings.TrimSuffix(i.Clock.Format(time.TimeOnly), ":00") }
	var parts []string
	for _, day := range plan.Vehicles {
		for _, trip := range day.Trips {
			words := []string{day.ID, clock(trip.LoadStart)}
			for _, stop := range trip.Stops {
				words = append(words, stop.Order, clock(stop.Start))
				if stop.Outcome != "" {
					words = append(words, string(stop.Outcome))
				}
				for _, missed := range stop.Violations {
					words = append(words, "!"+string(missed.Rule))
				}
			}
			text := strings.Join(append(words, clock(trip.Return)), " ")
			if trip.Frozen {
				text = "[" + text + "]"
			}
			parts = append(parts, text)
		}
	}
	for _, u := range plan.Unassigned {
		parts = append(parts, u.Order+" "+string(u.Reason))
	}
	return strings.Join(parts, "; ")
}

// want replans, and compares the outline with the given parts.
func (s *street) want(parts ...string) *model.Plan {
	s.t.Helper()
	plan := s.replan()
	if got, want := outline(plan), strings.Join(parts, "; "); got != want {
		s.t.Fatalf("\n got %s\nwant %s", got, want)
	}
	return plan
}
