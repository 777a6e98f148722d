package pricing

import (
	"math/bits"

	"github.com/tripd/tripd/internal/solver/instance"
)

// Duals is a dual solution of the master, arranged for pricing. Its maker fills
// Orders, lets each row's [Measure] charge its dual, and calls Seal.
//
// The rows of [Busy], [Held], [Compulsory], [SubsetRow], [Packing], [Clash], [Driven] and [Docked]
// are upper limits, so their duals must not be positive: they can only make a trip dearer. Pricers
// rely on that to skip them for a trip that is too dear already.
type Duals struct {
	// Weight is what one step of cost counts in the objective.
	Weight float64
	// Orders holds, by node, what serving an order earns.
	Orders []float64

	// favoured marks, by from and then to, the arcs of the routes given to Favour.
	favoured []Set

	types                      []typeDuals
	subsetRows                 []pricedSubsetRow
	entries, touches, packings []pricedSet
	others                     []pricedRow

	// These say, by node, which rows of each kind hold it.
	inSubsetRow, inEntries, inTouches, inPacking membership
}

type typeDuals struct {
	excluded bool
	// trip is what any trip of the vehicle type earns.
	trip float64
	// preloaded and open are what a trip earns for having such an end.
	preloaded, open float64
	// clock is the price of being [Busy], and held that of being [Held].
	clock, held clock
	// perDistance is the penalty on each step of distance on the roads.
	perDistance float64
	roads       *instance.Roads
}

// A penalty is what a trip pays: the dual, negated.
type (
	pricedSubsetRow struct {
		*SubsetRow
		penalty float64
	}
	pricedSet struct {
		orders  Set
		penalty float64
		// batch is set for a packing.
		batch int
	}
	pricedRow struct {
		Measure
		penalty float64
	}
)

// NewDuals returns duals that are all zero.
func NewDuals(in *instance.Instance, weight float64) *Duals {
	return &Duals{Weight: weight, Orders: make([]float64, in.Nodes()), types: make([]typeDuals, len(in.Types))}
}

// Exclude says that no plan in question uses the vehicle type, so that a pricer may leave its trips out.
func (d *Duals) Exclude(f instance.TypeID) { d.types[f].excluded = true }

// Favour says that negative trips are likely to use the route's arcs. A [Thorough] search
// may then keep to such arcs and a few more, and compare its paths with more care.
// It changes no price, so it may follow [Duals.Seal].
func (d *Duals) Favour(r *Route) {
	for len(d.favoured) < len(d.Orders) {
		d.favoured = append(d.favoured, NewSet(instance.Node(len(d.Orders))))
	}
	for from, to := range r.Arcs {
		d.favoured[from].Add(to)
	}
}

func (d *Duals) favours(from, to instance.Node, backward bool) bool {
	if backward {
		from, to = to, from
	}
	return d.favoured[from].Has(to)
}

// Seal ends the charging. The prices are then read-only.
func (d *Duals) Seal() {
	for f := range d.types {
		d.types[f].clock.seal()
		d.types[f].held.seal()
	}
	d.inSubsetRow = newMembership(len(d.Orders), len(d.subsetRows))
	for i, row := range d.subsetRows {
		for _, order := range row.Orders {
			d.inSubsetRow.add(order, i)
		}
	}
	d.inEntries, d.inTouches, d.inPacking = d.index(d.entries), d.index(d.touches), d.index(d.packings)
}

func (d *Duals) index(sets []pricedSet) membership {
	m := newMembership(len(d.Orders), len(sets))
	for i, set := range sets {
		for node := range instance.Node(len(d.Orders)) {
			if set.orders.Has(node) {
				m.add(node, i)
			}
		}
	}
	return m
}

// membership has a bit for each node and row, in words of 64 rows by node.
type membership [][]uint64

func newMembership(nodes, rows int) membership {
	m := make(membership, (rows+63)/64)
	for word := range m {
		m[word] = make([]uint64, nodes)
	}
	return m
}

