package mtvrptw

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/model"
)

func TestReplanRetractionOpensWhatOnlyASlipFroze(t *testing.T) {
	s := newStreet(t)
	slip := s.send("18:15", model.StopDone, "A")
	s.replan()
	s.wantWarning("after the depot has closed")
	s.retract("06:16", slip)
	s.send("06:15", model.StopDone, "A")
	plan := s.want("[van1 06:00 A 06:10 done B 06:25 C 06:40 07:15]", secondTrip)
	if !plan.Present.Clock.Equal(clockAt("06:16")) || len(plan.Dispatched) != 1 {
		t.Errorf("the present is %v with %d trips dispatched, want 06:16 with one", plan.Present.Clock, len(plan.Dispatched))
	}
}

func TestReplanRetractedBreakdownLeavesNoTrace(t *testing.T) {
	s := newStreet(t)
	s.order("D").Demand["crates"] = 3
	before := s.replan()
	down := s.send("06:20", model.VehicleDown, "van1")
	s.want("[van1 06:00 A 06:10 06:25]", "van2 06:20 B 06:40 C 06:55 07:30", "van2 08:00 D 08:40 09:25")
	s.retract("06:22", down)
	s.day.Undo = before
	s.want(firstTrip, secondTrip)
	s.wantCost(140)
}

func TestReplanRetractedRushOrderLeavesNoTrace(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles[1].FixedCost = 50
	rush := crate("E")
	rush.Windows = []model.WindowSpec{{"06:00", "07:00"}}
	s.add("06:10", rush)
	s.want(firstTrip, secondTrip, "van2 06:10 E 07:00 07:55")
	s.retract("06:15", &s.day.Events[0])
	s.want(firstTrip, secondTrip)
	s.wantCost(140)
}

func TestReplanEditThatIsTakenBackLeavesNoTrace(t *testing.T) {
	for name, edit := range map[string]func(*street){
		"place":   func(s *street) { s.order("B").Location = "E" },
		"service": func(s *street) { s.order("B").Service = 7200 },
		"deleted": func(s *street) { s.deleteOrder("B") },
	} {
		t.Run(name, func(t *testing.T) {
			s := newStreet(t).adopt()
			orders := slices.Clone(s.spec.Orders)
			edit(s)
			s.send("06:02", model.OrdersChanged, "")
			if outline(s.replan()) == firstTrip+"; "+secondTrip {
				t.Fatal("the edit changed nothing")
			}
			s.spec.Orders = orders
			s.send("06:03", model.OrdersChanged, "")
			s.day.Undo = newStreet(t).day.Current
			s.want(firstTrip, secondTrip)
			s.wantCost(140)
		})
	}
}

func TestReplanWarnsOfAnOrderThatReturnsToATripTooLate(t *testing.T) {
	s := newStreet(t).adopt()
	orders := slices.Clone(s.spec.Orders)
	s.deleteOrder("B")
	s.day.Now = clockAt("06:02")
	s.replan()
	s.spec.Orders, s.day.Now = orders, clockAt("07:00")
	s.day.Current = stored(t, s.problem(), s.day)
	s.wantWarning(`["B"] are back on a trip`)
}

func TestReplanPinsAndFreesAnOrder(t *testing.T) {
	s := newStreet(t)
	s.day.MovePrice, s.spec.Vehicles[1].FixedCost = 1, 50
	s.assign("06:05", "D", "van2")
	s.assign("06:05", "C", "van2")
	s.want("[van1 06:00 A 06:10 B 06:25 C 06:40 !allowed_vehicles 07:15]", "van2 08:00 D 08:40 09:25")
	s.assign("06:06", "D", "")
	s.assign("06:06", "C", "")
	s.want(firstTrip, secondTrip)
}

func TestReplanRetriesAFailedStop(t *testing.T) {
	s := newStreet(t)
	s.spec.Vehicles, s.day.ShiftPrice = s.spec.Vehicles[:1], 12
	s.send("06:15", model.StopFailed, "A")
	s.send("06:16", model.OrderRetried, "A").Windows = &[]model.WindowSpec{{"09:15", "09:15"}}
	s.want("[van1 06:00 A 06:10 failed B 06:25 C 06:40 07:15]", "van1 08:00 D 08:40 A#2 09:15 09:30")
}
