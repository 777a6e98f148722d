package mtvrptw

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/model"
)

// BenchmarkSteadiness measures how far a small event reaches, with the daemon's default
// settings. Each iteration is a day of 150 orders, with ten events in the course of its
// morning: cancellations and delays of ten minutes by turns.
func BenchmarkSteadiness(b *testing.B) {
	const orders, events, noticeable = 150, 10, 10 * time.Minute
	var others, moved, calledOut int
	for seed := uint64(1); b.Loop(); seed++ {
		p, err := generate.Day(generate.Options{Orders: orders, Seed: seed}).Problem()
		if err != nil {
			b.Fatal(err)
		}
		plan, err := Replan(b.Context(), p, Day{}, Options{TimeLimit: 3 * time.Second})
		if err != nil {
			b.Fatal(err)
		}
		rng := rand.New(rand.NewPCG(seed, 0))
		day := Day{MovePrice: 1, ShiftPrice: 12, LeadTime: 5 * time.Minute, Now: p.Units.Instant(p.Depot.Hours.Open).Clock}
		for n := range events {
			day.Now = day.Now.Add(time.Duration(rng.IntN(40)) * time.Minute)
			ahead := stopsAfter(plan, day.Now)
			hit := ahead[rng.IntN(len(ahead))]
			e := model.Event{ID: fmt.Sprint(n), Type: model.OrderCancelled, At: day.Now, OrderID: hit.order}
			if n%2 == 1 {
				e.Type, e.VehicleID, e.Delay = model.VehicleDelayed, hit.vehicle, noticeable.Seconds()
			}
			day.Current, day.Events = plan, append(day.Events, e)
			if plan, err = Replan(b.Context(), p, day, Options{TimeLimit: 500 * time.Millisecond}); err != nil {
				b.Fatal(err)
			}
			for _, stop := range slices.DeleteFunc(ahead, func(s placedStop) bool { return s.vehicle == hit.vehicle }) {
				others++
				if slices.ContainsFunc(plan.Changes.Shifted, func(s model.Shift) bool {
					return s.Order == stop.order && s.To.Clock.Sub(s.From.Clock).Abs() > noticeable
				}) {
					moved++
				}
			}
			calledOut += max(0, len(plan.Prices)-len(day.Current.Prices))
		}
	}
	b.ReportMetric(100*float64(moved)/float64(others), "%moved")
	b.ReportMetric(float64(calledOut), "vans-called-out")
}

type placedStop struct{ vehicle, order string }

func stopsAfter(plan *model.Plan, t time.Time) (stops []placedStop) {
	for _, day := range plan.Vehicles {
		for _, trip := range day.Trips {
			for _, stop := range trip.Stops {
				if stop.Start.Clock.After(t) {
					stops = append(stops, placedStop{day.ID, stop.Order})
				}
			}
		}
	}
	return stops
}
