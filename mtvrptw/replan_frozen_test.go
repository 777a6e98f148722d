package mtvrptw

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/model"
)

const (
	firstTrip  = "[van1 06:00 A 06:10 B 06:25 C 06:40 07:15]"
	secondTrip = "van1 08:00 D 08:40 09:25"
)

func TestReplanFreezesWhatLoadsBeforeThePresent(t *testing.T) {
	s := newStreet(t)
	s.send("08:00", model.OrdersChanged, "")
	if plan := s.want(firstTrip, secondTrip); plan.Cost != 140 || !plan.Present.Clock.Equal(clockAt("08:00")) {
		t.Errorf("cost %v at %v, want 140 at 08:00", plan.Cost, plan.Present.Clock)
	}
	s.day.Now = clockAt("08:00").Add(time.Millisecond)
	s.want(firstTrip, "["+secondTrip+"]")
}

func TestReplanNoticeFreezesTripsAhead(t *testing.T) {
	s := newStreet(t)
	s.day.Now, s.day.Notice = clockAt("05:55"), 10*time.Minute
	s.want(firstTrip, secondTrip)
	s.day.Now = clockAt("07:51")
	s.want(firstTrip, "["+secondTrip+"]")
}

func TestReplanDelaysAddUpAndMissesAreReported(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	s.order("C").Windows = []model.WindowSpec{{"06:00", "07:00"}}
	s.order("B").MaxRide = new(3600.0)
	s.delay("06:20", "van1", 20)
	s.want("[van1 06:00 A 06:10 B 06:45 C 07:00 07:35]", secondTrip)
	s.delay("06:30", "van1", 30)
	s.want("[van1 06:00 A 06:10 B 07:15 !trip_limit C 07:30 !window 08:05]", "van1 08:05 D 08:45 09:30")
	s.delay("07:40", "van1", 400)
	s.want("[van1 06:00 A 06:10 B 07:15 !trip_limit C 07:30 !window !shift 14:45]", "D fleet_busy")
}

func TestReplanDelayIntoALaterWindowWaitsForIt(t *testing.T) {
	s := newStreet(t)
	s.order("C").Windows = []model.WindowSpec{{"06:30", "06:45"}, {"07:00", "07:30"}}
	s.delay("06:35", "van1", 10)
	s.want("[van1 06:00 A 06:10 B 06:25 C 07:00 07:35]", secondTrip)
}

func TestReplanDelayHoldsAVehicleAtTheDepot(t *testing.T) {
	s := newStreet(t)
	s.delay("07:50", "van1", 20)
	s.delay("07:55", "van1", 5)
	s.want(firstTrip, "van1 08:15 D 08:55 09:40")
	s.day.Now = clockAt("08:30")
	s.want(firstTrip, "[van1 08:15 D 08:55 09:40]")
}

func TestReplanLateDelayPushesTheNextFrozenTrip(t *testing.T) {
	s := newStreet(t)
	s.day.Now = clockAt("08:05")
	s.replan()
	s.delay("07:00", "van1", 60)
	s.want("[van1 06:00 A 06:10 B 06:25 C 06:40 08:15]", "[van1 08:15 D 08:55 09:40]")
}

func TestReplanReportsMoveWhatFollows(t *testing.T) {
	s := newStreet(t)
	s.delay("06:05", "van1", 30)
	s.send("06:22", model.StopDone, "A")
	s.want("[van1 06:00 A 06:17 done B 06:32 C 06:47 07:22]", secondTrip)
	s.send("06:33", model.StopFailed, "B")
	s.want("[van1 06:00 A 06:17 done B 06:28 failed C 06:47 07:22]", secondTrip)
	s.delay("06:55", "van1", 15)
	s.want("[van1 06:00 A 06:17 done B 06:28 failed C 07:10 07:45]", secondTrip)
}

func TestReplanReportsOutOfOrder(t *testing.T) {
	s := newStreet(t)
	s.send("06:40", model.StopDone, "B")
	s.want("[van1 06:00 A 06:10 B 06:35 done C 06:50 07:25]", secondTrip)
	s.send("06:20", model.StopDone, "A")
	s.want("[van1 06:00 A 06:15 done B 06:35 done C 06:50 07:25]", secondTrip)
}

func TestReplanReportShowsThatATripRanEarly(t *testing.T) {
	s := newStreet(t)
	s.order("D").Windows = nil
	s.send("07:59", model.StopDone, "D")
	s.want(firstTrip, "[van1 07:15 D 07:54 done 08:39]")
}

func TestReplanCancelledStopLeavesItsTrip(t *testing.T) {
	setLeg := func(seconds float64) func(*street) {
		return func(s *street) { s.spec.Travel.Durations[1][3] = seconds }
	}
	for name, c := range map[string]struct {
		edit     func(*street)
		at, want string
	}{
		"ahead":         {func(*street) {}, "06:05", "[van1 06:00 A 06:10 C 06:35 07:10]"},
		"on the way":    {setLeg(60), "06:20", "[van1 06:00 A 06:10 C 06:20 06:55]"},
		"already past":  {func(*street) {}, "06:50", "[van1 06:00 A 06:10 C 06:40 07:15]"},
		"slower direct": {setLeg(2400), "06:05", "[van1 06:00 A 06:10 C 06:55 !window 07:30]"},
		"no direct":     {setLeg(math.NaN()), "06:05", "[van1 06:00 A 06:10 C 06:35 !travel 07:10]"},
		"after a delay": {func(s *street) { s.delay("06:16", "van1", 10) }, "06:17", "[van1 06:00 A 06:10 C 06:45 07:20]"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStreet(t)
			s.order("C").Windows = []model.WindowSpec{{"06:00", "06:45"}}
			c.edit(s)
			s.send(c.at, model.OrderCancelled, "B")
			if plan := s.want(c.want, secondTrip); plan.Cost != 140 || strings.Join(plan.Changes.Removed, "") != "B" {
				t.Errorf("cost %v and changes %+v; want 140, and B removed", plan.Cost, plan.Changes)
			}
		})
	}
}

