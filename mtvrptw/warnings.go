package mtvrptw

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// longWait is the wait, in seconds, from which a plan says that it has no price.
const longWait model.Time = 60 * 60

// unpricedWaits warns of long waits that the plan chose because they cost nothing. It
// names the longest of each kind, and the field that would price it.
func unpricedWaits(p *model.Problem, in *instance.Instance, s *instance.Solution) (warnings []string) {
	if p.Units.Zone == nil {
		return nil
	}
	var atDoor, atBase string
	longestAtDoor, longestAtBase := longWait-1, longWait-1
	for v, day := range s.Days {
		for k, trip := range day {
			f, id := &in.Types[in.TypeOf[v]], p.Vehicles[v].ID
			if wait, stop := longestWait(in, f.Roads, trip); f.TimeCost == 0 && wait > longestAtDoor {
				longestAtDoor, atDoor = wait, fmt.Sprintf(
					"vehicle %q waits %d min at order %q, since its time has no price: set cost_per_hour", id, wait/60, in.Orders[stop].ID)
			}
			if k == 0 || f.TimeCost == 0 || f.IdleCost > 0 {
				continue
			}
			if wait := trip.Start - day[k-1].Return(); wait > longestAtBase && oneTripIsShorter(in, f, day[k-1].Stops, trip.Stops) {
				longestAtBase, atBase = wait, fmt.Sprintf(
					"vehicle %q drives back to wait %d min, since time between trips has no price: set idle_cost_per_hour if the driver is paid for it", id, wait/60)
			}
		}
	}
	return slices.DeleteFunc([]string{atDoor, atBase}, func(warning string) bool { return warning == "" })
}

// longestWait returns a trip's longest wait at a stop, without its breaks, and that stop.
func longestWait(in *instance.Instance, roads *instance.Roads, trip instance.Trip) (longest model.Time, where instance.Node) {
	left, at := trip.Departure, instance.Depot
	for i, stop := range trip.Stops {
		wait := trip.Starts[i] - roads.Pace.Arrival(left, roads.Road(at, stop)) - in.SetupAt(at, stop)
		for _, rest := range trip.Rests {
			wait -= max(0, min(rest.Close, trip.Starts[i])-max(rest.Open, left))
		}
		if wait > longest {
			longest, where = wait, stop
		}
		left, at = trip.Starts[i]+in.Orders[stop].Service, stop
	}
	return longest, where
}

// oneTripIsShorter reports whether a vehicle could serve two trips' stops in one, and drive less.
func oneTripIsShorter(in *instance.Instance, f *instance.VehicleType, first, second []instance.Node) bool {
	both := slices.Concat(first, second)
	return in.Takes(f, both) && len(f.Roads.Timings(both)) > 0 && f.Roads.Distance(both) < f.Roads.Distance(first)+f.Roads.Distance(second)
}
