package heuristic

import (
	"context"
	"sync"

	"github.com/tripd/tripd/internal/solver/instance"
)

// outlines holds the suggested plans that no cooling has begun from yet, the newest last.
type outlines struct {
	mu      sync.Mutex
	waiting []*instance.Solution
}

// SuggestPlan asks a later cooling to begin from a plan, which may leave any orders out. Only
// the newest few are kept. It may be called at any time, from any goroutine.
func (s *Search) SuggestPlan(outline *instance.Solution) {
	o := &s.team.outlines
	o.mu.Lock()
	defer o.mu.Unlock()
	o.waiting = append(o.waiting[max(0, len(o.waiting)+1-mostOutlines):], outline)
}

// take returns the newest outline, or nil.
func (o *outlines) take() *instance.Solution {
	o.mu.Lock()
	defer o.mu.Unlock()
	last := len(o.waiting) - 1
	if last < 0 {
		return nil
	}
	outline := o.waiting[last]
	o.waiting = o.waiting[:last]
	return outline
}

// fillIn makes the plan the outline, with every order that fits. Where vehicles have a price, it keeps to the outline's.
func (w *worker) fillIn(ctx context.Context, outline *instance.Solution) {
	w.plan.readAll(w.problem.draftOf(outline))
	if w.problem.choosesFleet {
		w.plan.hired = w.plan.fleet()
	}
	w.inserter.addAll(ctx)
}
