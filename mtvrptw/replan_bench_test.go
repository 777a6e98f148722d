package mtvrptw

import (
	"fmt"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/model"
)

// BenchmarkReplanOverhead gives the search next to nothing to do. What is left is
// what a replan spends on top of its time limit.
func BenchmarkReplanOverhead(b *testing.B) {
	for _, orders := range []int{100, 500, 2000} {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			p, err := generate.Day(generate.Options{Orders: orders}).Problem()
			if err != nil {
				b.Fatal(err)
			}
			opt := Options{Method: Heuristic, Threads: 1, Iterations: 1}
			plan, err := Solve(b.Context(), p, opt)
			if err != nil {
				b.Fatal(err)
			}
			at := p.Units.Instant(p.Depot.Hours.Open).Clock.Add(time.Hour)
			day := Day{Current: plan, MovePrice: 1, Events: []model.Event{{ID: "1", Type: model.VehicleDown, At: at, VehicleID: p.Vehicles[0].ID}}}
			for b.Loop() {
				if _, err := Replan(b.Context(), p, day, opt); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
