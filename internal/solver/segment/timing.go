// Package segment is the algebra of a trip. A [Head] sums up its beginning and a
// [Tail] its end, in a few numbers each. Either grows by one stop, and the two join
// into the whole trip's [Timing], in constant time.
//
// A lag is the least time from the start of one service to the start of the next.
package segment

import "github.com/tripd/tripd/model"

// Timing is the least Duration of some stretch of work, and the starts from
// Earliest to Latest that achieve it. A later start misses a window, and an earlier
// one ends no sooner and only waits longer.
//
// A whole trip's runs from the start of loading to the return.
type Timing struct {
	Duration, Earliest, Latest model.Time
}

// Then extends the stretch by a lag, to a service that starts within w. The
// result's starts are a subset of t's, so every earlier stop keeps its least ride time.
func (t Timing) Then(lag model.Time, w model.Window) (Timing, bool) {
	arrival := t.Duration + lag
	latest := min(w.Close-arrival, t.Latest)
	wait := max(0, w.Open-arrival-latest)
	return Timing{arrival + wait, max(w.Open-arrival-wait, t.Earliest), latest}, t.Earliest <= latest
}

// Before joins two stretches, such as the trips of a day, with any wait between them.
func (t Timing) Before(u Timing) (Timing, bool) {
	t, ok := t.Then(0, model.Window{Open: u.Earliest, Close: u.Latest})
	t.Duration += u.Duration
	return t, ok
}

// Within keeps the starts at which the whole stretch lies inside w.
func (t Timing) Within(w model.Window) (Timing, bool) {
	t.Earliest, t.Latest = max(t.Earliest, w.Open), min(t.Latest, w.Close-t.Duration)
	return t, t.Earliest <= t.Latest
}

// Closed turns a head's timing into its trip's, given the time before the
// departure and the lag from the last service to the return.
func (t Timing) Closed(loading, home model.Time) Timing {
	return Timing{Duration: loading + t.Duration + home, Earliest: t.Earliest - loading, Latest: t.Latest - loading}
}

// Dominates reports whether t can stand in for u: for each start s of u, t can
// start at max(s, t.Earliest), which is no sooner, and yet end no later.
func (t Timing) Dominates(u Timing) bool {
	return t.Duration <= u.Duration && t.End() <= u.End() && t.Latest >= u.Latest
}

// End is the earliest time at which the stretch can be over.
func (t Timing) End() model.Time { return t.Earliest + t.Duration }

// Fits reports whether the stretch can lie between two times.
func (t Timing) Fits(from, until model.Time) bool {
	return from <= t.Latest && max(from, t.Earliest)+t.Duration <= until
}
