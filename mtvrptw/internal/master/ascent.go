package master

import (
	"cmp"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/pricing"
)

// Ascent finds nearly optimal duals for a master without the simplex method, by
// coordinate descent on its augmented Lagrangian. Each step keeps the duals near
// the last ones, where the LP's would swing wildly, and costs little even with
// thousands of rows. It proves nothing by itself: [Programme.Bound] judges its duals.
type Ascent struct {
	Programme
	// The duals are always centre - stiffness × (activity - slack), row by row.
	duals, centre   Duals
	activity, slack []float64
	// softness scales a row's stiffness down by how many trips share the row.
	softness    []float64
	coordinates []coordinate
	// last holds the duals of a rush's step before, and run counts the steps that have gone the same way.
	last Duals
	run  int
	// safe holds duals of the orders at which no trip is negative.
	safe Duals
}

// Stretch is a number of steps of an ascent, each priced at one effort. Strides are shares of a
// typical dual, and shrink from the first to the last.
type Stretch struct {
	Steps       int
	Effort      pricing.Effort
	First, Last float64
}

// Stride returns that of one step.
func (s Stretch) Stride(step int) float64 {
	return s.First * math.Pow(s.Last/s.First, float64(step)/float64(s.Steps))
}

type coordinate struct {
	trip                pricing.Trip
	cost, value, lo, hi float64
	reducedCost         float64
	entries             []entry
}

type entry struct {
	row   int
	value float64
}

// NewAscent starts from a plan's trips, each with its cost shared among its orders.
func (p *Programme) NewAscent(plan []pricing.Trip) *Ascent {
	rows := len(p.rows)
	a := &Ascent{
		Programme: newProgramme(p.goal, p.clone()), duals: make(Duals, rows), centre: make(Duals, rows),
		activity: make([]float64, rows), slack: make([]float64, rows), softness: slices.Repeat([]float64{1}, rows),
	}
	for i := p.goal.capRow(); i < rows; i++ {
		a.softness[i] = softness(p.rows[i])
		// While some vehicles stand idle, a day's time is worth their fixed cost.
		if busy, ok := intervalOf(p.rows[i]); ok && p.rows[i].PerVehicle == 1 && p.hasColumn[p.goal.Used(busy.Fleet)] {
			shift := p.goal.Network.Types[busy.Fleet].Shift
			a.centre[i] = -p.goal.costOf(p.goal.Used(busy.Fleet)) * float64(busy.To-busy.From) / float64(shift.Close-shift.Open)
		}
	}
	// The cap's row is scaled down by the cap, which this undoes.
	share := slices.Max(append([]float64{0}, p.rows[p.goal.capRow()].cap.shares...))
	a.softness[p.goal.capRow()] = 0.02 / max(share*share, 1e-12)
	for v, r := range p.ranges {
		a.add(&column{kind: variableColumn, variable: int32(v)}, p.goal.costOf(Variable(v)), float64(r.Lo), float64(r.Hi))
	}
	a.Add(plan)
	a.safe = p.goal.safeDuals()
	copy(a.centre, a.safe)
	for _, trip := range plan {
		rest := p.goal.weight() * float64(trip.Cost)
		for _, stop := range trip.Stops {
			rest -= a.safe[stop-1]
		}
		for _, stop := range trip.Stops {
			a.centre[stop-1] += rest / float64(len(trip.Stops))
		}
	}
	return a
}

// intervalOf returns the interval of a row on the vehicles' time.
func intervalOf(row *Row) (pricing.Busy, bool) {
	if held, ok := row.Measure.(pricing.Held); ok {
		return pricing.Busy(held), true
	}
	busy, ok := row.Measure.(pricing.Busy)
	return busy, ok
}

// softness is that of a row past the cap's.
func softness(row *Row) float64 {
	_, trips := row.Measure.(pricing.Trips)
	_, busy := intervalOf(row)
	switch {
	case row.Type == pricing.EveryType:
		return fleetSoftness
	case trips && row.PerVehicle == 0:
		return tripsSoftness
	case busy:
		return busySoftness
	}
	return usualSoftness / max(1, row.PerVehicle*row.PerVehicle)
}

// safeDuals returns the least that it costs any vehicle type to drive to each order.
func (g *Goal) safeDuals() Duals {
	safe, rate := make(Duals, g.capRow()), math.Inf(1)
	for f := range g.Network.Types {
		rate = min(rate, g.weight()*float64(g.Network.Types[f].DistanceCost))
	}
	for order := instance.Node(1); order < g.Network.Nodes() && len(g.Network.Types) > 0; order++ {
		nearest := g.Network.Leg(instance.Depot, order).Distance
		for _, from := range g.Network.Previous[order] {
			nearest = min(nearest, g.Network.Leg(from, order).Distance)
		}
		safe[order-1] = rate * float64(nearest)
	}
	return safe
}

// Add makes more trips known.
func (a *Ascent) Add(trips []pricing.Trip) {
	for _, trip := range trips {
		a.add(&column{Trip: trip}, a.goal.weight()*float64(trip.Cost), 0, math.Inf(1))
	}
}

func (a *Ascent) add(c *column, cost, lo, hi float64) {
	added := coordinate{trip: c.Trip, cost: cost, value: lo, lo: lo, hi: hi}
	a.enter(&added, c, 0)
	a.coordinates = append(a.coordinates, added)
}

