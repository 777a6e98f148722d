package heuristic

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/internal/testing/generate"
)

func TestACoolingBeginsFromTheNewestOutlineAndKeepsToItsFleet(t *testing.T) {
	in := generated(t, generate.Options{Orders: 40, Vehicles: 10})
	s := New(in, Config{Best: in.NewIncumbent(nil)})
	if ok, err := s.prepare(t.Context()); !ok {
		t.Fatalf("not prepared: %v", err)
	}
	kept, days := s.worker.plan.busy.members[0], make([][][]node, len(in.TypeOf))
	s.SuggestPlan(s.team.config.Best.Best())
	days[kept] = s.worker.plan.draft()[kept].sequences()
	outline, err := scheduler.Solution(in, days)
	if err != nil {
		t.Fatal(err)
	}
	s.SuggestPlan(outline)
	s.coolings = 1
	p := newPace(t.Context(), 20_000, s.problem)
	a := s.joinOrBegin(t.Context(), p, stage{until: 1, heat: 1, staffing: inTurn})
	if busy := s.worker.plan.busy.members; !slices.Equal(busy, []vehicle{kept}) || a.heat != outlineHeat {
		t.Fatalf("began with the vehicles %v at the heat %g, want only %d", busy, a.heat, kept)
	}
	for range 100 {
		s.advance(a, p)
		if fault, busy := audit(s.worker), s.worker.plan.busy.members; fault != "" || len(busy) > 1 {
			t.Fatalf("the vehicles are %v: %s", busy, fault)
		}
	}
}
