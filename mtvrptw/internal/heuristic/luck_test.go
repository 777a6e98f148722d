package heuristic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// The best plan of each problem here is known, and hard to come by.

// onEverySeed runs the search on some problems, each with another seed.
func onEverySeed(t *testing.T, iterations int, build func(*rand.Rand) *model.Problem, want instance.Value) {
	t.Helper()
	for seed := range uint64(5) {
		in := instance.New(build(rand.New(rand.NewPCG(seed, 0))), instance.Attachment{})
		if got := run(t, in, Config{Seed: seed}, iterations).Value; got != want {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

// needed is the fewest vans that can do the work.
const needed = 12

// thirds splits 100 at random.
func thirds(r *rand.Rand) [3]int {
	a, b := 22+r.IntN(20), 22+r.IntN(20)
	return [3]int{a, b, 100 - a - b}
}

// fullVans has orders that fill the needed vans exactly, in the second unit.
func fullVans(r *rand.Rand, vans int) *model.Problem {
	day := model.Window{Close: 200}
	p := &model.Problem{Depot: model.Depot{Hours: day}, Travel: model.NewMatrix(1), MaxTrip: model.Unlimited, Units: model.Units{Loads: make([]model.LoadUnit, 2)}}
	for range needed {
		for _, size := range thirds(r) {
			p.Orders = append(p.Orders, model.Order{Demand: []model.Load{1, model.Load(size)}, Windows: []model.Window{day}, MaxRide: model.Unlimited, Priority: 1})
		}
	}
	for range vans {
		p.Vehicles = append(p.Vehicles, model.Vehicle{Capacity: []model.Load{20, 100}, Shift: day, MaxTrips: 1, FixedCost: 100})
	}
	return p
}

func TestCallsOutNoVanTooMany(t *testing.T) {
	onEverySeed(t, 10_000, func(r *rand.Rand) *model.Problem { return fullVans(r, needed+2) }, instance.Value{Cost: 100 * needed})
}

func TestLeavesOutNoOrderThatFits(t *testing.T) {
	onEverySeed(t, 10_000, func(r *rand.Rand) *model.Problem { return fullVans(r, needed) }, instance.Value{Cost: 100 * needed})
}

// Each order needs a trip of its own, and the trips fill the shifts of the needed vans exactly.
func TestPacksTripsIntoTheFewestDays(t *testing.T) {
	onEverySeed(t, 10_000, func(r *rand.Rand) *model.Problem {
		p := fullVans(r, needed+2)
		for i := range p.Orders {
			o := &p.Orders[i]
			o.Service, o.Demand[1] = model.Time(o.Demand[1]), 100
		}
		for v := range p.Vehicles {
			p.Vehicles[v].Shift.Close, p.Vehicles[v].MaxTrips = 100, 9
		}
		return p
	}, instance.Value{Cost: 100 * needed})
}

// A quarter of the legs are missing, and the others are as long as chance has it.
func TestFindsTheBestTripOnRoughRoads(t *testing.T) {
	const orders = 8
	for seed := range uint64(20) {
		r, day, roads := rand.New(rand.NewPCG(seed, 0)), model.Window{Close: 10_000}, model.NewMatrix(orders+1)
		p := &model.Problem{
			Depot: model.Depot{Hours: day}, Travel: roads, MaxTrip: model.Unlimited,
			Vehicles: []model.Vehicle{{Shift: day, MaxTrips: 1, DistanceCost: 1}},
		}
		for from := range model.Place(orders + 1) {
			for to := range model.Place(orders + 1) {
				if length := 1 + r.IntN(1+r.IntN(100)); from != to && r.IntN(4) > 0 {
					roads.Set(from, to, model.Leg{Duration: model.Time(length), Distance: model.Distance(length)})
				}
			}
			if from > 0 {
				p.Orders = append(p.Orders, model.Order{Place: from, Windows: []model.Window{day}, MaxRide: longestRide, Priority: 1})
			}
		}
		in := instance.New(p, instance.Attachment{})
		if got, want := run(t, in, Config{Seed: seed}, 3000).Value, bestTrip(in, []node{instance.Depot}, 0); got != want {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

const longestRide = 90

// bestTrip tries every way to go on from a path of the given length.
func bestTrip(in *instance.Instance, path []node, length model.Time) instance.Value {
	last, best := path[len(path)-1], instance.Value{Left: model.Priority(in.Nodes() - 1)}
	if home := in.Leg(last, instance.Depot); len(path) > 1 && home.Drivable() {
		best = instance.Value{Left: model.Priority(int(in.Nodes()) - len(path)), Cost: model.Cost(length + home.Duration)}
	}
	for u := range in.Nodes() {
		if leg := in.Leg(last, u); !slices.Contains(path, u) && leg.Drivable() && length+leg.Duration <= longestRide {
			if value := bestTrip(in, append(path, u), length+leg.Duration); value.Better(best) {
				best = value
			}
		}
	}
	return best
}
