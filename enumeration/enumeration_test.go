package enumeration

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

func request(t *testing.T, p *model.Problem, threads int) Request {
	t.Helper()
	g, err := network.New(t.Context(), instance.New(p, instance.Attachment{}))
	if err != nil {
		t.Fatal(err)
	}
	r := Request{Network: g, Limit: 1 << 20, Crew: crew.New(threads)}
	r.Crew.Acquire(t.Context())
	for f := range instance.TypeID(len(g.Types)) {
		r.Fleets = append(r.Fleets, f)
	}
	return r
}

func enumerate(t *testing.T, r Request) []Structure {
	t.Helper()
	structures, err := Enumerate(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return structures
}

// Every trip that brute force finds must fit around a structure that is no dearer.
func TestNoTripIsLost(t *testing.T) {
	for seed := range uint64(300) {
		// With a single trip a day, tightening may move the waiting about.
		p := oracle.Random(seed, 6, (oracle.AllRules|oracle.TripRules)&^oracle.MaxTrips)
		r := request(t, p, 1)
		for _, r.Fleets = range r.Network.Classes {
			in, bySet := r.Network.Instance, map[oracle.Set][]Structure{}
			for _, s := range enumerate(t, r) {
				var set oracle.Set
				for _, stop := range s.Stops {
					set |= 1 << in.Orders[stop].Index
				}
				bySet[set] = append(bySet[set], s)
				if !slices.ContainsFunc(in.Types[r.Fleets[0]].Roads.Timings(s.Stops), func(own segment.Timing) bool { return own.Dominates(s.Timing) }) {
					t.Fatalf("seed %d: %+v cannot be driven so", seed, s)
				}
			}
			for _, f := range r.Fleets {
				vehicleType := &in.Types[f]
				for trip, cost := range oracle.Trips(p, &vehicleType.Vehicle) {
					if !slices.ContainsFunc(bySet[trip.Orders], func(s Structure) bool {
						return s.Fits(trip.LoadStart, trip.Return) && in.Takes(vehicleType, s.Stops) && vehicleType.TripCost(s.Stops, s.Distance, s.Duration) <= cost
					}) {
						t.Fatalf("seed %d: nothing stands for %+v at cost %d\n%s", seed, trip, cost, oracle.Describe(p))
					}
				}
			}
		}
	}
}

// pairsOnly has so many orders in a row, of which a vehicle holds any two.
func pairsOnly(orders int) *model.Problem {
	travel := model.NewMatrix(orders + 1)
	day := model.Window{Close: 10_000}
	p := &model.Problem{
		Units: model.Units{Loads: []model.LoadUnit{{}}}, Depot: model.Depot{Hours: day}, Travel: travel, MaxTrip: model.Unlimited,
		Vehicles: []model.Vehicle{{Capacity: []model.Load{2}, Shift: day, MaxTrips: model.AnyTrips, DistanceCost: 1}},
	}
	for from := range model.Place(orders + 1) {
		for to := range model.Place(orders + 1) {
			apart := max(from-to, to-from)
			travel.Set(from, to, model.Leg{Duration: model.Time(apart), Distance: model.Distance(apart)})
		}
		p.Orders = append(p.Orders, model.Order{Place: from, Demand: []model.Load{1}, Windows: []model.Window{day}, MaxRide: model.Unlimited})
	}
	p.Orders = p.Orders[1:]
	return p
}

// Both ways round a pair are alike, so each set has exactly one structure.
func TestManyOrdersOnAnyNumberOfThreads(t *testing.T) {
	const orders = 150
	for threads := 1; threads <= 3; threads++ {
		if got, want := len(enumerate(t, request(t, pairsOnly(orders), threads))), orders+orders*(orders-1)/2; got != want {
			t.Errorf("%d threads found %d structures, want %d", threads, got, want)
		}
	}
}

func TestAPartialListIsNeverReturned(t *testing.T) {
	r := request(t, pairsOnly(30), 1)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if structures, err := Enumerate(ended, r); structures != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended: %d structures and %v", len(structures), err)
	}
	r.Limit = 100
	if structures, err := Enumerate(t.Context(), r); structures != nil || !errors.Is(err, ErrTooMany) {
		t.Errorf("past the limit: %d structures and %v", len(structures), err)
	}
}

func TestAnEstimateFromASampleIsNearTheCount(t *testing.T) {
	const orders, paths = 400, 400 * 400
	r := request(t, pairsOnly(orders), 1)
	if got, err := Estimate(t.Context(), r); err != nil || got < paths*9/10 || got > paths*11/10 {
		t.Errorf("estimated %d with error %v, want about %d", got, err, paths)
	}
	r.Limit = orders / 2
	if got, err := Estimate(t.Context(), r); err != nil || got <= r.Limit || got > orders {
		t.Errorf("estimated %d with error %v, want it to stop soon after the limit of %d", got, err, r.Limit)
	}
}
