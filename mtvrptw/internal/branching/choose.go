package branching

import (
	"cmp"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/master"
	"github.com/tripd/tripd/pricing"
)

// Rule returns at most limit splits that cut a solution off, the best first.
type Rule func(s *master.Solution, limit int) []Split

// First returns the splits of the first rule that has any.
func First(s *master.Solution, limit int, rules ...Rule) []Split {
	for _, rule := range rules {
		if splits := rule(s, limit); len(splits) > 0 {
			return splits
		}
	}
	return nil
}

// fractional is how far from whole a value must be for a split to move the LP.
const fractional = 1e-4

// ranking collects splits by how promising they look.
type ranking []ranked

type ranked struct {
	score float64
	split func() Split
}

func (r *ranking) add(value, weight float64, split func() Split) {
	if fraction := master.Fraction(value); fraction > fractional {
		*r = append(*r, ranked{fraction * weight, split})
	}
}

func (r ranking) best(limit int) []Split {
	slices.SortStableFunc(r, func(a, b ranked) int { return cmp.Compare(b.score, a.score) })
	splits := make([]Split, min(limit, len(r)))
	for i := range splits {
		splits[i] = r[i].split()
	}
	return splits
}

// OnCounts returns a split on the vehicles in use or on the trips, for a solution that is
// only roughly optimal, or nil if all those numbers are nearly whole.
func OnCounts(s *master.Solution, trips bool) *Split {
	const vehicleNoise, tripNoise = 0.02, 0.15
	rough := *s
	rough.Values = slices.Clone(s.Values)
	total := 0.0
	for v := s.Goal.Used(0); v < master.Variable(len(s.Values)); v++ {
		if total += s.Values[v]; master.Fraction(s.Values[v]) < vehicleNoise {
			rough.Values[v] = math.Round(s.Values[v])
		}
	}
	rules := []Rule{Vehicles}
	if master.Fraction(total) > 2*vehicleNoise {
		rules = []Rule{Fleet, Vehicles}
	}
	if splits := First(&rough, 1, rules...); len(splits) > 0 {
		return &splits[0]
	}
	for f := pricing.EveryType; trips && f < instance.TypeID(len(s.Network.Types)); f++ {
		if count := s.Sum(pricing.Trips{Fleet: f}); master.Fraction(count) > tripNoise {
			return new(onCount(pricing.Trips{Fleet: f}, count))
		}
	}
	return nil
}

// Fleet splits on the number of vehicles in use, of all types together. Where types can
// stand in for one another, splitting on one of them would only move the fraction to the next.
func Fleet(s *master.Solution, limit int) []Split {
	total, free := 0.0, 0
	for v := s.Goal.Used(0); v < master.Variable(len(s.Values)); v++ {
		if total += s.Values[v]; !s.Ranges[v].Fixed() {
			free++
		}
	}
	var r ranking
	if free > 1 {
		r.add(total, 1, func() Split {
			fewer, more := master.Fleet(math.Inf(-1), math.Floor(total)), master.Fleet(math.Ceil(total), math.Inf(1))
			return Split{{Row: &more}, {Row: &fewer}}
		})
	}
	return r.best(limit)
}

// Vehicles splits on the number of a vehicle type's vehicles in use.
func Vehicles(s *master.Solution, limit int) []Split {
	return variables(s, s.Goal.Used(0), master.Variable(len(s.Values)), limit)
}

// Idle splits on whether a vehicle type that the solution does without is used at all. The
// solution stays in one half, but that half has fewer trips to price and to list.
func Idle(s *master.Solution, _ int) []Split {
	for v := s.Goal.Used(0); v < master.Variable(len(s.Values)); v++ {
		if s.Values[v] < fractional && !s.Ranges[v].Fixed() {
			return []Split{OnVariable(s, v, 0)}
		}
	}
	return nil
}

// Served splits on an order's being served.
func Served(s *master.Solution, limit int) []Split { return variables(s, 0, s.Goal.Used(0), limit) }

