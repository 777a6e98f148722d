// Package exact is the branch-and-price search. It offers the plans that it
// finds to a shared incumbent, and records what it proves in a [Proof].
package exact

import (
	"context"
	"errors"

	"github.com/tripd/tripd/enumeration"
	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Features are the speed-ups. None of them changes an optimum, and with none the
// search is the one that Hernandez et al. (2014) published.
type Features uint

// The features.
const (
	// SubsetRowCuts limit the trips that take several orders of a small set.
	SubsetRowCuts Features = 1 << iota
	// SetCuts are rounded capacity and 2-path cuts.
	SetCuts
	// Fixing drops the routes whose reduced cost exceeds the gap.
	Fixing
	// CountBranching branches on numbers of trips and on pairs before arcs.
	CountBranching
	// IntervalsOnDemand adds intervals and compulsory parts where the vehicle type is overused.
	IntervalsOnDemand
	// ClashCuts forbid a set of structures that repair has proven impossible.
	ClashCuts
	// Trimming deletes slack rows and idle columns.
	Trimming
	// StrongBranching tries several splits on the LP before choosing one.
	StrongBranching
	// EarlyStopping ends column generation once more of it would change nothing.
	EarlyStopping
	// Probing looks for plans among the routes that the duals favour.
	Probing
	// Stabilising keeps the duals that labelling sees near good ones.
	Stabilising
	// Symmetry visits interchangeable orders at one place in one order only.
	Symmetry
	// Surveying bounds a working day or a large one in rounds, apart from the tree.
	Surveying

	AllFeatures Features = 1<<iota - 1
)

func (f Features) has(g Features) bool { return f&g != 0 }

// Config sets a search up.
type Config struct {
	Features Features
	Best     *instance.Incumbent
	Proof    *Proof
	Crew     *crew.Crew
	// Workers is the most nodes to explore at once.
	Workers int
	// Memory is the bytes that routes, labels and open nodes may take.
	Memory int64
	// SuggestFleet, if set, is told of numbers of vehicles, by type, that may give a better plan.
	SuggestFleet func(counts []int)
	// SuggestPlan, if set, is given plans that leave orders out, but may be the start of a better one.
	SuggestPlan func(outline *instance.Solution)
	// NewPricer, if set, makes the root's pricer. Otherwise that is the pool of
	// every structure if they are few, and a labeller if not.
	NewPricer func(g *network.Network, limits pricing.Limits) pricing.Pricer
}

// Prove searches until the incumbent is proven best, ctx ends, or memory does not
// allow it to go on. The caller holds no seat of the crew.
func Prove(ctx context.Context, g *network.Network, c Config) error {
	err := c.prove(ctx, g)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

func (c *Config) prove(ctx context.Context, g *network.Network) error {
	if c.Features.has(Symmetry) {
		g = g.WithoutSymmetry()
	}
	pricer, err := c.rootPricer(ctx, g)
	if err != nil {
		return err
	}
	least := master.Unservable(g)
	c.Proof.raiseLeft(least)
	if g.RequireAll && least > 0 {
		return nil
	}
	if c.surveys(g, pricer) {
		return c.surveyAndSearch(ctx, g, pricer)
	}
	return c.searchTrees(ctx, g, pricer)
}

// searchTrees tries to serve everything first. Only if that is impossible does it find
// the least priority left out, and then the least cost that leaves out no more.
func (c *Config) searchTrees(ctx context.Context, g *network.Network, pricer pricing.Pricer) error {
	least := master.Unservable(g)
	if left := c.Best.Best().Left; !g.RequireAll && left > least {
		// The searches below may never end. This gives the plan in hand a bound.
		if err := c.newSearch(master.NewGoal(g, master.LeastCost, left)).boundRoot(ctx, pricer); err != nil {
			return err
		}
	}
	if err := c.newSearch(master.NewGoal(g, master.LeastCost, least)).run(ctx, pricer); err != nil || g.RequireAll || c.Proof.leastLeft() == least {
		return err
	}
	if err := c.newSearch(master.NewGoal(g, master.LeastLeft, c.Best.Best().Left)).run(ctx, pricer); err != nil {
		return err
	}
	return c.newSearch(master.NewGoal(g, master.LeastCost, c.Best.Best().Left)).run(ctx, pricer)
}

func (c *Config) rootPricer(ctx context.Context, g *network.Network) (pricing.Pricer, error) {
	if !c.Crew.Acquire(ctx) {
		return nil, ctx.Err()
	}
	defer c.Crew.Release()
	if c.NewPricer != nil {
		return c.NewPricer(g, c.limits()), nil
	}
	pool, err := c.enumerate(ctx, g)
	if errors.Is(err, enumeration.ErrTooMany) {
		return pricing.NewLabeller(g, c.limits(), c.Crew), nil
	}
	return pool, err
}

// enumerate is phase one. Where paths are many, it is quicker to bound by labelling
// first and enumerate only within the gap, if that is allowed.
func (c *Config) enumerate(ctx context.Context, g *network.Network) (*pricing.Pool, error) {
	paths := c.mostPaths() / max(1, len(g.Types))
	if c.Features.has(Fixing) {
		paths = min(paths, pathsAtOnce)
	}
	pool, structures, err := pricing.Enumerate(ctx, g, paths, c.Crew)
	c.Proof.structures.Add(int64(structures))
	return pool, err
}

func (c *Config) mostPaths() int { return int(c.Memory / bytesPerPath) }

func (c *Config) limits() pricing.Limits {
	searches := min(c.Workers, mostSearches)
	return pricing.Limits{
		Searches: searches,
		Labels:   int(c.Memory / bytesPerLabel / 2 / int64(searches)),
		Paths:    min(c.mostPaths()/searches, pathsWithinGap),
	}
}
