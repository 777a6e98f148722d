package pricing

import (
	"cmp"
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// step is an arc of a sweep.
type step struct {
	// cost includes the reduced cost of the next node, and its loading and the lag at the rate.
	cost float64
	// lag is the least at any time of day.
	lag model.Time
	// last is the latest service, and longest the longest time since the departure, that it can follow.
	last, longest model.Time
	load          model.Load
	to            instance.Node
	forbiddenBy   memory
}

func (s *sweep) serves(node instance.Node) bool {
	return node == instance.Depot || len(s.course.calls[node].slots) > 0 && len(s.pass.stops[node].windows) > 0
}

func (s *sweep) step(from, to instance.Node) step {
	p, next := s.pass, &s.course.calls[to]
	a := step{lag: s.course.roads.Lag(from, to), load: next.loads[0], to: to, forbiddenBy: p.ng.bitsAt(from)[to]}
	a.last, a.longest = next.span.Close-a.lag, next.maxRide-a.lag
	a.cost = p.arc(from, to, false).cost + s.rate*float64(a.lag+next.loading)
	if to == instance.Depot {
		// The profile's roads may spare every trip the way home.
		unpaid := s.course.roads.Leg(from, to).Distance - p.profile.roads.Leg(from, to).Distance
		a.cost += p.duals.Weight * float64(s.course.vehicleType.DistanceCost) * float64(unpaid)
	}
	return a
}

// visitCost is the part of a step's cost that is the same from everywhere.
func (s *sweep) visitCost(to instance.Node) float64 {
	return s.pass.stops[to].reducedCost + s.rate*float64(s.course.calls[to].loading)
}

// listSteps sets the steps that leave each node.
func (s *sweep) listSteps(ctx context.Context) error {
	for from := range s.pass.graph.Nodes() {
		s.steps[from], s.bundles[from], s.homes[from] = s.steps[from][:0], s.bundles[from][:0], s.step(from, instance.Depot)
		switch {
		case !s.serves(from):
		case from == instance.Depot || len(s.pass.graph.Next[from]) <= beamArcs[s.pass.effort]:
			s.listAll(from)
		default:
			s.listFew(from)
		}
		s.work += offerWork * len(s.steps[from])
		if err := s.spend(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *sweep) addStep(from, to instance.Node) {
	if s.serves(to) && s.pass.graph.Has(from, to) {
		if a := s.step(from, to); a.last >= s.course.calls[from].span.Open && a.longest >= 0 {
			s.steps[from] = append(s.steps[from], a)
		}
	}
}

func (s *sweep) listAll(from instance.Node) {
	for _, district := range s.course.districts.nearest[from] {
		first, way := len(s.steps[from]), unreached()
		for _, to := range s.course.districts.members[district] {
			s.addStep(from, to)
		}
		for _, a := range s.steps[from][first:] {
			cost := a.cost - s.visitCost(a.to)
			way.lower(twofold{cost, cost - s.rate*float64(a.lag)})
		}
		if end := len(s.steps[from]); end > first {
			s.bundles[from] = append(s.bundles[from], bundle{district, int32(end), way})
		}
	}
}

// listFew takes the near steps that earn most for the way and the wait. It adds others that
// change with the duals, so that no arc is overlooked for long.
func (s *sweep) listFew(from instance.Node) {
	calls, most := s.course.calls, beamArcs[s.pass.effort]
	pools := [...][]instance.Node{s.pass.near.next[from], s.pass.graph.Next[from]}
	for _, to := range pools[0] {
		s.addStep(from, to)
	}
	worth := func(a *step) float64 {
		return a.cost + s.rate*float64(max(0, calls[a.to].span.Open-calls[from].span.Close-a.lag))
	}
	slices.SortFunc(s.steps[from], func(a, b step) int { return cmp.Compare(worth(&a), worth(&b)) })
	s.steps[from] = s.steps[from][:min(len(s.steps[from]), most*2/3)]
	for try := range most - len(s.steps[from]) {
		pool := pools[try%len(pools)]
		if to := pool[s.chance.Uint64()%uint64(len(pool))]; !slices.ContainsFunc(s.steps[from], func(a step) bool { return a.to == to }) {
			s.addStep(from, to)
		}
	}
}