// enter gives a coordinate its column's entries in the rows from first on, and counts it in their activity.
func (a *Ascent) enter(c *coordinate, source *column, first int) {
	a.eachEntry(source, first, func(row int, value float64) {
		if value != 0 {
			c.entries = append(c.entries, entry{row, value})
			a.activity[row] += value * c.value
		}
	})
}

// Step returns the best duals for the known trips, less a penalty on leaving the
// last ones. An order that goes unserved gains stride in its dual.
func (a *Ascent) Step(stride float64) Duals {
	duals := a.solve(stride)
	for i := range a.centre {
		a.centre[i] += follow * (a.duals[i] - a.centre[i])
	}
	a.last = nil
	return duals
}

// Rush takes steps that gather speed for as long as they go the same way (Nesterov 1983). A row
// that is only just broken moves its dual slowly, and may have to move it far.
func (a *Ascent) Rush(stride float64, steps int) (duals Duals) {
	for range steps {
		if duals = a.solve(stride); len(a.last) != len(duals) {
			a.last, a.run = duals, 0
		}
		along := 0.0
		for i := range duals {
			along += (duals[i] - a.centre[i]) * (duals[i] - a.last[i]) / a.softness[i]
		}
		if a.run++; along <= 0 {
			a.run = 0
		}
		momentum := min(mostMomentum, float64(a.run)/float64(a.run+3))
		for i := range duals {
			a.centre[i] = duals[i] + momentum*(duals[i]-a.last[i])
		}
		a.last = duals
	}
	return duals
}

func (a *Ascent) solve(stride float64) Duals {
	for sweep := range sweeps {
		a.settleSlacks(stride)
		for j := range a.coordinates {
			// Most trips are far from being used, and a glance now and then will do.
			if c := &a.coordinates[j]; c.value > 0 || c.reducedCost < stride/2 || sweep%8 == 0 {
				a.move(c, stride)
			}
		}
	}
	a.settleSlacks(stride)
	return a.withRightSigns(a.duals)
}

func (a *Ascent) settleSlacks(stride float64) {
	for i, row := range a.rows {
		stiffness := stride * a.softness[i]
		a.slack[i] = max(row.Lo, min(a.activity[i]-a.centre[i]/stiffness, row.Hi))
		a.duals[i] = a.centre[i] - stiffness*(a.activity[i]-a.slack[i])
	}
}

// move sets one column to the value that is best while all others stay.
func (a *Ascent) move(c *coordinate, stride float64) {
	if c.reducedCost = c.reducedCostAt(a.duals); c.value == c.lo && c.reducedCost >= 0 {
		return
	}
	curvature := math.SmallestNonzeroFloat64
	for _, e := range c.entries {
		curvature += stride * a.softness[e.row] * e.value * e.value
	}
	change := max(c.lo, min(c.value-c.reducedCost/curvature, c.hi)) - c.value
	c.value += change
	for _, e := range c.entries {
		a.activity[e.row] += change * e.value
		a.duals[e.row] -= stride * a.softness[e.row] * change * e.value
	}
}

func (c *coordinate) reducedCostAt(duals Duals) float64 {
	cost := c.cost
	for _, e := range c.entries {
		cost -= duals[e.row] * e.value
	}
	return cost
}

// Keep forgets all but the trips in use and so many of the most attractive, and returns those.
func (a *Ascent) Keep(spare int) []pricing.Trip {
	variables := len(a.ranges)
	trips := a.coordinates[variables:]
	used := 0
	for j := range trips {
		if trips[j].value > 0 {
			trips[j].reducedCost, used = math.Inf(-1), used+1
		}
	}
	slices.SortStableFunc(trips, func(c, d coordinate) int { return cmp.Compare(c.reducedCost, d.reducedCost) })
	a.coordinates = a.coordinates[:variables+min(len(trips), used+spare)]
	var kept []pricing.Trip
	for _, c := range a.coordinates[variables:] {
		kept = append(kept, c.trip)
	}
	return kept
}

// Discount lowers the orders' duals until no known trip has a negative reduced
// cost. A small such cost would spoil a bound, since it counts for every trip.
func (a *Ascent) Discount(duals Duals) {
	for _, c := range a.coordinates[len(a.ranges):] {
		cost, margin := c.reducedCostAt(duals), 0.0
		if cost >= 0 {
			continue
		}
		before := make([]float64, len(c.trip.Stops))
		for i, stop := range c.trip.Stops {
			before[i] = max(0, duals[stop-1]-a.safe[stop-1])
			margin += before[i]
		}
		for i, stop := range c.trip.Stops {
			if before[i] > 0 {
				duals[stop-1] = a.safe[stop-1] + before[i]*max(0, 1+overshoot*cost/margin)
			}
		}
	}
}

// MeanDual is what an order costs in the given plan, or a guess if that is nothing.
func (g *Goal) MeanDual(plan []pricing.Trip) float64 {
	cost, stops := 0.0, 0
	for _, trip := range plan {
		cost, stops = cost+g.weight()*float64(trip.Cost), stops+len(trip.Stops)
	}
	if cost == 0 {
		return typicalTrip
	}
	return cost / float64(stops)
}
