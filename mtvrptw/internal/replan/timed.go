package replan

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/model"
)

// keep makes a timed day the vehicle's, with its docks.
func (st *Steadier) keep(v int, day []instance.Trip) {
	st.days[v], st.timed[v] = scheduler.Sequences(day), day
	st.docks.Hold(v, scheduler.Loadings(day))
}

// readTimed returns a plan's trips with the times that it gives them.
func (st *Steadier) readTimed(open *model.Plan) [][]instance.Trip {
	at, days := st.split.Open.Problem.Units.Time, make([][]instance.Trip, len(st.days))
	for v, day := range open.Vehicles {
		rests := day.Breaks
		for k, t := range day.Trips {
			trip := instance.Trip{Start: at(t.LoadStart), Departure: at(t.Departure), Duration: at(t.Return) - at(t.LoadStart)}
			for _, stop := range t.Stops {
				trip.Stops, trip.Starts = append(trip.Stops, st.nodes[stop.Order]), append(trip.Starts, at(stop.Start))
			}
			for ; len(rests) > 0 && (at(rests[0].Start) < trip.Return() || k == len(day.Trips)-1); rests = rests[1:] {
				trip.Rests = append(trip.Rests, model.Window{Open: at(rests[0].Start), Close: at(rests[0].End)})
			}
			days[v] = append(days[v], trip)
		}
	}
	return days
}

// offer gives a group of vehicles the days that time returns, if they all fit around the
// other vehicles' docks and are worth more than the kept ones. It reports whether it did.
func (st *Steadier) offer(group []int, time func(v int) ([]instance.Trip, bool)) bool {
	var was, is worth
	before := make([][]instance.Trip, len(group))
	for i, v := range group {
		before[i], was = st.timed[v], was.plus(st.worthOf(v, st.timed[v]))
		st.keep(v, nil)
	}
	fits := true
	for _, v := range group {
		var day []instance.Trip
		if day, fits = time(v); !fits {
			break
		}
		st.keep(v, day)
		is = is.plus(st.worthOf(v, day))
	}
	if fits && is.better(was) && (!st.quiet || is.disturbance <= was.disturbance) {
		return true
	}
	for i, v := range group {
		st.keep(v, before[i])
	}
	return false
}

// offerAsTimed offers a group the days of a search with the search's own times, which
// the scheduler may not find again.
func (st *Steadier) offerAsTimed(group []int, searched [][]instance.Trip) {
	if st.offer(group, func(v int) ([]instance.Trip, bool) {
		return slices.Clone(searched[v]), st.docks.Free(v, scheduler.Loadings(searched[v]))
	}) {
		for _, v := range group {
			st.docks.Prefer(v, st.timed[v], st.promised)
			st.keep(v, st.timed[v])
		}
	}
}
