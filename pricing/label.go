package pricing

import (
	"math/bits"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// label is a path: forward from the depot to node, or backward from node to the depot.
type label struct {
	// cost is the reduced cost, without the price of time. That is charged when
	// a trip is closed, since a path that is quicker so far may wait later on.
	cost float64
	// bound is cost plus the least that the path's own time can be charged.
	bound float64
	// time runs from the path's earlier end to its later one: it takes at least Busy,
	// must begin by Due and cannot be over before Ready. Ride and Leave are what it
	// asks of the part before it, which for a forward path is nothing.
	time             segment.Tail
	load             model.Load
	loading, release model.Time
	cutStates        cutSet
	parent           int32
	node             instance.Node
	memory           memory
	dominated        bool
}

// head returns a forward label's timing.
func (l *label) head() segment.Head {
	return segment.Head{Duration: l.time.Busy, Earliest: l.time.Ready - l.time.Busy, Latest: l.time.Due}
}

func (l *label) setHead(h segment.Head) {
	l.time.Busy, l.time.Ready, l.time.Due = h.Duration, h.End(), h.Latest
}

// progress is how far into the day the path reaches, from the end at which it began.
func (l *label) progress(backward bool) model.Time {
	if backward {
		return -l.time.Due
	}
	return l.time.Ready
}

// nestsIn reports whether any trip that completes m can complete l instead, within
// the same stretch of time. It is then no less feasible, and no dearer on a clock
// that never falls.
func (l *label) nestsIn(m *label) bool {
	return l.time.Dominates(&m.time) && l.loading <= m.loading && l.release <= m.release
}

// MostSubsetRows is the most [SubsetRow] rows that a labeller can price.
const MostSubsetRows = 256

// cutSet has a bit for each subset-row cut with a dual.
type cutSet [MostSubsetRows / 64]uint64

func (s *cutSet) add(i int) { s[i/64] |= 1 << (i % 64) }

// stop is what labelling needs to know of a node, for one vehicle type and one set of duals.
type stop struct {
	windows           []model.Window
	loading, release  model.Time
	maxRide, back     model.Time
	outward, homeward model.Time
	load              model.Load
	// sums and peaks are its parts in the further resources.
	sums                 []model.Load
	peaks                []segment.Load
	reducedCost          float64
	inCuts, rememberedBy cutSet
}

// arc leads to the next node of a path, which for a backward path is the one before.
type arc struct {
	// cost includes the reduced cost of that node.
	cost float64
	lag  model.Time
	to   instance.Node
	// last is the greatest progress of a label that can still reach that node.
	last model.Time
	// load and forbiddenBy repeat what is known of that node, to save looking it up.
	load        model.Load
	forbiddenBy memory
}

// forward sets m's times to those of l continued along a, to a service within w.
func (p *pass) forward(l *label, a *arc, w model.Window, m *label) bool {
	next, head := &p.stops[a.to], l.head()
	m.loading, m.release = l.loading+next.loading, max(l.release, next.release)
	head.Earliest = max(head.Earliest, m.release+m.loading)
	if !p.profile.loads {
		// The departure will not have to wait for more loading, so it says it all.
		m.release = l.release
	}
	head, ok := segment.Serve(head, a.lag, w, next.maxRide)
	m.setHead(head)
	return ok
}

// backward sets m's times to those of l preceded by a service within w.
func (p *pass) backward(l *label, a *arc, w model.Window, m *label) bool {
	next, t := &p.stops[a.to], &m.time
	*t = l.time.After(w, next.maxRide, a.lag)
	m.loading, m.release = l.loading+next.loading, max(l.release, next.release)
	t.Leave = max(t.Leave, m.release+m.loading+p.profile.roads.Setup)
	if !p.profile.loads {
		m.release = l.release
	}
	return t.Due >= w.Open && t.Ride >= next.outward && t.Leave+next.outward <= t.Due
}

// leastTimePrice bounds what any trip pays for the part of its time that l
// covers. A forward and a backward path cover different parts, so their bounds add up.
func (p *pass) leastTimePrice(l *label, backward bool) float64 {
	duration := max(l.time.Busy, l.time.Ready-l.time.Due)
	t := segment.Timing{Duration: duration, Earliest: l.time.Ready - duration, Latest: l.time.Due}
	if !backward {
		t = t.Closed(l.loading, 0)
	}
	price, _ := p.timePrice(t)
	return price
}

func (p *pass) timePrice(t segment.Timing) (float64, model.Time) {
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
