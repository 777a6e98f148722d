package heuristic

import (
	"fmt"
	"slices"
	"sync"

	"github.com/tripd/tripd/internal/solver/instance"
)

// A fleet says how many vehicles work, by vehicle type.
type fleet []int

// trials chooses the fleets that a search and its forks try.
type trials struct {
	mu        sync.Mutex
	suggested []fleet
	// records holds how each fleet has done, by its key.
	records map[string]record
}

// A record is how many coolings a fleet has had, and the best plan that they found, if any.
type record struct {
	tries int
	best  instance.Value
	found bool
}

// reluctance is least for the fleet to try next. Each fleet gets the fewer coolings, the
// further its best plan is from the best of all.
func (r record) reluctance(best instance.Value) float64 {
	excess := worstExcess
	if r.found && r.best.Left <= best.Left {
		excess = min(excess, max(0, float64(r.best.Cost)/float64(max(1, best.Cost))-1))
	}
	return float64(r.tries) * (excess + luck)
}

func (f fleet) key() string { return fmt.Sprint([]int(f)) }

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
		t.records[f.key()] = record{r.tries, value, true}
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
	least := t.records[best.key()].reluctance(w.plan.value) + luck
	for range fleetDraws {
		f := w.drawFleet()
		if reluctance := t.records[f.key()].reluctance(w.plan.value); reluctance < least && w.plan.worthTrying(f) {
			best, least = f, reluctance
		}
	}
	return t.begin(best)
}

// drawFleet dismisses a vehicle of the plan's, or replaces one or two by others.
func (w *worker) drawFleet() fleet {
	f, change := w.plan.fleet(), fleetChanges[0]
	if w.problem.mixed {
		change = pick(&w.rng, fleetChanges[:])
	}
	var dismissed instance.TypeID
	for range min(change.fewer, len(w.plan.busy.members)) {
		dismissed = w.in.TypeOf[pick(&w.rng, w.plan.busy.members)]
		f[dismissed] = max(0, f[dismissed]-1)
	}
	for range change.more {
		if i := w.rng.below(len(f)); i != int(dismissed) && f[i] < len(w.in.Types[i].Members) {
			f[i]++
		}
	}
	return f
}

func (p *plan) fleet() fleet {
	f := make(fleet, len(p.in.Types))
	for _, v := range p.busy.members {
		f[p.in.TypeOf[v]]++
	}
	return f
}

// worthTrying reports whether f differs from the plan's fleet, and can carry each order
// that the plan serves.
func (p *plan) worthTrying(f fleet) bool {
	carries := func(u node) bool {
		for i, count := range f {
			if count > 0 && p.in.Types[i].Carries[u] {
				return true
			}
		}
		return false
	}
	return !slices.Equal(f, p.fleet()) && !slices.ContainsFunc(p.problem.servable, func(u node) bool { return p.tripOf[u] != nil && !carries(u) })
}

// vacancies is how many more vehicles of d's type may work.
func (p *plan) vacancies(d *day) int {
	i := p.in.TypeOf[d.vehicle]
	idle := len(p.idle[i].members)
	if p.hired == nil {
		return idle
	}
	return p.hired[i] - (len(d.vehicleType.Members) - idle)
}

// overstaffed reports whether the present change has called out a vehicle that is not hired.
func (p *plan) overstaffed() bool {
	for i := 0; p.hired != nil && i < len(p.journal.savedDays); i++ {
		if entry := &p.journal.savedDays[i]; len(entry.was) == 0 && len(entry.day.trips) > 0 && p.vacancies(entry.day) < 0 {
			return true
		}
	}
	return false
}
