package mtvrptw

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

func drawWorkingDay(t *rapid.T) *model.Problem {
	p := oracle.Random(rapid.Uint64().Draw(t, "seed"), 5, oracle.EveryRule&^oracle.RequireAll)
	p.Units.Zone = time.UTC
	return p
}

// While nothing goes wrong, frozen and open trips together keep every rule of the day:
// its breaks, hours, metres and docks. Orders that arrive later must fit in with them.
func TestADayThatGoesToPlanKeepsEveryRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawWorkingDay(t)
		known := *p
		known.Orders = p.Orders[:3]
		plan, now := stored(t, &known, Day{}), int64(0)
		for _, orders := range []int{3, 4, 5, 5} {
			known.Orders = p.Orders[:orders]
			now += rapid.Int64Range(0, int64(p.Depot.Hours.Close/3)).Draw(t, "later")
			before := plan
			plan = stored(t, &known, Day{Current: before, Now: time.Unix(now, 0), MovePrice: 1})
			t.Log(outline(before), " becomes at ", now, " ", outline(plan))
			broken := slices.DeleteFunc(model.Check(&known, plan), func(v model.Violation) bool {
				return v.Rule == model.RuleCost && returnsForNothing(p, plan)
			})
			if len(broken) > 0 {
				t.Fatalf("the plan breaks %v", broken)
			}
			if priorityLeft(p, plan)-priorityOf(p.Orders[len(before.Unassigned)+stopsOf(before):orders]) > priorityLeft(p, before) {
				t.Fatal("the day serves less than was planned")
			}
		}
	})
}

// returnsForNothing reports whether a vehicle is on its way back for a trip that it no longer
// has. The day's cost includes that way, while the checker takes a last trip to be open.
func returnsForNothing(p *model.Problem, plan *model.Plan) bool {
	for v, day := range plan.Vehicles {
		if n := len(day.Trips); n > 0 && p.Vehicles[v].OpenEnd && day.Trips[n-1].Frozen && day.Trips[n-1].DriveHome != nil {
			return true
		}
	}
	return false
}

func stopsOf(plan *model.Plan) (stops int) {
	for _, day := range plan.Vehicles {
		for _, trip := range day.Trips {
			stops += len(trip.Stops)
		}
	}
	return stops
}

func priorityOf(orders []model.Order) (sum model.Priority) {
	for _, o := range orders {
		sum += o.Priority
	}
	return sum
}

func priorityLeft(p *model.Problem, plan *model.Plan) (sum model.Priority) {
	for _, left := range plan.Unassigned {
		sum += p.Orders[orderAt(p, left.Order)].Priority
	}
	return sum
}

// Without a price on moving, equal vehicles may trade whole days between two replans.
func TestAWorkingDaySurvivesAnyEvents(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { surviveAnyEvents(t, drawWorkingDay(t), rapid.IntRange(1, 5).Draw(t, "price")) })
}

func (s *street) wantBreaks(want ...string) {
	s.t.Helper()
	var got []string
	for _, b := range s.day.Current.Vehicles[0].Breaks {
		got = append(got, b.Start.Clock.Format("15:04")+"-"+b.End.Clock.Format("15:04"))
	}
	if !slices.Equal(got, want) {
		s.t.Errorf("the breaks are %q, want %q", got, want)
	}
}

// oneVan is the street without its second van, once the first has left.
func oneVan(t *testing.T, edit func(van *model.VehicleSpec)) *street {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	edit(&s.spec.Vehicles[0])
	s.adopt().day.Now = time.Time{}
	return s
}

func TestABreakThatWasTakenStaysTaken(t *testing.T) {
	s := oneVan(t, func(van *model.VehicleSpec) {
		van.Breaks = []model.BreakSpec{{Duration: 1800, Window: &model.WindowSpec{"07:20", "07:20"}}}
	})
	rush := crate("E")
	rush.Windows = []model.WindowSpec{{"06:00", "08:20"}}
	s.add("07:25", rush)
	s.want(firstTrip, "van1 08:00 D 08:40 09:25", "E window")
	s.wantBreaks("07:20-07:50")
}

func TestTwoBreaksBetweenFrozenAndOpenTripsAreBothTaken(t *testing.T) {
	s := oneVan(t, func(van *model.VehicleSpec) {
		van.Breaks = []model.BreakSpec{{Duration: 900, Window: &model.WindowSpec{"07:00", "07:20"}}, {Duration: 1800, Window: &model.WindowSpec{"07:10", "08:30"}}}
	})
	s.want(firstTrip, "van1 08:00 D 08:40 09:25")
	s.wantBreaks("07:15-07:30", "07:30-08:00")
}

func TestHoursAndMetresAlreadyUsedCount(t *testing.T) {
	hours := oneVan(t, func(van *model.VehicleSpec) { van.MaxDuration = new(3.5 * 3600) })
	hours.want(firstTrip, "van1 08:00 D 08:40 09:25")
	hours.delay("07:00", "van1", 60)
	hours.want("[van1 06:00 A 06:10 B 06:25 C 06:40 08:15]", "D fleet_busy")

	metres := oneVan(t, func(van *model.VehicleSpec) { van.MaxDistance = new(150e3) })
	metres.add("07:20", crate("E"))
	if plan := metres.replan(); len(plan.Unassigned) != 1 || plan.Unassigned[0].Order != "E" {
		t.Errorf("60 km are driven, and E takes 100 more, yet the plan is %s", outline(plan))
	}
}

func TestAnOpenEndIsAsItWasDispatched(t *testing.T) {
	s := oneVan(t, func(van *model.VehicleSpec) { van.Returns = new(false) })
	s.want(firstTrip, "van1 08:00 D 08:40 08:45")
	s.add("08:10", crate("E"))
	s.want(firstTrip, "[van1 08:00 D 08:40 08:45]", "E fleet_busy")

	s = oneVan(t, func(van *model.VehicleSpec) { van.Returns = new(false) })
	s.send("06:20", model.OrderCancelled, "D")
	s.want(firstTrip)
	s.wantCost(60)
}
