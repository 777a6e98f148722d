package heuristic

import (
	"context"
	"math"
	"sync/atomic"
)

const (
	// A cooling at full heat begins at the geometric mean of the reach and the
	// mean hop. It ends at cold times the mean hop.
	cold = 0.1
	// quench is the last part of a cooling, in which the temperature falls to 0.
	quench = 0.05
	// fullEffort is the number of iterations an order from which a cooling has
	// the time to mend what full heat and overloaded trips undo.
	fullEffort = 200
	// pressingEnds is the progress from which penalties are true to the priorities.
	pressingEnds = 0.7
	// batch is the number of iterations between two looks at the clock.
	batch = 32
)

// A stage is the part of a budget that one cooling takes.
type stage struct {
	from, until float64
	// shared lets the runs of other threads take part.
	shared bool
	// heat scales the first temperature.
	heat float64
}

// An annealing is one cooling of a chain, from the incumbent. The run that began
// it leads: it sets the progress, and offers the results.
type annealing struct {
	*chain
	hot, cold float64
	leader    *pace
	// lenient lets trips be overloaded for a toll.
	lenient bool
	// collecting says that the trips may yet be recombined.
	collecting bool
	// progress counts millionths of the cooling.
	progress atomic.Int32
	// toll holds the bits of the leader's.
	toll atomic.Uint64
	// pressing works toward serving more, whatever the cost.
	pressing, over atomic.Bool
}

// anneal joins the annealing that another thread leads, or else leads one.
func (s *Search) anneal(ctx context.Context, p *pace, st stage) error {
	a := s.joinOrBegin(p, st)
	if a.leader != p {
		a.follow(s.worker)
		for !a.over.Load() && p.spent() < 1 && ctx.Err() == nil {
			s.advance(a, p)
		}
		return nil
	}
	defer a.over.Store(true)
	// Reports are counted in iterations, so that they cannot make two runs differ.
	for report := p.done; ctx.Err() == nil; s.advance(a, p) {
		progress := (p.spent() - st.from) / (st.until - st.from)
		if !(progress < 1) {
			break
		}
		a.progress.Store(int32(1e6 * progress))
		if p.done >= report {
			report = p.done + 1024 + 4*len(s.servable)
			if err := s.publish(a.chain); err != nil {
				return err
			}
		}
		if a.pressing.Load() && s.pressedEnough(progress) {
			if err := s.stopPressing(a); err != nil {
				return err
			}
		}
	}
	if a.collecting {
		// Where a cooling ended counts as the best, or the pool would hold little
		// but variants of the incumbent.
		s.pool.collectAs(s.worker, s.Best.Best().Value)
	}
	return s.publish(a.chain)
}

func (s *Search) joinOrBegin(p *pace, st stage) *annealing {
	s.mu.Lock()
	defer s.mu.Unlock()
	w := s.worker
	w.toll = w.fairToll
	clear(w.absence)
	if a := s.open; st.shared && a != nil && !a.over.Load() && a.leader.suits(p) {
		return a
	}
	w.readAll(s.draftOf(s.Best.Best()))
	w.version = 0
	a := &annealing{chain: newChain(w.plan), leader: p, collecting: s.Recombine != nil && (!st.shared || p.iterations > 0)}
	effort := (st.until - st.from) * p.expected() / float64(len(s.servable))
	a.lenient = effort >= fullEffort && !w.crowded()
	a.pressing.Store(w.crowded())
	a.toll.Store(math.Float64bits(math.Inf(1)))
	hop := w.meanHop()
	a.cold = cold * hop
	a.hot = max(2*a.cold, st.heat*math.Sqrt(s.reach*hop*min(1, effort/fullEffort)))
	if st.shared {
		s.open = a
	}
	return a
}

// advance runs one batch of iterations.
func (s *Search) advance(a *annealing, p *pace) {
	w, progress := s.worker, float64(a.progress.Load())/1e6
	temperature := a.hot * math.Pow(a.cold/a.hot, progress) * min(1, (1-progress)/quench)
	w.setPrices(progress, a.pressing.Load(), a.lenient)
	// Tolls steered apart would drift, and one thread would undo the other's work.
	if a.leader == p {
		a.toll.Store(math.Float64bits(w.toll))
	} else {
		w.toll = math.Float64frombits(a.toll.Load())
	}
	for range batch {
		w.iterate(a.chain, temperature)
	}
	p.done += batch
	s.iterations.Add(batch)
	if a.collecting && progress > collectFrom {
		s.pool.collect(w)
	}
}

// pressedEnough reports whether all is served that can ride alone, or the time
// for that is up. It never is where all orders are required.
func (s *Search) pressedEnough(progress float64) bool {
	if s.RequireAll {
		return s.worker.Left == 0 || progress >= pressingEnds && s.Best.Best().Left == 0
	}
	return progress >= pressingEnds || !s.worker.crowded()
}

// stopPressing lets the cooling go on from a plan that serves as much as any has.
func (s *Search) stopPressing(a *annealing) error {
	a.pressing.Store(false)
	if err := s.publish(a.chain); err != nil {
		return err
	}
	if best := s.Best.Best(); best.Left < s.worker.Left {
		a.restart(s.worker, s.draftOf(best))
	}
	return nil
}

func (t *team) publish(c *chain) error {
	if c.best().Better(t.Best.Best().Value) {
		return t.offer(c.copyBest())
	}
	return nil
}

// meanHop is the mean cost of the plan's legs between two orders. It is never 0.
func (p *plan) meanHop() float64 {
	cost, hops := p.reach/2, 1.0
	for _, v := range p.busy.members {
		d := &p.days[v]
		for _, t := range d.trips {
			for _, to := range t.stops()[1:] {
				cost += float64(d.vehicleType.TripCost(nil, to.leg.Distance, to.leg.Duration))
				hops++
			}
		}
	}
	return max(cost/hops, p.reach/100)
}
