package cuts

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Grid returns rows that cut each vehicle type's shift into at most so many equal
// intervals. A vehicle type that makes one trip a vehicle needs none.
func Grid(in *instance.Instance, intervals int) []master.Row {
	var rows []master.Row
	for f := range instance.TypeID(len(in.Types)) {
		shift := in.Types[f].Shift
		parts := min(model.Time(intervals), shift.Close-shift.Open)
		for i := model.Time(0); i < parts && in.Types[f].MaxTrips > 1; i++ {
			length := shift.Close - shift.Open
			rows = append(rows, master.Interval(f, shift.Open+length*i/parts, shift.Open+length*(i+1)/parts))
		}
	}
	return rows
}

// Intervals returns a row for each stretch in which the solution uses more
// vehicles than it has.
func Intervals(s *master.Solution, limit int) []master.Row {
	var found []cut
	for f := range instance.TypeID(len(s.Network.Types)) {
		for _, o := range overloads(s, s.Trips, f, func(t pricing.Trip) (model.Time, model.Time) { return t.Start, t.Start + t.Duration }) {
			found = append(found, cut{master.Interval(f, o.from, o.to), o.excess})
		}
	}
	return mostViolated(found, limit)
}

// Compulsory returns rows on the instants at which more routes are certainly out
// than there are vehicles. Whatever its start, a route is out from its latest
// start to its earliest return. Intervals would say the same in the end, but the
// LP can dodge each of them by moving starts a little, and cannot dodge these.
func Compulsory(s *master.Solution, limit int) []master.Row {
	var found []cut
	for f := range instance.TypeID(len(s.Network.Types)) {
		for _, o := range overloads(s, s.Routes, f, func(t pricing.Trip) (model.Time, model.Time) { return t.Latest, t.Earliest + t.Duration }) {
			found = append(found, cut{master.PerVehicle(pricing.Compulsory{Fleet: f, From: o.peak, To: o.peak + 1}, f, 1), o.peakExcess})
		}
	}
	return mostViolated(found, limit)
}

// overload is a longest stretch with too many vehicles in use.
type overload struct {
	from, to, peak model.Time
	// excess is summed over the stretch; peakExcess is that at the instant peak.
	excess, peakExcess float64
}

func overloads(s *master.Solution, shares []master.Share, f instance.TypeID, out func(pricing.Trip) (from, to model.Time)) []overload {
	type change struct {
		at model.Time
		by float64
	}
	var changes []change
	for _, share := range shares {
		if from, to := out(share.Trip); share.Fleet == f && from < to {
			changes = append(changes, change{from, share.Value}, change{to, -share.Value})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	var found []overload
	excess := -s.Vehicles(f)
	for i := 0; i+1 < len(changes); i++ {
		from, to := changes[i].at, changes[i+1].at
		if excess += changes[i].by; from == to || excess < noticeable {
			continue
		}
		if len(found) == 0 || found[len(found)-1].to != from {
			found = append(found, overload{from: from})
		}
		o := &found[len(found)-1]
		o.to, o.excess = to, o.excess+excess*float64(to-from)
		if excess > o.peakExcess {
			o.peak, o.peakExcess = from+(to-from)/2, excess
		}
	}
	return found
}
