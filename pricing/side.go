package pricing

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// ErrTooManyLabels means that an exact search outgrew its memory, and proved nothing.
var ErrTooManyLabels = errors.New("too many labels")

// side is the labelling of one direction. It extends labels bucket by bucket, so
// that most of those that could dominate one exist before it is extended.
type side struct {
	pass       *pass
	isBackward bool
	arcs       [][]arc
	labels     []label
	// usages holds each label's usage, of the given size, one after another.
	usages    usage
	usageSize int
	// buckets holds the live labels by node and key, cheapest first. leastCost
	// holds the least cost in a bucket and in the node's buckets before it.
	buckets   [][]entry
	leastCost []float64
	pending   [bucketsPerNode][]int32
	// perKey turns a key into a bucket.
	perKey float64
	work   int
}

// entry repeats the part of a label that most comparisons end on.
type entry struct {
	cost     float64
	progress model.Time
	load     model.Load
	memory   memory
	id       int32
}

// spareSides saves allocating anew for each of thousands of passes.
var spareSides = sync.Pool{New: func() any { return new(side) }}

func (p *pass) newSide(backward bool) *side {
	s, _ := spareSides.Get().(*side)
	s.pass, s.isBackward, s.perKey = p, backward, bucketsPerNode/(float64(p.profile.reach)+1)
	s.labels, s.usages, s.usageSize = s.labels[:0], s.usages[:0], p.profile.further.size()
	if nodes := int(p.graph.Nodes()); len(s.arcs) != nodes {
		s.arcs, s.buckets, s.leastCost = make([][]arc, nodes), make([][]entry, nodes*bucketsPerNode), make([]float64, nodes*bucketsPerNode)
	}
	for i := range s.buckets {
		s.buckets[i], s.leastCost[i] = s.buckets[i][:0], math.Inf(1)
	}
	for b := range s.pending {
		s.pending[b] = s.pending[b][:0]
	}
	for node := range p.graph.Nodes() {
		s.arcs[node] = p.arcsFrom(s.arcs[node][:0], node, backward)
	}
	root := p.root(backward)
	s.store(&root, p.profile.further.unused(), 0)
	return s
}

func (s *side) release() {
	s.pass.spent.Add(int64(len(s.labels)))
	s.pass = nil
	spareSides.Put(s)
}

func (s *side) bucketOf(key int64) int { return min(int(float64(key)*s.perKey), bucketsPerNode-1) }

func (s *side) usageOf(id int32) usage { return s.usages[int(id)*s.usageSize:][:s.usageSize] }

// filter decides on an extension whose key is past the free limit of grow.
type filter func(l *label, used usage, a *arc) bool

// grow makes every non-dominated label whose key is at most free, and beyond
// that those that pass the filter, if there is one.
func (s *side) grow(ctx context.Context, free int64, beyond filter) error {
	used := make(usage, s.usageSize)
	for b := range s.pending {
		for i := 0; i < len(s.pending[b]); i++ { //nolint:intrange // The slice grows meanwhile.
			id := s.pending[b][i]
			l := s.labels[id]
			// A label from an earlier bucket may have arrived after this one did.
			if l.dominated || s.isDominated(&l, s.usageOf(id), b-1, false) {
				s.labels[id].dominated = true
				continue
			}
			if s.pass.timed {
				l.bound += s.pass.leastTimePrice(&l, s.isBackward)
				s.labels[id].bound = l.bound
			}
			s.extend(&l, id, used, free, beyond)
			if len(s.labels) > s.pass.mostLabels {
				return ErrTooManyLabels
			}
			if s.work > checkEvery {
				if err := crew.Spend(ctx, crew.Work(s.work/stepsPerWork)); err != nil {
					return err
				}
				s.work = 0
			}
		}
	}
	s.seal()
	return ctx.Err()
}

func (s *side) extend(l *label, id int32, used usage, free int64, beyond filter) {
	arcs, m, progress := s.arcs[l.node], label{parent: id}, l.progress(s.isBackward)
	further := &s.pass.profile.further
	s.work += len(arcs)
	mostLag, mostLoad := model.Unlimited, s.pass.profile.capacity-l.load
	switch room := free - s.pass.profile.key(l, s.isBackward); {
	case beyond != nil || l.node == instance.Depot:
	case s.pass.profile.axis != loadAxis:
		mostLag = model.Time(room)
	case !s.isBackward:
		mostLoad = min(mostLoad, model.Load(room))
	case int64(l.load) > free:
		return
	}
	for i := range arcs {
		a := &arcs[i]
		// One test of a sign is quicker than four that the processor cannot predict.
		if int64(a.last-progress)|int64(mostLag-a.lag)|int64(mostLoad-a.load)|-int64(l.memory&a.forbiddenBy) < 0 {
			continue
		}
		next := &s.pass.stops[a.to]
		if m.load = l.load + a.load; len(used) > 0 && !further.addLoads(used, s.usageOf(id), next, s.isBackward) {
			continue
		}
		m.node = a.to
		for _, w := range next.windows {
			if s.isBackward && !s.pass.backward(l, a, w, &m) || !s.isBackward && !s.pass.forward(l, a, w, &m) {
				continue
			}
			if further.rideBack && !addRideBack(used, s.usageOf(id), &m, a, next, w, s.isBackward) {
				continue
			}
			key := s.pass.profile.key(&m, s.isBackward)
			if key > free && (beyond == nil || !beyond(l, s.usageOf(id), a)) {
				continue
			}
			m.cutStates, m.memory = l.cutStates, s.pass.ng.carry(l.memory, l.node, a.to)|1
			m.cost = l.cost + a.cost + s.pass.visit(&m.cutStates, a.to)
			if b := s.bucketOf(key); !s.isDominated(&m, used, b, true) {
				s.store(&m, used, b)
			}
		}
	}
}