func (m membership) add(node instance.Node, row int) { m[row/64][node] |= 1 << (row % 64) }

func sumPenalties(sets []pricedSet, which uint64) float64 {
	sum := 0.0
	for ; which != 0; which &= which - 1 {
		sum += sets[bits.TrailingZeros64(which)].penalty
	}
	return sum
}

// entryPenalty is what the arc pays for the sets that it enters.
func (d *Duals) entryPenalty(from, to instance.Node) float64 {
	sum := 0.0
	for word, in := range d.inEntries {
		sum += sumPenalties(d.entries[word*64:], in[to]&^in[from])
	}
	return sum
}

// best returns an elementary route's least reduced cost, and the start that has
// it. Once it knows the result to be above bar, it may return any value above
// bar that is no greater than the true one.
func (d *Duals) best(r *Route, bar float64) (float64, Trip) {
	vehicleType, trip := &d.types[r.Fleet], Trip{r, r.Earliest}
	cost := d.Weight*float64(r.Cost) - vehicleType.trip
	for _, stop := range r.Stops {
		cost -= d.Orders[stop]
	}
	for word, in := range d.inTouches {
		var touched uint64
		for _, stop := range r.Stops {
			touched |= in[stop]
		}
		cost += sumPenalties(d.touches[word*64:], touched)
	}
	for word, in := range d.inEntries {
		var inside uint64
		for _, stop := range r.Stops {
			cost += sumPenalties(d.entries[word*64:], in[stop]&^inside)
			inside = in[stop]
		}
	}
	if cost > bar {
		return cost, trip
	}
	if vehicleType.roads != nil {
		cost += vehicleType.perDistance * float64(vehicleType.roads.Distance(r.Stops))
	}
	if cost += d.subsetRowPenalty(r); cost > bar {
		return cost, trip
	}
	if cost += d.packingPenalty(r); cost > bar {
		return cost, trip
	}
	price, start := vehicleType.clock.cheapest(r.Timing)
	cost, trip.Start = cost+price, start
	for i := 0; i < len(d.others) && cost <= bar; i++ {
		cost += d.others[i].penalty * d.others[i].Of(trip, nil)
	}
	return cost, trip
}

func (d *Duals) subsetRowPenalty(r *Route) float64 {
	sum := 0.0
	for word, in := range d.inSubsetRow {
		for twice := visitedTwice(r, in); twice != 0; twice &= twice - 1 {
			row := d.subsetRows[word*64+bits.TrailingZeros64(twice)]
			if row.Memory == nil {
				sum += row.penalty
			} else {
				sum += row.penalty * row.pairs(r.Stops)
			}
		}
	}
	return sum
}

func (d *Duals) packingPenalty(r *Route) float64 {
	sum := 0.0
	for word, in := range d.inPacking {
		for twice := visitedTwice(r, in); twice != 0; twice &= twice - 1 {
			bit, taken := bits.TrailingZeros64(twice), uint32(0)
			for _, stop := range r.Stops {
				taken += uint32(in[stop] >> bit & 1)
			}
			packing := &d.packings[word*64+bit]
			sum += packing.penalty * float64(taken/uint32(packing.batch))
		}
	}
	return sum
}

// visitedTwice returns the rows of a word that hold two or more of the route's orders.
func visitedTwice(r *Route, in []uint64) uint64 {
	var once, twice uint64
	for _, stop := range r.Stops {
		twice |= once & in[stop]
		once |= in[stop]
	}
	return twice
}

// earned adds up the orders' duals.
func (d *Duals) earned() (sum float64) {
	for _, dual := range d.Orders {
		sum += dual
	}
	return sum
}

// needsPool reports whether a row is priced that only a pool can price.
func (d *Duals) needsPool() bool { return len(d.others)+len(d.touches)+len(d.packings) > 0 }
