package exact

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/tripd/tripd/enumeration"
	"github.com/tripd/tripd/internal/solver/clp"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/branching"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/mtvrptw/internal/timetable"
	"github.com/tripd/tripd/pricing"
)

// search is one tree, for one goal.
type search struct {
	*Config
	goal *master.Goal
	tree *tree
	// upper is the best score seen of a plan that the goal admits. It never rises,
	// though the incumbent may come to serve more at a higher cost.
	upper atomic.Int64
	// probes counts the chances to probe.
	probes         atomic.Int64
	repairsGivenUp atomic.Int64
	// spareMemory is the bytes left for pools that are listed at length.
	spareMemory atomic.Int64
	clusters    func() []branching.Cluster
}

func (c *Config) newSearch(goal *master.Goal) *search {
	s := &search{Config: c, goal: goal, tree: newTree(c.Memory / 2)}
	s.upper.Store(int64(goal.Worst + goal.Step))
	s.spareMemory.Store(c.Memory)
	s.clusters = sync.OnceValue(func() []branching.Cluster { return branching.FindClusters(goal.Network) })
	return s
}

func (s *search) best() master.Score {
	score, admitted := s.goal.Score(s.Best.Best().Value)
	for {
		upper := s.upper.Load()
		if !admitted || int64(score) >= upper || s.upper.CompareAndSwap(upper, int64(score)) {
			return master.Score(s.upper.Load())
		}
	}
}

// cutoff is the LP bound above which a node holds no better plan.
func (s *search) cutoff() float64 { return s.goal.Cutoff(s.best()) }

// publish records the least bound of any node still open as a proof. The nodes
// that were closed hold nothing better than the best plan.
func (s *search) publish() { s.claim(s.tree.lowest()) }

// claim records that every plan which beats the best scores at least so much in the LP.
func (s *search) claim(lowest float64) {
	if math.IsInf(lowest, -1) || math.IsNaN(lowest) {
		return
	}
	proven := s.best()
	if lowest <= s.goal.Cutoff(proven) {
		proven = min(proven, s.goal.Proves(lowest))
	}
	switch {
	case proven > s.goal.Worst:
		s.Proof.raiseLeft(s.goal.MostLeft + 1)
	case s.goal.Objective == master.LeastLeft:
		s.Proof.raiseLeft(model.Priority(proven))
	default:
		s.Proof.raiseCost(s.goal.MostLeft, model.Cost(proven))
	}
}

// raise records a bound on an active node.
func (s *search) raise(n *node, bound float64) {
	if s.tree.raise(n, bound) {
		s.publish()
	}
}

func (s *search) root(pricer pricing.Pricer) *node {
	return &node{bound: math.Inf(-1), pricer: pricer, intervals: firstIntervals}
}

// run explores the whole tree.
func (s *search) run(ctx context.Context, pricer pricing.Pricer) error {
	s.tree.replace(nil, []*node{s.root(pricer)})
	workers, ctx := errgroup.WithContext(ctx)
	for range s.Workers {
		workers.Go(func() error {
			w := s.newWorker(ctx)
			defer w.lp.Close()
			for s.tree.await(ctx) && s.Crew.Acquire(ctx) {
				err := w.plunge(ctx, s.tree.take())
				if s.Crew.Release(); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return workers.Wait()
}

// boundRoot proves what column generation alone can.
func (s *search) boundRoot(ctx context.Context, pricer pricing.Pricer) error {
	if !s.Crew.Acquire(ctx) {
		return ctx.Err()
	}
	defer s.Crew.Release()
	w := s.newWorker(ctx)
	defer w.lp.Close()
	s.tree.replace(nil, []*node{s.root(pricer)})
	n := s.tree.take()
	err := w.load(ctx, n)
	if err == nil {
		_, err = w.generate(ctx, n)
	}
	if unsolvable(err) {
		return nil
	}
	return err
}

// worker explores nodes on one goroutine.
type worker struct {
	search *search
	lp     *master.Master
	// loaded is the snapshot that lp still equals, if any.
	loaded    *master.Snapshot
	timetable *timetable.Solver
	// timed names the trips whose best plan was last proven.
	timed string
}

func (s *search) newWorker(ctx context.Context) *worker {
	return &worker{search: s, lp: master.New(ctx, s.goal), timetable: timetable.New(s.goal.Network.Actual)}
}

// plunge explores a node, and goes on down through its first children for as
// long as they look promising.
func (w *worker) plunge(ctx context.Context, n *node) error {
	for n != nil {
		children, err := w.explore(ctx, n)
		switch {
		case unsolvable(err):
			w.search.tree.abandon(n)
			w.lp.Close()
			w.lp, w.loaded = master.New(ctx, w.search.goal), nil
			return nil
		case err != nil:
			return err
		}
		n = w.search.tree.descend(n, children, w.search.cutoff())
		w.search.publish()
	}
	return nil
}

var errStuck = errors.New("the node can be neither closed nor split")

// errOutrun interrupts the cuts of a node that is well above the least bound.
var errOutrun = errors.New("another node has a far lower bound")

// unsolvable reports whether a node must be left open for good. The rest of the
// tree goes on, but no bound will pass that node's.
func unsolvable(err error) bool {
	return errors.Is(err, pricing.ErrTooManyLabels) || errors.Is(err, clp.ErrFailed) || errors.Is(err, errStuck) ||
		errors.Is(err, enumeration.ErrTooMany)
}

// explore bounds a node and returns the children that are still worth a look.
func (w *worker) explore(ctx context.Context, n *node) ([]*node, error) {
	if n.bound > w.search.cutoff() {
		return nil, nil
	}
	w.search.Proof.nodes.Add(1)
	if err := w.load(ctx, n); err != nil || n.bound > w.search.cutoff() {
		return nil, err
	}
	for {
		solution, err := w.bound(ctx, n)
		if errors.Is(err, errOutrun) {
			return []*node{w.pause(n)}, nil
		}
		if err != nil || solution == nil {
			return nil, err
		}
		if splits := w.splits(n, solution); len(splits) > 0 {
			return w.branch(ctx, n, splits)
		}
		children, again, err := w.settle(ctx, n, solution)
		if err != nil || !again {
			return children, err
		}
	}
}
