package timetable

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tripd/tripd/model"
)

func TestTheCheapestTimesAreThoseOfBruteForce(t *testing.T) {
	const size, ticks, none = 5, 6, AnyCost
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		some := func() moment { return moment{random.IntN(size), model.Time(random.IntN(ticks))} }
		var required []precedence
		var charges []charge
		for range 4 {
			required, charges = append(required, precedence{some(), some()}), append(charges, charge{some(), some(), model.Cost(random.IntN(9))})
		}
		cost := func(at times) model.Cost {
			if slices.ContainsFunc(required, func(p precedence) bool { return at.of(p.first) > at.of(p.then) }) {
				return none
			}
			return at.cost(charges)
		}
		want := none
		for i := range model.Time(ticks * ticks * ticks * ticks) {
			want = min(want, cost(times{0, i % ticks, i / ticks % ticks, i / ticks / ticks % ticks, i / ticks / ticks / ticks}))
		}
		got := none
		if s := newSystem(size, model.Window{Close: ticks - 1}); s.require(required) {
			got = cost(s.cheapest(charges))
		}
		if got != want {
			t.Fatalf("seed %d: got %d, want %d under %v and %v", seed, got, want, required, charges)
		}
	}
}
