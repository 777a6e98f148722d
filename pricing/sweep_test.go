package pricing

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/model"
)

var thoroughness = flag.Int("thoroughness", 1, "multiplies the number of random problems")

func setLevel(courses []*course, level int) {
	for _, c := range courses {
		c.memo.level.Store(int32(level))
	}
}

func TestSweepsFindTheLeastReducedCostInEveryDetail(t *testing.T) {
	swept := 0
	for seed := range uint64(300 * *thoroughness) {
		m := newMarket(t, seed, false)
		l := m.elementaryLabeller(0)
		if !l.Sweeps() {
			continue
		}
		routes := m.everyRoute(nil)
		for level := range len(details) + 1 {
			setLevel(l.courses, level)
			m.checkOffer(t, seed, l, routes)
		}
		swept++
	}
	if swept < 30 {
		t.Errorf("only %d problems were swept", swept)
	}
}

// workingMarket is an invented day, timed to the second, with a spiky price on time.
func workingMarket(t *testing.T, seed uint64, orders int, rules bool) *market {
	t.Helper()
	spec := generate.Day(generate.Options{Orders: orders, Vehicles: 4, Seed: seed, Rules: rules})
	for i := range spec.Vehicles {
		spec.Vehicles[i].Capacity["crates"] /= 3
	}
	p, err := spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	g, err := network.New(t.Context(), instance.New(p, instance.Attachment{}))
	if err != nil {
		t.Fatal(err)
	}
	m := &market{Network: g, random: rand.New(rand.NewPCG(seed, 0)), duals: NewDuals(g.Instance, 1/float64(g.CostScale)), crew: crew.New(2)}
	for order := instance.Node(1); order < g.Nodes(); order++ {
		m.duals.Orders[order] = 10 + 30*m.random.Float64()
	}
	for f := range instance.TypeID(len(g.Types)) {
		for range 12 {
			from := g.Hours.Open + model.Time(m.random.Int64N(int64(g.Hours.Close-g.Hours.Open)))
			if interval := (Busy{f, from, from + 300 + model.Time(m.random.IntN(3000))}); !rules {
				m.charge(interval, 0, 15)
			} else if shift := g.Types[f].Shift; shift.Open <= from && interval.To <= shift.Close {
				m.charge(Held(interval), 0, 15)
			}
		}
		m.charge(Busy{f, g.Types[f].Shift.Open, g.Types[f].Shift.Close}, 0, 20)
		m.charge(Spared{f, instance.Ends{Preloaded: true}}, 0, 3)
		m.charge(Spared{f, instance.Ends{Open: true}}, 0, 8)
	}
	m.duals.Seal()
	return m
}

// driver tries every sequence of orders from one departure, under the actual rules.
type driver struct {
	*market
	id        instance.TypeID
	departure model.Time
	least     float64
}

func (d *driver) goOn(stops []instance.Node, free model.Time, late model.Cost) {
	in, at := d.Actual, instance.Depot
	roads := in.Types[d.id].Roads
	if len(stops) > 0 {
		at = stops[len(stops)-1]
		d.end(stops, free, late)
	}
	for next := instance.Node(1); next < in.Nodes(); next++ {
		o, longer := &in.Orders[next], append(slices.Clip(stops), next)
		if slices.Contains(stops, next) || !in.Takes(&in.Types[d.id], longer) {
			continue
		}
		ready := roads.Pace.Arrival(free, roads.Road(at, next)) + in.SetupAt(at, next)
		for _, w := range o.Windows {
			start := max(ready, w.Open)
			if lateness, ok := o.Lateness(start); ok && start-d.departure <= o.MaxRide {
				d.goOn(longer, start+o.Service, late+o.LateCost*model.Cost(lateness))
			}
		}
	}
}

func (d *driver) end(stops []instance.Node, free model.Time, late model.Cost) {
	t := &d.Actual.Types[d.id]
	for _, ends := range []instance.Ends{{}, d.Actual.EndsOf(t, stops, 0, 1)} {
		loading, release := t.Roads.Preparation(stops)
		start, back := d.departure-loading, t.Roads.Pace.Arrival(free, t.Roads.Road(stops[len(stops)-1], instance.Depot))
		if ends.Preloaded {
			start = d.departure
		}
		if ends.Open {
			back = free
		}
		if start < max(release, t.Shift.Open) || back > t.Shift.Close {
			continue
		}
		r := &Route{Stops: stops, Fleet: d.id, Ends: ends, Cost: t.TripCost(stops, t.Roads.DistanceWith(stops, ends), back-start) + late}
		r.Duration = back - start
		d.least = min(d.least, d.reducedCost(Trip{r, start}))
	}
}

