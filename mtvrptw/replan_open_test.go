package mtvrptw

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/model"
)

func TestReplanCountsTripsAndFixedCostAlreadySpent(t *testing.T) {
	s := newStreet(t)
	s.day.Now, s.day.MovePrice = clockAt("06:30"), 0
	s.spec.Vehicles[0].FixedCost, s.spec.Vehicles[1].FixedCost = 50, 10
	if plan := s.want(firstTrip, secondTrip); plan.Cost != 190 {
		t.Errorf("cost %v, want 190: the fixed cost is paid once", plan.Cost)
	}
	s.spec.Vehicles[0].MaxTrips = new(1)
	if plan := s.want(firstTrip, "van2 08:00 D 08:40 09:25"); plan.Cost != 200 {
		t.Errorf("cost %v, want 200", plan.Cost)
	}
}

func TestReplanMovesAnOrderOnlyIfThatSavesItsPrice(t *testing.T) {
	s := newStreet(t)
	s.day.Now, s.day.MovePrice = clockAt("06:30"), 41
	s.spec.Vehicles[1].CostPerKm = new(0.5)
	plan := s.want(firstTrip, secondTrip)
	if plan.Status != model.Optimal || plan.Cost != 140 || plan.LowerBound == nil || *plan.LowerBound != 100 {
		t.Errorf("%s at %v; want optimal at 140, with the bound of 100 that moving would reach", plan.Status, plan.Cost)
	}
	s.day.MovePrice = 39
	plan = s.want(firstTrip, "van2 08:00 D 08:40 09:25")
	if plan.Cost != 100 || plan.Gap == nil || *plan.Gap != 0 {
		t.Errorf("cost %v, want 100 without the price, and no gap", plan.Cost)
	}
}

func TestReplanKeepsAPromiseAtEqualPriority(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	s.order("D").Windows = []model.WindowSpec{{"08:40", "08:40"}}
	rival := crate("E")
	rival.Location, rival.Windows = "A", s.order("D").Windows
	s.add("07:00", rival)
	if plan := s.want(firstTrip, secondTrip, "E fleet_busy"); plan.LowerBound == nil || *plan.LowerBound != 80 {
		t.Error("want the lower bound 80, which serving E in place of D would reach")
	}
	rival.Priority = new(2)
	s.add("07:01", rival)
	plan := s.want(firstTrip, "van1 08:30 E 08:40 08:55", "D fleet_busy")
	if !slices.Equal(plan.Changes.Added, []string{"E"}) || !slices.Equal(plan.Changes.Removed, []string{"D"}) {
		t.Errorf("the changes are %+v, want E added and D removed", plan.Changes)
	}
}

func TestReplanLeavesAloneWhatNeedNotChange(t *testing.T) {
	s := newStreet(t)
	s.day.MovePrice = 0
	s.order("D").Demand["crates"], s.order("D").Windows = 3, nil
	s.day.Current.Vehicles[0].ID = "van2"
	alone := crate("E")
	alone.Demand["crates"] = 3
	s.add("05:00", alone)
	plan := s.replan()
	if c := plan.Changes; len(c.Added) != 1 || len(c.Removed)+len(c.Moved)+len(c.Shifted) > 0 {
		t.Errorf("the changes are %+v, want only E added: %s", c, outline(plan))
	}
}

func TestReplanGivesReasonsOfTheRealDay(t *testing.T) {
	s := newStreet(t)
	missed := crate("E")
	missed.Windows = []model.WindowSpec{{"07:00", "08:00"}}
	s.add("07:24", missed)
	const want = "the earliest arrival is 08:14; its window closes at 08:00"
	if plan := s.want(firstTrip, secondTrip, "E window"); !strings.HasSuffix(plan.Unassigned[0].Detail, want) {
		t.Errorf("the detail is %q, want it to end in %q", plan.Unassigned[0].Detail, want)
	}
	s.day.Now = clockAt("15:00")
	s.want(firstTrip, "["+secondTrip+"]", "E window")
}

func TestReplanTakesEventsFromBeforeTheFirstPlan(t *testing.T) {
	s := newStreet(t)
	s.day.Current = nil
	s.send("05:00", model.VehicleDown, "van1")
	s.delay("05:10", "van2", 150)
	s.send("05:20", model.OrderCancelled, "A")
	s.send("05:20", model.OrderCancelled, "B")
	s.send("06:30", model.StopDone, "C")
	if plan := s.want("van2 08:30 D 09:10 09:55", "C invalid"); plan.Changes != nil {
		t.Errorf("a first plan lists the changes %+v", plan.Changes)
	}
}

func TestPresent(t *testing.T) {
	p, err := newStreet(t).spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	event := []model.Event{{At: clockAt("09:00")}}
	for name, c := range map[string]struct {
		day  Day
		want string
	}{
		"before opening":         {Day{Now: clockAt("05:59")}, ""},
		"open":                   {Day{Now: clockAt("06:00")}, "06:00"},
		"event ahead":            {Day{Now: clockAt("08:55"), Events: event}, "09:00"},
		"event far ahead":        {Day{Now: clockAt("07:00"), Events: event}, "07:10"},
		"event the night before": {Day{Now: clockAt("05:00"), Events: event}, "09:00"},
		"clock ahead":            {Day{Now: clockAt("10:00"), Events: event}, "10:00"},
		"past day":               {Day{Now: clockAt("14:01")}, ""},
		"past day's event":       {Day{Now: clockAt("14:01"), Events: event}, "09:00"},
		"past day, replan":       {Day{Now: clockAt("14:01"), Current: &model.Plan{}}, "14:01"},
		"the clock ran back":     {Day{Now: clockAt("07:00"), Current: &model.Plan{Present: model.Instant{Clock: clockAt("07:05")}}}, "07:05"},
	} {
		if got, begun := c.day.Present(p); begun != (c.want != "") || begun && !got.Equal(clockAt(c.want)) {
			t.Errorf("%s: got %v, %t; want %q", name, got, begun, c.want)
		}
	}
}

func TestReplanStreamsWholeDays(t *testing.T) {
	s := newStreet(t)
	s.day.Now = clockAt("06:30")
	p, err := s.spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	var seen []*model.Plan
	ctx, enough := context.WithTimeout(t.Context(), time.Minute)
	defer enough()
	if _, err := Replan(ctx, p, s.day, Options{Method: Heuristic, Improved: func(plan *model.Plan) {
		seen = append(seen, plan)
		enough()
	}}); err != nil {
		t.Fatal(err)
	}
	if len(seen) == 0 {
		t.Fatal("no plan was streamed")
	}
	for _, plan := range seen {
		if broken := model.Check(p, plan); len(broken) > 0 || len(plan.Dispatched) != 1 {
			t.Errorf("%s is not the whole day: %v", outline(plan), broken)
		}
	}
}

func TestReplanRefusesBadInput(t *testing.T) {
	p, err := newStreet(t).spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	for field, day := range map[string]Day{
		"notice":     {Notice: -time.Second},
		"move price": {MovePrice: -1},
		"order":      {Events: []model.Event{{ID: "e", Type: model.OrderAdded, At: clockAt("07:00")}}},
	} {
		_, err := Replan(t.Context(), p, day, Options{})
		if fault, ok := errors.AsType[*model.InputError](err); !ok || fault.Field != field {
			t.Errorf("got %v, want a fault in %s", err, field)
		}
	}
}
