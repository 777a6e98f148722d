package pricing

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tripd/tripd/enumeration"
	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
)

// Narrow implements [Pricer]. It returns a [Pool] of the elementary routes within
// the gap if they fit (Paradiso, Roberti, Laganà and Dullaert 2020), and else a
// labeller without the arcs that no route within the gap uses. Both take long, so
// it does nothing until the gap is well below the last one, and never spends much
// more than a share of what pricing has.
func (l *Labeller) Narrow(ctx context.Context, d *Duals, gap float64) (Pricer, error) {
	if gap > worthFixing*l.lastGap || l.spent.fixing.Load() > l.spent.pricing.Load()/pricingPerFixing+fixingAdvance {
		return l, nil
	}
	if l.Sweeps() && gap > widestListed*d.earned() && l.graph.Nodes() > alwaysListed {
		return l, nil
	}
	return l.NarrowAtLength(ctx, d, gap, l.limits.Paths)
}

// NarrowAtLength is [Labeller.Narrow] with no regard to what it spends, and with room for so many paths.
// A labeller that sweeps keeps to its own limit.
func (l *Labeller) NarrowAtLength(ctx context.Context, d *Duals, gap float64, room int) (Pricer, error) {
	defer l.takeTurn()()
	fixed := *l
	fixed.lastGap = gap
	if l.Sweeps() {
		return fixed.listBySweeps(ctx, d, gap)
	}
	marked := make([]bool, int(l.graph.Nodes())*int(l.graph.Nodes()))
	var routes []Route
	for _, profile := range l.profiles {
		structures, err := l.fixingPass(profile, d).withinGap(ctx, l, gap, marked, room)
		switch {
		case errors.Is(err, ErrTooManyLabels):
			return &fixed, nil
		case errors.Is(err, enumeration.ErrTooMany):
			room = 0
		case err != nil:
			return nil, err
		default:
			routes = appendRoutes(slices.Grow(routes, len(structures)), l.graph.Instance, profile.id, structures...)
			room = max(1, room-len(structures))
		}
	}
	if room > 0 {
		return poolOf(routes, l.crew), nil
	}
	fixed.graph = l.graph.Keep(func(from, to instance.Node) bool { return marked[l.graph.Arc(from, to)] })
	return &fixed, nil
}

// withinGap marks the arcs that the vehicle type's routes within the gap use, and then
// enumerates those routes if that takes at most room paths.
//
// Enumeration drops a structure that another on the same orders dominates, though
// the other's reduced cost may be the greater. That is safe: if the other is
// outside the gap, no better plan contains it, nor then the one that it dominates.
func (p *pass) withinGap(ctx context.Context, l *Labeller, gap float64, marked []bool, room int) ([]enumeration.Structure, error) {
	backward, err := p.completions(ctx, gap)
	defer backward.release()
	if err != nil {
		return nil, err
	}
	if err := p.markArcs(ctx, backward, gap, marked); err != nil {
		return nil, err
	}
	if room == 0 {
		return nil, enumeration.ErrTooMany
	}
	return backward.enumerate(ctx, l.crew, p.graph.Keep(func(from, to instance.Node) bool { return marked[p.graph.Arc(from, to)] }), gap, room)
}

// completions returns backward labels over the whole axis, among which is, for
// each route within the gap, one that dominates each of its tails. Past the middle,
// the forward half tells which tails can be completed at all.
func (p *pass) completions(ctx context.Context, gap float64) (*side, error) {
	forward, backward := p.newSide(false), p.newSide(true)
	defer forward.release()
	if err := forward.grow(ctx, p.half, nil); err != nil {
		return backward, err
	}
	return backward, backward.grow(ctx, p.profile.reach-p.half-1, forward.completes(gap))
}

// markArcs labels forward once more, along only what can be completed within the
// gap.
func (p *pass) markArcs(ctx context.Context, backward *side, gap float64, marked []bool) error {
	forward, completes := p.newSide(false), backward.completes(gap)
	defer forward.release()
	mark := func(l *label, used usage, a *arc) bool {
		ok := completes(l, used, a)
		if ok {
			marked[p.graph.Arc(l.node, a.to)] = true
		}
		return ok
	}
	if err := forward.grow(ctx, -1, mark); err != nil {
		return err
	}
	for id := range forward.labels {
		if l := &forward.labels[id]; !l.dominated && p.graph.Has(l.node, instance.Depot) {
			home := p.arc(l.node, instance.Depot, false)
			mark(l, forward.usageOf(int32(id)), &home)
		}
	}
	return nil
}

// Sample returns the stops of routes of low reduced cost: all those within the
// widest of gap, half of it and so on, that takes at most so many paths to list.
func (l *Labeller) Sample(ctx context.Context, d *Duals, gap float64, paths int) ([][]instance.Node, error) {
	defer l.takeTurn()()
	var sample [][]instance.Node
	for i, profile := range l.profiles {
		var structures []enumeration.Structure
		var err error
		if l.Sweeps() {
			structures, err = l.enumerateBySweep(ctx, l.courses[i], d, gap, paths/len(l.profiles))
		} else {
			structures, err = l.fixingPass(profile, d).sample(ctx, l.crew, gap, paths/len(l.profiles))
		}
		if ctx.Err() != nil {
			return nil, err
		}
		for _, s := range structures {
			sample = append(sample, s.Stops)
		}
	}
	return sample, nil
}

func (p *pass) sample(ctx context.Context, c *crew.Crew, gap float64, paths int) ([]enumeration.Structure, error) {
	backward, err := p.completions(ctx, gap)
	defer backward.release()
	if err != nil {
		return nil, err
	}
	for try := 0; ; try, gap = try+1, gap/2 {
		structures, err := backward.enumerate(ctx, c, p.graph, gap, paths)
		if try == sampleHalvings || !errors.Is(err, enumeration.ErrTooMany) {
			return structures, err
		}
	}
}

// enumerate lists the structures that a sealed backward side completes within gap. It does
// not begin if a sample shows that they are far too many.
func (s *side) enumerate(ctx context.Context, c *crew.Crew, g *network.Network, gap float64, paths int) ([]enumeration.Structure, error) {
	r := enumeration.Request{
		Network: g, Fleets: []instance.TypeID{s.pass.profile.id}, Limit: overestimate * paths, Crew: c,
		NewGuide: func() enumeration.Guide { return newGuide(s, gap) },
	}
	if expected, err := enumeration.Estimate(ctx, r); err != nil || expected > r.Limit {
		return nil, cmp.Or(err, enumeration.ErrTooMany)
	}
	r.Limit = paths
	structures, err := enumeration.Enumerate(ctx, r)
	if errors.Is(err, enumeration.ErrTooMany) {
		s.pass.spent.Add(int64(paths))
	}
	return structures, err
}

// fixingPass gives up on a gap that takes many times the labels that pricing
// does. So wide a gap would drop few arcs and hold too many routes.
func (l *Labeller) fixingPass(profile *profile, d *Duals) *pass {
	p := l.newPass(profile, d, Exact)
	if profile.roomy() {
		p = p.withoutLoads()
	}
	p.spent = &l.spent.fixing
	p.mostLabels = min(p.mostLabels, freeFixingLabels+fixingLabelsRatio*int(profile.lastLabels.Load()))
	return p
}
