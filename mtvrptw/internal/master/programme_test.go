package master

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/pricing"
)

// A plan of k trips pays at least k times the least reduced cost, and the row's dual for
// each trip by which it is off the row's limit.
func TestARowOnTheTripsBoundsTheirReducedCostsTightly(t *testing.T) {
	p, err := generate.Day(generate.Options{Orders: 20}).Problem()
	if err != nil {
		t.Fatal(err)
	}
	g, err := network.New(t.Context(), instance.New(p, instance.Attachment{}))
	if err != nil {
		t.Fatal(err)
	}
	goal, random := NewGoal(g, LeastCost, 0), rand.New(rand.NewPCG(1, 0))
	for range 200 {
		limit, least, dual := float64(random.IntN(int(goal.mostTrips)+1)), -random.Float64(), float64(random.IntN(3))*random.Float64()
		row := AtLeast(pricing.Trips{Fleet: pricing.EveryType}, limit)
		if random.IntN(2) == 0 {
			row, dual = AtMost(row.Measure, limit), -dual
		}
		programme := newProgramme(goal, goal.Root().state)
		programme.rows = append(programme.rows, &row)
		duals := append(make(Duals, len(programme.rows)-1), dual)
		want := math.Inf(1)
		for trips := max(0, row.Lo); trips <= min(row.Hi, goal.mostTrips); trips++ {
			want = min(want, trips*least+dual*(trips-limit))
		}
		if got := programme.leastSum(duals, least); got > want+1e-9 || dual >= 0 && got < want-1e-9 || got < least*min(row.Hi, goal.mostTrips)-1e-9 {
			t.Fatalf("%+v at the dual %g, with a least of %g: got %g, and the worst plan has %g", row, dual, least, got, want)
		}
	}
}
