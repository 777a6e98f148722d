package mtvrptw

import (
	"context"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/generate"
)

// solveUntil fails unless the search comes to a state that is good enough. Its timer only
// turns a search that never does into a failure.
func solveUntil(t *testing.T, day generate.Options, goodEnough func(Progress) bool) {
	t.Helper()
	// Short trips keep the test quick.
	spec := generate.Day(day)
	spec.MaxTrip = new(4500.0)
	p, err := spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer time.AfterFunc(2*time.Minute, stop).Stop()
	plan := solved(ctx, t, p, Options{Threads: 2, Progress: func(now Progress) {
		if goodEnough(now) {
			stop()
		}
	}})
	if !goodEnough(Progress{Gap: plan.Gap, MaxExtraPriority: plan.MaxExtraPriority, Unassigned: len(plan.Unassigned)}) {
		t.Errorf("%+v ended at a cost of %g, with %d orders left out", day, plan.Cost, len(plan.Unassigned))
	}
}

func TestAWorkingDayHasABoundThatMeansSomething(t *testing.T) {
	for day, widest := range map[generate.Options]float64{{Orders: 65, Seed: 2}: 0.15, {Orders: 25, Seed: 2, Rules: true}: 0.25} {
		solveUntil(t, day, func(now Progress) bool { return now.Gap != nil && *now.Gap <= widest })
	}
}

func TestAnOverfullDayIsShownToBeSo(t *testing.T) {
	solveUntil(t, generate.Options{Orders: 65, Vehicles: 1, Seed: 2}, func(now Progress) bool {
		return now.MaxExtraPriority != nil && int(*now.MaxExtraPriority) <= now.Unassigned/2
	})
}
