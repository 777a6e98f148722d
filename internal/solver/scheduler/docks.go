package scheduler

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// docks holds the loadings at one base.
type docks struct {
	count int
	// loadings are in the order of their starts. None lasts longer than longest.
	loadings []loading
	longest  model.Time
}

// A loading holds a dock from Open until just before Close.
type loading struct {
	model.Window
	vehicle int
}

// nobody holds the loadings that had a dock before this plan.
const nobody = -1

// after returns the position of the first loading that starts at t or later.
func (d *docks) after(t model.Time) int {
	from, to := 0, len(d.loadings)
	for from < to {
		if middle := (from + to) / 2; d.loadings[middle].Open < t {
			from = middle + 1
		} else {
			to = middle
		}
	}
	return from
}

func (d *docks) acquire(l loading) {
	if l.Open < l.Close {
		d.loadings, d.longest = slices.Insert(d.loadings, d.after(l.Open), l), max(d.longest, l.Close-l.Open)
	}
}

func (d *docks) release(l loading) {
	if l.Open < l.Close {
		at := d.after(l.Open)
		at += slices.Index(d.loadings[at:], l)
		d.loadings = slices.Delete(d.loadings, at, at+1)
	}
}

// full returns a stretch that overlaps l and in which other vehicles hold every dock.
// The number in use rises only where a loading starts, so only those times are tested.
func (d *docks) full(l loading) (model.Window, bool) {
	from := d.after(l.Open - d.longest + 1)
	for i := from + d.count - 1; i < len(d.loadings) && d.loadings[i].Open < l.Close && l.Open < l.Close; i++ {
		shared, used := model.Window{Open: d.loadings[i].Open, Close: model.Unlimited}, 0
		for j, at := i, max(shared.Open, l.Open); j >= from; j-- {
			if other := &d.loadings[j]; other.Close > at && other.vehicle != l.vehicle {
				if shared.Close, used = min(shared.Close, other.Close), used+1; used == d.count {
					return shared, true
				}
			}
		}
	}
	return model.Window{}, false
}

// firstFree returns the earliest start from t on at which a vehicle can load for so long.
func (d *docks) firstFree(vehicle int, t, duration model.Time) model.Time {
	for {
		busy, full := d.full(loading{model.Window{Open: t, Close: t + duration}, vehicle})
		if !full {
			return t
		}
		t = busy.Close
	}
}

// lastFree returns the latest such start up to t.
func (d *docks) lastFree(vehicle int, t, duration model.Time) model.Time {
	for {
		busy, full := d.full(loading{model.Window{Open: t, Close: t + duration}, vehicle})
		if !full {
			return t
		}
		t = busy.Open - duration
	}
}

// docksOf returns nil for a vehicle that never has to wait for a dock.
func (s *Scheduler) docksOf(vehicle int) *docks {
	if s.docks == nil || s.in.TypeOf[vehicle] == instance.NoType {
		return nil
	}
	return s.docks[s.in.Types[s.in.TypeOf[vehicle]].Roads.Base]
}

// Hold gives a vehicle the docks for these loadings, in place of those that it had.
// Other vehicles' days are then timed around them.
func (s *Scheduler) Hold(vehicle int, loadings []model.Window) {
	d := s.docksOf(vehicle)
	if d == nil || slices.Equal(s.held[vehicle], loadings) {
		return
	}
	for _, w := range s.held[vehicle] {
		d.release(loading{w, vehicle})
	}
	for _, w := range loadings {
		d.acquire(loading{w, vehicle})
	}
	s.held[vehicle] = append(s.held[vehicle][:0], loadings...)
}

// Free reports whether the other vehicles leave a dock for each of the loadings.
func (s *Scheduler) Free(vehicle int, loadings []model.Window) bool {
	d := s.docksOf(vehicle)
	return d == nil || !slices.ContainsFunc(loadings, func(w model.Window) bool {
		_, full := d.full(loading{w, vehicle})
		return full
	})
}

// Loadings returns when each trip holds a dock.
func Loadings(day []instance.Trip) []model.Window {
	loadings := make([]model.Window, len(day))
	for k, t := range day {
		loadings[k] = model.Window{Open: t.Start, Close: t.Departure}
	}
	return loadings
}
