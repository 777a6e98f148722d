package heuristic

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/tripd/tripd/internal/solver/instance"
)

const wholeCooling = 1e6

// An annealing is one cooling of a chain, from the incumbent. The run that began
// it leads: it sets the progress, and offers the results.
type annealing struct {
	chain     *chain
	hot, cold float64
	leader    *pace
	// batches is about how many it has, and heat is its stage's.
	batches, heat float64
	// lenient allows strains, at a price.
	lenient bool
	// gathering scales the price of scatter.
	gathering float64
	// hired, if set, is the fleet on trial.
	hired fleet
	// refits lets some iterations change the vehicles of days.
	refits bool
	// overfull says that the best plan left out orders that could ride alone.
	overfull bool
	// absent counts the orders that the best plan left out.
	absent int
	// collecting says that the trips may yet be recombined.
	collecting bool
	// progress counts up to wholeCooling.
	progress atomic.Int32
	// tariff is the leader's.
	tariff atomic.Pointer[tariff]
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
	checkpoint := 0
	for report := p.done; ctx.Err() == nil; s.advance(a, p) {
		progress := (p.spent() - st.from) / (st.until - st.from)
		if !(progress < 1) {
			break
		}
		a.progress.Store(int32(wholeCooling * progress))
		if p.done >= report {
			report = p.done + reportEvery + reportEffort*len(s.problem.servable)
			if err := s.team.publish(a.chain); err != nil {
				return err
			}
		}
		if a.hired != nil && s.failsTrial(a, progress) {
			break
		}
		if checkpoint < len(checkpoints) && progress >= checkpoints[checkpoint] {
			if err := s.takeStock(a, checkpoint == 0); err != nil {
				return err
			}
			checkpoint++
		}
		if a.pressing.Load() && s.pressedEnough(progress) {
			if err := s.stopPressing(a); err != nil {
				return err
			}
		}
	}
	if a.hired != nil {
		s.noteTrial(a)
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
	w.inserter.tariff = strict()
	clear(w.objective.absence)
	if a := s.team.open; st.shared && a != nil && !a.over.Load() && a.leader.suits(p) {
		return a
	}
	w.plan.readAll(s.problem.draftOf(s.team.config.Best.Best()))
	w.version = 0
	w.plan.hired = nil
	var outline *instance.Solution
	if !st.shared && s.coolings%ownEvery != 0 {
		if outline = s.team.outlines.take(); outline != nil {
			st.heat = outlineHeat
		}
	}
	a := &annealing{leader: p, heat: st.heat, collecting: s.team.config.Recombine != nil && st.collecting}
	a.batches = (st.until - st.from) * p.expected() / batch
	effort := (st.until - st.from) * p.expected() / float64(len(s.problem.servable))
	a.absent = len(w.plan.left.members)
	a.overfull = w.plan.crowded()
	a.tariff.Store(new(strict()))
	hop := w.plan.meanHop()
	a.cold = cold * hop
	a.hot = max(2*a.cold, st.heat*math.Sqrt(s.problem.reach*hop*min(1, effort/fullEffort)))
	// The price of scatter distorts the choice among sizes of vehicle, yet may be what
	// saves one. So there it is the exception.
	if s.coolings++; !s.problem.sized || s.coolings%gatherEvery == 0 {
		a.gathering = gatherWeight
	}
	if outline != nil {
		w.fillIn(ctx, outline)
	} else {
		a.refits = s.staff(ctx, st.staffing)
	}
	a.lenient = effort >= fullEffort || w.plan.hired != nil && effort >= trialsNeed*longestTrial
	// Strain helps on some overfull days and hinders on others, so their rounds take turns.
	if a.overfull && !st.shared && s.coolings%2 == 0 {
		a.lenient = false
	}
	a.hired = w.plan.hired
	// On days of several trips, refitting in every cooling tends to end with a vehicle more.
	a.refits = s.problem.mixed && a.hired == nil && (a.refits || s.problem.sized)
	w.inserter.tariff = s.problem.fair
	a.chain = newChain(w.plan)
	a.pressing.Store(w.plan.crowded())
	if st.shared {
		s.team.open = a
	}
	return a
}

// advance runs one batch of iterations.
func (s *Search) advance(a *annealing, p *pace) {
	w, progress := s.worker, float64(a.progress.Load())/wholeCooling
	temperature := a.hot * math.Pow(a.cold/a.hot, progress) * min(1, (1-progress)/quench)
	if a.overfull && a.pressing.Load() {
		temperature *= pressingHeat
	}
	w.setPrices(progress, a.pressing.Load(), a.gathering)
	w.plan.hired, w.refits = a.hired, a.refits
	// Penalties steered apart would drift, and one thread would undo the other's work.
	if a.leader == p && a.lenient {
		w.steerTariff(a, progress)
		a.tariff.Store(new(w.inserter.tariff))
	} else {
		w.inserter.tariff = *a.tariff.Load()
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

// takeStock sends a cooling back to its best plan if it has fallen behind that, as it does
// when a strain proves dear to undo. The plan that it began from does not count.
func (s *Search) takeStock(a *annealing, first bool) error {
	if err := s.team.publish(a.chain); err != nil {
		return err
	}
	if first {
		a.chain.forgetBest()
		return nil
	}
	// A fleet that does better under strain may do so without, in a cooling of its own.
	if plan := s.worker.plan; a.hired == nil && s.problem.choosesFleet && !plan.strains.none() && s.worker.penalisedValue().Better(s.team.config.Best.Best().Value) {
		s.SuggestFleet(plan.fleet())
	}
	if !a.pressing.Load() && a.chain.best().Better(s.worker.penalisedValue()) {
		a.chain.restart(s.worker, a.chain.copyBest())
	}
	return nil
}

// pressedEnough reports whether all is served that can ride alone, or the time
// for that is up. It never is where all orders are required.
func (s *Search) pressedEnough(progress float64) bool {
	plan := s.worker.plan
	if !plan.strains.none() {
		return false
	}
	if s.problem.in.RequireAll {
		return plan.value.Left == 0 || progress >= pressingEnds && s.team.config.Best.Best().Left == 0
	}
	return progress >= pressingEnds || !plan.crowded()
}

// stopPressing lets the cooling go on from a plan that serves as much as any has.
func (s *Search) stopPressing(a *annealing) error {
	a.pressing.Store(false)
	if err := s.team.publish(a.chain); err != nil {
		return err
	}
	w, best := s.worker, s.team.config.Best.Best()
	switch {
	case a.hired != nil:
	case a.chain.best().Left > best.Left:
		a.chain.restart(w, s.problem.draftOf(best))
	case w.plan.value.Left > best.Left:
		a.chain.restart(w, a.chain.copyBest())
	}
	if w.plan.crowded() {
		// Priority has become far dearer, and strains must not be a cheap way to serve it.
		w.inserter.tariff.overload *= strictFactor
		w.inserter.tariff.overlap *= strictFactor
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
