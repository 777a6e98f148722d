package pricing

import (
	"context"
	"errors"

	"github.com/tripd/tripd/enumeration"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
)

// listBySweeps returns the pool of the routes within the gap if they fit, and else the labeller itself.
func (l *Labeller) listBySweeps(ctx context.Context, d *Duals, gap float64) (Pricer, error) {
	var routes []Route
	for _, c := range l.courses {
		structures, err := l.enumerateBySweep(ctx, c, d, gap, max(1, l.limits.Paths-len(routes)))
		if errors.Is(err, enumeration.ErrTooMany) {
			l.spent.fixing.Add(int64(l.limits.Paths))
			return l, nil
		} else if err != nil {
			return nil, err
		}
		routes = appendRoutes(routes, l.graph.Instance, c.profile.id, structures...)
	}
	return poolOf(routes, l.crew), nil
}

// enumerateBySweep lists the structures of a course that its finest completions allow within the gap.
func (l *Labeller) enumerateBySweep(ctx context.Context, c *course, d *Duals, gap float64, paths int) ([]enumeration.Structure, error) {
	if d.types[c.profile.id].excluded {
		return nil, nil
	}
	s := l.newPass(c.profile, d, Exact).newSweep(c)
	defer s.release()
	if err := s.listSteps(ctx); err != nil {
		return nil, err
	}
	s.reopen(len(details))
	if err := s.tabulate(ctx, s.affordable(len(details))); err != nil {
		return nil, err
	}
	s.hope.bar += gap
	return enumeration.Enumerate(ctx, enumeration.Request{
		Network: l.graph, Fleets: []instance.TypeID{c.profile.id}, Limit: paths, Crew: l.crew,
		NewGuide: func() enumeration.Guide { return &sweepGuide{sweep: *s} },
	})
}

// sweepGuide lets an enumeration follow only the paths that a sweep's completions allow.
type sweepGuide struct {
	// sweep is a copy, which shares the tables and counts its own work.
	sweep sweep
	path  path
	stops []instance.Node
}

// Enter implements [enumeration.Guide].
func (g *sweepGuide) Enter(stops []instance.Node, head segment.Head) {
	s, l := &g.sweep, &g.path
	*l, g.stops = s.root(), stops
	for _, node := range stops {
		next := &s.course.calls[node]
		l.cost += s.pass.arc(l.node, node, false).cost + s.pass.visit(&l.cutStates, node) + s.rate*float64(next.loading)
		l.node, l.loads = node, loads{l.loads[0] + next.loads[0], l.loads[1] + next.loads[1]}
		l.loading, l.release = l.loading+next.loading, max(l.release, next.release)
	}
	l.head, l.cost = head, l.cost+s.rate*float64(head.Duration)
}

// Promising implements [enumeration.Guide]. No order on the path may come again, so it remembers them all.
func (g *sweepGuide) Promising(next instance.Node) (promising bool) {
	s, l := &g.sweep, &g.path
	if !s.serves(next) {
		return false
	}
	a := s.step(l.node, next)
	if next == instance.Depot {
		head, ok := l.head.Then(a.lag, s.course.vehicleType.Shift)
		return ok && l.cost+a.cost+s.leastPrice(head.Closed(l.loading, 0), false) <= s.hope.bar
	}
	s.follow(l, &a, &s.made, func(m *path) {
		bit := s.pass.ng.bitsAt(next)
		for _, stop := range g.stops {
			m.memory |= bit[stop]
		}
		promising = promising || s.hope.allows(s, m)
	})
	return promising
}
