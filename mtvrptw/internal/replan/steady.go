package replan

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/model"
)

// Steadier holds the open trips that the replan will publish. It starts from the
// current plan, and takes from each search only the changes that are worth their price.
// The searches know the price on moving an order to another vehicle. The price on
// moving its time is known only here.
type Steadier struct {
	split *Split
	in    *instance.Instance
	nodes map[string]instance.Node
	// was is by node, and days by vehicle.
	was  []promise
	days []schedule
	// shiftPrice is in steps of cost for each second.
	shiftPrice float64
	// quiet forbids moving any order.
	quiet bool
}

// schedule is one vehicle's trips in the order driven.
type schedule = [][]instance.Node

func sameDay(a, b schedule) bool { return slices.EqualFunc(a, b, slices.Equal) }

// NewSteadier keeps as much of the current plan as still holds.
func (s *Split) NewSteadier() *Steadier {
	const secondsPerHour = 3600
	open := &s.Open
	st := &Steadier{
		split: s, in: instance.New(open.Problem, open.Attached), nodes: map[string]instance.Node{}, days: make([]schedule, len(open.told)),
		shiftPrice: s.day.ShiftPrice * float64(open.Problem.Units.CostScale) / secondsPerHour,
	}
	st.was = make([]promise, st.in.Nodes())
	for node := instance.Node(1); node < st.in.Nodes(); node++ {
		order := &st.in.Orders[node]
		if st.nodes[order.ID], st.was[node] = node, open.promises[order.Index]; !st.was[node].made {
			st.was[node] = promise{vehicle: noVehicle, start: model.Unlimited}
		}
	}
	for v, day := range open.told {
		for _, told := range day {
			stops := make([]instance.Node, len(told.stops))
			for i, position := range told.stops {
				stops[i] = st.nodes[open.Problem.Orders[position].ID]
			}
			st.keepWhatFits(v, stops)
		}
	}
	st.quiet = s.onlyOnTimeReports() && st.keepsAllAsTold()
	return st
}

// keepWhatFits adds a trip to a vehicle's day: whole, or else without the stops that
// break a rule.
func (st *Steadier) keepWhatFits(v int, stops []instance.Node) {
	before := slices.Clip(st.days[v])
	fits := func(stops []instance.Node) bool {
		day := append(before, stops) //nolint:gocritic // before is clipped, so this is a copy.
		_, ok := st.weigh(v, day)
		if ok {
			st.days[v] = day
		}
		return ok
	}
	if fits(stops) {
		return
	}
	var kept []instance.Node
	for _, stop := range stops {
		if longer := append(slices.Clip(kept), stop); fits(longer) {
			kept = longer
		}
	}
}

// keepsAllAsTold reports whether the only orders left out are those that were already.
func (st *Steadier) keepsAllAsTold() bool {
	known := map[string]bool{}
	for _, u := range st.split.day.Current.Unassigned {
		known[u.Order] = true
	}
	return !slices.ContainsFunc(st.leftOut(), func(node instance.Node) bool { return !known[st.in.Orders[node].ID] })
}

func (st *Steadier) leftOut() (left []instance.Node) {
	holder := st.holders(st.days)
	for node := instance.Node(1); node < st.in.Nodes(); node++ {
		if holder[node] == noVehicle {
			left = append(left, node)
		}
	}
	return left
}

// holders returns, by node, the vehicle that serves each order.
func (st *Steadier) holders(days []schedule) []int {
	holder := slices.Repeat([]int{noVehicle}, int(st.in.Nodes()))
	for v, day := range days {
		for _, node := range slices.Concat(day...) {
			holder[node] = v
		}
	}
	return holder
}

// Start returns the trips for a search to begin from: for each vehicle, its trips as
// positions among the open problem's orders.
func (st *Steadier) Start() [][][]int {
	start := make([][][]int, len(st.days))
	for v, day := range st.days {
		for _, stops := range day {
			positions := make([]int, len(stops))
			for i, node := range stops {
				positions[i] = st.in.Orders[node].Index
			}
			start[v] = append(start[v], positions)
		}
	}
	return start
}

func (st *Steadier) read(open *model.Plan) []schedule {
	days := make([]schedule, len(open.Vehicles))
	for v, day := range open.Vehicles {
		for _, t := range day.Trips {
			stops := make([]instance.Node, len(t.Stops))
			for i, stop := range t.Stops {
				stops[i] = st.nodes[stop.Order]
			}
			days[v] = append(days[v], stops)
		}
	}
	return days
}

// Consider takes what is worth having from a plan of the open problem, or of a
// [Steadier.Repairs]. Vehicles that exchange orders form a group, and each group's
// changes stand or fall together, whatever becomes of the other groups'.
func (st *Steadier) Consider(open *model.Plan) {
	found := restorer{steadier: st, days: st.read(open)}
	found.restoreVehicles()
	found.restoreSequences()
	for _, group := range st.groups(found.days) {
		was, _ := st.weighAll(group, st.days)
		is, fits := st.weighAll(group, found.days)
		if !fits || !is.better(was) || st.quiet && is.disturbance > was.disturbance {
			continue
		}
		for _, v := range group {
			st.days[v] = found.days[v]
		}
	}
}

// groups returns the vehicles whose days differ, joined by the orders that move between them.
func (st *Steadier) groups(other []schedule) [][]int {
	leader := make([]int, len(st.days))
	for v := range leader {
		leader[v] = v
	}
	lead := func(v int) int {
		for leader[v] != v {
			v, leader[v] = leader[v], leader[leader[v]]
		}
		return v
	}
	theirs := st.holders(other)
	for node, v := range st.holders(st.days) {
		if w := theirs[node]; v != noVehicle && w != noVehicle {
			leader[lead(v)] = lead(w)
		}
	}
	groups := make([][]int, len(st.days))
	for v := range st.days {
		if !sameDay(st.days[v], other[v]) {
			groups[lead(v)] = append(groups[lead(v)], v)
		}
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return len(group) == 0 })
}

// Verdict compares the kept trips with a search's plan, by the search's own objective.
type Verdict struct {
	// ServesAsMuch says that they leave out no more, and AsGood that they also cost no more.
	ServesAsMuch, AsGood bool
}

// Result returns the kept trips, timed as near to their promises as costs nothing.
func (st *Steadier) Result(searched *model.Plan) (*instance.Instance, *instance.Solution, Verdict, error) {
	rival, err := scheduler.Solution(st.in, st.read(searched))
	if err != nil {
		return nil, nil, Verdict{}, err
	}
	kept, err := scheduler.Solution(st.in, st.days)
	if err != nil {
		return nil, nil, Verdict{}, err
	}
	for v, day := range kept.Days {
		st.keepTimes(v, day)
	}
	return st.in, kept, Verdict{ServesAsMuch: kept.Left <= rival.Left, AsGood: !rival.Better(kept.Value)}, nil
}
