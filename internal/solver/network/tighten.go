package network

import (
	"context"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// ownWindows keeps the times at which some vehicle could serve the order by the
// quickest ways there and back. Having no trip of its own is not enough to rule
// an order out: a detour may be the only way, or the quicker one.
func (g *Network) ownWindows(node instance.Node) []model.Window {
	if node == instance.Depot {
		return []model.Window{g.Hours}
	}
	order := &g.Orders[node]
	if g.Outward[node] > order.MaxRide || g.Homeward[node] > order.Back {
		return nil
	}
	reach := model.Window{Open: model.Unlimited, Close: -model.Unlimited}
	for f := range g.Types {
		if vehicleType := &g.Types[f]; vehicleType.Carries[node] {
			reach.Open = min(reach.Open, max(vehicleType.Shift.Open, order.Release)+vehicleType.Roads.Setup+order.Loading+g.Outward[node])
			reach.Close = max(reach.Close, vehicleType.Shift.Close-g.Homeward[node])
		}
	}
	return Clip(order.Windows, reach)
}

// Clip returns the parts of the windows that lie within another.
func Clip(windows []model.Window, to model.Window) []model.Window {
	var kept []model.Window
	for _, w := range windows {
		if w = (model.Window{Open: max(w.Open, to.Open), Close: min(w.Close, to.Close)}); w.Open <= w.Close {
			kept = append(kept, w)
		}
	}
	return kept
}

// Span runs from the first opening to the last closing of a servable node.
func (g *Network) Span(node instance.Node) model.Window {
	windows := g.Windows[node]
	return model.Window{Open: windows[0].Open, Close: windows[len(windows)-1].Close}
}

func (g *Network) dropArcs(ctx context.Context) error {
	for from := range g.Nodes() {
		if err := ctx.Err(); err != nil {
			return err
		}
		for to := range g.Nodes() {
			g.arcs[g.Arc(from, to)] = g.Has(from, to) && g.possible(from, to)
		}
	}
	return nil
}

// possible reports false only if no trip can use the arc.
func (g *Network) possible(from, to instance.Node) bool {
	if !g.Servable(from) || !g.Servable(to) || !g.Leg(from, to).Drivable() {
		return false
	}
	a, b := &g.Orders[from], &g.Orders[to]
	loading, release := g.Preparation([]instance.Node{from, to})
	head, ok := segment.Serve(segment.Departure(release+loading, g.Hours.Close), g.Outward[from], g.Span(from), a.MaxRide)
	if !ok {
		return false
	}
	if _, ok = segment.Serve(head, g.Lag(from, to), g.Span(to), b.MaxRide); !ok {
		return false
	}
	for f := range g.Types {
		if g.Takes(&g.Types[f], []instance.Node{from, to}) {
			return true
		}
	}
	return false
}

// tightenWindows applies the rules of Desrochers, Desrosiers and Solomon (1992),
// and reports whether a window changed.
func (g *Network) tightenWindows() bool {
	changed, plain := false, g.WaitingIsFree()
	for node := instance.Node(1); node < g.Nodes(); node++ {
		if !g.Servable(node) {
			continue
		}
		// No service starts before the earliest arrival from any predecessor, or
		// after the latest start that reaches any successor. That removes no
		// schedule, so it holds under every rule.
		arrivals, leavings := g.neighbourTimes(node)
		windows := Clip(g.Windows[node], model.Window{Open: arrivals.Open, Close: leavings.Close})
		if plain && len(windows) == 1 {
			// The mirror rules only move waiting about. Serving sooner than any
			// successor needs gains nothing, nor does serving after every arrival.
			w := &windows[0]
			w.Open = max(w.Open, min(w.Close, leavings.Open))
			w.Close = min(w.Close, max(w.Open, arrivals.Close))
		}
		changed = changed || !slices.Equal(windows, g.Windows[node])
		g.Windows[node] = windows
	}
	return changed
}

// neighbourTimes returns the range of arrivals at node from its predecessors'
// windows, and the range of starts there that meet its successors' windows.
func (g *Network) neighbourTimes(node instance.Node) (arrivals, leavings model.Window) {
	arrivals = model.Window{Open: model.Unlimited, Close: -model.Unlimited}
	leavings = arrivals
	for other := range g.Nodes() {
		if !g.Servable(other) {
			continue
		}
		before, after := g.Span(other), g.Span(other)
		if other == instance.Depot {
			// Only the mirror rules read these ends, and where they apply a vehicle
			// may as well leave first thing and come home last thing.
			before.Close, after.Open = before.Open+g.soonest.Setup, after.Close
		}
		if g.Has(other, node) {
			lag := g.Lag(other, node)
			arrivals = model.Window{Open: min(arrivals.Open, before.Open+lag), Close: max(arrivals.Close, before.Close+lag)}
		}
		if g.Has(node, other) {
			lag := g.Lag(node, other)
			leavings = model.Window{Open: min(leavings.Open, after.Open-lag), Close: max(leavings.Close, after.Close-lag)}
		}
	}
	return arrivals, leavings
}

// WaitingIsFree reports whether it never matters where or how long a vehicle waits.
func (g *Network) WaitingIsFree() bool { return len(g.Types) == 1 && g.Rules.Exact(rules.FreeWaiting) }

// DepartureMatters reports whether some rule limits when a trip may leave.
func (g *Network) DepartureMatters() bool { return !g.Rules.Exact(rules.AnyDeparture) }
