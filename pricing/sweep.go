package pricing

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// sweep is one labelling of a course in which time has a price. It goes forward only,
// through buckets of the time since the departure, so that whatever could dominate a path
// is settled before it. An exact sweep drops the paths that no completion makes negative,
// and any other keeps only the best few of each node and bucket.
type sweep struct {
	pass   *pass
	course *course
	exact  bool
	// rate is the least that a tick costs at any time, and clock the price above that.
	rate  float64
	clock tariff
	// holds says that a first or a last trip pays the clock for the rest of the shift too.
	holds bool
	// steps and homes are indexed by the node that they leave.
	steps   [][]step
	homes   []step
	bundles [][]bundle
	// hope is own, unless a surveyor keeps it. Its tables may have mostCells together.
	hope      *completions
	own       completions
	mostCells int

	settled []path
	rivals  []rivals
	queue   queue
	found   findings
	// made is the path being made, which would otherwise be allocated each time.
	made path
	// work is counted roughly in nanoseconds. A run stops past mostWork, and the context knows of spent.
	work, mostWork, spent int
	// chance varies a beam from one pass to the next, and perLoad is what it charges for load in a rank.
	chance  rand.PCG
	perLoad float64
}

// spareSweeps saves allocating anew for each of thousands of passes.
var spareSweeps = sync.Pool{New: func() any { return new(sweep) }}

func (p *pass) newSweep(c *course) *sweep {
	s, _ := spareSweeps.Get().(*sweep)
	s.pass, s.course, s.exact, s.work, s.mostWork, s.spent = p, c, p.effort == Exact, 0, math.MaxInt, 0
	s.priceTime()
	earned, load := p.duals.earned(), 1.0
	for node := range c.calls {
		load += float64(c.calls[node].loads[0])
	}
	// A beam that ranks by cost alone fills up with heavy paths, which soon have no room left.
	s.chance.Seed(math.Float64bits(earned), 0)
	s.perLoad = earned / load * float64(s.chance.Uint64()%loadPrices) / loadPrices
	if nodes := int(p.graph.Nodes()); len(s.steps) != nodes {
		s.bundles, s.steps, s.homes, s.rivals = make([][]bundle, nodes), make([][]step, nodes), make([]step, nodes), make([]rivals, nodes)
	}
	s.hope, s.mostCells = &s.own, p.mostLabels*cellsPerLabel
	s.hope.reset()
	s.found = findings{byLast: make([]ending, p.graph.Nodes()), byFirst: make([]ending, p.graph.Nodes())}
	return s
}

func (s *sweep) release() {
	s.pass, s.course, s.hope = nil, nil, nil
	spareSweeps.Put(s)
}

// bucketWidth gives a typical node a few dozen buckets. Where all trips leave first
// thing, its paths spread only over its window.
func (s *sweep) bucketWidth() model.Time {
	if s.pass.timed {
		return s.course.longest/sweepBuckets + 1
	}
	return max(s.course.meanSpan()/sweepBuckets, s.course.longest/mostSweepBuckets) + 1
}

