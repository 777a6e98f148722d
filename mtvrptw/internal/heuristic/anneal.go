package heuristic

import (
	"context"
	"math"
	"sync/atomic"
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
	chain     *chain
	hot, cold float64
	leader    *pace
	// lenient lets trips be overloaded at a penalty.
	lenient bool
	// gathering scales the price of scatter, and mostBusy limits the vehicles with trips.
	gathering float64
	mostBusy  atomic.Int32
	// refits lets some iterations change the vehicles of days.
	refits bool
	// collecting says that the trips may yet be recombined.
	collecting bool
	// progress counts millionths of the cooling.
	progress atomic.Int32
	// loadPenalty holds the bits of the leader's.
	loadPenalty atomic.Uint64
	// pressing works toward serving more, whatever the cost.
	pressing, over atomic.Bool
}

// anneal joins the annealing that another thread leads, or else leads one.
func (s *Search) anneal(ctx context.Context, p *pace, st stage) error {
	a := s.joinOrBegin(ctx, p, st)
	if a.leader != p {
		a.chain.follow(s.worker)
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
			report = p.done + 1024 + 4*len(s.problem.servable)
			if err := s.team.publish(a.chain); err != nil {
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
		s.team.pool.collectAs(s.worker, s.team.config.Best.Best().Value)
	}
	if !s.problem.scheduled {
		return s.team.publish(a.chain)
	}
	// A thorough timing may put a near miss ahead of the incumbent.
	found, err := s.problem.solution(a.chain.copyBest())
	if err == nil {
		s.team.config.Best.Offer(Cheapen(ctx, s.problem.in, found))
	}
	return err
}

func (s *Search) joinOrBegin(ctx context.Context, p *pace, st stage) *annealing {
	s.team.mu.Lock()
	defer s.team.mu.Unlock()
	w := s.worker
	w.inserter.loadPenalty = w.problem.fairLoadPenalty
	clear(w.objective.absence)
	if a := s.team.open; st.shared && a != nil && !a.over.Load() && a.leader.suits(p) {
		return a
	}
	w.plan.readAll(s.problem.draftOf(s.team.config.Best.Best()))
	w.version = 0
	w.plan.mostBusy = len(w.plan.days)
	a := &annealing{leader: p, collecting: s.team.config.Recombine != nil && (!st.shared || p.iterations > 0)}
	effort := (st.until - st.from) * p.expected() / float64(len(s.problem.servable))
	a.lenient = effort >= fullEffort && !w.plan.crowded()
	a.loadPenalty.Store(math.Float64bits(math.Inf(1)))
	hop := w.plan.meanHop()
	a.cold = cold * hop
	a.hot = max(2*a.cold, st.heat*math.Sqrt(s.problem.reach*hop*min(1, effort/fullEffort)))
	// The price of scatter distorts the choice among sizes of vehicle, yet may be what
	// saves one. So there it is the exception.
	if s.coolings++; !s.problem.sized || s.coolings%gatherEvery == 0 {
		a.gathering = gatherWeight
	}
	short := !st.shared || p.iterations > 0
	if chosen := s.problem.mixed || s.problem.dearestVehicle > 0 && len(s.problem.in.Types) == 1; chosen && short && s.coolings%shakeEvery == 0 {
		w.shake(ctx)
		a.refits = true
	}
	// On days of several trips, refitting in every cooling tends to end with a vehicle more.
	a.refits = s.problem.mixed && (a.refits || s.problem.sized)
	a.chain = newChain(w.plan)
	a.pressing.Store(w.plan.crowded())
	a.mostBusy.Store(int32(w.plan.mostBusy))
	if st.shared {
		s.team.open = a
	}
	return a
}

// advance runs one batch of iterations.
func (s *Search) advance(a *annealing, p *pace) {
	w, progress := s.worker, float64(a.progress.Load())/1e6
	temperature := a.hot * math.Pow(a.cold/a.hot, progress) * min(1, (1-progress)/quench)
	w.setPrices(progress, a.pressing.Load(), a.lenient, a.gathering)
	w.plan.mostBusy, w.refits = int(a.mostBusy.Load()), a.refits
	// Penalties steered apart would drift, and one thread would undo the other's work.
	if a.leader == p {
		a.loadPenalty.Store(math.Float64bits(w.inserter.loadPenalty))
	} else {
		w.inserter.loadPenalty = math.Float64frombits(a.loadPenalty.Load())
	}
	for range batch {
		w.iterate(a.chain, temperature)
	}
	p.done += batch
	s.team.iterations.Add(batch)
	if a.collecting && progress > collectFrom {
		s.team.pool.collect(w)
	}
}

// pressedEnough reports whether all is served that can ride alone, or the time
// for that is up. It never is where all orders are required.
func (s *Search) pressedEnough(progress float64) bool {
	if s.problem.in.RequireAll {
		return s.worker.plan.value.Left == 0 || progress >= pressingEnds && s.team.config.Best.Best().Left == 0
	}
	return progress >= pressingEnds || !s.worker.plan.crowded()
}

// stopPressing lets the cooling go on from a plan that serves as much as any has.
func (s *Search) stopPressing(a *annealing) error {
	a.pressing.Store(false)
	if err := s.team.publish(a.chain); err != nil {
		return err
	}
	if best := s.team.config.Best.Best(); best.Left < s.worker.plan.value.Left {
		a.mostBusy.Store(int32(len(best.Days)))
		a.chain.restart(s.worker, s.problem.draftOf(best))
	}
	return nil
}

func (t *team) publish(c *chain) error {
	if c.best().Better(t.config.Best.Best().Value) {
		return t.offer(c.copyBest())
	}
	return nil
}

// meanHop is the mean cost of the plan's legs between two orders. It is never 0.
func (p *plan) meanHop() float64 {
	cost, hops := p.problem.reach/2, 1.0
	for _, v := range p.busy.members {
		d := &p.days[v]
		for _, t := range d.trips {
			for _, to := range t.stops()[1:] {
				cost += float64(d.vehicleType.TripCost(nil, to.leg.Distance, to.leg.Duration))
				hops++
			}
		}
	}
	return max(cost/hops, p.problem.reach/100)
}
