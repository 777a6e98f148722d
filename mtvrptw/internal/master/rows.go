package master

import (
	"math"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/pricing"
)

// Row is a constraint on the trips: Lo ≤ Σ Measure - PerVehicle × (the number of
// Type's vehicles in use) ≤ Hi.
type Row struct {
	pricing.Measure
	Lo, Hi     float64
	Type       instance.TypeID
	PerVehicle float64
	// Lasting rows define the node and are never deleted. The others are cuts.
	Lasting bool
	// cap is set in the row that caps the priority left out.
	cap *priorityCap
}

// AtMost returns the cut Σ m ≤ limit.
func AtMost(m pricing.Measure, limit float64) Row {
	return Row{Measure: m, Lo: math.Inf(-1), Hi: limit}
}

// AtLeast returns the cut Σ m ≥ limit.
func AtLeast(m pricing.Measure, limit float64) Row {
	return Row{Measure: m, Lo: limit, Hi: math.Inf(1)}
}

// PerVehicle returns the cut Σ m ≤ each × the vehicles of the type in use.
func PerVehicle(m pricing.Measure, vehicleType instance.TypeID, each float64) Row {
	return Row{Measure: m, Lo: math.Inf(-1), Type: vehicleType, PerVehicle: each}
}

// Interval returns the row that lets each vehicle be busy for at most the whole
// of a stretch of time.
func Interval(vehicleType instance.TypeID, from, to model.Time) Row {
	return PerVehicle(pricing.Busy{Fleet: vehicleType, From: from, To: to}, vehicleType, 1)
}

// Fleet returns the row that keeps the vehicles in use, of all types together, between two numbers.
func Fleet(fewest, most float64) Row {
	return Row{Measure: noTrips{}, Lo: fewest, Hi: most, Type: pricing.EveryType, PerVehicle: -1, Lasting: true}
}

// noTrips is the measure of a row on vehicles alone.
type noTrips struct{}

func (noTrips) Of(pricing.Trip, pricing.Set) float64 { return 0 }
func (noTrips) Charge(*pricing.Duals, float64)       {}

// Range is the whole numbers from Lo to Hi.
type Range struct{ Lo, Hi int }

// Fixed reports whether the range holds one number.
func (r Range) Fixed() bool { return r.Lo == r.Hi }

// Variable numbers the master's variables that are not trips.
type Variable int

// Left is the variable that is 1 if the order is left out.
func (g *Goal) Left(order instance.Node) Variable { return Variable(order) - 1 }

// Used is the variable that counts a vehicle type's vehicles in use. Where using one
// costs nothing, it is fixed at the vehicle type's size.
func (g *Goal) Used(vehicleType instance.TypeID) Variable {
	return Variable(g.Network.Nodes()-1) + Variable(vehicleType)
}

// Root returns the master before any branching, with no trips yet. Its first
// rows cover the orders, and the next caps the priority left out. Covering is
// exact: "at least once" would need the triangle inequality.
func (g *Goal) Root() *Snapshot {
	s := &Snapshot{state: state{penalty: firstPenalty}}
	for order := instance.Node(1); order < g.Network.Nodes(); order++ {
		s.rows = append(s.rows, &Row{Lo: 1, Hi: 1, Lasting: true})
		left := Range{0, 1}
		if !g.Network.Servable(order) {
			left.Lo = 1
		}
		s.ranges = append(s.ranges, left)
	}
	s.rows = append(s.rows, g.newCap(s.ranges))
	for f := range instance.TypeID(len(g.Network.Types)) {
		vehicleType := &g.Network.Types[f]
		used := Range{len(vehicleType.Members), len(vehicleType.Members)}
		if vehicleType.FixedCost > 0 && g.Objective == LeastCost {
			used.Lo = 0
		}
		s.ranges = append(s.ranges, used)
		// No vehicle makes more trips than there are orders. Saying so makes a trip
		// that takes no time pay for its vehicle too.
		if each := min(vehicleType.MaxTrips, int(g.Network.Nodes())); each == vehicleType.MaxTrips || !used.Fixed() {
			row := PerVehicle(pricing.Trips{Fleet: f}, f, float64(each))
			row.Lasting = true
			s.rows = append(s.rows, &row)
		}
		s.rows = append(s.rows, dayLimits(f, vehicleType)...)
	}
	for v, r := range s.ranges {
		s.hasColumn = append(s.hasColumn, !r.Fixed())
		if !r.Fixed() {
			s.columns = append(s.columns, column{kind: variableColumn, variable: int32(v)})
		}
	}
	s.addArtificials(0)
	return s
}

// dayLimits adds the limits on a working day up over the vehicles in use. A day lasts
// at least as long as its trips do together.
func dayLimits(f instance.TypeID, t *instance.VehicleType) (rows []*Row) {
	limit := func(m pricing.Measure, each float64) {
		rows = append(rows, &Row{Measure: m, Lo: math.Inf(-1), Type: f, PerVehicle: each, Lasting: true})
	}
	if shift := t.Shift.Close - t.Shift.Open; t.MaxDuration.Or(shift) < shift {
		limit(pricing.Busy{Fleet: f, From: t.Shift.Open, To: t.Shift.Close}, float64(t.MaxDuration.Max)/float64(shift))
	}
	if t.MaxDistance.Set {
		unit := max(t.MaxDistance.Max, 1)
		limit(pricing.Driven{Type: f, Roads: t.Roads, Unit: unit}, float64(t.MaxDistance.Max/unit))
	}
	return rows
}

// capRow is the position of the row that caps the priority left out.
func (g *Goal) capRow() int { return int(g.Network.Nodes()) - 1 }

// costOf returns a variable's coefficient in the objective.
func (g *Goal) costOf(v Variable) float64 {
	if vehicleType := v - g.Used(0); vehicleType >= 0 {
		return g.weight() * float64(g.Network.Types[vehicleType].FixedCost)
	}
	if g.Objective == LeastLeft {
		return g.scale * float64(g.Network.Orders[v+1].Priority)
	}
	return 0
}

// coefficient returns a variable's entry in the row at the given position.
func (g *Goal) coefficient(v Variable, position int, row *Row) float64 {
	switch {
	case v >= g.Used(0):
		if v == g.Used(row.Type) || row.Type == pricing.EveryType {
			return -row.PerVehicle
		}
	case position == int(v):
		return 1
	case position == g.capRow():
		return row.cap.shares[v]
	}
	return 0
}

// eachVariable gives the coefficients that may not be zero in the row at the given position.
func (g *Goal) eachVariable(position int, row *Row, put func(v Variable, value float64)) {
	first, last := g.Used(row.Type), g.Used(row.Type)
	switch {
	case position < g.capRow():
		first, last = Variable(position), Variable(position)
	case position == g.capRow():
		first, last = 0, g.Used(0)-1
	case row.PerVehicle == 0:
		return
	case row.Type == pricing.EveryType:
		first, last = g.Used(0), g.Used(instance.TypeID(len(g.Network.Types)-1))
	}
	for v := first; v <= last; v++ {
		put(v, g.coefficient(v, position, row))
	}
}
