package pricing

import (
	"slices"
	"sync/atomic"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/solver/segment"
)

// pass is one shortest-path problem: a vehicle type, a set of duals and an effort.
type pass struct {
	graph      *network.Network
	profile    *profile
	ng         *neighbourhoods
	near       vicinity
	duals      *Duals
	effort     Effort
	breadth    breadth
	mostLabels int
	// spent is the account to which its labels are added.
	spent *atomic.Int64

	stops         []stop
	clock         *clock
	distancePrice float64
	tickPrice     float64
	cutWords      int
	// timed says that more than the time at a path's end sets it apart.
	timed bool
	// half is the greatest key of a forward label in a search from both ends.
	half int64
}

// breadth is how much of the search a pass makes.
type breadth struct {
	// arcs is the most promising arcs that it follows from one order, and favoured adds those of [Duals.Favour].
	arcs     int
	favoured bool
	// room is the most labels in one bucket.
	room int
	// strict says that dominance heeds memories and cuts, and so loses no trip.
	strict bool
}

func (l *Labeller) newPass(profile *profile, d *Duals, effort Effort) *pass {
	p := &pass{
		graph: l.graph, profile: profile, ng: l.ng, near: l.near, duals: d, effort: effort, mostLabels: l.limits.Labels, spent: &l.spent.pricing,
		stops: slices.Clone(profile.plain), clock: &d.types[profile.id].clock,
		tickPrice: d.Weight * float64(profile.vehicleType.TimeCost), cutWords: len(d.inSubsetRow),
		half: int64(float64(profile.reach) * float64(profile.middle.Load()) / 1000),
	}
	if p.breadth = breadths[effort]; effort == Thorough && d.favoured != nil {
		p.breadth = sifting
	}
	p.distancePrice = d.Weight*float64(profile.vehicleType.DistanceCost) + d.types[profile.id].perDistance
	for _, ban := range l.bans {
		if !ban.AllowsFleet(profile.id) {
			p.stops[ban.Order()].windows = nil
		}
	}
	p.timed = p.profile.departureMatters || p.tickPrice > 0 || !p.clock.free() || !d.types[profile.id].held.free()
	for node := instance.Node(1); node < p.graph.Nodes(); node++ {
		s := &p.stops[node]
		s.reducedCost = d.Weight*float64(p.profile.vehicleType.TripCost([]instance.Node{node}, 0, 0)) - d.Orders[node]
		for w := range p.cutWords {
			s.inCuts[w] = d.inSubsetRow[w][node]
		}
		for i, row := range d.subsetRows {
			if row.Memory == nil || row.Memory.Has(node) {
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
	shift, setup := p.profile.vehicleType.Shift, p.profile.roads.Setup
	l := label{time: segment.Return(shift.Close), release: shift.Open}
	if l.time.Ready = shift.Open; !backward {
		l.cost, l.loading = -p.duals.types[p.profile.id].trip, setup
		l.setHead(segment.Departure(shift.Open+setup, shift.Close))
	}
	return l
}

func (p *pass) arc(from, to instance.Node, backward bool) arc {
	a := arc{cost: p.stops[to].reducedCost, to: to}
	if backward {
		from, to = to, from
	}
	a.lag = p.profile.roads.Lag(from, to)
	a.cost += p.distancePrice*float64(p.profile.roads.Leg(from, to).Distance) + p.duals.entryPenalty(from, to)
	return a
}
