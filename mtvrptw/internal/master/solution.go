package master

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/pricing"
)

// Epsilon is how far from a whole number a value may be and still count as one.
const Epsilon = 1e-6

// Fraction is the distance from x to the nearest whole number.
func Fraction(x float64) float64 { return math.Abs(x - math.Round(x)) }

// Share is a trip and its value in a solution.
type Share struct {
	pricing.Trip
	Value float64
}

// Solution is an optimum of the LP.
type Solution struct {
	Goal    *Goal
	Network *network.Network
	// Trips has every column of positive value. Routes has each route among them
	// once, with the total over its starts.
	Trips, Routes []Share
	// Values and Ranges are indexed by Variable.
	Values []float64
	Ranges []Range
	// Artificial reports that the solution needs an artificial column.
	Artificial bool
}

// Solution returns the optimum of the last solve.
func (m *Master) Solution() *Solution {
	s := &Solution{Goal: m.goal, Network: m.goal.Network, Ranges: slices.Clone(m.ranges), Values: make([]float64, len(m.ranges))}
	for v, r := range m.ranges {
		s.Values[v] = float64(r.Lo)
	}
	for j, c := range m.columns {
		switch value := m.result.Values[j]; {
		case c.kind == variableColumn:
			s.Values[c.variable] = value
		case value <= Epsilon:
		case c.kind == artificialColumn:
			s.Artificial = true
		case c.kind == tripColumn:
			s.add(Share{c.Trip, value})
		}
	}
	return s
}

func (s *Solution) add(share Share) {
	s.Trips = append(s.Trips, share)
	if i := slices.IndexFunc(s.Routes, func(r Share) bool { return r.Equal(share.Route) }); i >= 0 {
		s.Routes[i].Value += share.Value
	} else {
		s.Routes = append(s.Routes, share)
	}
}

// Whole reports whether each share is all or nothing.
func Whole(shares []Share) bool {
	return !slices.ContainsFunc(shares, func(s Share) bool { return s.Value < 1-Epsilon })
}

// Rounded returns the solution with only its routes of value above a half, of
// which no two share an order.
func (s *Solution) Rounded() *Solution {
	const half = 0.5 + 100*Epsilon
	rounded := *s
	rounded.Routes = slices.DeleteFunc(slices.Clone(s.Routes), func(r Share) bool { return r.Value < half })
	return &rounded
}

// Complete reports whether the routes serve every order that is not left out.
func (s *Solution) Complete() bool {
	missing := float64(s.Network.Nodes() - 1)
	for _, route := range s.Routes {
		missing -= float64(len(route.Stops))
	}
	for v := range s.Goal.Used(0) {
		missing -= math.Round(s.Values[v])
	}
	return missing == 0
}

// Sum adds a measure up over the solution.
func (s *Solution) Sum(m pricing.Measure) float64 {
	sum, stops := 0.0, pricing.NewSet(s.Network.Nodes())
	for _, share := range s.Trips {
		clear(stops)
		stops.Add(share.Stops...)
		sum += share.Value * m.Of(share.Trip, stops)
	}
	return sum
}

// Flows returns the flow on each arc, numbered as the network does.
func (s *Solution) Flows() []float64 {
	flows := make([]float64, int(s.Network.Nodes())*int(s.Network.Nodes()))
	for _, route := range s.Routes {
		for from, to := range route.Arcs {
			flows[s.Network.Arc(from, to)] += route.Value
		}
	}
	return flows
}

// Together returns, for each two orders, the value of the routes that serve
// both. Pairs are numbered as arcs are.
func (s *Solution) Together() []float64 {
	together := make([]float64, int(s.Network.Nodes())*int(s.Network.Nodes()))
	for _, route := range s.Routes {
		for _, a := range route.Stops {
			for _, b := range route.Stops {
				together[s.Network.Arc(a, b)] += route.Value
			}
		}
	}
	return together
}

// Flow yields each route and its value.
func (s *Solution) Flow() pricing.Flow {
	return func(yield func(*pricing.Route, float64) bool) {
		for _, r := range s.Routes {
			if !yield(r.Route, r.Value) {
				return
			}
		}
	}
}

// Vehicles returns how many vehicles of a vehicle type the solution pays for.
func (s *Solution) Vehicles(vehicleType instance.TypeID) float64 {
	return s.Values[s.Goal.Used(vehicleType)]
}

// TripCount adds up the values of the trips in the last solve.
func (m *Master) TripCount() float64 {
	count := 0.0
	for j, c := range m.columns {
		if c.kind == tripColumn {
			count += m.result.Values[j]
		}
	}
	return count
}
