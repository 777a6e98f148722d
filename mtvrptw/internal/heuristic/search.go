// Package heuristic finds good plans quickly, and proves nothing: it ruins and
// recreates a plan under simulated annealing.
package heuristic

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tripd/tripd/internal/solver/instance"
)

// Config sets a search up.
type Config struct {
	Seed uint64
	// Best is where the search starts from, and where its results go.
	Best *instance.Incumbent
	// Recombine, if set, looks for the best plan made of the given trips until
	// ctx ends, and offers what it finds to Best. A search and its forks call it
	// one at a time, on the goroutine of a Run.
	Recombine func(ctx context.Context, trips [][]instance.Node)
	// Repeatable keeps the clock from deciding when Recombine is called and when
	// it must stop, so Recombine has to bound its own work.
	Repeatable bool
}

// Budget bounds one run. With neither field set, the run is a short one.
type Budget struct {
	// Deadline ends the run, as does the context's.
	Deadline time.Time
	// Iterations, if positive, sets the pace of the cooling in place of the clock.
	Iterations int
}

// A Search is for one goroutine at a time. See [Search.Fork] for more.
type Search struct {
	team    *team
	problem *problem
	worker  *worker
	// coolings counts those that it has led.
	coolings int
}

// A team is what a search shares with its forks.
type team struct {
	config     Config
	problem    *problem
	iterations atomic.Int64
	forks      atomic.Uint64
	began      time.Time
	pool       pool
	trials     trials
	outlines   outlines

	mu sync.Mutex
	// ready says that the neighbour lists are complete.
	ready bool
	// open is the annealing that other runs may join, if any.
	open *annealing
}

// New prepares a search. The costlier preparation is left to the first run.
func New(in *instance.Instance, c Config) *Search {
	t := &team{config: c, problem: newProblem(in), began: time.Now(), trials: trials{records: map[string]record{}}}
	return &Search{team: t, problem: t.problem, worker: newWorker(t.problem, c.Seed)}
}

// Fork returns a search for another goroutine. Runs that overlap work together.
// It may be called while s runs.
func (s *Search) Fork() *Search {
	return &Search{team: s.team, problem: s.problem, worker: newWorker(s.problem, s.team.config.Seed+s.team.forks.Add(1)<<32)}
}

// Iterations counts those of the search and all its forks. It may be called while they run.
func (s *Search) Iterations() int { return int(s.team.iterations.Load()) }

// Run adds what it can to the incumbent and offers that at once, then anneals
// from there until the budget is spent or ctx ends. An error is a fault of the
// search: it made a plan that breaks a rule, which was not offered.
func (s *Search) Run(ctx context.Context, b Budget) error {
	if len(s.problem.servable) == 0 {
		return nil
	}
	if !b.Deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, b.Deadline)
		defer cancel()
	}
	if ok, err := s.prepare(ctx); !ok {
		return err
	}
	return s.rounds(ctx, newPace(ctx, b.Iterations, s.problem))
}

// rounds spends the budget on coolings, and recombines the best of their trips.
func (s *Search) rounds(ctx context.Context, p *pace) error {
	for round := 1; p.spent() < 1 && ctx.Err() == nil; round++ {
		s.worker.plan.readAll(s.problem.draftOf(s.team.config.Best.Best()))
		st := s.nextStage(p, round)
		if err := s.anneal(ctx, p, st); err != nil {
			return err
		}
		if s.team.config.Recombine != nil && (st.recombining || p.spent() >= 1) {
			s.recombine(ctx, p, round)
		}
	}
	return nil
}

// prepare constructs a plan, and reports whether annealing can begin.
func (s *Search) prepare(ctx context.Context) (bool, error) {
	s.team.mu.Lock()
	defer s.team.mu.Unlock()
	w := s.worker
	if !s.team.ready {
		w.plan.readAll(s.problem.draftOf(s.team.config.Best.Best()))
		w.inserter.veto = nil
		w.inserter.addAll(ctx)
		if err := s.team.offer(w.plan.draft()); err != nil {
			return false, err
		}
		if s.team.ready = s.problem.findNeighbours(ctx); s.team.ready {
			s.problem.drawTour()
			s.problem.findRough()
		}
	}
	w.inserter.veto = func(insertion) bool { return w.rng.chance(w.blinking) }
	return s.team.ready && ctx.Err() == nil, nil
}

func (t *team) offer(d draft) error {
	solution, err := t.problem.solution(d)
	if err != nil {
		return fmt.Errorf("the heuristic broke a rule: %w", err)
	}
	t.config.Best.Offer(solution)
	return nil
}
