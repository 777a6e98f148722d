package reasons

import (
	"math"
	"testing"

	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

func TestExplainGivesTheNumbers(t *testing.T) {
	type amounts = map[string]float64
	for _, c := range []struct {
		order  model.OrderSpec
		reason model.Reason
		detail string
	}{
		{model.OrderSpec{Demand: amounts{"kg": 520}}, model.ReasonCapacity, "needs 520 kg; the largest vehicle takes 400 kg"},
		{model.OrderSpec{Demand: amounts{"kg": 100.5}, Skills: []string{"cold"}}, model.ReasonCapacity, "needs 100.5 kg; the largest vehicle with its skills takes 100 kg"},
		{model.OrderSpec{Demand: amounts{"kg": 200, "crates": 5}}, model.ReasonCapacity, "needs 5 crates and 200 kg; no one vehicle takes all of that"},
		{model.OrderSpec{Skills: []string{"cold", "crane"}}, model.ReasonSkills, `needs the skill "crane"; no vehicle has it`},
		{model.OrderSpec{Skills: []string{"cold", "lift"}}, model.ReasonSkills, "needs the skills cold and lift; no one vehicle has them all"},
		{model.OrderSpec{Site: model.Site{Location: "island"}}, model.ReasonUnreachable, "no road leads from the depot to it"},
		{model.OrderSpec{MaxRide: new(30.0)}, model.ReasonTripLimit, "the drive from the depot takes 840 s (14 min); its ride limit is 30 s"},
		{model.OrderSpec{Windows: []model.WindowSpec{{"07:00", "08:00"}}}, model.ReasonWindow, "the earliest arrival is 08:14; its window closes at 08:00"},
		{model.OrderSpec{Windows: []model.WindowSpec{{"11:50", "12:00"}}}, model.ReasonWindow, "the vehicle would be back at 12:04; its shift ends at 12:00"},
		{
			model.OrderSpec{Release: "09:00", Windows: []model.WindowSpec{{"08:00", "09:00"}}},
			model.ReasonRelease, "it is released at 09:00, so the earliest arrival is 09:14; its window closes at 09:00",
		},
		{model.OrderSpec{Pickup: amounts{"kg": 401}}, model.ReasonCapacity, "needs 401 kg for its pickup; the largest vehicle takes 400 kg"},
		{model.OrderSpec{MaxRideBack: new(45.0)}, model.ReasonTripLimit, "the drive back to the depot takes 840 s (14 min); its max_ride_back is 45 s"},
		{
			model.OrderSpec{Windows: []model.WindowSpec{{"07:00", "08:00"}}, MaxLate: 600, Setup: 60},
			model.ReasonWindow, "the earliest start is 08:15; its window closes at 08:00, and its max_late ends at 08:10",
		},
		{model.OrderSpec{Rejected: &model.Rejection{Reason: model.ReasonInvalid, Detail: "a bad row"}}, model.ReasonInvalid, "a bad row"},
		{model.OrderSpec{}, model.ReasonFleetBusy, "it could have a trip of its own, but none of the 2 vehicles that can carry it has room in its day"},
	} {
		c.order.ID = "shop"
		none := math.NaN()
		legs := []model.TravelRow{{0, 840, none}, {840, 0, none}, {none, none, 0}}
		spec := model.Spec{
			Date: "2027-01-12", Timezone: "Europe/Berlin", Depot: model.DepotSpec{ID: "depot", Open: "08:00", Close: "12:00"},
			Vehicles: []model.VehicleSpec{
				{ID: "lorry", Capacity: amounts{"kg": 400}, Skills: []string{"lift"}},
				{ID: "van", Capacity: amounts{"kg": 100, "crates": 9}, Skills: []string{"cold"}},
			},
			Orders: []model.OrderSpec{c.order},
			Travel: &model.TravelSpec{Locations: []string{"depot", "shop", "island"}, Durations: legs, Distances: legs},
		}
		p, err := spec.Problem()
		if err != nil {
			t.Fatal(err)
		}
		if got := Explain(p, 0); got != (model.Unassigned{Order: "shop", Reason: c.reason, Detail: c.detail}) {
			t.Errorf("got %s: %s\nwant %s: %s", got.Reason, got.Detail, c.reason, c.detail)
		}
	}
}

func TestFleetIsBusyExactlyWhenTheOrderCouldGoAlone(t *testing.T) {
	for seed := range uint64(3000) {
		p := oracle.Random(seed, 1, []oracle.Rules{oracle.AllRules, oracle.EveryRule &^ (oracle.WindowBreaks | oracle.WorkedBreaks)}[seed%2])
		best, _ := oracle.Solve(p, nil)
		if why := Explain(p, 0); (why.Reason == model.ReasonFleetBusy) != (best.Left == 0) {
			t.Fatalf("%+v, but brute force leaves out %d of\n%s", why, best.Left, oracle.Describe(p))
		}
	}
}
