package replan

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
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

func (st *Steadier) weighAll(vehicles []int, days []schedule) (total worth, fits bool) {
	for _, v := range vehicles {
		w, ok := st.weigh(v, days[v])
		if !ok {
			return total, false
		}
		total = total.plus(w)
	}
	return total, true
}

// weigh reports false if the day breaks a rule.
func (st *Steadier) weigh(v int, day schedule) (w worth, fits bool) {
	trips, cost, ok := st.in.Schedule(v, day)
	if !ok {
		return w, false
	}
	st.keepTimes(v, trips)
	w.cost = cost
	var shifted model.Time
	for _, t := range trips {
		for i, start := range st.serviceStarts(t) {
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
	return w, true
}

// keepTimes holds a vehicle's trips back toward their promised times, where they could
// go sooner but have no need to.
func (st *Steadier) keepTimes(v int, day []instance.Trip) {
	if len(day) == 0 {
		return
	}
	latest, due := make([]model.Time, len(day)), st.split.Open.Problem.Vehicles[v].Shift.Close
	wanted := make([]bool, len(day))
	for k, t := range slices.Backward(day) {
		latest[k] = t.Start
		for _, timing := range st.in.Timings(t.Stops) {
			if timing.Duration == t.Duration && timing.Earliest <= t.Start {
				latest[k] = max(latest[k], min(timing.Latest, due-t.Duration))
			}
		}
		if lag, promised := st.lag(t); promised {
			latest[k], wanted[k] = min(latest[k], t.Start+max(lag, 0)), true
		}
		due = latest[k]
	}
	free := notBegun
	for k := range day {
		if day[k].Start = max(day[k].Start, free); wanted[k] {
			day[k].Start = latest[k]
		}
		free = day[k].Start + day[k].Duration
	}
}

// lag returns by how much a trip's promised times are later than its own. It is their
// median, since that moves them least in all.
func (st *Steadier) lag(t instance.Trip) (model.Time, bool) {
	var lags []model.Time
	for i, start := range st.serviceStarts(t) {
		if was := st.was[t.Stops[i]]; was.made {
			lags = append(lags, was.start-start)
		}
	}
	if len(lags) == 0 {
		return 0, false
	}
	slices.Sort(lags)
	return lags[(len(lags)-1)/2], true
}

func (st *Steadier) serviceStarts(t instance.Trip) []model.Time {
	loading, _ := st.in.Preparation(t.Stops)
	clock, at := t.Start+loading, instance.Depot
	starts := make([]model.Time, len(t.Stops))
	for i, stop := range t.Stops {
		order := &st.in.Orders[stop]
		starts[i] = clock + st.in.Leg(at, stop).Duration
		for _, w := range order.Windows {
			if starts[i] <= w.Close {
				starts[i] = max(starts[i], w.Open)
				break
			}
		}
		clock, at = starts[i]+order.Service, stop
	}
	return starts
}
