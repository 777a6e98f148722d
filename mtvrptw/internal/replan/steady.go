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
	// was is by node. days is by vehicle, and timed holds the same with their times.
	was   []promise
	days  []schedule
	timed [][]instance.Trip
	// docks knows the loadings of the timed days, and alone only those of frozen trips.
	docks, alone *scheduler.Scheduler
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
	st.timed, st.docks, st.alone = make([][]instance.Trip, len(open.told)), scheduler.New(st.in), scheduler.New(st.in)
	// Each vehicle has the first claim on the docks that it was given.
	told := make([]schedule, len(open.told))
	for v := range open.told {
		var loadings []model.Window
		told[v], loadings = st.readTold(v)
		st.docks.Hold(v, loadings)
	}
	for v, day := range told {
		st.keepDay(v, day)
	}
	st.quiet = s.onlyOnTimeReports() && st.keepsAllAsTold()
	return st
}

// readTold returns a vehicle's open trips in the current plan, and about when they load.
func (st *Steadier) readTold(v int) (day schedule, loadings []model.Window) {
	open := &st.split.Open
	for k, told := range open.told[v] {
		stops := make([]instance.Node, len(told.stops))
		for i, position := range told.stops {
			stops[i] = st.nodes[open.Problem.Orders[position].ID]
		}
		day = append(day, stops)
		if f := st.in.TypeOf[v]; f != instance.NoType && (k > 0 || !st.in.Types[f].Preloaded) {
			loading, _ := st.in.Types[f].Roads.Preparation(stops)
			loadings = append(loadings, model.Window{Open: told.loadStart, Close: told.loadStart + loading})
		}
	}
	return day, loadings
}

// keepDay gives a vehicle a day: whole, or else trip by trip.
func (st *Steadier) keepDay(v int, day schedule) {
	trips, ok := st.time(st.docks, v, day)
	st.keep(v, trips)
	for k := 0; !ok && k < len(day); k++ {
		st.keepWhatFits(v, day[k])
	}
}

// keepWhatFits adds a trip to a vehicle's day: whole, or else without the stops that
// break a rule.
func (st *Steadier) keepWhatFits(v int, stops []instance.Node) {
	before := slices.Clip(st.days[v])
	fits := func(stops []instance.Node) bool {
		day, ok := st.time(st.docks, v, append(before, stops))
		if ok {
			st.keep(v, day)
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

func sequences(timed [][]instance.Trip) []schedule {
	days := make([]schedule, len(timed))
	for v, day := range timed {
		days[v] = scheduler.Sequences(day)
	}
	return days
}

// Consider takes what is worth having from a plan of the open problem, or of a
// [Steadier.Repairs]. Vehicles that exchange orders form a group, and each group's
// changes stand or fall together, whatever becomes of the other groups'.
func (st *Steadier) Consider(open *model.Plan) {
	searched := st.readTimed(open)
	found := restorer{steadier: st, days: sequences(searched)}
	found.restoreVehicles()
	found.restoreSequences()
	for _, group := range st.groups(found.days) {
		st.offer(group, func(v int) ([]instance.Trip, bool) { return st.time(st.docks, v, found.days[v]) })
	}
	if scheduler.Exact(st.in) {
		return
	}
	// Under docks a group's days may fit only together with all the others.
	for _, group := range st.groups(sequences(searched)) {
		st.offerAsTimed(group, searched)
	}
	everyone := make([]int, len(st.days))
	for v := range everyone {
		everyone[v] = v
	}
	st.offerAsTimed(everyone, searched)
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
	// ExtraPriority is the kept trips' [model.Plan.MaxExtraPriority].
	ExtraPriority *model.Priority
}

// Result returns the kept trips, timed as near to their promises as costs nothing.
func (st *Steadier) Result(searched *model.Plan) (*instance.Instance, *instance.Solution, Verdict, error) {
	rival, err := st.in.Price(st.readTimed(searched))
	if err != nil {
		return nil, nil, Verdict{}, err
	}
	kept, err := st.in.Price(st.timed)
	if err != nil {
		return nil, nil, Verdict{}, err
	}
	verdict, open := Verdict{ServesAsMuch: kept.Left <= rival.Left, AsGood: !rival.Better(kept.Value)}, &st.split.Open
	if kept.Served() < len(open.Problem.Orders) {
		// The least that any plan leaves out is the same, whichever plan is measured against it.
		least := open.Weights.Priority(rival.Left)
		if searched.MaxExtraPriority != nil {
			least -= *searched.MaxExtraPriority
		}
		verdict.ExtraPriority = new(open.Weights.Priority(kept.Left) - least)
	}
	return st.in, kept, verdict, nil
}
