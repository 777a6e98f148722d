package pricing

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/internal/solver/cbc"
	"github.com/tripd/tripd/internal/solver/instance"
)

// formulation is Dondo's model of one vehicle type's cheapest route. It has a binary for
// each order visited and one for each pair's precedence, direct or not, and at each
// order the time and the cost so far.
type formulation struct {
	cbc.Model
	ways *ways
	// orders are those that the vehicle type might serve.
	orders []instance.Node
	// These are by node. precedes[i][j] is nil where i cannot come before j.
	visited    []cbc.Sum
	time, cost []bounded
	precedes   [][]*cbc.Sum
}

// bounded is a continuous variable with its range.
type bounded struct {
	cbc.Sum
	least, most float64
}

func (f *formulation) newBounded(least, most float64) bounded {
	most = max(least, most)
	return bounded{f.Continuous(least, most), least, most}
}

func (m *MILP) formulate(d *Duals, vehicleType instance.TypeID) *formulation {
	n := m.in.Nodes()
	f := &formulation{
		ways: m.newWays(d.Weight, &m.in.Types[vehicleType]), visited: make([]cbc.Sum, n),
		time: make([]bounded, n), cost: make([]bounded, n), precedes: make([][]*cbc.Sum, n),
	}
	earned := cbc.Constant(d.types[vehicleType].trip)
	// No route is worth finding that costs more than all there is to earn.
	dearest := d.types[vehicleType].trip
	for node := instance.Node(1); node < n; node++ {
		if f.ways.fits(node) {
			dual := d.Orders[node] - d.Weight*float64(f.ways.vehicleType.TripCost([]instance.Node{node}, 0, 0))
			f.orders, f.visited[node] = append(f.orders, node), f.Binary()
			earned, dearest = earned.Plus(dual, f.visited[node]), dearest+max(0, dual)
		}
	}
	total := f.newBounded(0, dearest)
	f.Objective = total.Plus(-1, earned)
	for _, i := range f.orders {
		window, home := f.ways.window(i), f.ways.price[i][instance.Depot]
		f.time[i] = f.newBounded(f.ways.scaled(window.Open-f.ways.vehicleType.Shift.Open), f.ways.scaled(window.Close-f.ways.vehicleType.Shift.Open))
		f.cost[i] = f.newBounded(f.ways.price[instance.Depot][i], min(dearest-home, f.ways.dearestTo(i)))
		f.precedes[i] = make([]*cbc.Sum, n)
		f.follows(total, f.cost[i], home, f.visited[i].Not())
	}
	f.limitRoute(total)
	for k, i := range f.orders {
		for l, j := range f.orders[:k] {
			f.orderPair(i, j)
			for _, third := range f.orders[:l] {
				f.excludeTriple(i, j, third)
			}
		}
	}
	return f
}

// follows requires later ≥ earlier + step wherever unless is 0. Elsewhere the row
// is relaxed by the least M that makes it idle.
func (f *formulation) follows(later, earlier bounded, step float64, unless cbc.Sum) {
	if bigM := earlier.most + step - later.least; bigM > 0 {
		f.AtLeast(later.Plus(bigM, unless), earlier.Plus(step, cbc.Constant(1)))
	}
}

// limitRoute adds the rows on the route as a whole: it has a stop, keeps within the
// capacity, and costs at least the cheapest way into each stop.
func (f *formulation) limitRoute(total bounded) {
	sum := func(each func(instance.Node) float64) (s cbc.Sum) {
		for _, i := range f.orders {
			s = s.Plus(each(i), f.visited[i])
		}
		return s
	}
	f.AtLeast(sum(func(instance.Node) float64 { return 1 }), cbc.Constant(1))
	for unit, capacity := range f.ways.vehicleType.Capacity {
		f.AtLeast(cbc.Constant(1), sum(func(i instance.Node) float64 {
			return float64(f.ways.in.Orders[i].Demand[unit]) / float64(max(capacity, 1))
		}))
	}
	f.AtLeast(total.Sum, sum(f.ways.cheapestInto).Plus(f.ways.cheapestInto(instance.Depot), cbc.Constant(1)))
}

// orderPair needs a binary only where the windows allow both orders. Where they
// allow neither, the pair is excluded.
func (f *formulation) orderPair(i, j instance.Node) {
	forwards, backwards := f.ways.fits(i, j), f.ways.fits(j, i)
	switch {
	case forwards && backwards:
		first := f.Binary()
		f.precede(i, j, first)
		f.precede(j, i, first.Not())
	case forwards:
		f.precede(i, j, cbc.Constant(1))
	case backwards:
		f.precede(j, i, cbc.Constant(1))
	default:
		f.AtLeast(f.visited[i].Not(), f.visited[j])
	}
}

func (f *formulation) precede(i, j instance.Node, holds cbc.Sum) {
	f.precedes[i][j] = &holds
	unless := holds.Not().Plus(1, f.visited[i].Not()).Plus(1, f.visited[j].Not())
	f.follows(f.time[j], f.time[i], f.ways.scaled(f.ways.lag[i][j]), unless)
	f.follows(f.cost[j], f.cost[i], f.ways.price[i][j], unless)
}

// excludeTriple forbids three orders that fit in pairs, but in no order together.
func (f *formulation) excludeTriple(i, j, k instance.Node) {
	for _, t := range [][3]instance.Node{{i, j, k}, {j, k, i}, {k, i, j}} {
		if !f.ways.fits(t[0], t[1]) && !f.ways.fits(t[1], t[0]) || f.ways.fits(t[0], t[1], t[2]) || f.ways.fits(t[2], t[1], t[0]) {
			return
		}
	}
	f.AtLeast(cbc.Constant(2), f.visited[i].Plus(1, f.visited[j]).Plus(1, f.visited[k]))
}

// ruleOut forbids a solution's choice of orders and precedences, and returns its route.
func (f *formulation) ruleOut(values []float64) (stops []instance.Node) {
	const half = 0.5
	var differences cbc.Sum
	for _, i := range f.orders {
		differs := f.visited[i]
		if differs.At(values) > half {
			stops, differs = append(stops, i), differs.Not()
		}
		differences = differences.Plus(1, differs)
	}
	after := map[instance.Node]int{}
	for _, i := range stops {
		for _, j := range stops {
			if holds := f.precedes[i][j]; holds != nil && holds.At(values) > half {
				after[j]++
				differences = differences.Plus(1, holds.Not())
			}
		}
	}
	f.AtLeast(differences, cbc.Constant(1))
	slices.SortFunc(stops, func(i, j instance.Node) int { return cmp.Compare(after[i], after[j]) })
	return stops
}
