package pricing

import (
	"math/bits"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// label is a path: forward from the depot to node, or backward from node to the
// depot. Each of its resources is stored so that less is better.
type label struct {
	// cost is the reduced cost, without the price of time. That is charged when
	// a trip is closed, since a path that is quicker so far may wait later on.
	cost float64
	// bound is cost plus the least that the path's own time can be charged.
	bound float64
	// time is the earliest start of the service at node; backward, the latest, negated.
	time model.Time
	load model.Load
	// span is the least time since the departure; backward, until the return.
	span model.Time
	// edge is the latest departure, negated; backward, the earliest return.
	edge model.Time
	// ride and leave are a backward path's ride limits, seen from the departure:
	// the longest, negated, that it may lie before the service at node, and the
	// soonest that it may be if no order is to wait aboard too long.
	ride, leave      model.Time
	loading, release model.Time
	cutStates        cutSet
	parent           int32
	node             instance.Node
	memory           memory
	dominated        bool
}

// path returns a forward label's timing.
func (l *label) path() instance.Timing {
	return instance.Timing{Duration: l.span, Earliest: l.time - l.span, Latest: -l.edge}
}

func (l *label) setPath(t instance.Timing) {
	l.span, l.time, l.edge = t.Duration, t.Earliest+t.Duration, -t.Latest
}

// nestsIn reports whether, given that l.time ≤ m.time, any trip that completes m
// can complete l instead, within the same stretch of time. It is then no less
// feasible, and no dearer on a clock that never falls.
func (l *label) nestsIn(m *label) bool {
	return l.span <= m.span && l.edge <= m.edge && l.loading <= m.loading && l.release <= m.release &&
		l.ride <= m.ride && l.leave <= m.leave
}

// MostSubsetRows is the most [SubsetRow] rows that a labeller can price.
const MostSubsetRows = 256

// cutSet has a bit for each subset-row cut with a dual.
type cutSet [MostSubsetRows / 64]uint64

func (s *cutSet) add(i int) { s[i/64] |= 1 << (i % 64) }

// stop is what labelling needs to know of a node, for one vehicle type and one set of duals.
type stop struct {
	windows                            []model.Window
	loading, release, maxRide, outward model.Time
	load                               model.Load
	moreLoad                           []model.Load
	reducedCost                        float64
	inCuts, rememberedBy               cutSet
}

// arc leads to the next node of a path, which for a backward path is the one before.
type arc struct {
	// cost includes the price of that node.
	cost float64
	gap  model.Time
	to   instance.Node
	// last is the greatest time of a label that can still reach that node.
	last model.Time
	// load and forbiddenBy repeat what is known of that node, to save looking it up.
	load        model.Load
	forbiddenBy memory
}

// forward sets m's times to those of l continued along a, to a service within w.
func (p *pass) forward(l *label, a *arc, w model.Window, m *label) bool {
	next, t := &p.stops[a.to], l.path()
	m.loading, m.release = l.loading+next.loading, max(l.release, next.release)
	if t.Earliest = max(t.Earliest, m.release+m.loading); t.Earliest > t.Latest {
		return false
	}
	if !p.profile.loads {
		// The departure will not have to wait for more loading, so it says it all.
		m.release = l.release
	}
	t, ok := t.Then(a.gap, w)
	m.setPath(t)
	return ok && t.Duration <= next.maxRide
}

// backward sets m's times to those of l preceded by a service within w.
func (p *pass) backward(l *label, a *arc, w model.Window, m *label) bool {
	next := &p.stops[a.to]
	latest, ride := min(w.Close, -l.time-a.gap), next.maxRide
	if -l.ride < model.Unlimited {
		ride = min(ride, -l.ride-a.gap)
	}
	m.time, m.span, m.ride = -latest, l.span+a.gap, -ride
	m.edge = max(l.edge, w.Open+m.span)
	m.loading, m.release = l.loading+next.loading, max(l.release, next.release)
	m.leave = max(l.leave, w.Open-ride, m.release+m.loading+p.graph.Setup)
	if !p.profile.loads {
		m.release = l.release
	}
	return latest >= w.Open && ride >= next.outward && m.leave+next.outward <= latest
}

// join returns the timing of the trip made of a forward and a backward path.
func (p *pass) join(f *label, gap model.Time, b *label) (instance.Timing, bool) {
	t, loading, arrival := f.path(), f.loading+b.loading, f.span+gap
	t.Earliest = max(t.Earliest, b.leave, max(f.release, b.release)+loading)
	t.Latest = min(t.Latest, -b.time-arrival)
	if arrival > -b.ride || t.Earliest > t.Latest {
		return t, false
	}
	t, ok := t.Then(gap+b.span, model.Window{Open: b.edge, Close: p.profile.vehicleType.Shift.Close})
	return t.Closed(loading, 0), ok
}

// leastTimePrice bounds what any trip pays for the part of its time that l
// covers. A forward and a backward path cover different parts, so their bounds add up.
func (p *pass) leastTimePrice(l *label, backward bool) float64 {
	t := l.path().Closed(l.loading, 0)
	if backward {
		duration := max(l.span, l.edge+l.time)
		t = instance.Timing{Duration: duration, Earliest: l.edge - duration, Latest: -l.time}
	}
	price, _ := p.timePrice(t)
	return price
}

func (p *pass) timePrice(t instance.Timing) (float64, model.Time) {
	price, start := p.clock.cheapest(t)
	return price + p.tickPrice*float64(t.Duration), start
}

// visit updates the cuts that a path has visited an odd number of times, and
// returns the price of those that it now visits again.
func (p *pass) visit(states *cutSet, node instance.Node) float64 {
	next, price := &p.stops[node], 0.0
	for w := range p.cutWords {
		remembered := states[w] & next.rememberedBy[w]
		price += p.cutPenalty(w, remembered&next.inCuts[w])
		states[w] = remembered ^ next.inCuts[w]
	}
	return price
}

func (p *pass) cutPenalty(word int, which uint64) float64 {
	price := 0.0
	for ; which != 0; which &= which - 1 {
		price += p.duals.subsetRows[word*64+bits.TrailingZeros64(which)].penalty
	}
	return price
}

// cheaperDespiteCuts reports whether l stays no dearer than m even if it must
// pay for every cut that it has half completed and m has not.
func (p *pass) cheaperDespiteCuts(l, m *label) bool {
	room := m.cost - l.cost
	for w := range p.cutWords {
		for which := l.cutStates[w] &^ m.cutStates[w]; which != 0; which &= which - 1 {
			if room -= p.duals.subsetRows[w*64+bits.TrailingZeros64(which)].penalty; room < 0 {
				return false
			}
		}
	}
	return true
}