func TestReplanEmptiedTripTurnsRound(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	s.send("08:20", model.OrderCancelled, "D")
	s.add("08:20", crate("E"))
	s.want(firstTrip, "van1 08:40 E 09:30 10:25")
}

func TestReplanOrderAddedAgainDoesNotRejoinItsTrip(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	s.send("06:05", model.OrderCancelled, "C")
	s.add("06:01", crate("C"))
	s.want("[van1 06:00 A 06:10 B 06:25 06:50]", secondTrip)
	again := crate("C")
	again.Windows = []model.WindowSpec{{"08:30", "08:30"}}
	s.add("06:06", again)
	s.want("[van1 06:00 A 06:10 B 06:25 06:50]", "van1 08:00 C 08:30 D 08:45 09:30")
}

func TestReplanEditsOfAFrozenOrder(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*street)
		want string
	}{
		"deleted":      {func(s *street) { s.deleteOrder("C") }, "[van1 06:00 A 06:10 done B 06:25 06:50]"},
		"done deleted": {func(s *street) { s.deleteOrder("A") }, "[van1 06:00 A 06:10 done B 06:25 C 06:40 07:15]"},
		"invalid":      {func(s *street) { s.order("B").Service = -1 }, "[van1 06:00 A 06:10 done B 06:25 !orders C 06:40 07:15]"},
		"longer":       {func(s *street) { s.order("B").Service = 600 }, "[van1 06:00 A 06:10 done B 06:25 C 06:45 07:20]"},
		"moved":        {func(s *street) { s.order("C").Location = "D" }, "[van1 06:00 A 06:10 done B 06:25 C 06:50 07:35]"},
		"past leg":     {func(s *street) { s.spec.Travel.Durations[0][1] = 9999 }, "[van1 06:00 A 06:10 done B 06:25 C 06:40 07:15]"},
		"heavier":      {func(s *street) { s.order("B").Demand["crates"] = 2 }, "[van1 06:00 A 06:10 done !capacity B 06:25 C 06:40 07:15]"},
		"later window": {
			func(s *street) { s.order("B").Windows = []model.WindowSpec{{"11:00", "12:00"}} },
			"[van1 06:00 A 06:10 done B 06:25 !window C 06:40 07:15]",
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStreet(t)
			c.edit(s)
			s.send("06:15", model.StopDone, "A")
			s.want(c.want, secondTrip)
			s.day.Now = clockAt("07:45")
			s.want(c.want, secondTrip)
		})
	}
}

func TestReplanVehicleDownFreesWhatItHasNotDelivered(t *testing.T) {
	s := newStreet(t)
	s.order("B").Windows = []model.WindowSpec{{"06:00", "06:45"}}
	s.order("C").Windows = []model.WindowSpec{{"06:00", "06:57"}}
	s.order("D").Windows = []model.WindowSpec{{"08:40", "08:40"}}
	s.spec.MaxTrip = new(2400.0)
	s.send("06:15", model.StopDone, "A")
	s.send("06:20", model.VehicleDown, "van1")
	plan := s.want("[van1 06:00 A 06:10 done 06:25]", "van2 06:20 B 06:40 C 06:55 07:30", "van2 08:00 D 08:40 09:25")
	if len(plan.Changes.Moved) != 3 || plan.Changes.Moved[0] != (model.Move{Order: "B", From: "van1", To: "van2"}) || plan.Cost != 160 {
		t.Errorf("cost %v and moves %v; want 160, and B, C and D moved", plan.Cost, plan.Changes.Moved)
	}
	s.send("06:19", model.StopDone, "B")
	s.want("[van1 06:00 A 06:10 done B 06:15 done 06:39]", "van2 06:25 C 06:55 07:30", "van2 08:00 D 08:40 09:25")
}

func TestReplanVehicleComesBackUp(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	s.spec.Vehicles[0].MaxTrips = new(2)
	s.send("08:10", model.VehicleDown, "van1")
	if plan := s.want(firstTrip, "D fleet_busy"); !strings.Contains(plan.Unassigned[0].Detail, "down") {
		t.Errorf("the detail is %q, want it to say that the vehicle is down", plan.Unassigned[0].Detail)
	}
	s.send("08:12", model.VehicleUp, "van1")
	s.want(firstTrip, "van1 08:12 D 08:52 09:37")
	s.day.Now = clockAt("10:00")
	s.want(firstTrip, "[van1 08:12 D 08:52 09:37]")
}

func TestReplanLateVehicleDownUndoesTripsThatNeverRan(t *testing.T) {
	s := newStreet(t)
	s.day.Now = clockAt("10:00")
	s.replan()
	s.send("07:30", model.VehicleDown, "van1")
	s.want(firstTrip, "van2 10:00 D 10:40 11:25")
}

func TestReplanVehicleThatLeftTheFleetKeepsOnlyFrozenTrips(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[1:]
	s.day.Now = clockAt("06:30")
	if plan := s.want("van2 08:00 D 08:40 09:25", firstTrip); len(plan.Warnings) != 1 {
		t.Errorf("the warnings are %q, want one about the cost", plan.Warnings)
	}
}

func TestReplanEmptiedTripLeavesTheVehicleOnTheOneBefore(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	s.delay("07:00", "van1", 120)
	s.send("08:05", model.OrderCancelled, "D")
	s.add("08:05", crate("E"))
	s.want("[van1 06:00 A 06:10 B 06:25 C 06:40 09:15]", "van1 09:15 E 10:05 11:00")
}
