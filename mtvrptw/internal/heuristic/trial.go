package heuristic

import (
	"slices"
	"sync"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// trials chooses the fleets that a search and its forks try.
type trials struct {
	mu        sync.Mutex
	suggested []fleet
	// records holds how each fleet has done, by its key.
	records map[string]record
}

// A record is how many coolings a fleet has had, and the best value that they came to.
type record struct {
	fleet fleet
	tries int
	best  instance.Value
	found bool
}

// reluctance is least for the fleet to try next. A fleet gets the fewer coolings, the further
// it has stayed from p, the best plan. One that left out little and saved much is not far.
func (r record) reluctance(p *plan) float64 {
	excess := worstExcess
	if r.found {
		excess = max(0, float64(r.best.Cost)/float64(max(1, p.value.Cost))-1)
		if more := r.best.Left - p.value.Left; more > 0 {
			excess = max(luck, float64(r.best.Cost)/float64(max(1, p.value.Cost))-1+shortfallFactor*float64(more)/p.served())
		}
	}
	return float64(r.tries) * (min(excess, worstExcess) + luck)
}

// begin counts a try of f, and returns f. The caller holds the lock.
func (t *trials) begin(f fleet) fleet {
	r := t.records[f.key()]
	r.tries++
	t.records[f.key()] = r
	return f
}

// note records what a cooling found with f.
func (t *trials) note(f fleet, value instance.Value) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if r := t.records[f.key()]; !r.found || value.Better(r.best) {
		t.records[f.key()] = record{f, r.tries, value, true}
	}
}

// SuggestFleet asks a later cooling to try a fleet: so many vehicles of each type, indexed by
// [instance.TypeID]. Suggestions are tried in the order given, but for those that have had a few
// tries. It may be called at any time, from any goroutine.
func (s *Search) SuggestFleet(counts []int) {
	f := make(fleet, len(s.problem.in.Types))
	copy(f, counts)
	for i := range f {
		f[i] = min(max(f[i], 0), len(s.problem.in.Types[i].Members))
	}
	t := &s.team.trials
	t.mu.Lock()
	defer t.mu.Unlock()
	if !slices.ContainsFunc(t.suggested, func(g fleet) bool { return slices.Equal(f, g) }) {
		t.suggested = append(t.suggested[max(0, len(t.suggested)+1-mostSuggestions):], f)
	}
}

// takeSuggestion returns the next suggested fleet that is worth trying instead of the plan's, or nil.
func (t *trials) takeSuggestion(p *plan) fleet {
	t.mu.Lock()
	defer t.mu.Unlock()
	for len(t.suggested) > 0 {
		f := t.suggested[0]
		t.suggested = t.suggested[1:]
		if t.records[f.key()].tries < mostSuggestedTries && p.worthTrying(f) {
			return t.begin(f)
		}
	}
	return nil
}

// takeNeighbour returns the most promising among the fleet of w's plan and a few close ones.
func (t *trials) takeNeighbour(w *worker) fleet {
	t.mu.Lock()
	defer t.mu.Unlock()
	best := w.plan.fleet()
	// The plan itself stands for one try of its fleet.
	least := t.records[best.key()].reluctance(w.plan) + luck
	for range fleetDraws {
		f := w.drawFleet()
		if reluctance := t.expected(f, w.plan).reluctance(w.plan) + luck/100*w.plan.doubt(f); reluctance < least && w.plan.worthTrying(f) {
			best, least = f, reluctance
		}
	}
	return t.begin(best)
}

// expected returns the record of f. A fleet that has had no cooling will do no better than a
// larger one that served less than p, the best plan.
func (t *trials) expected(f fleet, p *plan) record {
	if own, ok := t.records[f.key()]; ok {
		return own
	}
	for _, r := range t.records {
		if r.found && r.best.Left > p.value.Left && r.fleet.contains(f) {
			return record{tries: 1}
		}
	}
	return record{}
}

// failsTrial reports whether the rest of a cooling would be wasted on its fleet.
func (s *Search) failsTrial(a *annealing, progress float64) bool {
	more := len(s.worker.plan.left.members) - a.absent
	return progress >= trialDoubted && float64(more) > hopelessOrders+hopelessShare*float64(len(s.problem.servable)) ||
		progress >= trialEnds && a.chain.best().Left > s.team.config.Best.Best().Left
}

// noteTrial records how a cooling has done with its fleet.
func (s *Search) noteTrial(a *annealing) {
	// Each trip or day that is still under strain counts as an order left out.
	ended, bent := s.worker.plan.value, s.worker.plan.strains
	ended.Left += model.Priority(bent.overload.count + bent.overlap.count)
	s.team.trials.note(a.hired, ended)
	s.team.trials.note(a.hired, a.chain.best())
}
