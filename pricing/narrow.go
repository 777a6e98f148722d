package pricing

import (
	"context"
	"errors"

	"github.com/tripd/tripd/enumeration"
	"github.com/tripd/tripd/internal/instance"
	"github.com/tripd/tripd/model"
)

// Narrow implements [Pricer]. It returns a [Pool] of the elementary routes within
// the gap if they fit (Paradiso, Roberti, Laganà and Dullaert 2020), and else a
// labeller without the arcs that no route within the gap uses. Both take long, so
// it does nothing until the gap is well below the last one.
func (l *Labeller) Narrow(ctx context.Context, d *Duals, gap float64) (Pricer, error) {
	const worthwhile = 0.8
	if gap > worthwhile*l.lastGap {
		return l, nil
	}
	narrowed := *l
	narrowed.lastGap = gap
	used := make([]bool, int(l.graph.Nodes())*int(l.graph.Nodes()))
	var routes []Route
	room := l.limits.Paths
	for _, profile := range l.profiles {
		structures, err := l.newPass(profile, d, Exact).withinGap(ctx, l, gap, used, room)
		switch {
		case errors.Is(err, ErrTooManyLabels):
			return &narrowed, nil
		case errors.Is(err, enumeration.ErrTooMany):
			room = 0
		case err != nil:
			return nil, err
		default:
			routes = appendRoutes(routes, l.graph.Instance, profile.id, structures)
			room = max(1, room-len(structures))
		}
	}
	if room > 0 {
		return poolOf(routes, l.crew), nil
	}
	narrowed.graph = l.graph.Keep(func(from, to instance.Node) bool { return used[l.graph.Arc(from, to)] })
	return &narrowed, nil
}

// withinGap marks the arcs that the fleet's routes within the gap use, and then
// enumerates those routes if that takes at most room paths.
//
// Enumeration drops a structure that another on the same orders dominates, though
// the other's reduced cost may be the greater. That is safe: if the other is
// outside the gap, no better plan contains it, nor then the one that it dominates.
func (p *pass) withinGap(ctx context.Context, l *Labeller, gap float64, used []bool, room int) ([]enumeration.Structure, error) {
	backward, err := p.completions(ctx, gap)
	defer backward.release()
	if err != nil {
		return nil, err
	}
	labels, err := p.markArcs(ctx, backward, gap, used)
	if err != nil {
		return nil, err
	}
	// Labels merge paths over different orders, so paths are many times as numerous.
	const pathsPerLabel = 8
	if labels*pathsPerLabel > room {
		return nil, enumeration.ErrTooMany
	}
	return enumeration.Enumerate(ctx, enumeration.Request{
		Network: p.Keep(func(from, to instance.Node) bool { return used[p.Arc(from, to)] }),
		Fleets:  []instance.FleetID{p.id}, Limit: room, Crew: l.crew,
		NewGuide: func() enumeration.Guide { return newGuide(backward, gap) },
	})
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
	return backward, backward.grow(ctx, p.reach-p.half-1, forward.completes(gap))
}

// markArcs labels forward once more, along only what can be completed within the
// gap. It returns how many labels that took.
func (p *pass) markArcs(ctx context.Context, backward *side, gap float64, used []bool) (int, error) {
	forward, completes := p.newSide(false), backward.completes(gap)
	defer forward.release()
	mark := func(l *label, moreLoad []model.Load, a *arc) bool {
		ok := completes(l, moreLoad, a)
		if ok {
			used[p.Arc(l.node, a.to)] = true
		}
		return ok
	}
	if err := forward.grow(ctx, -1, mark); err != nil {
		return 0, err
	}
	for id := range forward.labels {
		if l := &forward.labels[id]; !l.dominated && p.Has(l.node, instance.Depot) {
			home := p.arc(l.node, instance.Depot, false)
			mark(l, forward.moreLoad(int32(id)), &home)
		}
	}
	return len(forward.labels), nil
}

// guide lets an enumeration follow only the paths that some backward label
// completes within the gap.
type guide struct {
	backward *side
	gap      float64
	path     label
	moreLoad []model.Load
	stops    []instance.Node
}

func newGuide(backward *side, gap float64) *guide {
	return &guide{backward: backward, gap: gap, moreLoad: make([]model.Load, len(backward.moreCapacity))}
}

// Enter implements [enumeration.Guide].
func (g *guide) Enter(stops []instance.Node, path instance.Timing) {
	p, l := g.backward.pass, &g.path
	*l, g.stops = p.root(false), stops
	clear(g.moreLoad)
	for _, node := range stops {
		next := &p.stops[node]
		l.cost += p.arc(l.node, node, false).cost + p.visit(&l.odd, node)
		l.node, l.load = node, l.load+next.load
		l.loading, l.release = l.loading+next.loading, max(l.release, next.release)
		addLoads(g.moreLoad, g.moreLoad, next.moreLoad, p.moreCapacity)
	}
	l.bound = l.cost
	if len(stops) > 0 {
		l.setPath(path)
		l.bound += p.leastTimePrice(l, false)
	}
}

// Promising implements [enumeration.Guide]. A label remembers only orders that
// the tails it stands for visit too, so none of them may be on the path.
func (g *guide) Promising(next instance.Node) bool {
	s := g.backward
	a := s.arc(g.path.node, next, false)
	if !s.mayMeet(&g.path, &a, g.gap) {
		return false
	}
	var visited memory
	bit := s.ng.bitsAt(next)
	for _, stop := range g.stops {
		visited |= bit[stop]
	}
	_, found := s.meet(&g.path, g.moreLoad, &a, visited, g.gap, false)
	return found
}
