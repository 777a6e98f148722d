package heuristic

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/testing/generate"
)

func TestACoolingKeepsToASuggestedFleet(t *testing.T) {
	in := generated(t, generate.Options{Orders: 60, Vehicles: 10})
	s := New(in, Config{Best: in.NewIncumbent(nil)})
	if ok, err := s.prepare(t.Context()); !ok {
		t.Fatalf("not prepared: %v", err)
	}
	// Vans alone cannot carry the chilled orders. There are only two trucks.
	s.SuggestFleet([]int{0, 4})
	s.SuggestFleet([]int{2, -1, 9, 9})
	p := newPace(t.Context(), 20_000, s.problem)
	a := s.joinOrBegin(t.Context(), p, stage{until: 1, heat: 1, staffing: inTurn})
	want := fleet{2, 0, 2}
	if !slices.Equal(a.hired, want) {
		t.Fatalf("hired %v, want %v", a.hired, want)
	}
	for range 100 {
		s.advance(a, p)
		if fault, got := audit(s.worker), s.worker.plan.fleet(); fault != "" || !want.contains(got) {
			t.Fatalf("the fleet is %v: %s", got, fault)
		}
	}
}

func TestALargeDayTriesFleetsAfterItsLongCooling(t *testing.T) {
	in := generated(t, generate.Options{Orders: 300})
	s := New(in, Config{Best: in.NewIncumbent(nil)})
	if ok, err := s.prepare(t.Context()); !ok {
		t.Fatalf("not prepared: %v", err)
	}
	p := newPace(t.Context(), 1_000_000, s.problem)
	var got []staffing
	for round := 1; p.spent() < 1; round++ {
		st := s.nextStage(p, round)
		got, p.done = append(got, st.staffing), 1+int(st.until*float64(p.iterations))
	}
	if want := []staffing{inTurn, closeFleet, sameFleet}; !slices.Equal(slices.Compact(got), want) {
		t.Errorf("the stages are staffed %v, want %v", got, want)
	}
}
