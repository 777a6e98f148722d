package oracle

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// addRules gives a problem the rules of a working day. Vehicles that were alike
// stay so.
func (g generator) addRules(p *model.Problem) {
	if g.has(Bases) {
		// A base may share its place with the depot or an order.
		p.Bases = []model.Depot{{ID: "yard", Place: model.Place(g.IntN(len(p.Orders) + 1)), Hours: p.Depot.Hours, Setup: g.ticks(0, 2)}}
		if g.oneIn(3) {
			p.Bases[0].Hours = model.Window{Open: g.ticks(0, g.day/4), Close: g.ticks(3*g.day/4, g.day)}
		}
	}
	if g.has(Docks) {
		g.addDocks(p)
	}
	for open := g.ticks(0, g.day/2); g.has(Traffic) && open < g.day && len(p.Traffic) < 3; {
		during := model.Window{Open: open, Close: open + g.ticks(2, g.day/3)}
		p.Traffic = append(p.Traffic, model.Traffic{During: during, SpeedFactor: g.speed()})
		open = during.Close + g.ticks(0, 1)*g.ticks(1, g.day/2)
	}
	for i := range p.Orders {
		if p.Orders[i].Rejected == nil {
			g.addOrderRules(&p.Orders[i])
		}
	}
	for v := range p.Vehicles {
		vehicle := &p.Vehicles[v]
		if v == 0 || !g.alike[v] || g.sometimes(Bases, 2) {
			g.addVehicleRules(p, vehicle)
			continue
		}
		id := vehicle.ID
		*vehicle = p.Vehicles[v-1]
		vehicle.ID = id
	}
}

// addDocks makes loading long, trips short and most orders due at one time, so that
// the docks are scarce.
func (g generator) addDocks(p *model.Problem) {
	p.Depot.Docks, p.Depot.Setup = 1+g.IntN(4)/3, g.ticks(2, 6)
	for i := range p.Bases {
		p.Bases[i].Docks, p.Bases[i].Setup = g.IntN(2), g.ticks(2, 6)
	}
	for v := range p.Vehicles {
		capacity := slices.Clone(p.Vehicles[v].Capacity)
		capacity[0] = min(capacity[0], 7)
		p.Vehicles[v].Capacity = capacity
	}
	peak := g.ticks(10, g.day/2+5)
	for i := range p.Orders {
		if o := &p.Orders[i]; o.Rejected == nil && !g.oneIn(3) {
			open := peak + g.ticks(0, 3)
			o.Windows, o.Release = []model.Window{{Open: open, Close: open + g.ticks(0, 4)}}, min(o.Release, peak/3)
		}
	}
}

func (g generator) speed() float64 {
	speeds := []float64{0.5, 0.7, 0.9, 1.25, 2}
	return speeds[g.IntN(len(speeds))]
}

func (g generator) addOrderRules(o *model.Order) {
	if g.sometimes(Pickups, 2) {
		if o.Pickup = g.loads(len(o.Demand), 1, 8); g.oneIn(3) {
			o.Demand = make([]model.Load, len(o.Demand))
		}
	}
	if g.sometimes(RideBackLimits, 3) {
		o.MaxRideBack = model.AtMost(g.ticks(2, 14))
	}
	if g.has(Setups) && !g.oneIn(4) {
		o.Setup = g.ticks(1, 4)
	}
	if g.sometimes(SoftWindows, 2) {
		o.MaxLate, o.LateCost = g.ticks(1, 8), model.Cost(g.IntN(6))
	}
}

func (g generator) addVehicleRules(p *model.Problem, v *model.Vehicle) {
	often := func(rule Rules) bool { return g.has(rule) && !g.oneIn(4) }
	if g.sometimes(Bases, 2) {
		base := p.Bases[0]
		v.Base, v.Shift = base.ID, model.Window{Open: max(v.Shift.Open, base.Hours.Open), Close: min(v.Shift.Close, base.Hours.Close)}
	}
	if often(MaxStops) {
		v.MaxStops = model.AtMost(1 + g.IntN(3))
	}
	if often(SpeedFactors) {
		v.SpeedFactor = g.speed()
	}
	if often(IdleCosts) {
		v.IdleCost = model.Cost(1 + g.IntN(4))
		v.TimeCost = max(v.TimeCost, v.IdleCost)
	}
	if often(MaxDurations) {
		v.MaxDuration = model.AtMost(g.ticks(10, 3*g.day/4))
	}
	if often(MaxDistances) {
		v.MaxDistance = model.AtMost(model.Distance(20 + g.IntN(60)))
	}
	v.Preloaded, v.OpenEnd = often(Preloaded), often(OpenEnds)
	for range 1 + g.IntN(5)/4 {
		if open := g.ticks(0, 3*g.day/4); often(WindowBreaks) && len(v.Breaks) < 2 {
			v.Breaks = append(v.Breaks, model.Break{Duration: g.ticks(1, 6), Start: model.Window{Open: open, Close: open + g.ticks(0, 4)}})
		}
		if open := g.ticks(0, g.day/2); often(WorkedBreaks) && len(v.Breaks) < 2 {
			v.Breaks = append(v.Breaks, model.Break{Duration: g.ticks(1, 6), Start: model.Window{Open: open, Close: open + g.ticks(0, 3)}, Worked: true})
		}
	}
}