// checkSurveyor fails if a surveyor misses the best trip driven, and returns the least reduced cost that it proves
// at each level of detail. Completions drop what cannot end below zero, so that trip is made only just negative.
func (d *driver) checkSurveyor(t *testing.T, seed uint64) (proven []float64) {
	t.Helper()
	const barely = 1e-3
	for other := range d.duals.types {
		d.duals.types[other].excluded = other != int(d.id)
	}
	d.duals.types[d.id].trip = d.least + barely
	s := d.elementaryLabeller(0).Surveyor()
	for i, c := range s.courses {
		s.courses[i] = c.keeping(d.Network, int(seed%3), func(sum) bool { return true })
	}
	for level := range len(details) + 1 {
		setLevel(s.courses, level)
		got, err := s.Prove(t.Context(), d.duals, math.Inf(1))
		if err != nil || !got.Proven || got.Least > -barely+1e-9 || got.Sum > -barely+1e-9 {
			t.Fatalf("seed %d, type %d, level %d: got least %g, sum %g and %v, but a trip has %g", seed, d.id, level, got.Least, got.Sum, err, -barely)
		}
		proven = append(proven, got.Least)
	}
	return proven
}

func TestASurveyorNeverOverstatesTheLeastReducedCost(t *testing.T) {
	const betweenDepartures = 431
	cases, tight := 0, 0
	for seed := range uint64(12 * *thoroughness) {
		m := workingMarket(t, seed, 6, seed%3 > 0)
		for f := range instance.TypeID(len(m.Types)) {
			d := &driver{market: m, id: f, least: math.Inf(1)}
			for d.departure = m.Hours.Open; d.departure < m.Hours.Close; d.departure += betweenDepartures {
				d.goOn(nil, d.departure, 0)
			}
			if math.IsInf(d.least, 1) {
				continue
			}
			for _, least := range d.checkSurveyor(t, seed) {
				if cases++; least > -2 {
					tight++
				}
			}
		}
	}
	if t.Logf("%d of %d were within 2 of the driven trips", tight, cases); tight < cases/2 {
		t.Fail()
	}
}

// Days too large for brute force have far more dominance, and the labelling from both ends shares none of its rules.
func TestSweepsAgreeWithLabellingFromBothEnds(t *testing.T) {
	const barely = 1e-3
	for seed := range uint64(10 * *thoroughness) {
		m := workingMarket(t, seed, 14, false)
		swept := NewLabeller(m.Network, Limits{Labels: 1 << 20}, m.crew)
		bothEnds := *swept
		bothEnds.courses = nil
		want, err := bothEnds.Price(t.Context(), m.duals, Exact)
		if err != nil || !swept.Sweeps() {
			t.Fatal(err, swept.Sweeps())
		}
		for f := range m.duals.types {
			m.duals.types[f].trip = want.Least + barely
		}
		for level := range len(details) + 1 {
			setLevel(swept.courses, level)
			if got, err := swept.Price(t.Context(), m.duals, Exact); err != nil || !got.Proven || math.Abs(got.Least+barely) > 1e-9 {
				t.Fatalf("seed %d, level %d: got %g and %v, want %g", seed, level, got.Least, err, -barely)
			}
		}
	}
}

func TestASweepWithoutRoomForBothFamiliesKeepsOne(t *testing.T) {
	m := workingMarket(t, 1, 10, false)
	l := m.elementaryLabeller(0)
	prove := func(squeezed bool) (least float64, tables int) {
		c := l.newCourse(l.profiles[0], true, false).keeping(m.Network, 1, func(sum) bool { return true })
		s := l.newPass(c.profile, m.duals, Exact).newSweep(c)
		defer s.release()
		if err := s.listSteps(t.Context()); err != nil {
			t.Fatal(err)
		}
		if rides, loads := s.families(); !rides || !loads {
			t.Fatal("the day does not call for both families")
		}
		for squeezed && s.affordable(judgedLevel) > 0 {
			s.mostCells -= 1 + s.mostCells/100
		}
		if proven, err := s.prove(t.Context(), math.Inf(1)); err != nil || !proven {
			t.Fatalf("got proven %v and %v", proven, err)
		}
		return s.found.least, len(s.hope.byDeparture) + len(s.hope.byRoom)
	}
	want, _ := prove(false)
	if got, tables := prove(true); tables == 0 || want >= 0 || math.Abs(got-want) > 1e-9 {
		t.Errorf("got %g from %d tables, want %g from some", got, tables, want)
	}
}
