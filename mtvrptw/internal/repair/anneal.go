package repair

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/model"
)

// anneal looks for a schedule by local search, letting trips be late meanwhile.
// On a vehicle type that is nearly full it finds one far sooner than the exact search.
// It returns nil if it finds none in so many moves, which proves nothing.
func (p Problem) anneal(ctx context.Context, moves Steps) [][]int {
	random := rand.New(rand.NewPCG(uint64(moves), uint64(len(p.Trips))))
	days, late := make([][]int, p.Vehicles), make([]model.Time, p.Vehicles)
	var total, work model.Time
	for i, trip := range p.byDeadline() {
		days[i%p.Vehicles], work = append(days[i%p.Vehicles], trip), work+p.Trips[trip].Duration
	}
	for v := range days {
		late[v] = p.lateness(days[v])
		total += late[v]
	}
	hottest := firstHeat * float64(work) / float64(len(p.Trips))
	var a, b []int
	for move := Steps(0); total > 0; move++ {
		if move >= moves || move%cooling == 0 && crew.Spend(ctx, cooling/movesPerWork) != nil {
			return nil
		}
		u, v := random.IntN(p.Vehicles), random.IntN(p.Vehicles)
		if a, b = exchange(random, days[u], days[v], u == v, a[:0], b[:0]); max(len(a), len(b)) > p.MaxTrips {
			continue
		}
		lateA, lateB := p.lateness(a), p.lateness(b)
		change := lateA - late[u]
		if u != v {
			change += lateB - late[v]
		}
		warmth := 1 - float64(move%cooling)/cooling
		if change <= 0 || float64(change) < hottest*warmth*warmth*random.ExpFloat64() {
			days[u], a, late[u], total = a, days[u], lateA, total+change
			if u != v {
				days[v], b, late[v] = b, days[v], lateB
			}
		}
	}
	return days
}

// exchange swaps a random run of trips of x, perhaps empty, with one of y, and
// appends the results to a and b. Within a single day it moves one trip.
func exchange(random *rand.Rand, x, y []int, sameDay bool, a, b []int) ([]int, []int) {
	if sameDay {
		if a = append(a, x...); len(x) > 1 {
			from := random.IntN(len(x))
			a = slices.Insert(slices.Delete(a, from, from+1), random.IntN(len(x)), x[from])
		}
		return a, b
	}
	i, j := random.IntN(len(x)+1), random.IntN(len(y)+1)
	endX, endY := len(x), len(y)
	if random.IntN(4) > 0 {
		endX, endY = min(endX, i+random.IntN(3)), min(endY, j+1)
	}
	a = append(append(append(a, x[:i]...), y[j:endY]...), x[endX:]...)
	b = append(append(append(b, y[:j]...), x[i:endX]...), y[endY:]...)
	return a, b
}

// lateness sums how late a day's trips start. Each counts as having started in
// time, so that one delay is not charged again to all that follow.
func (p Problem) lateness(day []int) model.Time {
	late, free := model.Time(0), -model.Unlimited
	for _, trip := range day {
		t := &p.Trips[trip]
		late += max(0, free-t.Latest)
		free = min(max(free, t.Earliest), t.Latest) + t.Duration
	}
	return late
}
