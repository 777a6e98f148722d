package heuristic

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// A head sums up a trip from its departure to some point of it. Leaving at d,
// the vehicle is at that point at max(d+busy, ready).
type head struct {
	// busy is the driving and service, without any waiting.
	busy model.Time
	// ready is the time before which the windows alone keep the vehicle from getting here.
	ready model.Time
	// first and last bound the departure: leaving sooner breaks a ride limit by
	// waiting on the road, and leaving later misses a window.
	first, last model.Time
}

// A tail sums up a trip from the arrival at some stop to the return. Arriving at
// t, the vehicle is home at max(t+busy, ready).
type tail struct {
	busy, ready model.Time
	// due is the latest arrival that meets every window.
	due model.Time
	// ride is the longest time from the departure to the arrival, and first the
	// earliest departure, that keep every ride limit.
	ride, first model.Time
}

func departure() head {
	return head{ready: -model.Unlimited, first: -model.Unlimited, last: model.Unlimited}
}

func homecoming() tail {
	return tail{ready: -model.Unlimited, due: model.Unlimited, ride: model.Unlimited, first: -model.Unlimited}
}

// then drives on to o and serves it within w. The result means nothing unless
// h.reaches holds.
func (h head) then(drive model.Time, o *order, w model.Window) head {
	busy, ready := h.busy+drive, max(h.ready+drive, w.Open)
	return head{busy + o.service, ready + o.service, max(h.first, ready-o.ride), min(h.last, w.Close-busy)}
}

// reaches reports whether some departure gets to o within w and its ride limit.
func (h head) reaches(drive model.Time, o *order, w model.Window) bool {
	return h.ready+drive <= w.Close && h.busy+drive <= o.ride
}

// after puts the service of o within w, and a drive, in front of t.
func (t tail) after(o *order, w model.Window, drive model.Time) tail {
	gap := o.service + drive
	ride := min(o.ride, t.ride-gap)
	return tail{t.busy + gap, max(t.ready, w.Open+gap+t.busy), min(w.Close, t.due-gap), ride, max(t.first, w.Open-ride)}
}

// join times, in constant time, the trip made of h, a drive and t, whose loading
// takes the given time and cannot begin before release.
func join(h head, drive model.Time, t *tail, loading, release model.Time) (instance.Timing, bool) {
	busy, ready := h.busy+drive, h.ready+drive
	first, last := max(h.first, t.first, ready-t.ride, release+loading), min(h.last, t.due-busy)
	if ready > t.due || busy > t.ride || first > last {
		return instance.Timing{}, false
	}
	busy, ready = busy+t.busy, max(ready+t.busy, t.ready)
	return instance.Timing{
		Duration: loading + max(busy, ready-last),
		Earliest: max(first, min(last, ready-busy)) - loading,
		Latest:   last - loading,
	}, true
}

// fits reports whether a trip can be driven between the two times.
func fits(t instance.Timing, from, until model.Time) bool {
	return from <= t.Latest && max(from, t.Earliest)+t.Duration <= until
}
