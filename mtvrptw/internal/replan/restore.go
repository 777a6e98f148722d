package replan

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
)

// restorer undoes those of a search's changes that gain nothing. A search is free to
// swap like vehicles, reorder trips or drive one backwards; drivers are not glad of it.
type restorer struct {
	steadier *Steadier
	// days is by vehicle.
	days []schedule
}

// kept counts the orders of day that were already vehicle v's.
func (r *restorer) kept(v int, day schedule) (count int) {
	for _, node := range slices.Concat(day...) {
		if r.steadier.was[node].vehicle == v {
			count++
		}
	}
	return count
}

// adopt gives two vehicles, or the same one twice, new days if they keep the rules
// and are no dearer.
func (r *restorer) adopt(v int, forV schedule, w int, forW schedule) bool {
	newV, fitsV := r.steadier.weigh(v, forV)
	if !fitsV {
		return false
	}
	newW, fitsW := r.steadier.weigh(w, forW)
	if !fitsW {
		return false
	}
	oldV, _ := r.steadier.weigh(v, r.days[v])
	oldW, _ := r.steadier.weigh(w, r.days[w])
	if oldV.plus(oldW).better(newV.plus(newW)) {
		return false
	}
	r.days[v], r.days[w] = forV, forW
	return true
}

// restoreVehicles ends, because each step brings more orders home.
func (r *restorer) restoreVehicles() {
	for again := true; again; {
		again = false
		for v := range r.days {
			for r.sendHome(v) {
				again = true
			}
		}
	}
}

// sendHome gives one of v's trips, or its whole day, to a vehicle that had it.
func (r *restorer) sendHome(v int) bool {
	mine := r.days[v]
	for k, stops := range mine {
		tried := []int{v, noVehicle}
		for _, node := range stops {
			w := r.steadier.was[node].vehicle
			if slices.Contains(tried, w) {
				continue
			}
			tried = append(tried, w)
			theirs := r.days[w]
			if r.kept(v, theirs)+r.kept(w, mine) > r.kept(v, mine)+r.kept(w, theirs) && r.adopt(v, theirs, w, mine) {
				return true
			}
			if r.kept(w, mine[k:k+1]) > r.kept(v, mine[k:k+1]) && r.handOver(v, k, w) {
				return true
			}
		}
	}
	return false
}

// handOver moves v's trip k to w: into a gap, or in exchange for a trip that w
// did not have before.
func (r *restorer) handOver(v, k, w int) bool {
	mine, theirs := r.days[v], r.days[w]
	for at := len(theirs); at >= 0; at-- {
		if r.adopt(v, splice(mine, k, k+1), w, splice(theirs, at, at, mine[k])) {
			return true
		}
	}
	for at := range theirs {
		if r.kept(w, theirs[at:at+1]) == 0 && r.adopt(v, splice(mine, k, k+1, theirs[at]), w, splice(theirs, at, at+1, mine[k])) {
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
func (r *restorer) restoreSequences() {
	byStart := func(a, b instance.Node) int { return cmp.Compare(r.steadier.was[a].start, r.steadier.was[b].start) }
	for v := range r.days {
		try := func(day schedule) bool { return r.adopt(v, day, v, day) }
		sorted := slices.SortedStableFunc(slices.Values(r.days[v]), func(a, b []instance.Node) int {
			return byStart(slices.MinFunc(a, byStart), slices.MinFunc(b, byStart))
		})
		if !sameDay(sorted, r.days[v]) {
			try(sorted)
		}
		for k, stops := range r.days[v] {
			planned := slices.DeleteFunc(slices.Clone(stops), func(n instance.Node) bool { return !r.steadier.was[n].made })
			if slices.IsSortedFunc(planned, byStart) || try(splice(r.days[v], k, k+1, slices.SortedStableFunc(slices.Values(stops), byStart))) {
				continue
			}
			if slices.Reverse(planned); slices.IsSortedFunc(planned, byStart) {
				backwards := slices.Clone(stops)
				slices.Reverse(backwards)
				try(splice(r.days[v], k, k+1, backwards))
			}
		}
	}
}
