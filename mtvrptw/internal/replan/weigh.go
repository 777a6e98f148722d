package replan

import (
	"math"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/model"
)

// worth is a replan's whole objective, for some of the vehicles.
type worth struct {
	served model.Priority
	// cost includes the price of moves to other vehicles, and shifts is the price of
	// moves in time. They are apart so that costs compare exactly.
	cost   model.Cost
	shifts float64
	// disturbance adds up the seconds by which promised orders move, and counts one for
	// each that changes vehicle, less one for each that is served at all.
	disturbance int64
}

func (w worth) plus(other worth) worth {
	return worth{w.served + other.served, w.cost + other.cost, w.shifts + other.shifts, w.disturbance + other.disturbance}
}

func (w worth) better(than worth) bool {
	if w.served != than.served {
		return w.served > than.served
	}
	return float64(w.cost-than.cost) < than.shifts-w.shifts
}

// time schedules a day as near to its promised times as costs nothing.
func (st *Steadier) time(s *scheduler.Scheduler, v int, day schedule) ([]instance.Trip, bool) {
	trips, ok := s.Day(v, day)
	s.Prefer(v, trips, st.promised)
	return trips, ok
}

func (st *Steadier) promised(order instance.Node) (model.Time, bool) {
	return st.was[order].start, st.was[order].made
}

// weigh reports false if the day breaks a rule. It leaves other open trips' docks aside.
func (st *Steadier) weigh(v int, day schedule) (w worth, fits bool) {
	trips, ok := st.time(st.alone, v, day)
	return st.worthOf(v, trips), ok
}

func (st *Steadier) worthOf(v int, trips []instance.Trip) (w worth) {
	w.cost = st.in.DayCost(v, trips)
	var shifted model.Time
	for _, t := range trips {
		for i, start := range t.Starts {
			was := st.was[t.Stops[i]]
			if w.served += st.in.Orders[t.Stops[i]].Priority; !was.made {
				continue
			}
			if shifted += max(start-was.start, was.start-start); was.vehicle == v {
				w.disturbance--
			}
		}
	}
	w.shifts, w.disturbance = math.Round(st.shiftPrice*float64(shifted)), w.disturbance+int64(shifted)
	return w
}
