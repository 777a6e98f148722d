package pricing

import (
	"math"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// path is a sweep's label: the way from the depot to a service, for a range of departures.
//
// It covers the beginning of a real trip if it has a departure from which it begins to load
// no sooner, leaves no sooner and serves no later, at no greater cost. Whatever completes
// that beginning then completes the path, within the real trip's time. A sweep keeps every
// real beginning covered, unless it cannot end below zero.
type path struct {
	// cost is the reduced cost with each tick at the sweep's rate, and without the clock's price above that.
	cost             float64
	head             segment.Head
	loads            loads
	loading, release model.Time
	// late is the price of its lateness at its earliest times.
	late      model.Cost
	cutStates cutSet
	// rank orders the paths of a beam.
	rank float64
	// parent is a position among the settled paths, and next one among those that wait.
	parent, next int32
	node         instance.Node
	memory       memory
	zone         int
}

// rival repeats the part of a settled path that most comparisons end on.
type rival struct {
	cost                  float64
	duration, end, latest model.Time
	load                  model.Load
	memory                memory
	id                    int32
}

// rivals holds the settled paths of one node, in runs that are each sorted by cost.
type rivals struct {
	all  []rival
	runs []run
}

// run begins at first. Its least is the least cost in it and in the runs before it.
type run struct {
	first int
	least float64
}

func (r *rivals) add(m *path, id int32, beginsRun bool) {
	if beginsRun {
		least := m.cost
		if len(r.runs) > 0 {
			least = min(least, r.runs[len(r.runs)-1].least)
		}
		r.runs = append(r.runs, run{len(r.all), least})
	}
	r.all = append(r.all, rival{m.cost, m.head.Duration, m.head.End(), m.head.Latest, m.loads[0], m.memory, id})
}

// undominated takes off either end of m's range the departures that a settled path covers
// (Lera-Romero, Miranda-Bront and Soulignac 2020), and reports whether any are left.
func (s *sweep) undominated(m *path) bool {
	r, visitable := &s.rivals[m.node], ^m.memory
	end := len(r.all)
	for at := len(r.runs) - 1; at >= 0 && r.runs[at].least <= m.cost; at-- {
		first := r.runs[at].first
		for i := first; i < end && r.all[i].cost <= m.cost; i++ {
			e := &r.all[i]
			s.work += scanWork
			// One test of a sign is quicker than five that the processor cannot predict.
			if int64(m.loads[0]-e.load)|int64(m.head.Duration-e.duration)|int64(e.latest-m.head.Earliest)|
				int64(m.head.Latest+m.head.Duration-e.end)|-int64(e.memory&visitable) >= 0 && !s.trim(m, &s.settled[e.id]) {
				return false
			}
		}
		end = first
	}
	return true
}

// leadsItsLine is like undominated, for the first few of the paths that m would wait with.
func (s *sweep) leadsItsLine(m *path) bool {
	line, _ := s.queue.lineOf(m)
	for at, tries := line.first, 0; at != 0 && tries < lineTries; at, tries = s.queue.paths[at].next, tries+1 {
		l := &s.queue.paths[at]
		if l.cost <= m.cost && l.loads[0] <= m.loads[0] && l.memory&^m.memory == 0 && !s.trim(m, l) {
			return false
		}
	}
	return true
}

// trim is given a path l that is no dearer, longer or fuller than m, and remembers no more.
//
// A quicker path may wait all the same later on, so the time that it has saved counts only
// if it can leave that much later, or if nothing is left to wait for. It must also leave later by
// any loading that it has more.
func (s *sweep) trim(m, l *path) bool {
	saved, delay, margin := m.head.Duration-l.head.Duration, max(0, l.loading-m.loading), m.cost-l.cost
	if delay > saved || l.loads[1] > m.loads[1] || l.release > m.release {
		return true
	}
	for w := range s.pass.cutWords {
		if margin -= s.pass.cutPenalty(w, l.cutStates[w]&^m.cutStates[w]); margin < 0 {
			return true
		}
	}
	from, until := l.head.End()-m.head.Duration, l.head.Latest-delay
	if margin < s.rate*float64(saved) {
		wary := l.head.Latest - saved + model.Time(math.Floor(margin/s.rate))
		if max(wary+1, m.head.Earliest)+l.head.Duration < s.course.lastOpening {
			until = min(until, wary)
		}
	}
	switch h := &m.head; {
	case from <= h.Earliest && until >= h.Earliest:
		h.Earliest = until + 1
	case from <= h.Latest && until >= h.Latest:
		h.Latest = from - 1
	}
	return m.head.Earliest <= m.head.Latest
}
