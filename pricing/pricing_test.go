package pricing

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// market is a random problem with random duals.
type market struct {
	*network.Network
	random *rand.Rand
	duals  *Duals
	rows   []pricedRow
	crew   *crew.Crew
}

func newMarket(t *testing.T, seed uint64, forPool bool) *market {
	t.Helper()
	in := instance.New(oracle.Random(seed, 6, (oracle.AllRules|oracle.TripRules)&^oracle.BadRows), instance.Attachment{})
	g, err := network.New(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	m := &market{Network: g, random: rand.New(rand.NewPCG(seed, 0)), duals: NewDuals(in, 1), crew: crew.New(2)}
	for order := instance.Node(1); order < in.Nodes(); order++ {
		m.duals.Orders[order] = 60 * m.random.Float64()
	}
	for f := range instance.TypeID(len(in.Types)) {
		m.charge(Trips{f}, -10, 10)
		for range m.random.IntN(3) {
			m.charge(m.interval(f), 0, 30)
		}
		if forPool {
			m.charge(Compulsory(m.interval(f)), 0, 10)
		}
	}
	for range m.random.IntN(4) {
		three := m.random.Perm(int(in.Nodes()) - 1)
		triple := &SubsetRow{Orders: [3]instance.Node{instance.Node(three[0] + 1), instance.Node(three[1] + 1), instance.Node(three[2] + 1)}}
		if m.random.IntN(2) == 0 {
			triple.Memory = m.someOrders()
			triple.Memory.Add(triple.Orders[:]...)
		}
		m.charge(triple, 0, 20)
	}
	m.charge(&Entries{m.someOrders()}, -10, 10)
	if forPool {
		m.charge(&Packing{m.someOrders(), 2 + m.random.IntN(2)}, 0, 20)
		m.charge(&Touches{m.someOrders()}, -10, 10)
	}
	m.duals.Seal()
	return m
}

func (m *market) charge(measure Measure, least, most float64) {
	price := least + (most-least)*m.random.Float64()
	measure.Charge(m.duals, -price)
	m.rows = append(m.rows, pricedRow{measure, price})
}

func (m *market) interval(f instance.TypeID) Busy {
	from := model.Time(m.random.Int64N(int64(m.Hours.Close) + 1))
	return Busy{f, from, from + 1 + model.Time(m.random.IntN(20))}
}

func (m *market) someOrders() Set {
	set := NewSet(m.Nodes())
	for order := instance.Node(1); order < m.Nodes(); order++ {
		if m.random.IntN(2) == 0 {
			set.Add(order)
		}
	}
	return set
}

// reducedCost works from the rows' coefficients, as the master does.
func (m *market) reducedCost(trip Trip) float64 {
	cost := m.duals.Weight * float64(trip.Cost)
	for _, stop := range trip.Stops {
		cost -= m.duals.Orders[stop]
	}
	for _, row := range m.rows {
		cost += row.penalty * row.Of(trip, NewSet(m.Nodes(), trip.Stops...))
	}
	return cost
}

// atEveryTick returns a route's least reduced cost the slow way.
func (m *market) atEveryTick(r *Route) float64 {
	least := math.Inf(1)
	for start := r.Earliest; start <= r.Latest; start++ {
		least = min(least, m.reducedCost(Trip{r, start}))
	}
	return least
}

// everyRoute lists all sequences of distinct orders, with no dominance.
func (m *market) everyRoute(stops []instance.Node) (routes []Route) {
	for f := range instance.TypeID(len(m.Types)) {
		if len(stops) > 0 {
			routes = append(routes, Routes(m.Instance, f, stops)...)
		}
	}
	for next := instance.Node(1); next < m.Nodes(); next++ {
		if !slices.Contains(stops, next) {
			routes = append(routes, m.everyRoute(append(slices.Clip(stops), next))...)
		}
	}
	return routes
}

// elementaryLabeller has every order in every neighbourhood.
func (m *market) elementaryLabeller(paths int) *Labeller {
	l := NewLabeller(m.Network, Limits{Labels: 1 << 20, Paths: paths}, m.crew)
	members := make([][]instance.Node, m.Nodes())
	for node := instance.Node(1); node < m.Nodes(); node++ {
		for i := range m.Nodes() - 1 {
			members[node] = append(members[node], 1+(node-1+i)%(m.Nodes()-1))
		}
	}
	l.ng = indexNeighbourhoods(members)
	return l
}

// singleTrips reports whether tightening may have moved waiting about, which is
// harmless only because the master then puts no price on time.
func (m *market) singleTrips() bool { return len(m.Types) == 1 && m.Types[0].MaxTrips == 1 }

func (m *market) checkOffer(t *testing.T, seed uint64, pricer Pricer, routes []Route) {
	t.Helper()
	want := 0.0
	for i := range routes {
		want = min(want, m.atEveryTick(&routes[i]))
	}
	offer, err := pricer.Price(t.Context(), m.duals, Exact)
	if err != nil || !offer.Proven || math.Abs(offer.Least-want) > 1e-9 || (len(offer.Trips) > 0) != (want < -Tolerance) {
		t.Fatalf("seed %d: least %g with %d trips and error %v, want %g", seed, offer.Least, len(offer.Trips), err, want)
	}
	for _, trip := range offer.Trips {
		if cost := m.reducedCost(trip); cost >= 0 || cost < want-1e-9 || trip.Start < trip.Earliest || trip.Start > trip.Latest {
			t.Fatalf("seed %d: offered %+v from %d at %g", seed, trip.Route, trip.Start, cost)
		}
	}
}

func TestPoolFindsTheLeastReducedCost(t *testing.T) {
	for seed := range uint64(100) {
		m := newMarket(t, seed, true)
		routes := m.everyRoute(nil)
		m.checkOffer(t, seed, poolOf(routes, m.crew), routes)
	}
}

func TestLabellingFindsTheLeastReducedCostOnEveryAxis(t *testing.T) {
	for seed := range uint64(300) {
		m := newMarket(t, seed, false)
		if m.singleTrips() {
			continue
		}
		routes := m.everyRoute(nil)
		for _, axis := range []axis{timeAxis, loadAxis, rideAxis} {
			l := m.elementaryLabeller(0)
			l.courses = nil
			for _, p := range l.profiles {
				p.middle.Store(m.random.Int64N(1001))
				switch longest := slices.MaxFunc(p.plain, func(a, b stop) int { return cmp.Compare(a.maxRide, b.maxRide) }).maxRide; {
				case axis == loadAxis:
					p.axis, p.reach = axis, int64(p.capacity)
				case axis == rideAxis && longest < m.Hours.Close-m.Hours.Open:
					p.axis, p.reach = axis, int64(longest)
				}
			}
			m.checkOffer(t, seed, l, routes)
		}
	}
}

func TestAThoroughPassFindsTheBestTripAlongFavouredArcsAndProvesNothing(t *testing.T) {
	for seed := range uint64(200) {
		m := newMarket(t, seed, false)
		routes := m.everyRoute(nil)
		if m.singleTrips() || len(routes) == 0 {
			continue
		}
		best := slices.MinFunc(routes, func(a, b Route) int { return cmp.Compare(m.atEveryTick(&a), m.atEveryTick(&b)) })
		m.duals.Favour(&best)
		l := m.elementaryLabeller(0)
		l.courses = nil
		for _, p := range l.profiles {
			p.overloads.Store(mostOverloads)
		}
		offer, err := l.Price(t.Context(), m.duals, Thorough)
		if want := min(0, m.atEveryTick(&best)); err != nil || offer.Proven || math.Abs(offer.Least-want) > 1e-9 {
			t.Fatalf("seed %d: least %g, proven %v and error %v, want %g unproven", seed, offer.Least, offer.Proven, err, want)
		}
	}
}

func TestAPoolsSampleIsItsCheapestRoutesWithinTheGap(t *testing.T) {
	const gap, most = 10, 5
	for seed := range uint64(50) {
		m := newMarket(t, seed, true)
		routes := slices.DeleteFunc(m.everyRoute(nil), func(r Route) bool { return r.Fleet != 0 })
		sample, err := poolOf(routes, m.crew).Sample(t.Context(), m.duals, gap, most)
		routes = slices.DeleteFunc(slices.Clone(routes), func(r Route) bool { return m.atEveryTick(&r) > gap })
		slices.SortFunc(routes, func(a, b Route) int { return cmp.Compare(m.atEveryTick(&a), m.atEveryTick(&b)) })
		if err != nil || len(sample) != min(most, len(routes)) {
			t.Fatalf("seed %d: %d of %d routes, and error %v", seed, len(sample), len(routes), err)
		}
		for i, stops := range sample {
			if !slices.ContainsFunc(routes, func(r Route) bool {
				return slices.Equal(r.Stops, stops) && math.Abs(m.atEveryTick(&r)-m.atEveryTick(&routes[i])) < 1e-9
			}) {
				t.Fatalf("seed %d: %v is at place %d, where %v belongs", seed, stops, i, routes[i].Stops)
			}
		}
	}
}

func TestNarrowingKeepsEveryRouteWithinTheGap(t *testing.T) {
	for seed := range uint64(300) {
		m := newMarket(t, seed, false)
		if m.singleTrips() {
			continue
		}
		gap := 40*m.random.Float64() - 10
		cramped, roomy := m.elementaryLabeller(1), m.elementaryLabeller(1<<20)
		if setLevel(roomy.courses, int(seed)%len(details)); seed%5 == 0 {
			cramped.courses, roomy.courses = nil, nil
		}
		arcs, err := cramped.Narrow(t.Context(), m.duals, gap)
		if err != nil {
			t.Fatal(err)
		}
		listed, err := roomy.Narrow(t.Context(), m.duals, gap)
		pool, ok := listed.(*Pool)
		if err != nil || !ok {
			t.Fatalf("seed %d: got %T and %v, want a pool", seed, listed, err)
		}
		routes := m.everyRoute(nil)
		for _, r := range routes {
			if m.atEveryTick(&r) > gap {
				continue
			}
			if l, ok := arcs.(*Labeller); !ok || !l.Allows(&r) {
				t.Fatalf("seed %d: an arc of %+v was dropped", seed, r)
			}
			standsIn := func(s Route) bool {
				return s.Fleet == r.Fleet && s.Cost <= r.Cost && s.Dominates(r.Timing) &&
					slices.Equal(NewSet(m.Nodes(), s.Stops...), NewSet(m.Nodes(), r.Stops...))
			}
			// A route may go if one that dominates it is outside the gap.
			if !slices.ContainsFunc(pool.routes, standsIn) &&
				!slices.ContainsFunc(routes, func(s Route) bool { return standsIn(s) && m.atEveryTick(&s) > gap }) {
				t.Fatalf("seed %d: nothing stands for %+v", seed, r)
			}
		}
	}
}

func TestTooManyLabelsProveNothing(t *testing.T) {
	m := newMarket(t, 1, false)
	offer, err := NewLabeller(m.Network, Limits{Labels: 1}, m.crew).Price(t.Context(), m.duals, Exact)
	if offer.Proven || !errors.Is(err, ErrTooManyLabels) {
		t.Errorf("got %+v and %v", offer, err)
	}
}

func TestRelaxationNeverOverstatesTheLeastReducedCost(t *testing.T) {
	tight := 0
	for seed := range uint64(300) {
		m := newMarket(t, seed, false)
		m.rows = slices.DeleteFunc(m.rows, func(row pricedRow) bool {
			_, trips := row.Measure.(Trips)
			_, busy := row.Measure.(Busy)
			return !trips && !busy
		})
		m.duals.subsetRows, m.duals.entries = nil, nil
		m.duals.inSubsetRow, m.duals.inEntries = nil, nil
		want := 0.0
		for _, r := range m.everyRoute(nil) {
			want = min(want, m.atEveryTick(&r))
		}
		offer, err := m.elementaryLabeller(0).Relaxed().Price(t.Context(), m.duals, Exact)
		if err != nil || !offer.Proven || offer.Least > want+1e-9 {
			t.Fatalf("seed %d: least %g and error %v, but a trip has %g", seed, offer.Least, err, want)
		}
		if offer.Least > want-1e-9 {
			tight++
		}
	}
	if tight == 0 {
		t.Error("the relaxation was never tight")
	}
}
