package replan

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// Steady undoes the changes to the current plan that gain nothing. A search is
// free to swap like vehicles, reorder trips or drive one backwards; drivers are
// not glad of it. The result serves the same orders as open, a plan of the open
// problem, and is no dearer.
func (s *Split) Steady(open *model.Plan) (*instance.Instance, *instance.Solution, error) {
	st := steadier{Instance: instance.New(s.Problem, s.Attached)}
	nodes := make(map[string]instance.Node, len(st.Orders))
	for node := instance.Node(1); node < st.Nodes(); node++ {
		nodes[st.Orders[node].ID] = node
	}
	st.was = slices.Repeat([]former{{vehicle: unplanned, start: model.Unlimited}}, len(st.Orders))
	for _, day := range s.current.Vehicles {
		v, known := s.vehicles[day.ID]
		for _, t := range day.Trips {
			for _, stop := range t.Stops {
				if node, open := nodes[stop.Order]; open && known && v < len(st.FleetOf) {
					st.was[node] = former{v, s.problem.Units.Time(t.LoadStart), s.problem.Units.Time(stop.Start)}
				}
			}
		}
	}
	st.days = make([]schedule, len(open.Vehicles))
	for v, day := range open.Vehicles {
		for _, t := range day.Trips {
			stops := make([]instance.Node, len(t.Stops))
			for i, stop := range t.Stops {
				stops[i] = nodes[stop.Order]
			}
			st.days[v] = append(st.days[v], stops)
		}
	}
	st.restoreVehicles()
	st.restoreSequences()
	solution, err := st.NewSolution(st.days)
	if err == nil {
		st.restoreTimes(solution)
	}
	return st.Instance, solution, err
}

// schedule is one vehicle's trips in the order driven.
type schedule = [][]instance.Node

type steadier struct {
	*instance.Instance
	// was is by node, and days by vehicle.
	was  []former
	days []schedule
}

// former is where the current plan has an order.
type former struct {
	vehicle          int
	loadStart, start model.Time
}

const unplanned = -1

// kept counts the orders of day that were already vehicle v's.
func (st *steadier) kept(v int, day schedule) (count int) {
	for _, node := range slices.Concat(day...) {
		if st.was[node].vehicle == v {
			count++
		}
	}
	return count
}

// adopt gives two vehicles, or the same one twice, new days if they keep the rules
// and are no dearer.
func (st *steadier) adopt(v int, forV schedule, w int, forW schedule) bool {
	_, oldV, _ := st.Schedule(v, st.days[v])
	_, oldW, _ := st.Schedule(w, st.days[w])
	_, newV, fitsV := st.Schedule(v, forV)
	_, newW, fitsW := st.Schedule(w, forW)
	if !fitsV || !fitsW || newV+newW > oldV+oldW {
		return false
	}
	st.days[v], st.days[w] = forV, forW
	return true
}

// restoreVehicles ends, because each step brings more orders home.
func (st *steadier) restoreVehicles() {
	for again := true; again; {
		again = false
		for v := range st.days {
			for st.sendHome(v) {
				again = true
			}
		}
	}
}

// sendHome gives one of v's trips, or its whole day, to a vehicle that had it.
func (st *steadier) sendHome(v int) bool {
	mine := st.days[v]
	for k, stops := range mine {
		tried := []int{v, unplanned}
		for _, node := range stops {
			w := st.was[node].vehicle
			if slices.Contains(tried, w) {
				continue
			}
			tried = append(tried, w)
			theirs := st.days[w]
			if st.kept(v, theirs)+st.kept(w, mine) > st.kept(v, mine)+st.kept(w, theirs) && st.adopt(v, theirs, w, mine) {
				return true
			}
			if st.kept(w, mine[k:k+1]) > st.kept(v, mine[k:k+1]) && st.handOver(v, k, w) {
				return true
			}
		}
	}
	return false
}

// handOver moves v's trip k to w: into a gap, or in exchange for a trip that w
// did not have before.
func (st *steadier) handOver(v, k, w int) bool {
	mine, theirs := st.days[v], st.days[w]
	for at := len(theirs); at >= 0; at-- {
		if st.adopt(v, splice(mine, k, k+1), w, splice(theirs, at, at, mine[k])) {
			return true
		}
	}
	for at := range theirs {
		if st.kept(w, theirs[at:at+1]) == 0 && st.adopt(v, splice(mine, k, k+1, theirs[at]), w, splice(theirs, at, at+1, mine[k])) {
			return true
		}
	}
	return false
}

func splice(day schedule, from, to int, trips ...[]instance.Node) schedule {
	return slices.Concat(day[:from], trips, day[to:])
}

// restoreSequences puts each day's trips, and each trip's stops, back in their
// former order, with what is new at the end.
func (st *steadier) restoreSequences() {
	byStart := func(a, b instance.Node) int { return cmp.Compare(st.was[a].start, st.was[b].start) }
	for v := range st.days {
		try := func(day schedule) bool { return st.adopt(v, day, v, day) }
		sorted := slices.SortedStableFunc(slices.Values(st.days[v]), func(a, b []instance.Node) int {
			return byStart(slices.MinFunc(a, byStart), slices.MinFunc(b, byStart))
		})
		try(sorted)
		for k, stops := range st.days[v] {
			planned := slices.DeleteFunc(slices.Clone(stops), func(n instance.Node) bool { return st.was[n].vehicle == unplanned })
			if slices.IsSortedFunc(planned, byStart) || try(splice(st.days[v], k, k+1, slices.SortedStableFunc(slices.Values(stops), byStart))) {
				continue
			}
			if slices.Reverse(planned); slices.IsSortedFunc(planned, byStart) {
				backwards := slices.Clone(stops)
				slices.Reverse(backwards)
				try(splice(st.days[v], k, k+1, backwards))
			}
		}
	}
}

// restoreTimes holds a trip back to its former load start, where it could now go
// sooner but has no need to.
func (st *steadier) restoreTimes(solution *instance.Solution) {
	for v, day := range solution.Days {
		if len(day) == 0 {
			continue
		}
		due := st.Fleets[st.FleetOf[v]].Shift.Close
		for k, t := range slices.Backward(day) {
			was := st.was[t.Stops[0]]
			fits := func(timing instance.Timing) bool {
				return timing.Duration == t.Duration && timing.Earliest <= was.loadStart && was.loadStart <= min(timing.Latest, due-t.Duration)
			}
			if was.vehicle == v && was.loadStart > t.Start && slices.ContainsFunc(st.Timings(t.Stops), fits) {
				day[k].Start = was.loadStart
			}
			due = day[k].Start
		}
	}
}
