package segment

import "github.com/tripd/tripd/model"

// Head is the timing of a trip from its departure to the start of some service.
type Head = Timing

// Departure is the head of a trip that leaves between the two times.
func Departure(from, until model.Time) Head { return Head{Earliest: from, Latest: until} }

// Serve extends a head to a service that starts within w, and at most ride after
// the departure.
func Serve(h Head, lag model.Time, w model.Window, ride model.Time) (Head, bool) {
	h, ok := h.Then(lag, w)
	return h, ok && h.Duration <= ride
}

// Tail sums up a trip from the start of some service to the return. If that service
// can start at t, the vehicle is home at max(t+Busy, Ready).
type Tail struct {
	Busy, Ready model.Time
	// Due is the latest start that meets every window.
	Due model.Time
	// Ride is the longest time from the departure to the start, and Leave the
	// earliest departure, that keep every ride limit.
	Ride, Leave model.Time
}

// Return is the tail of a trip that must be home by the given time.
func Return(by model.Time) Tail {
	return Tail{Ready: -model.Unlimited, Due: by, Ride: model.Unlimited, Leave: -model.Unlimited}
}

// After puts a service and a lag in front of t. The service starts within w, and at
// most ride after the departure. That is impossible if the result is due before w opens.
func (t Tail) After(w model.Window, ride, lag model.Time) Tail {
	busy, ride := t.Busy+lag, min(ride, t.Ride-lag)
	return Tail{busy, max(t.Ready, w.Open+busy), min(w.Close, t.Due-lag), ride, max(t.Leave, w.Open-ride)}
}

// Dominates reports whether every head that joins u joins t, within the same stretch of time.
func (t *Tail) Dominates(u *Tail) bool {
	return t.Due >= u.Due && t.Busy <= u.Busy && t.Ready <= u.Ready && t.Ride >= u.Ride && t.Leave <= u.Leave
}

// Join times the trip made of h, a lag and t, whose loading takes the given time and
// cannot begin before release.
func Join(h Head, lag model.Time, t *Tail, loading, release model.Time) (Timing, bool) {
	arrival := h.Duration + lag
	first, last := max(h.Earliest, t.Leave, release+loading), min(h.Latest, t.Due-arrival)
	if arrival > t.Ride || first > last {
		return Timing{}, false
	}
	duration := max(arrival+t.Busy, t.Ready-last)
	return Timing{duration, max(first, t.Ready-duration), last}.Closed(loading, 0), true
}
