package mtvrptw

import (
	"context"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// drawOverfullDay has one or two vehicles, and priorities with a common factor.
func drawOverfullDay(t *rapid.T) *model.Problem {
	p := drawDay(t)
	p.Vehicles = p.Vehicles[:min(len(p.Vehicles), rapid.IntRange(1, 2).Draw(t, "vehicles"))]
	factor := model.Priority(rapid.SampledFrom([]int{1, 3, 1_000_000}).Draw(t, "factor"))
	for i := range p.Orders {
		p.Orders[i].Priority *= factor
	}
	return p
}

// stopEarly gives a search any amount of work from next to none, and returns every plan that it gave out.
func stopEarly(t *rapid.T, search func(context.Context, Options) (*model.Plan, error)) (plans []*model.Plan) {
	ctx, cancel := crew.WithAllowance(context.Background(), 1<<rapid.IntRange(0, 13).Draw(t, "work"))
	defer cancel()
	last, err := search(ctx, Options{
		Method: rapid.SampledFrom([]Method{Exact, Paper, Auto, Heuristic}).Draw(t, "method"), Threads: 1, Iterations: 1,
		Improved: func(plan *model.Plan) { plans = append(plans, plan) },
	})
	if err != nil {
		t.Fatal(err)
	}
	return append(plans, last)
}

func TestASolveThatStopsEarlyAllowsForAllThatCanBeServed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawOverfullDay(t)
		for _, plan := range stopEarly(t, func(ctx context.Context, opt Options) (*model.Plan, error) { return Solve(ctx, p, opt) }) {
			if err := oracle.JudgeClaims(p, plan); err != nil {
				t.Fatalf("%v\n%s", err, oracle.Describe(p))
			}
		}
	})
}

// The search of a replan weighs promises too. The figure must be in the day's own priorities.
func TestAReplanThatStopsEarlyAllowsForAllThatCanBeServed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawOverfullDay(t)
		morning := *p
		morning.Orders = p.Orders[:3]
		present := model.Time(rapid.Int64Range(0, int64(p.Depot.Hours.Close/4)).Draw(t, "present"))
		day := Day{Current: stored(t, &morning, Day{}), Now: time.Unix(int64(present), 0), MovePrice: 4}
		rest, _ := restOfDay(p, day.Current, present)
		best, _ := oracle.Solve(rest, nil)
		var unplannable oracle.Set
		for i, o := range rest.Orders {
			if o.Rejected != nil {
				unplannable |= 1 << i
			}
		}
		for _, plan := range stopEarly(t, func(ctx context.Context, opt Options) (*model.Plan, error) { return Replan(ctx, p, day, opt) }) {
			served, _ := openValue(rest, plan, func(int, int) model.Cost { return 0 })
			if err := oracle.JudgeExtraPriority(plan, oracle.Left(rest, served)-best.Left); err != nil {
				t.Fatalf("%s: %v\n%s", outline(plan), err, oracle.Describe(rest))
			}
			if most, left := plan.MaxExtraPriority, oracle.Left(rest, served|unplannable); most != nil && *most > left {
				t.Fatalf("%s: max_extra_priority is %d, but the orders that are left out have only %d", outline(plan), *most, left)
			}
		}
	})
}

// The heuristic proves nothing, so all that it leaves out counts, but for the bad rows.
func TestExtraPriorityIsInTheUsersOwnPriorities(t *testing.T) {
	s := newStreet(t)
	heavy, bad := crate("E"), crate("bad")
	heavy.Demand["crates"], heavy.Priority, bad.Service = 4, new(7), -1
	s.spec.Orders = append(s.spec.Orders, heavy, bad)
	p, err := s.spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	for method, want := range map[Method]model.Priority{Heuristic: 7, Exact: 0} {
		for _, day := range []Day{{}, s.day} {
			if plan, err := Replan(t.Context(), p, day, Options{Method: method, Threads: 1, Iterations: 100}); err != nil {
				t.Fatal(err)
			} else if got := plan.MaxExtraPriority; got == nil || *got != want {
				t.Errorf("%s gives %v for %s, want %d", method, got, outline(plan), want)
			}
		}
	}

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var told []model.Priority
	_, err = Replan(ctx, p, s.day, Options{Method: Heuristic, Threads: 1, Progress: func(progress Progress) {
		told = append(told, *progress.MaxExtraPriority)
		stop()
	}})
	if err != nil || !slices.Equal(slices.Compact(told), []model.Priority{7}) {
		t.Errorf("Progress was told %v, with the error %v; want 7", told, err)
	}
}

// A report that is on time moves no order, so D keeps the place that E deserves.
func TestAReplanThatPassesUpABetterPlanSaysHowMuchMoreThatServes(t *testing.T) {
	s := newStreet(t)
	urgent := crate("E")
	urgent.Priority, urgent.Demand["crates"], urgent.Windows = new(5), 3, []model.WindowSpec{{"08:50", "08:55"}}
	s.spec.Orders, s.spec.Vehicles = append(s.spec.Orders, urgent), s.spec.Vehicles[:1]
	s.order("D").Windows = []model.WindowSpec{{"08:40", "08:45"}}
	s.day.Current.Unassigned = []model.Unassigned{{Order: "E"}}
	s.send("06:15", model.StopDone, "A")
	if plan := stored(t, s.problem(), s.day); plan.MaxExtraPriority == nil || *plan.MaxExtraPriority != 4 {
		t.Errorf("got %v for %s, want the 4 that E has more than D", plan.MaxExtraPriority, outline(plan))
	}
}

func TestAReplanThatFixesTheOrderOfBreaksClaimsNothing(t *testing.T) {
	s := newStreet(t)
	heavy := crate("E")
	heavy.Demand["crates"] = 4
	s.spec.Orders = append(s.spec.Orders, heavy)
	rest := model.BreakSpec{Duration: 900, Window: &model.WindowSpec{"10:00", "12:00"}}
	s.spec.Vehicles[0].Breaks = []model.BreakSpec{rest, rest}
	s.day.Now = clockAt("06:01")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	plan, err := Replan(ctx, s.problem(), s.day, Options{Method: Heuristic, Threads: 1, Progress: func(progress Progress) {
		if stop(); progress.MaxExtraPriority != nil {
			t.Errorf("Progress was told %d", *progress.MaxExtraPriority)
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if plan.MaxExtraPriority != nil || len(plan.Unassigned) == 0 {
		t.Errorf("got %v for %s, want E left out and no figure", plan.MaxExtraPriority, outline(plan))
	}
}
