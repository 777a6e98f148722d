package repair

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// The paper's example, as (duration, earliest start, latest return): (2, 6, 10),
// (2, 1, 5) and (6, 0, 11).
var threeStructures = []segment.Timing{
	{Duration: 2, Earliest: 6, Latest: 8}, {Duration: 2, Earliest: 1, Latest: 3}, {Duration: 6, Earliest: 0, Latest: 5},
}

func TestThePapersThreeStructures(t *testing.T) {
	for vehicles, want := range map[int]Verdict{1: Impossible, 2: Scheduled} {
		if _, got := Solve(t.Context(), Problem{threeStructures, vehicles, model.AnyTrips}, Exhaustive); got != want {
			t.Errorf("%d vehicles: verdict %d, want %d", vehicles, got, want)
		}
	}
}

func TestConflictKeepsOnlyTheTripsThatClash(t *testing.T) {
	p := Problem{slices.Concat([]segment.Timing{{Duration: 3, Earliest: 20, Latest: 25}}, threeStructures), 1, model.AnyTrips}
	kept, timings := Conflict(t.Context(), p, model.Window{Close: 30}, Exhaustive)
	if !slices.Equal(kept, []int{1, 2, 3}) || anyOrder(Problem{timings, 1, model.AnyTrips}, 0, 0, 0, 0) {
		t.Errorf("kept %v as %v", kept, timings)
	}
}

func TestASearchThatGivesUpClaimsNothing(t *testing.T) {
	if _, got := (Problem{threeStructures, 1, model.AnyTrips}).search(t.Context(), 1); got != GaveUp {
		t.Errorf("verdict %d after one step", got)
	}
}

// anyOrder fills one vehicle after another with the trips in every order.
func anyOrder(p Problem, done uint, vehicle, trips int, free model.Time) bool {
	if done == 1<<len(p.Trips)-1 || vehicle == p.Vehicles {
		return done == 1<<len(p.Trips)-1
	}
	for i, trip := range p.Trips {
		if done>>i&1 == 0 && trips < p.MaxTrips && free <= trip.Latest &&
			anyOrder(p, done|1<<i, vehicle, trips+1, max(free, trip.Earliest)+trip.Duration) {
			return true
		}
	}
	return trips > 0 && anyOrder(p, done, vehicle+1, 0, 0)
}

func drivable(p Problem, days [][]int) bool {
	for _, day := range days {
		var free model.Time
		for _, trip := range day {
			if free > p.Trips[trip].Latest || len(day) > p.MaxTrips {
				return false
			}
			free = max(free, p.Trips[trip].Earliest) + p.Trips[trip].Duration
		}
	}
	all := slices.Concat(days...)
	return len(days) <= p.Vehicles && len(all) == len(p.Trips) && len(slices.Compact(slices.Sorted(slices.Values(all)))) == len(all)
}

func TestVerdictsAgreeWithBruteForce(t *testing.T) {
	random, verdicts := rand.New(rand.NewPCG(1, 2)), map[Verdict]int{}
	for range 3000 {
		p := Problem{Vehicles: 1 + random.IntN(3), MaxTrips: []int{2, 3, 4, model.AnyTrips}[random.IntN(4)]}
		for range min(7, 2*p.Vehicles+random.IntN(4)) {
			earliest := model.Time(random.IntN(10))
			p.Trips = append(p.Trips, segment.Timing{Duration: model.Time(random.IntN(9)), Earliest: earliest, Latest: earliest + model.Time(random.IntN(7))})
		}
		want := map[bool]Verdict{true: Scheduled, false: Impossible}[anyOrder(p, 0, 0, 0, 0)]
		verdicts[want]++
		if days, got := Solve(t.Context(), p, Exhaustive); got != want || got == Scheduled && !drivable(p, days) {
			t.Fatalf("%+v: verdict %d with %v, want %d", p, got, days, want)
		}
		if days := p.anneal(t.Context(), 500); len(p.Trips) <= p.Vehicles*p.MaxTrips && days != nil && !drivable(p, days) {
			t.Fatalf("%+v: annealing gave %v", p, days)
		}
		// The greedy tries hide most of the search from Solve.
		if days, got := p.search(t.Context(), Exhaustive); got != want || got == Scheduled && !drivable(p, days) {
			t.Fatalf("%+v: the search alone gave verdict %d with %v, want %d", p, got, days, want)
		}
	}
	if verdicts[Scheduled] < 500 || verdicts[Impossible] < 500 {
		t.Errorf("the problems are lopsided: %v", verdicts)
	}
}