// run settles every path, with at most so many in each line of the queue, and leaves the negative trips in found.
func (s *sweep) run(ctx context.Context, departures model.Window, width int) error {
	s.settled = s.settled[:0]
	defer s.spell()
	for node := range s.rivals {
		s.rivals[node] = rivals{s.rivals[node].all[:0], s.rivals[node].runs[:0]}
	}
	s.queue.reset(s.pass.graph.Nodes(), s.course.longest, s.bucketWidth(), width)
	s.depart(departures)
	var batch []path
	for s.queue.pop(&batch) {
		slices.SortFunc(batch, func(l, m path) int { return cmp.Compare(l.cost, m.cost) })
		beginsRun := true
		for i := range batch {
			if m := &batch[i]; s.undominated(m) {
				id := int32(len(s.settled))
				s.settled = append(s.settled, *m)
				s.rivals[m.node].add(m, id, beginsRun)
				beginsRun = false
				s.extend(m, id)
				s.close(m, id)
			}
		}
		if len(s.settled)+len(s.queue.paths) > s.pass.mostLabels || s.work > s.mostWork {
			return ErrTooManyLabels
		}
		if err := s.spend(ctx); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// spend hands the work done to the context now and then.
func (s *sweep) spend(ctx context.Context) error {
	unspent := s.work - s.spent
	if unspent < sweepWorkPerCheck {
		return nil
	}
	s.spent = s.work
	return crew.Spend(ctx, crew.Work(unspent/sweepWorkPerWork))
}

// root returns the path that is still at the depot, without its departures.
func (s *sweep) root() path {
	c, duals := s.course, &s.pass.duals.types[s.course.profile.id]
	earned := duals.trip + duals.preloaded*indicator(c.preloaded)
	return path{cost: s.rate*float64(c.setup) - earned, loading: c.setup, release: c.vehicleType.Shift.Open}
}

// depart extends a path from the depot for each zone. Where neither the rules nor the prices
// care when a trip leaves, it leaves first thing.
func (s *sweep) depart(within model.Window) {
	for _, at := range s.course.calls[instance.Depot].slots {
		root := s.root()
		root.zone, root.head = at.zone, segment.Departure(max(at.Open, within.Open, root.release+root.loading), min(at.Close, within.Close))
		if root.head.Earliest > root.head.Latest {
			continue
		}
		if !s.pass.timed {
			root.head.Latest = root.head.Earliest
		}
		s.settled = append(s.settled, root)
		s.extend(&root, int32(len(s.settled)-1))
	}
}

func (s *sweep) extend(l *path, id int32) {
	steps, end, room := s.steps[l.node], l.head.End(), s.course.capacity[0]-l.loads[0]
	s.work += settleWork + scanWork*len(steps)
	least := l.cost + s.leastPrice(l.head.Closed(l.loading, 0), false)
	m, offer := &s.made, s.offer
	m.parent = id
	for i := range steps {
		a := &steps[i]
		if int64(a.last-end)|int64(a.longest-l.head.Duration)|int64(room-a.load)|-int64(l.memory&a.forbiddenBy) < 0 || s.hope.rulesOut(l, least, room, a) {
			continue
		}
		s.follow(l, a, m, offer)
	}
}

// follow makes m each of the ways in which l can go on along a, and hands it to then.
func (s *sweep) follow(l *path, a *step, m *path, then func(*path)) {
	next := &s.course.calls[a.to]
	m.node, m.loads = a.to, loads{l.loads[0] + a.load, l.loads[1] + next.loads[1]}
	if m.loads[0] > s.course.capacity[0] || m.loads[1] > s.course.capacity[1] {
		return
	}
	m.loading, m.cutStates = l.loading+next.loading, l.cutStates
	cost, head, release := l.cost+a.cost+s.pass.visit(&m.cutStates, a.to), l.head, max(l.release, next.release)
	head.Earliest = max(head.Earliest, release+m.loading)
	m.memory = s.pass.ng.carry(l.memory, l.node, a.to) | 1
	for i, taken := 0, -1; i < len(next.slots); i++ {
		at := &next.slots[i]
		if at.window == taken || at.Close < l.head.End() {
			continue
		}
		var ok bool
		if m.head, ok = segment.Serve(head, s.lag(l, a, at), at.Window, next.maxRide); !ok {
			continue
		}
		// A later slot of this window would be reached only by waiting, which this one allows too.
		if m.head.Latest == head.Latest {
			taken = at.window
		}
		late := next.lateCost * model.Cost(max(0, m.head.End()-at.due))
		m.cost = cost + s.rate*float64(m.head.Duration-l.head.Duration-a.lag) + s.pass.duals.Weight*float64(late)
		m.late, m.zone, m.release = l.late+late, at.zone, release
		s.work += offerWork
		then(m)
	}
}

// offer lets a path wait for its bucket's turn, unless it is known to be of no use.
func (s *sweep) offer(m *path) {
	if !s.hope.allows(s, m) || !s.queue.admits(m) {
		return
	}
	// A release that no further loading can make binding must not set paths apart.
	if m.release+s.course.setup+s.course.mostLoading <= m.head.Earliest {
		m.release = s.course.vehicleType.Shift.Open
	}
	if (!s.exact || s.leadsItsLine(m)) && s.undominated(m) {
		s.queue.push(m)
	}
}
