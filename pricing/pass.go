package pricing

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/tripd/tripd/internal/instance"
	"github.com/tripd/tripd/internal/network"
	"github.com/tripd/tripd/model"
)

// pass is one shortest-path problem: a fleet, a set of duals and an effort.
type pass struct {
	*network.Network
	*profile
	ng         *neighbourhoods
	near       [2][][]instance.Node
	duals      *Duals
	effort     Effort
	mostLabels int
	// spent is the account to which its labels are added.
	spent *atomic.Int64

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
		Network: l.graph, profile: profile, ng: l.ng, near: l.near, duals: d, effort: effort, mostLabels: l.limits.Labels, spent: &l.spent.pricing,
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

// withoutLoads returns the relaxation in which nothing weighs anything in the first unit.
func (p *pass) withoutLoads() *pass {
	light := *p
	light.stops = slices.Clone(p.stops)
	for node := range light.stops {
		light.stops[node].load = 0
	}
	return &light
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

var thoroughArcs = tune("TARCS", 20)

// arcsFrom appends the arcs to orders that leave a node in the given direction.
// Short of an exact effort, it keeps only the most promising few.
func (p *pass) arcsFrom(arcs []arc, from instance.Node, backward bool) []arc {
	others := p.Next[from]
	if backward {
		others = p.Previous[from]
	}
	most := [...]int{Quick: 8, Thorough: thoroughArcs, Exact: len(others)}[p.effort]
	if len(p.stops[from].windows) == 0 && from != instance.Depot {
		return arcs
	}
	if most < len(others) && from != instance.Depot {
		others = p.promising(from, backward, most)
	}
	for _, to := range others {
		if len(p.stops[to].windows) > 0 {
			a, windows := p.arc(from, to, backward), p.stops[to].windows
			if a.last = windows[len(windows)-1].Close - a.gap; backward {
				a.last = -windows[0].Open - a.gap
			}
			a.load, a.forbiddenBy = p.stops[to].load, p.ng.bitsAt(from)[to]
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// promising returns the near orders that earn most for the way to them.
func (p *pass) promising(from instance.Node, backward bool, most int) []instance.Node {
	type option struct {
		to   instance.Node
		cost float64
	}
	direction := 0
	if backward {
		direction = 1
	}
	options := make([]option, 0, most+1)
	for _, to := range p.near[direction][from] {
		tail, head := from, to
		if backward {
			tail, head = to, from
		}
		if !p.Has(tail, head) || len(p.stops[to].windows) == 0 {
			continue
		}
		o, at := option{to, p.arc(from, to, backward).cost}, len(options)
		for at > 0 && options[at-1].cost > o.cost {
			at--
		}
		options = slices.Insert(options, at, o)[:min(len(options)+1, most)]
	}
	chosen := make([]instance.Node, len(options))
	for i := range options {
		chosen[i] = options[i].to
	}
	return chosen
}

// nearest lists, for each direction and node, the orders that are soonest reached
// from it. Heuristic passes look no farther.
func nearest(g *network.Network) (near [2][][]instance.Node) {
	const most, waitingCounts = 60, 0.2
	effort := func(from, to instance.Node) float64 {
		wait := max(0, g.Span(to).Open-g.Span(from).Close-g.Gap(from, to))
		return float64(g.Leg(from, to).Duration) + waitingCounts*float64(wait)
	}
	efforts := make([]float64, g.Nodes())
	for direction, lists := range [][][]instance.Node{g.Next, g.Previous} {
		for node, others := range lists {
			if others = slices.Clone(others); len(others) > 1 {
				for _, other := range others {
					pair := [2]instance.Node{instance.Node(node), other}
					efforts[other] = effort(pair[direction], pair[1-direction])
				}
				slices.SortFunc(others, func(a, b instance.Node) int { return cmp.Compare(efforts[a], efforts[b]) })
				others = slices.Clone(others[:min(most, len(others))])
			}
			near[direction] = append(near[direction], others)
		}
	}
	return near
}
