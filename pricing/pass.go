package pricing

import (
	"slices"

	"github.com/tripd/tripd/internal/instance"
	"github.com/tripd/tripd/internal/network"
	"github.com/tripd/tripd/model"
)

// pass is one shortest-path problem: a fleet, a set of duals and an effort.
type pass struct {
	*network.Network
	*profile
	ng         *neighbourhoods
	duals      *Duals
	effort     Effort
	mostLabels int

	stops       []stop
	clock       *clock
	tickPrice   float64
	tripleWords int
	// timed says that more than the time at a path's end sets it apart.
	timed bool
	// half is the greatest key of a forward label in a search from both ends.
	half int64
}

func (l *Labeller) newPass(profile *profile, d *Duals, effort Effort) *pass {
	p := &pass{
		Network: l.graph, profile: profile, ng: l.ng, duals: d, effort: effort, mostLabels: l.limits.Labels,
		stops: slices.Clone(profile.plain), clock: &d.fleets[profile.id].clock,
		tickPrice: d.Weight * float64(profile.fleet.TimeCost), tripleWords: len(d.inTriple),
		half: int64(float64(profile.reach) * float64(profile.middle.Load()) / 1000),
	}
	p.timed = p.departureMatters || p.tickPrice > 0 || !p.clock.free()
	for node := instance.Node(1); node < p.Nodes(); node++ {
		s := &p.stops[node]
		s.price = d.Weight*float64(p.fleet.TripCost([]instance.Node{node}, 0, 0)) - d.Orders[node]
		for w := range p.tripleWords {
			s.inTriples[w] = d.inTriple[w][node]
		}
		for i, triple := range d.triples {
			if triple.Memory == nil || triple.Memory.Has(node) {
				s.rememberedBy.add(i)
			}
		}
	}
	return p
}

func (p *pass) root(backward bool) label {
	shift := p.fleet.Shift
	if backward {
		return label{time: -shift.Close, edge: shift.Open, ride: -model.Unlimited, leave: shift.Open, release: shift.Open}
	}
	return label{cost: -p.duals.fleets[p.id].trip, time: shift.Open + p.Setup, edge: -shift.Close, loading: p.Setup, release: shift.Open}
}

func (p *pass) arc(from, to instance.Node, backward bool) arc {
	a := arc{cost: p.stops[to].price, to: to}
	if backward {
		from, to = to, from
	}
	a.gap = p.Gap(from, to)
	a.cost += p.duals.Weight*float64(p.fleet.DistanceCost)*float64(p.Leg(from, to).Distance) + p.duals.entryPrice(from, to)
	return a
}

// arcsFrom appends the arcs to orders that leave a node in the given direction.
// Short of an exact effort, it keeps only the cheapest few.
func (p *pass) arcsFrom(arcs []arc, from instance.Node, backward bool) []arc {
	others := p.Next[from]
	if backward {
		others = p.Previous[from]
	}
	most := [...]int{Quick: 8, Thorough: 20, Exact: len(others)}[p.effort]
	for _, to := range others {
		if len(p.stops[to].windows) == 0 {
			continue
		}
		a := p.arc(from, to, backward)
		if most >= len(others) || from == instance.Depot {
			arcs = append(arcs, a)
			continue
		}
		at := len(arcs)
		for at > 0 && arcs[at-1].cost > a.cost {
			at--
		}
		if at < most {
			arcs = slices.Insert(arcs[:min(len(arcs), most-1)], at, a)
		}
	}
	return arcs
}
