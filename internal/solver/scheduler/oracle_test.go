package scheduler

import (
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// cheapest tries every way to give a set of orders to the first vehicle.
func cheapest(in *instance.Instance, day [][]instance.Node, rest []instance.Node) model.Cost {
	if len(rest) == 0 {
		if trips, ok := Day(in, 0, day); ok {
			return in.DayCost(0, trips)
		}
		return oracle.Impossible
	}
	best := oracle.Impossible
	for i, u := range rest {
		others := slices.Delete(slices.Clone(rest), i, i+1)
		best = min(best, cheapest(in, append(slices.Clip(day), []instance.Node{u}), others))
		if last := len(day) - 1; last >= 0 {
			best = min(best, cheapest(in, append(slices.Clip(day[:last]), append(slices.Clip(day[last]), u)), others))
		}
	}
	return best
}

// compare counts the sets of orders that one vehicle can serve, and those among them
// for which the scheduler misses the least cost.
func compare(t *testing.T, seeds uint64, allowed oracle.Rules) (possible, missed int) {
	t.Helper()
	for seed := range seeds {
		p := oracle.Random(seed, 4, allowed)
		p.Vehicles = p.Vehicles[:min(1, len(p.Vehicles))]
		in := instance.New(p, instance.Attachment{})
		if len(in.Types) == 0 || int(in.Nodes()) != 1+len(p.Orders) {
			continue
		}
		for set, want := range oracle.Costs(p, nil) {
			var orders []instance.Node
			for i := range p.Orders {
				if oracle.Set(set).Has(i) {
					orders = append(orders, instance.Node(i+1))
				}
			}
			got := cheapest(in, nil, orders)
			if got < want {
				t.Fatalf("seed %d: %v cost %d, which beats brute force's %d\n%s", seed, orders, got, want, oracle.Describe(p))
			}
			if set > 0 && want < oracle.Impossible {
				possible++
			}
			if got > want {
				missed++
				t.Logf("seed %d: %v cost %d, want %d", seed, orders, got, want)
			}
		}
	}
	return possible, missed
}

func TestDayIsExactWhereTripsKeepTheirLeastDurations(t *testing.T) {
	const chained = oracle.AllRules | oracle.TripRules | oracle.IdleCosts | oracle.MaxDurations | oracle.MaxDistances | oracle.Preloaded | oracle.OpenEnds
	if possible, missed := compare(t, 1500, chained); missed > 0 || possible < 1500 {
		t.Errorf("missed %d of %d", missed, possible)
	}
}

func TestDaySeldomMissesUnderBreaksTrafficAndLateness(t *testing.T) {
	for name, allowed := range map[string]oracle.Rules{
		"window breaks": oracle.WindowBreaks, "worked breaks": oracle.WorkedBreaks, "traffic": oracle.Traffic,
		"lateness": oracle.SoftWindows, "all": oracle.EveryRule,
	} {
		t.Run(name, func(t *testing.T) {
			possible, missed := compare(t, 250, oracle.AllRules|allowed)
			if t.Logf("missed %d of %d", missed, possible); missed > possible/50 {
				t.Fail()
			}
		})
	}
}
