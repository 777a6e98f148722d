package network

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

func (g *Network) classify() {
	const longRoad = 1 << 40
	g.fastest, g.soonest = &g.Roads, &g.Roads
	for f := range instance.TypeID(len(g.Types)) {
		roads := g.Types[f].Roads
		class := slices.IndexFunc(g.Classes, func(c []instance.TypeID) bool { return g.Types[c[0]].Roads == roads })
		if class < 0 {
			class, g.Classes = len(g.Classes), append(g.Classes, nil)
		}
		g.Classes[class] = append(g.Classes[class], f)
		if f == 0 || roads.Pace.Least(longRoad) < g.fastest.Pace.Least(longRoad) {
			g.fastest = roads
		}
		if f == 0 || roads.Setup < g.soonest.Setup {
			g.soonest = roads
		}
	}
}

// Leg returns the leg of the vehicle type that drives it soonest, from or to its own base.
func (g *Network) Leg(from, to instance.Node) model.Leg {
	least := g.fastest.Leg(from, to)
	if len(g.Classes) > 1 && (from == instance.Depot || to == instance.Depot) {
		for _, class := range g.Classes {
			if leg := g.Types[class[0]].Roads.Leg(from, to); leg.Duration < least.Duration {
				least = leg
			}
		}
	}
	return least
}

// Lag is the least lag of any vehicle type.
func (g *Network) Lag(from, to instance.Node) model.Time {
	return g.Orders[from].Service + g.Leg(from, to).Duration
}

// Preparation is that of the base with the least setup.
func (g *Network) Preparation(stops []instance.Node) (loading, release model.Time) {
	return g.soonest.Preparation(stops)
}
