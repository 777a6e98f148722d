package timetable

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// moment is a variable's time plus a constant. Variable 0 is time zero, so the
// zero moment plus t is the clock time t.
type moment struct {
	variable int
	offset   model.Time
}

func clock(t model.Time) moment { return moment{offset: t} }

func (m moment) plus(t model.Time) moment { return moment{m.variable, m.offset + t} }

// times has a value for each variable.
type times []model.Time

func (t times) of(m moment) model.Time { return t[m.variable] + m.offset }

// precedence says that one moment comes no later than another.
type precedence struct{ first, then moment }

// charge prices each tick from one moment to another.
type charge struct {
	from, to moment
	rate     model.Cost
}

func (t times) cost(charges []charge) (sum model.Cost) {
	for _, c := range charges {
		sum += c.rate * model.Cost(t.of(c.to)-t.of(c.from))
	}
	return sum
}

// system is a set of precedences, closed under their consequences: a simple
// temporal network (Dechter, Meiri and Pearl 1991).
type system struct {
	size int
	// least holds, for each two variables, the least time from the first to the second.
	least []model.Time
}

// newSystem has variables that lie anywhere within the horizon.
func newSystem(size int, horizon model.Window) system {
	s := system{size, slices.Repeat([]model.Time{horizon.Open - horizon.Close}, size*size)}
	for v := range size {
		s.least[v], s.least[v*size] = horizon.Open, -horizon.Close
		s.least[v*size+v] = 0
	}
	return s
}

func (s system) clone() system { return system{s.size, slices.Clone(s.least)} }

func (s system) from(v int) []model.Time { return s.least[v*s.size:][:s.size] }

// span returns the earliest and the latest time of a moment.
func (s system) span(m moment) model.Window {
	return model.Window{Open: s.from(0)[m.variable] + m.offset, Close: m.offset - s.from(m.variable)[0]}
}

// require adds precedences. It reports false, and is spoilt, if no times keep them all.
func (s system) require(all []precedence) bool {
	for _, p := range all {
		a, b, lag := p.first.variable, p.then.variable, p.first.offset-p.then.offset
		if lag+s.from(b)[a] > 0 {
			return false
		}
		for v := range s.size {
			if row := s.from(v); row[a]+lag > row[b] {
				toB := row[a] + lag
				for u, onward := range s.from(b) {
					row[u] = max(row[u], toB+onward)
				}
			}
		}
	}
	return true
}

// cheapest returns the times at which the charges add up to the least.
//
// This is the dual of a flow problem, solved in integers by the primal-dual method. A
// variable that saves by being later pushes on those that it is tight against. Once each
// such push is borne by a variable that pays for being later, no move can save anything.
func (s system) cheapest(charges []charge) times {
	t, push := times(slices.Clone(s.from(0))), make([]model.Cost, s.size)
	for _, c := range charges {
		push[c.from.variable] += c.rate
		push[c.to.variable] -= c.rate
	}
	f := flow{system: s, times: t, push: push, borne: make([]model.Cost, s.size*s.size), priced: []int{0}}
	for v := 1; v < s.size; v++ {
		if push[v] != 0 {
			f.priced = append(f.priced, v)
		}
	}
	for _, v := range f.priced {
		for push[v] > 0 {
			f.relieve(v)
		}
	}
	// The system is closed, so the other variables can follow, each as early as it may.
	result := make(times, s.size)
	for u := range result {
		result[u] = s.from(0)[u]
		for _, v := range f.priced {
			result[u] = max(result[u], t[v]-t[0]+s.from(v)[u])
		}
	}
	return result
}

// flow is the state of [system.cheapest].
type flow struct {
	system system
	times  times
	priced []int
	// push is what each variable would still save for a tick's delay, and borne what
	// each passes on to each other one.
	push, borne []model.Cost
}

// relieve passes some of a variable's push on, or else delays all that it pushes on.
func (f *flow) relieve(source int) {
	n := f.system.size
	parent, reached := slices.Repeat([]int{-1}, n), []int{source}
	parent[source] = source
	for i := 0; i < len(reached); i++ {
		v := reached[i]
		if f.push[v] < 0 {
			f.augment(source, v, parent)
			return
		}
		for _, u := range f.priced {
			if parent[u] < 0 && (f.slack(v, u) == 0 || f.borne[u*n+v] > 0) {
				parent[u], reached = v, append(reached, u)
			}
		}
	}
	delay := model.Unlimited
	for _, v := range reached {
		for _, u := range f.priced {
			if parent[u] < 0 {
				delay = min(delay, f.slack(v, u))
			}
		}
	}
	for _, v := range reached {
		f.times[v] += delay
	}
}

func (f *flow) slack(v, u int) model.Time { return f.times[u] - f.times[v] - f.system.from(v)[u] }

// augment moves push along a path. A tight step bears any amount, and any other only
// takes back what was passed the opposite way.
func (f *flow) augment(source, sink int, parent []int) {
	n, amount := f.system.size, min(f.push[source], -f.push[sink])
	for u := sink; u != source; u = parent[u] {
		if f.slack(parent[u], u) > 0 {
			amount = min(amount, f.borne[u*n+parent[u]])
		}
	}
	for u := sink; u != source; u = parent[u] {
		f.borne[parent[u]*n+u] += amount
		f.borne[u*n+parent[u]] -= amount
	}
	f.push[source] -= amount
	f.push[sink] += amount
}
