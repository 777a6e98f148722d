package pricing

import (
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// usage is what a path has used of its further resources: those that most days do
// not have, so that a label has no field for them. Less is better in each entry.
type usage []int64

// resources lays a [usage] out: an entry for each sum, two for each peak, and three
// for the ride back.
type resources struct {
	// sums holds the limits on what simply adds up over a trip's stops.
	sums []model.Load
	// peaks holds the capacities in the units that have pickups. A path keeps its own
	// peak load, and what it leaves aboard for the rest of the trip to carry.
	peaks []model.Load
	// rideBack says that some order limits its ride back.
	rideBack bool
}

// size is the length of a usage.
func (r *resources) size() int {
	if r.rideBack {
		return len(r.sums) + 2*len(r.peaks) + 3
	}
	return len(r.sums) + 2*len(r.peaks)
}

// unused returns the usage of a path that is still at the depot.
func (r *resources) unused() usage {
	u := make(usage, r.size())
	if r.rideBack {
		u.setRideBack(segment.AnyRideBack())
	}
	return u
}

func (u usage) rideBack() segment.RideBack {
	last := u[len(u)-3:]
	return segment.RideBack{Slack: model.Time(-last[0]), Due: model.Time(-last[1]), Longest: model.Time(-last[2])}
}

func (u usage) setRideBack(b segment.RideBack) {
	last := u[len(u)-3:]
	last[0], last[1], last[2] = int64(-b.Slack), int64(-b.Due), int64(-b.Longest)
}

// load returns a path's load in the ith unit with pickups. What it lacks, the
// path's own peak covers.
func (r *resources) load(u usage, i int, backward bool) segment.Load {
	peak, carried := model.Load(u[len(r.sums)+2*i]), model.Load(u[len(r.sums)+2*i+1])
	if backward {
		return segment.Load{Peak: peak, Delivered: carried}
	}
	return segment.Load{Peak: peak, Collected: carried}
}

// addLoads sets the loads of to, for a path that goes on to a stop, and reports whether they fit.
func (r *resources) addLoads(to, from usage, next *stop, backward bool) bool {
	for i, limit := range r.sums {
		if to[i] = from[i] + int64(next.sums[i]); to[i] > int64(limit) {
			return false
		}
	}
	for i, capacity := range r.peaks {
		load := r.load(from, i, backward).Then(next.peaks[i])
		carried := load.Collected
		if backward {
			load = next.peaks[i].Then(r.load(from, i, backward))
			carried = load.Delivered
		}
		if to[len(r.sums)+2*i], to[len(r.sums)+2*i+1] = int64(load.Peak), int64(carried); load.Peak > capacity {
			return false
		}
	}
	return true
}

// addRideBack sets the ride back of to, for the label m that has come along a to a
// service within w. It reports whether the limits can still be kept.
func addRideBack(to, from usage, m *label, a *arc, next *stop, w model.Window, backward bool) bool {
	if backward {
		b := from.rideBack().After(&m.time, next.back)
		ok := b.Slack >= 0 && b.Due >= m.time.Ready
		// What a tail has to spare is of no use to any head, so it must not set labels apart.
		b.Slack = model.Unlimited
		to.setRideBack(b)
		return ok
	}
	b := from.rideBack().Then(a.lag, w.Close, next.maxRide, next.back)
	to.setRideBack(b)
	return b.Slack >= next.homeward && b.Due >= m.time.Ready+next.homeward
}

// join returns the timing of the trip made of a forward and a backward path, if it
// keeps every limit on time and on the further resources.
func (r *resources) join(f *label, ofF usage, lag model.Time, b *label, ofB usage) (segment.Timing, bool) {
	for i, limit := range r.sums {
		if ofF[i]+ofB[i] > int64(limit) {
			return segment.Timing{}, false
		}
	}
	for i, capacity := range r.peaks {
		if r.load(ofF, i, false).Then(r.load(ofB, i, true)).Peak > capacity {
			return segment.Timing{}, false
		}
	}
	loading := f.loading + b.loading
	timing, ok := segment.Join(f.head(), lag, &b.time, loading, max(f.release, b.release))
	if ok && r.rideBack {
		return ofF.rideBack().Join(lag, &b.time, ofB.rideBack(), loading, timing)
	}
	return timing, ok
}
