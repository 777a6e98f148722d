package heuristic

import (
	"fmt"
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/testing/generate"
)

func atEachSize(b *testing.B, measure func(*testing.B, *instance.Instance)) {
	for _, orders := range []int{100, 1000, 10_000} {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			b.ReportAllocs()
			measure(b, generated(b, generate.Options{Orders: orders}))
		})
	}
}

// BenchmarkFirstPlan covers all that comes before the first iteration.
func BenchmarkFirstPlan(b *testing.B) {
	atEachSize(b, func(b *testing.B, in *instance.Instance) {
		for b.Loop() {
			if w, _ := warmWorker(b, in); w.plan.value.Left > 0 {
				b.Fatalf("the first plan leaves out priority %d", w.plan.value.Left)
			}
		}
	})
}

func BenchmarkIteration(b *testing.B) { atEachSize(b, iterations) }

// BenchmarkEveryRule runs iterations on the same days, with every rule of a working day.
func BenchmarkEveryRule(b *testing.B) {
	for _, orders := range []int{100, 1000} {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			iterations(b, generated(b, generate.Options{Orders: orders, Rules: true}))
		})
	}
}

func iterations(b *testing.B, in *instance.Instance) {
	w, c := warmWorker(b, in)
	temperature := w.plan.meanHop() / 2
	for b.Loop() {
		w.iterate(c, temperature)
	}
}