// Weighty splits on an order that is left out though its priority dwarfs another's, even if
// it is left out whole. A sliver of it, too thin to branch on, could buy the other's place.
func Weighty(s *master.Solution, _ int) []Split {
	const dwarfs, most = 1000, 0.5
	var heaviest master.Variable
	lightest, priority := model.Priority(math.MaxInt64), model.Priority(0)
	for v := range s.Goal.Used(0) {
		if own := s.Network.Orders[v+1].Priority; !s.Ranges[v].Fixed() {
			if lightest = min(lightest, own); s.Values[v] > most && own > priority {
				heaviest, priority = v, own
			}
		}
	}
	if priority/dwarfs <= lightest {
		return nil
	}
	return []Split{OnVariable(s, heaviest, 0)}
}

func variables(s *master.Solution, first, end master.Variable, limit int) []Split {
	var r ranking
	for v := first; v < end; v++ {
		r.add(s.Values[v], 1, func() Split { return OnVariable(s, v, int(s.Values[v])) })
	}
	return r.best(limit)
}

// Trips splits on the number of trips, and after that on each vehicle type's.
func Trips(s *master.Solution, limit int) []Split {
	var r ranking
	for f := pricing.EveryType; f < instance.TypeID(len(s.Network.Types)); f++ {
		count := s.Sum(pricing.Trips{Fleet: f})
		r.add(count, 1, func() Split { return onCount(pricing.Trips{Fleet: f}, count) })
		if f == pricing.EveryType && len(r) > 0 {
			break
		}
	}
	return r.best(limit)
}

// Pairs splits on two orders riding together. Only a pool can follow it.
func Pairs(s *master.Solution, limit int) []Split {
	var r ranking
	together := s.Together()
	for a := instance.Node(1); a < s.Network.Nodes(); a++ {
		for b := a + 1; b < s.Network.Nodes(); b++ {
			if value := together[s.Network.Arc(a, b)]; value > 0 {
				r.add(value, remoteness(s, a)+remoteness(s, b), func() Split {
					return Split{{Restriction: pair{a, b, true}}, {Restriction: pair{a, b, false}}}
				})
			}
		}
	}
	return r.best(limit)
}

// remoteness favours the orders whose trips cost most to change.
func remoteness(s *master.Solution, order instance.Node) float64 {
	return math.Sqrt(1 + float64(s.Network.Leg(instance.Depot, order).Distance))
}

// Carriers splits on the vehicle type that serves an order.
func Carriers(s *master.Solution, limit int) []Split {
	types := len(s.Network.Types)
	shares := make([]float64, int(s.Network.Nodes())*types)
	for _, route := range s.Routes {
		for _, stop := range route.Stops {
			shares[int(stop)*types+int(route.Fleet)] += route.Value
		}
	}
	var r ranking
	for i, share := range shares {
		order, vehicleType := instance.Node(i/types), instance.TypeID(i%types)
		r.add(share, remoteness(s, order), func() Split {
			return Split{{Restriction: carrier{order, vehicleType, true}}, {Restriction: carrier{order, vehicleType, false}}}
		})
	}
	return r.best(limit)
}

// Arcs splits on the arc whose flow is most fractional, long arcs first.
func Arcs(s *master.Solution, limit int) []Split {
	return arcs(s, limit, func(_, distance float64) float64 { return math.Sqrt(distance) })
}

// CostliestArcs is the paper's rule: the arc with the greatest fractional flow times cost.
func CostliestArcs(s *master.Solution, limit int) []Split {
	return arcs(s, limit, func(flow, distance float64) float64 { return flow * distance / master.Fraction(flow) })
}

func arcs(s *master.Solution, limit int, weight func(flow, distance float64) float64) []Split {
	var r ranking
	for i, flow := range s.Flows() {
		if from, to := instance.Node(i)/s.Network.Nodes(), instance.Node(i)%s.Network.Nodes(); flow > 0 {
			r.add(flow, weight(flow, 1+float64(s.Network.Leg(from, to).Distance)), func() Split { return onArc(from, to) })
		}
	}
	return r.best(limit)
}

// Routes splits on a route's being driven. Only a pool can follow it.
func Routes(s *master.Solution, limit int) []Split {
	var r ranking
	for _, route := range s.Routes {
		r.add(route.Value, 1, func() Split { return onRoute(route.Route) })
	}
	return r.best(limit)
}
