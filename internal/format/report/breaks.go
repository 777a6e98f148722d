package report

import (
	"slices"
	"strings"

	"github.com/tripd/tripd/model"
)

// placeBreaks gives each break to the trip or the stop that comes next.
func (v *Vehicle) placeBreaks() {
	ahead := v.Breaks
	until := func(t model.Time) (passed []model.Window) {
		for len(ahead) > 0 && ahead[0].Open < t {
			passed, ahead = append(passed, ahead[0]), ahead[1:]
		}
		return passed
	}
	for i := range v.Trips {
		trip := &v.Trips[i]
		trip.BreaksBefore = until(trip.LoadStart)
		for k := range trip.Stops {
			trip.Stops[k].Breaks = until(trip.Stops[k].Start)
		}
		if trip.BreaksAfter = until(trip.Return); i == len(v.Trips)-1 {
			trip.BreaksAfter = append(trip.BreaksAfter, ahead...)
		}
	}
}

// Wait is the time from the arrival to the start that is neither setup nor a break.
func (s Stop) Wait() model.Time {
	wait := s.Start - s.Arrival - s.Setup
	for _, b := range s.Breaks {
		wait -= max(0, min(b.Close, s.Start)-max(b.Open, s.Arrival))
	}
	return max(0, wait)
}

// Periods lists stretches of the day, such as breaks.
func (r *Report) Periods(periods []model.Window) string {
	parts := make([]string, len(periods))
	for i, w := range periods {
		parts[i] = r.Clock(w.Open) + "–" + r.Clock(w.Close)
	}
	return strings.Join(parts, ", ")
}

// findDockWaits sets each trip's DockWait: how long before its load start the
// vehicle and the orders were ready, while all the docks were taken.
func (r *Report) findDockWaits() {
	full := map[*model.Depot][]model.Window{}
	for _, vehicle := range r.Vehicles {
		if _, known := full[vehicle.Base]; !known && vehicle.Base.Docks > 0 {
			full[vehicle.Base] = r.fullDocks(vehicle.Base)
		}
		ready := vehicle.Shift.Open
		for i := range vehicle.Trips {
			trip := &vehicle.Trips[i]
			for _, stop := range trip.Stops {
				ready = max(ready, stop.Order.Release)
			}
			for _, rest := range trip.BreaksBefore {
				ready = max(ready, rest.Close)
			}
			for _, w := range full[vehicle.Base] {
				if w.Open < trip.LoadStart && trip.LoadStart <= w.Close && trip.Departure > trip.LoadStart {
					trip.DockWait = max(0, trip.LoadStart-max(w.Open, ready))
				}
			}
			ready = trip.Return
		}
	}
}

// fullDocks returns the stretches in which a base has no dock free.
func (r *Report) fullDocks(base *model.Depot) (full []model.Window) {
	change := map[model.Time]int{}
	var moments []model.Time
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			if vehicle.Base == base {
				change[trip.LoadStart]++
				change[trip.Departure]--
				moments = append(moments, trip.LoadStart, trip.Departure)
			}
		}
	}
	slices.Sort(moments)
	held := 0
	for _, now := range slices.Compact(moments) {
		if held >= base.Docks {
			full[len(full)-1].Close = now
		} else if held+change[now] >= base.Docks {
			full = append(full, model.Window{Open: now})
		}
		held += change[now]
	}
	return full
}
