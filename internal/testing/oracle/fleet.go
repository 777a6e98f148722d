package oracle

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// fleet shares orders out among the vehicles.
//
// It counts the docks only at contested moments, which is a relaxation. A best plan
// that overfills a base at another moment makes that one contested too.
type fleet struct {
	p       *model.Problem
	extra   Surcharge
	rosters []roster
	// least[v][set] is the least cost of serving a set with the vehicles from v on,
	// whatever the docks.
	least [][]model.Cost
}

// share is a day for each vehicle, or nil for one that stays idle.
type share struct {
	days []*day
	cost model.Cost
}

func newFleet(p *model.Problem, extra Surcharge) *fleet {
	f := &fleet{p: p, extra: extra, rosters: make([]roster, len(p.Vehicles)), least: make([][]model.Cost, len(p.Vehicles)+1)}
	rest := slices.Repeat([]model.Cost{Impossible}, 1<<len(p.Orders))
	rest[0], f.least[len(p.Vehicles)] = 0, rest
	for v := range slices.Backward(p.Vehicles) {
		f.rosters[v] = roster{p: p, v: &p.Vehicles[v], routes: map[outset][]*route{}}
		f.rosters[v].fill()
		f.least[v] = slices.Clone(rest)
		for own, days := range f.rosters[v].days {
			for others, cost := range rest {
				if len(days) > 0 && own&others == 0 && cost < Impossible {
					f.least[v][own|others] = min(f.least[v][own|others], cost+days[0].cost+f.surcharge(Set(own), v))
				}
			}
		}
		rest = f.least[v]
	}
	return f
}

func (f *fleet) surcharge(orders Set, vehicle int) (cost model.Cost) {
	for i := range f.p.Orders {
		if f.extra != nil && orders.Has(i) {
			cost += f.extra(i, vehicle)
		}
	}
	return cost
}

// serve returns the cheapest way to serve exactly these orders. It has no days
// unless it costs less than limit.
func (f *fleet) serve(orders Set, limit model.Cost) share {
	for {
		best := share{cost: limit}
		f.assign(share{days: []*day{}}, orders, &best)
		if best.days == nil || !f.contest(best.days) {
			return best
		}
	}
}

// assign tries every day for the next vehicle.
func (f *fleet) assign(so share, rest Set, best *share) {
	v := len(so.days)
	if so.cost+f.least[v][rest] >= best.cost {
		return
	}
	if v == len(f.rosters) {
		*best = share{slices.Clone(so.days), so.cost}
		return
	}
	full := f.fullDocks(so.days, baseOf(f.p, &f.p.Vehicles[v]))
	for own := rest; own > 0; own = (own - 1) & rest {
		for _, d := range f.rosters[v].days[own] {
			if d.docks&full == 0 {
				f.assign(share{append(so.days, d), so.cost + d.cost + f.surcharge(own, v)}, rest&^own, best)
			}
		}
	}
	f.assign(share{append(so.days, nil), so.cost}, rest, best)
}

// fullDocks returns the contested moments at which the days leave a base no dock.
func (f *fleet) fullDocks(days []*day, base *model.Depot) uint64 {
	// held[n] has the moments at which at least n docks are held.
	held := make([]uint64, base.Docks+1)
	held[0] = 1<<64 - 1
	for v, d := range days {
		for n := base.Docks; n > 0 && d != nil && baseOf(f.p, &f.p.Vehicles[v]) == base; n-- {
			held[n] |= held[n-1] & d.docks
		}
	}
	return held[base.Docks]
}

// contest reports whether the days overfill a base, and if so counts its docks at
// those moments from now on.
func (f *fleet) contest(days []*day) bool {
	type moment struct {
		base *model.Depot
		at   model.Time
	}
	held, overfull := map[moment]int{}, map[*model.Depot][]model.Time{}
	for v, d := range days {
		for base := baseOf(f.p, &f.p.Vehicles[v]); d != nil && base.Docks > 0; d = d.before {
			for at := d.last.LoadStart; at < d.last.departure; at++ {
				if held[moment{base, at}]++; held[moment{base, at}] == base.Docks+1 {
					overfull[base] = append(overfull[base], at)
				}
			}
		}
	}
	for v := range f.rosters {
		r := &f.rosters[v]
		if moments := overfull[baseOf(f.p, r.v)]; moments != nil {
			if r.contested = append(r.contested, moments...); len(r.contested) > 64 {
				panic("oracle: the docks are contested for more than 64 ticks")
			}
			r.fill()
		}
	}
	return len(overfull) > 0
}
