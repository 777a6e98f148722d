package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
)

// escort opens a trip for u, which cannot ride alone, with a random few of its
// neighbours. Such orders may need each other, so that none can be the first.
func (w *worker) escort(u node) bool {
	var buffer [longestEscort]stop
	stops := append(buffer[:0], w.anyWindowOf(u))
	for range 4 * longestEscort {
		first, last := stops[0].node, stops[len(stops)-1].node
		whole := w.problem.orders[first].out.Drivable() && w.problem.orders[last].back.Drivable()
		if len(stops) == longestEscort || len(w.problem.near[u]) == 0 || whole && len(stops) > 1 && w.rng.chance(0.5) {
			break
		}
		end, at := last, len(stops)
		if w.rng.chance(0.5) {
			end, at = first, 0
		}
		v := w.problem.near[end][w.rng.below(1+w.rng.below(len(w.problem.near[end])))]
		leg := w.in.Leg(end, v)
		if at == 0 {
			leg = w.in.Leg(v, end)
		}
		if leg.Drivable() && !slices.ContainsFunc(stops, func(s stop) bool { return s.node == v }) {
			stops = slices.Insert(stops, at, w.anyWindowOf(v))
		}
	}
	// Random windows seldom line up, so most are moved on to the first that can be met.
	clock, at := w.in.Hours.Open, instance.Depot
	for i, s := range stops {
		o := &w.problem.orders[s.node]
		clock += w.in.Leg(at, s.node).Duration
		if met := int32(w.in.Orders[s.node].WindowFor(clock)); met >= 0 && (met > s.window || i > 0 && w.rng.chance(0.7)) {
			stops[i].window = met
		}
		clock, at = max(clock, w.plan.window(stops[i]).Open)+o.service, s.node
	}
	return w.openTrip(stops)
}

func (w *worker) anyWindowOf(u node) stop {
	return stop{u, int32(w.rng.below(len(w.problem.orders[u].windows)))}
}

// openTrip takes the stops from wherever they are, and gives them to a random vehicle as one trip.
func (w *worker) openTrip(stops []stop) bool {
	for _, s := range stops {
		w.takeOut(s.node)
	}
	d := &w.plan.days[pick(&w.rng, pick(&w.rng, w.in.Types).Members)]
	t := w.plan.open(d, w.rng.below(len(d.slots)))
	return w.plan.fill(t, stops) && w.plan.suits(d.vehicleType, t) && w.plan.derive(d)
}
