// Package heuristic finds good plans quickly, and proves nothing: it ruins and
// recreates a plan under simulated annealing.
package heuristic

import (
	"context"
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tripd/tripd/internal/instance"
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
	*team
	worker *worker
}

// A team is what a search shares with its forks.
type team struct {
	Config
	*problem
	iterations atomic.Int64
	forks      atomic.Uint64

	mu sync.Mutex
	// ready says that the neighbour lists are complete.
	ready bool
	// open is the annealing that other runs may join, if any.
	open *annealing
}

// New prepares a search. The costlier preparation is left to the first run.
func New(_ context.Context, in *instance.Instance, c Config) *Search {
	t := &team{Config: c, problem: newProblem(in)}
	return &Search{team: t, worker: newWorker(t.problem, c.Seed)}
}

// Fork returns a search for another goroutine. Runs that overlap work together.
// It may be called while s runs.
func (s *Search) Fork() *Search {
	return &Search{team: s.team, worker: newWorker(s.problem, s.Seed+s.forks.Add(1)<<32)}
}

// Iterations counts those of the search and all its forks. It may be called while they run.
func (s *Search) Iterations() int { return int(s.iterations.Load()) }

// Run adds what it can to the incumbent and offers that at once, then anneals
// from there until the budget is spent or ctx ends. An error is a fault of the
// search: it made a plan that breaks a rule, which was not offered.
func (s *Search) Run(ctx context.Context, b Budget) error {
	if len(s.servable) == 0 {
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
	return s.anneal(ctx, newPace(ctx, b.Iterations, len(s.servable)))
}

// prepare constructs a plan, and reports whether annealing can begin.
func (s *Search) prepare(ctx context.Context) (bool, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	w := s.worker
	w.readAll(s.draftOf(s.Best.Best()))
	if !s.ready {
		w.veto = nil
		w.addAll(ctx)
		if err := s.offer(w.draft()); err != nil {
			return false, err
		}
		s.ready = s.findNeighbours(ctx)
	}
	w.veto = w.blink
	return s.ready && ctx.Err() == nil, nil
}

func (t *team) offer(d draft) error {
	solution, err := t.solution(d)
	if err != nil {
		return fmt.Errorf("the heuristic broke a rule: %w", err)
	}
	t.Best.Offer(solution)
	return nil
}

// A pace says how much of a budget is spent.
type pace struct {
	began, deadline  time.Time
	iterations, done int
}

func newPace(ctx context.Context, iterations, orders int) *pace {
	p := &pace{began: time.Now(), iterations: iterations}
	var timed bool
	if p.deadline, timed = ctx.Deadline(); !timed && iterations <= 0 {
		p.iterations = 100 * orders
	}
	return p
}

func (p *pace) spent() float64 {
	if p.iterations > 0 {
		return float64(p.done) / float64(p.iterations)
	}
	return float64(time.Since(p.began)) / float64(max(1, p.deadline.Sub(p.began)))
}

var (
	hot  = tune("HOT", 0.5)
	cold = tune("COLD", 0.01)
)

// An annealing is a chain and its temperature, which the run that began it sets.
type annealing struct {
	*chain
	deadline time.Time
	// temperature holds the bits of a float, and 0 once the annealing is over.
	temperature atomic.Uint64
}

const batch = 64

func (s *Search) anneal(ctx context.Context, p *pace) error {
	w := s.worker
	a := &annealing{chain: newChain(w.plan), deadline: p.deadline}
	w.version = 0
	clear(w.absence)
	report := 0
	for spent := 0.0; spent < 1 && ctx.Err() == nil; spent = p.spent() {
		temperature := s.reach * hot * math.Pow(cold/hot, spent)
		for range batch {
			w.iterate(a.chain, temperature)
		}
		p.done += batch
		s.iterations.Add(batch)
		if p.done >= report {
			report = p.done + 1024 + 4*len(s.servable)
			if err := s.publish(a.chain); err != nil {
				return err
			}
		}
	}
	return s.publish(a.chain)
}

func (t *team) publish(c *chain) error {
	if best := c.bestIfBetter(t.Best.Best().Value); best != nil {
		return t.offer(best)
	}
	return nil
}
