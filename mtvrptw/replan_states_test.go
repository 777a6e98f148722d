package mtvrptw

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/model"
)

func TestReplanAssumesAStopOnceItsEndHasPassed(t *testing.T) {
	s := newStreet(t)
	s.day.Now = clockAt("06:29")
	s.want(firstTrip, secondTrip)
	s.wantAssumed("A")
	s.day.Now = clockAt("06:30")
	s.want(firstTrip, secondTrip)
	s.wantAssumed("AB")
}

func TestReplanBreakdownOnTheWayHomeFreesNothing(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles[0].FixedCost, s.spec.Vehicles[0].CostPerHour = 50, 60
	s.send("07:13", model.VehicleDown, "van1")
	s.want(firstTrip, "van2 08:00 D 08:40 09:25")
	s.wantAssumed("ABC")
	s.wantCost(50 + 60 + 75 + 80)
}

func TestReplanBreakdownOfAReportingVanNamesWhatWasOverdue(t *testing.T) {
	s := newStreet(t)
	s.order("D").Demand["crates"] = 3
	s.send("06:15", model.StopDone, "A")
	s.send("06:35", model.VehicleDown, "van1")
	s.want("[van1 06:00 A 06:10 done 06:35]", "van2 06:35 B 06:55 C 07:10 07:45", "van2 08:00 D 08:40 09:25")
	s.wantWarning(`["B"] were overdue`)

	// The report comes after all, when the other van has left.
	s.day.Now = clockAt("06:40")
	s.replan()
	s.send("06:30", model.StopDone, "B")
	plan := s.want("[van1 06:00 A 06:10 done B 06:25 done 06:50]", "[van2 06:35 C 07:05 07:40]", "van2 08:00 D 08:40 09:25")
	if len(plan.Warnings) > 0 {
		t.Errorf("the warnings %q remain", plan.Warnings)
	}
}

func TestReplanChargesATripThatServedNobody(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles = s.spec.Vehicles[:1]
	s.spec.Vehicles[0].FixedCost, s.spec.Vehicles[0].CostPerHour = 50, 60
	s.send("06:04", model.VehicleDown, "van1")
	s.want("A fleet_busy", "B fleet_busy", "C fleet_busy", "D fleet_busy")
	s.wantCost(50 + 4 + 4)
}

func TestReplanTellsAQuickDriverFromOneWhoChangedTheOrder(t *testing.T) {
	for name, c := range map[string]struct{ at, assumed, want string }{
		"as planned":   {"06:45", "AB", "[van1 06:00 A 06:10 B 06:25 C 06:40 done 07:15]"},
		"twice as far": {"06:27", "AB", "[van1 06:00 A 06:06 B 06:15 C 06:24 done 06:57]"},
		"time for one": {"06:20", "A", "[van1 06:00 A 06:05 C 06:17:30 done B 06:30 06:55]"},
		"straight":     {"06:19", "", "[van1 06:00 C 06:14 done A 06:39 B 06:54 07:19]"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStreet(t)
			s.send(c.at, model.StopDone, "C")
			s.want(c.want, secondTrip)
			s.wantAssumed(c.assumed)
		})
	}
}

func TestReplanFollowsADriverWhoGoesBackwards(t *testing.T) {
	s := newStreet(t)
	s.send("06:19", model.StopDone, "C")
	s.send("06:44", model.StopDone, "B")
	s.want("[van1 06:00 C 06:14 done B 06:39 done A 06:54 07:09]", secondTrip)
	s.wantAssumed("")
}

func TestReplanTakesOffAnOrderThatCannotHaveLeft(t *testing.T) {
	for _, at := range []string{"06:05", "06:59", "07:20"} {
		s := newStreet(t)
		s.send(at, model.StopDone, "D")
		s.want(firstTrip, "D invalid")
		s.wantWarning(`retract event "1"`)
	}
}

func TestReplanDelayOfAReportingVanCountsFromItsTime(t *testing.T) {
	for at, want := range map[string][]string{
		"06:20": {"[van1 06:00 A 06:10 done B 06:35 C 06:50 07:25]", secondTrip},
		"06:50": {"[van1 06:00 A 06:10 done B 07:00 C 07:15 07:50]", secondTrip},
		"07:20": {"[van1 06:00 A 06:10 done B 07:30 C 07:45 08:20]", "van1 08:20 D 09:00 09:45"},
	} {
		s := newStreet(t)
		s.send("06:15", model.StopDone, "A")
		s.delay(at, "van1", 10)
		s.want(want...)
		s.wantAssumed("")
	}
}

func TestReplanBelievesALaterReportOverAForgottenOne(t *testing.T) {
	s := newStreet(t)
	s.send("06:15", model.StopDone, "A")
	s.delay("08:30", "van1", 2)
	s.replan()
	s.send("08:47", model.StopDone, "D")
	s.want("[van1 06:00 A 06:10 done B 06:25 C 06:40 07:15]", "[van1 08:00 D 08:42 done 09:27]")
	s.wantAssumed("BC")
}

func TestReplanKeepsThePriceOfWhatIsGone(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles[0].FixedCost, s.spec.Vehicles[0].CostPerHour = 50, 0.6
	s.adopt().day.Now = clockAt("10:00")
	s.spec.Vehicles, s.spec.Orders = s.spec.Vehicles[1:], nil
	s.want(firstTrip, "["+secondTrip+"]")
	s.wantCost(50 + 140 + 1.6)
}

func TestReplanNeverPlansADeliveredOrderAgain(t *testing.T) {
	s := newStreet(t).adopt()
	orders := slices.Clone(s.spec.Orders)
	s.spec.Orders, s.day.Now = nil, clockAt("07:20")
	s.want(firstTrip)
	s.spec.Orders, s.day.Now = orders, clockAt("07:21")
	s.want(firstTrip, secondTrip)

	s.send("07:22", model.OrderCancelled, "B")
	s.add("07:23", crate("B"))
	s.want(firstTrip, secondTrip)
}

func TestReplanIgnoresAReportFromTheFutureOfAnOpenDay(t *testing.T) {
	s := newStreet(t)
	s.day.Now = clockAt("06:05")
	s.send("13:00", model.StopDone, "A")
	if plan := s.want(firstTrip, secondTrip); !plan.Present.Clock.Equal(clockAt("06:15")) {
		t.Errorf("the present is %v, want 06:15", plan.Present.Clock)
	}
	s.wantWarning("still to come")
}
