package report

import (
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
	)
	for want, plan := range map[string]*model.Plan{
		"No cheaper plan exists.":                                       {Status: model.Optimal, Gap: new(0.0)},
		"At most 0.8% could still be saved.":                            {Status: model.Feasible, Gap: new(0.008)},
		"This is the best plan found; a better one may exist.":          {Status: model.Feasible, LowerBound: new(1.0)},
		"No plan can serve every order.":                                {Status: model.Infeasible},
		"Time ran out before a plan was found that serves every order.": {Status: model.Unknown},
		"No cheaper plan exists. No plan serves more orders, counted by their priority. Plans that serve fewer are not compared.": {
			Status: model.Optimal, Unassigned: []model.Unassigned{{Order: "E"}},
		},
		"No cheaper plan exists. " + begun:             {Status: model.Optimal, Present: present, Cost: 9, LowerBound: new(9.0)},
		"No better plan exists. " + calm:               {Status: model.Optimal, Cost: 9, LowerBound: new(8.9)},
		"No better plan exists. " + begun + " " + calm: {Status: model.Optimal, Present: present, Cost: 9},
	} {
		r := New(p, plan)
		if got := strings.TrimSpace(r.Proof() + " " + r.Scope()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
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
