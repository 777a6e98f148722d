package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/testing/formattest"
	"github.com/tripd/tripd/model"
)

func TestPercentNeverUnderstatesTheGap(t *testing.T) {
	for gap, want := range map[float64]string{0: "0%", 1e-7: "0.01%", 0.00031: "0.04%", 0.008: "0.8%", 0.00801: "0.9%", 0.07: "7%", 1: "100%"} {
		if got := Percent(gap); got != want {
			t.Errorf("Percent(%v) = %s, want %s", gap, got, want)
		}
	}
}

func TestProofClaimsOnlyWhatIsProven(t *testing.T) {
	p, _ := formattest.Day(t, nil)
	present := p.Units.Instant(p.Depot.Hours.Open)
	const (
		begun = "Trips that had begun are taken as they are."
		calm  = "A cheaper plan would have to move or drop orders that were already planned."
		rough = "This is the best plan found. Only a rough bound is known, which says little about what could be saved."
	)
	left := []model.Unassigned{{Order: "E"}}
	for want, plan := range map[string]*model.Plan{
		"No cheaper plan exists.":                                       {Status: model.Optimal, Gap: new(0.0)},
		"At most 0.8% could still be saved.":                            {Status: model.Feasible, Gap: new(0.008)},
		"This is the best plan found; a better one may exist.":          {Status: model.Feasible, LowerBound: new(1.0)},
		"No plan can serve every order.":                                {Status: model.Infeasible},
		"Time ran out before a plan was found that serves every order.": {Status: model.Unknown},
		"No cheaper plan exists that serves as much.":                   {Status: model.Optimal, Unassigned: left},
		"At most 4% could still be saved without serving less.":         {Status: model.Feasible, Cost: 100, LowerBound: new(96.0), Unassigned: left},
		rough:                              {Status: model.Feasible, Cost: 100, LowerBound: new(50.0), Unassigned: left},
		"No cheaper plan exists. " + begun: {Status: model.Optimal, Present: present, Cost: 9, LowerBound: new(9.0)},
		"No better plan exists. " + calm:   {Status: model.Optimal, Cost: 9, LowerBound: new(8.9)},
		"No better plan exists. " + begun + " " + calm: {Status: model.Optimal, Present: present, Cost: 9},
	} {
		r := New(p, plan)
		if got := strings.TrimSpace(r.Proof() + " " + r.Scope()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestExtraSaysHowMuchMoreCouldBeServed(t *testing.T) {
	const unknown = "It is not known whether more orders could be served."
	most := func(p model.Priority) *model.Priority { return &p }
	for _, c := range []struct {
		// Twenty orders of priority 2 are served. Those left out have these priorities, and 0 is a bad row.
		left   []model.Priority
		reason model.Reason
		plan   model.Plan
		want   string
	}{
		{want: ""},
		{left: []model.Priority{2, 2, 2, 0}, plan: model.Plan{MaxExtraPriority: most(4)}, want: "At most 2 more orders could be served."},
		{left: []model.Priority{2, 2}, plan: model.Plan{MaxExtraPriority: most(2)}, want: "At most 1 more order could be served."},
		{left: []model.Priority{2, 2, 2, 2}, plan: model.Plan{MaxExtraPriority: most(6)}, want: "At most 3 more orders could be served. That is only a rough bound."},
		{left: []model.Priority{1, 9, 0}, plan: model.Plan{MaxExtraPriority: most(3)}, want: "At most 3 more priority points could be served, of the 10 left out."},
		{left: []model.Priority{2}, plan: model.Plan{MaxExtraPriority: most(0)}, want: "No plan serves more orders."},
		{left: []model.Priority{1}, plan: model.Plan{Gap: new(0.01)}, want: "No plan serves more orders, counted by their priority."},
		{left: []model.Priority{2, 0}, plan: model.Plan{MaxExtraPriority: most(2)}, want: unknown},
		{left: []model.Priority{2}, want: unknown},
		{left: []model.Priority{2}, reason: model.ReasonCapacity, plan: model.Plan{MaxExtraPriority: most(2)}, want: ""},
	} {
		p, trip := &model.Problem{Units: model.Units{TimeScale: 1}}, model.Trip{}
		for i, priority := range append(slices.Repeat([]model.Priority{2}, 20), c.left...) {
			order := model.Order{ID: strconv.Itoa(i), Priority: priority}
			switch {
			case i < 20:
				trip.Stops = append(trip.Stops, model.Stop{Order: order.ID})
			case priority == 0:
				order.Priority, order.Rejected = 5, &model.Rejection{}
				c.plan.Unassigned = append(c.plan.Unassigned, model.Unassigned{Order: order.ID, Reason: model.ReasonInvalid})
			default:
				c.plan.Unassigned = append(c.plan.Unassigned, model.Unassigned{Order: order.ID, Reason: cmp.Or(c.reason, model.ReasonFleetBusy)})
			}
			p.Orders = append(p.Orders, order)
		}
		c.plan.Status, c.plan.Vehicles = model.Feasible, []model.Schedule{{ID: "van", Trips: []model.Trip{trip}}}
		if got := New(p, &c.plan).Extra(); got != c.want {
			t.Errorf("with %v left out: got %q, want %q", c.left, got, c.want)
		}
	}
	byIDs := New(&model.Problem{}, &model.Plan{Status: model.Feasible, MaxExtraPriority: most(3), Unassigned: []model.Unassigned{{Order: "E"}}})
	if got, want := byIDs.Extra(), "At most 3 more priority points could be served."; got != want {
		t.Errorf("without the orders: got %q, want %q", got, want)
	}
}

func TestOneOfAUnitIsSingular(t *testing.T) {
	got := Amounts([]Amount{{"crates", 1, 0}, {"Boxes", 1, 0}, {"crates", 1, 20}, {"pallets", 1, 1}, {"crates", 1.5, 0}, {"colis", 1, 0}, {"", 1, 0}})
	if want := "1 crate, 1 Box, 1 of 20 crates, 1 of 1 pallet, 1.5 crates, 1 colis, 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTimesAreWrittenInTheProblemsUnits(t *testing.T) {
	day := New(formattest.Day(t, nil))
	opens := day.Problem.Depot.Hours.Open
	benchmark := New(&model.Problem{Units: model.Units{TimeScale: 1000}}, &model.Plan{})
	for _, c := range [][2]string{
		{day.Clock(opens + 59), "21:00"},
		{day.Clock(opens + 3*3600), "00:00+1"},
		{day.Clock(opens - 22*3600), "23:00-1"},
		{day.Span(45), "45 s"},
		{day.Span(7500), "2 h 05 min"},
		{day.Aboard(Stop{Aboard: 45, Limit: 600}), "45 s of 10 min"},
		{day.Aboard(Stop{Aboard: 600, Limit: 7200}), "10 min of 2 h 00 min"},
		{day.Aboard(Stop{Aboard: 600, Limit: model.Unlimited}), "10 min"},
		{benchmark.Clock(12346), "12.35"},
		{benchmark.Aboard(Stop{Aboard: 1500, Limit: 75000}), "1.5 of 75"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
