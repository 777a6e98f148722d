package mtvrptw

import (
	"testing"
	"time"

	"github.com/tripd/tripd/model"
)

// withDetour adds E, promised for 11:50 on a trip of its own. Taking it along with D saves
// 80, and moves one of the two by 2 h 55 min.
func withDetour(t *testing.T) *street {
	s := newStreet(t)
	s.spec.Orders = append(s.spec.Orders, crate("E"))
	day := &s.day.Current.Vehicles[0]
	day.Trips = append(day.Trips, plannedTrip("11:00", "12:45", "E", "11:50"))
	return s
}

const thirdTrip = "van1 11:00 E 11:50 12:45"

func TestReplanMovesATimeOnlyIfThatSavesItsPrice(t *testing.T) {
	s := withDetour(t)
	s.day.Now, s.day.ShiftPrice = clockAt("06:30"), 30
	plan := s.want(firstTrip, secondTrip, thirdTrip)
	if plan.Status != model.Feasible || plan.LowerBound == nil || *plan.LowerBound != 160 {
		t.Errorf("%s with the bound %v; want feasible, with the bound of 160 that moving would reach", plan.Status, plan.LowerBound)
	}
	s.day.ShiftPrice = 25
	if plan := s.want(firstTrip, "van1 08:00 D 08:40 E 08:55 09:50"); plan.Status != model.Optimal {
		t.Errorf("the plan is %s, want optimal", plan.Status)
	}
}

func TestReplanReportOnTimeMovesNothing(t *testing.T) {
	for at, first := range map[string]string{
		"06:11": "[van1 06:00 A 06:06 done B 06:25 C 06:40 07:15]",
		"06:15": "[van1 06:00 A 06:10 done B 06:25 C 06:40 07:15]",
		"06:18": "[van1 06:00 A 06:13 done B 06:28 C 06:43 07:18]",
	} {
		s := withDetour(t)
		s.send(at, model.StopDone, "A")
		s.want(first, secondTrip, thirdTrip)
	}
}

func TestReplanKeepsTheTimesOfATripThatLosesItsFirstStop(t *testing.T) {
	s := newStreet(t)
	s.day.Current.Vehicles[0].Trips[0] = plannedTrip("06:30", "07:45", "A", "06:40", "B", "06:55", "C", "07:10")
	s.day.ShiftPrice = 1000
	s.send("06:00", model.OrderCancelled, "A")
	s.want("van1 06:35 B 06:55 C 07:10 07:45", secondTrip)
}

func TestReplanGivesADriverLeadTime(t *testing.T) {
	s := newStreet(t)
	s.day.LeadTime = 5 * time.Minute
	s.day.Now = clockAt("07:58")
	s.want(firstTrip, secondTrip)
	rush := crate("E")
	rush.Demand["crates"], rush.Windows = 3, []model.WindowSpec{{"06:00", "09:00"}}
	s.order("D").Windows = []model.WindowSpec{{"08:40", "08:40"}}
	s.add("07:58", rush)
	s.want(firstTrip, secondTrip, "van2 08:03 E 08:53 09:48")
}

func TestReplanCallsOutNoVanThatItCanDoWithout(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles[1].FixedCost = 500
	s.day.MovePrice, s.day.ShiftPrice = 1, 12
	rush := crate("E")
	rush.Location, rush.Demand["crates"], rush.Windows = "A", 3, []model.WindowSpec{{"08:30", "08:30"}}
	s.add("07:00", rush)
	plan, err := Replan(t.Context(), s.problem(), s.day, Options{Method: Heuristic, Threads: 1, Iterations: 200})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := outline(plan), firstTrip+"; van1 08:20 E 08:30 08:45; van1 08:45 D 09:25 10:10"; got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

// The cheapest plan that serves the rush order also joins D and E, which is not worth its price.
func TestReplanMakesRoomWithTheSmallerShift(t *testing.T) {
	s := withDetour(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	s.order("E").MaxRide, s.day.ShiftPrice = new(3600.0), 60
	rush := crate("F")
	rush.Location, rush.Demand["crates"], rush.Windows = "A", 3, []model.WindowSpec{{"08:15", "08:15"}}
	s.add("07:00", rush)
	s.want(firstTrip, "van1 08:05 F 08:15 08:30", "van1 08:30 D 09:10 09:55", thirdTrip)
}

// Only van2 can take the new order. It would pass D, but three hours after D's time.
func TestReplanCallsOutAVanWithoutMovingOtherTimes(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles[1].Skills = []string{"chilled"}
	s.day.MovePrice, s.day.ShiftPrice = 1, 60
	late := crate("E")
	late.Skills, late.Windows = []string{"chilled"}, []model.WindowSpec{{"11:50", "11:50"}}
	late.MaxRide = new(3600.0)
	s.add("07:00", late)
	s.want(firstTrip, secondTrip, "van2 11:00 E 11:50 12:45")
}