// isDominated looks among the labels of m's node in the buckets up to top.
func (s *side) isDominated(m *label, used usage, top int, storing bool) bool {
	if bucket := s.buckets[int(m.node)*bucketsPerNode+max(top, 0)]; len(bucket) == s.pass.breadth.room && bucket[len(bucket)-1].cost < m.cost && storing {
		return true
	}
	first, visitable, progress := int(m.node)*bucketsPerNode, s.compared(^m.memory), m.progress(s.isBackward)
	for at := first + top; at >= first && s.leastCost[at] <= m.cost; at-- {
		bucket := s.buckets[at]
		for i := range bucket {
			e := &bucket[i]
			if e.cost > m.cost {
				s.work += i
				break
			}
			if e.memory&visitable == 0 && e.progress <= progress && e.load <= m.load &&
				s.dominatesInTheRest(&s.labels[e.id], m, s.usageOf(e.id), used) {
				s.work += i
				return true
			}
		}
	}
	return false
}

// compared returns the part of a memory that dominance heeds.
func (s *side) compared(m memory) memory {
	if s.pass.breadth.strict {
		return m
	}
	return 0
}

// dominatesInTheRest assumes that l is no dearer, later or fuller than m and
// remembers no more. Efforts short of exact skip tests, and so lose some paths.
func (s *side) dominatesInTheRest(l, m *label, ofL, ofM usage) bool {
	if s.pass.effort == Quick {
		return true
	}
	for unit := range ofL {
		if ofL[unit] > ofM[unit] {
			return false
		}
	}
	return (!s.pass.timed || l.nestsIn(m)) && (!s.pass.breadth.strict || s.pass.cheaperDespiteCuts(l, m))
}

// store adds a label to its bucket, and takes out those that it dominates.
func (s *side) store(m *label, used usage, b int) {
	id, at := int32(len(s.labels)), int(m.node)*bucketsPerNode+b
	if m.bound = m.cost; len(s.labels) == cap(s.labels) {
		// Append grows a long slice by a quarter at a time, which copies each label five times.
		s.labels = slices.Grow(s.labels, min(len(s.labels), max(1, s.pass.mostLabels-len(s.labels))))
	}
	s.labels, s.usages = append(s.labels, *m), append(s.usages, used...)
	s.pending[b] = append(s.pending[b], id)
	bucket := s.buckets[at]
	place := len(bucket)
	for place > 0 && bucket[place-1].cost >= m.cost {
		place--
	}
	kept, progress, heeded := bucket[:place], m.progress(s.isBackward), s.compared(m.memory)
	for _, e := range bucket[place:] {
		if heeded&^e.memory == 0 && progress <= e.progress && m.load <= e.load &&
			s.dominatesInTheRest(m, &s.labels[e.id], used, s.usageOf(e.id)) {
			s.labels[e.id].dominated = true
		} else {
			kept = append(kept, e)
		}
	}
	bucket = slices.Insert(kept, place, entry{m.cost, progress, m.load, m.memory, id})
	if last := len(bucket) - 1; last == s.pass.breadth.room {
		s.labels[bucket[last].id].dominated, bucket = true, bucket[:last]
	}
	s.buckets[at] = bucket
	for end := at - b + bucketsPerNode; at < end && s.leastCost[at] > m.cost; at++ {
		s.leastCost[at] = m.cost
	}
}

// seal ends the growth. From here on, buckets and leastCost go by the labels' bounds.
func (s *side) seal() {
	for at, bucket := range s.buckets {
		bucket = slices.DeleteFunc(bucket, func(e entry) bool { return s.labels[e.id].dominated })
		if s.pass.timed {
			for i := range bucket {
				bucket[i].cost = s.labels[bucket[i].id].bound
			}
			slices.SortFunc(bucket, func(a, b entry) int { return cmp.Compare(a.cost, b.cost) })
		}
		s.buckets[at], s.leastCost[at] = bucket, math.Inf(1)
		if len(bucket) > 0 {
			s.leastCost[at] = bucket[0].cost
		}
		if at%bucketsPerNode > 0 {
			s.leastCost[at] = min(s.leastCost[at], s.leastCost[at-1])
		}
	}
}

// spell appends a label's nodes, from its own toward the depot.
func (s *side) spell(stops []instance.Node, l *label) []instance.Node {
	for ; l.node != instance.Depot; l = &s.labels[l.parent] {
		stops = append(stops, l.node)
	}
	return stops
}
