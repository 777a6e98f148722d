package heuristic

import (
	"context"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/testing/generate"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

func generated(tb testing.TB, opt generate.Options) *instance.Instance {
	tb.Helper()
	p, err := generate.Day(opt).Problem()
	if err != nil {
		tb.Fatal(err)
	}
	return instance.New(p, instance.Attachment{})
}

// randomProblem is a small problem under the allowed rules. One in three prices moving its orders.
func randomProblem(seed uint64, orders int, allowed oracle.Rules) (*model.Problem, instance.Attachment) {
	p, attached := oracle.Random(seed, orders, allowed), instance.Attachment{}
	if seed%3 == 0 && len(p.Vehicles) > 0 {
		attached = instance.Attachment{Price: 7, Vehicle: map[int]int{}}
		for order := 0; order < orders; order += 2 {
			attached.Vehicle[order] = order / 2 % len(p.Vehicles)
		}
	}
	return p, attached
}

func run(tb testing.TB, in *instance.Instance, c Config, iterations int) *instance.Solution {
	tb.Helper()
	if c.Best == nil {
		c.Best = in.NewIncumbent(nil)
	}
	if err := New(in, c).Run(tb.Context(), Budget{Iterations: iterations}); err != nil {
		tb.Fatal(err)
	}
	return c.Best.Best()
}

// warmWorker returns a worker on a constructed plan, and a chain at that plan.
func warmWorker(tb testing.TB, in *instance.Instance) (*worker, *chain) {
	tb.Helper()
	s := New(in, Config{Best: in.NewIncumbent(nil)})
	if ok, err := s.prepare(tb.Context()); !ok {
		tb.Fatalf("not prepared: %v", err)
	}
	s.worker.inserter.tariff = s.problem.fair
	s.worker.setPrices(0, s.worker.plan.crowded(), gatherWeight)
	s.worker.steerTariff(&annealing{batches: 1000, heat: 1}, 0)
	return s.worker, newChain(s.worker.plan)
}

// audit compares all that w has worked out step by step with a timing from scratch.
func audit(w *worker) string {
	left, trips := model.Priority(0), 0
	for u := range w.in.Orders {
		if w.plan.tripOf[u] == nil {
			left += w.in.Orders[u].Priority
		}
		if w.plan.left.has(node(u)) != (w.plan.tripOf[u] == nil && w.problem.orders[u].carried) {
			return "the set of orders left out is wrong"
		}
	}
	for v := range w.plan.days {
		trips += len(w.plan.days[v].trips)
		if !w.plan.scheduler.Free(v, w.plan.days[v].timetable.Loadings) {
			return "too many vehicles load at once"
		}
	}
	fresh := newPlan(w.problem)
	fresh.readAll(w.plan.draft())
	if left != w.plan.value.Left || trips != w.plan.tripCount || fresh.value != w.plan.value || fresh.strains != w.plan.strains {
		return "the totals have drifted"
	}
	if !w.plan.strains.none() {
		return ""
	}
	s, err := w.problem.solution(w.plan.draft())
	if err != nil {
		return err.Error()
	}
	// Only a better choice among several windows can make the plan cheaper.
	choice := slices.ContainsFunc(w.problem.orders, func(o order) bool { return len(o.windows) > 1 })
	if s.Left != w.plan.value.Left || s.Cost > w.plan.value.Cost || s.Cost < w.plan.value.Cost && (!choice || w.problem.scheduled) {
		return "the value is wrong"
	}
	return ""
}

func TestEveryStepKeepsEveryRule(t *testing.T) {
	for seed := range uint64(600) {
		p, attached := randomProblem(seed, 4+int(seed%12), []oracle.Rules{oracle.AllRules, oracle.EveryRule}[seed%2])
		in := instance.New(p, attached)
		if len(newProblem(in).servable) == 0 {
			continue
		}
		w, c := warmWorker(t, in)
		for step := range 150 {
			w.iterate(c, 3*w.problem.reach)
			if fault := audit(w); fault != "" {
				t.Fatalf("seed %d, step %d: %s\n%s", seed, step, fault, oracle.Describe(p))
			}
		}
	}
}

func TestFindsTheOptimumOfTinyProblems(t *testing.T) {
	const problems = 300
	var missed []uint64
	for seed := range uint64(problems) {
		p, attached := randomProblem(seed, 6, oracle.AllRules)
		p.RequireAll = false
		want, _ := oracle.Solve(p, func(order, vehicle int) model.Cost {
			if holder, ok := attached.Vehicle[order]; ok && holder != vehicle {
				return attached.Price
			}
			return 0
		})
		for _, o := range p.Orders {
			if o.Rejected != nil {
				want.Left -= o.Priority
			}
		}
		got := run(t, instance.New(p, attached), Config{Seed: seed}, 3000).Value
		if got.Better(instance.Value(want)) {
			t.Fatalf("seed %d: %v beats the optimum %v", seed, got, want)
		}
		if got != instance.Value(want) {
			missed = append(missed, seed)
		}
	}
	if len(missed) > problems/50 {
		t.Errorf("missed the optimum for the seeds %v", missed)
	}
}

// The only road is a ring from the depot through all the orders.
func TestServesOrdersThatCanOnlyRideTogether(t *testing.T) {
	const orders = 4
	day := model.Window{Close: 100}
	roads := model.NewMatrix(orders + 1)
	p := &model.Problem{
		Depot: model.Depot{Hours: day}, Travel: roads, MaxTrip: model.Unlimited,
		Vehicles: []model.Vehicle{{Shift: day, MaxTrips: 1, DistanceCost: 1}},
	}
	for place := range model.Place(orders + 1) {
		roads.Set(place, (place+1)%(orders+1), model.Leg{Duration: 1, Distance: 1})
		if place > 0 {
			p.Orders = append(p.Orders, model.Order{Place: place, Windows: []model.Window{day}, MaxRide: model.Unlimited, Priority: 1})
		}
	}
	got := run(t, instance.New(p, instance.Attachment{}), Config{}, 2000).Value
	if want := (instance.Value{Cost: orders + 1}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWorksTowardServingEverything(t *testing.T) {
	in := generated(t, generate.Options{Orders: 200, Vehicles: 7})
	if first := Complete(t.Context(), in, in.NewIncumbent(nil).Best()); first.Left == 0 {
		t.Fatal("the fleet is not tight: insertion alone serves everything")
	}
	if got := run(t, in, Config{}, 20_000); got.Left != 0 {
		t.Errorf("priority %d is left out", got.Left)
	}
}

func TestRunsRepeat(t *testing.T) {
	in := generated(t, generate.Options{Orders: 150})
	first, again, other := run(t, in, Config{Seed: 1}, 3000), run(t, in, Config{Seed: 1}, 3000), run(t, in, Config{Seed: 2}, 3000)
	if !reflect.DeepEqual(first, again) {
		t.Errorf("one seed gave %v, then %v", first.Value, again.Value)
	}
	if reflect.DeepEqual(first, other) {
		t.Error("two seeds gave the same plan")
	}
}

func TestIterationsDoNotAllocate(t *testing.T) {
	w, c := warmWorker(t, generated(t, generate.Options{Orders: 60}))
	iterate := func() {
		for range 100 {
			w.iterate(c, w.problem.reach/10)
		}
	}
	// Buffers grow to the longest trip and the busiest day that they meet.
	for range 200 {
		iterate()
	}
	if allocations := testing.AllocsPerRun(50, iterate); allocations > 0 {
		t.Errorf("100 iterations allocate %v times", allocations)
	}
}

// The workers take turns in the middle of their iterations, as threads do.
func TestWorkersShareAChain(t *testing.T) {
	shareAChain(t, generate.Options{Orders: 200, Vehicles: 6})
	shareAChain(t, generate.Options{Orders: 150, Vehicles: 9, Rules: true})
}

func shareAChain(t *testing.T, day generate.Options) {
	t.Helper()
	a, c := warmWorker(t, generated(t, day))
	b := newWorker(a.problem, 1)
	c.follow(b)
	a.inserter.tariff, b.inserter.tariff = strict(), strict()
	b.setPrices(0, true, gatherWeight)
	a.setPrices(0, true, gatherWeight)
	kept, clashed := 0, 0
	for step := range 1000 {
		c.update(a)
		if !a.ruin() || !a.recreate(a.score()+1000*a.problem.reach) {
			a.plan.undo()
			continue
		}
		for range 5 {
			b.iterate(c, a.problem.reach)
		}
		if c.clashes(a) {
			clashed++
		} else if c.version.Load() != a.version {
			kept++
		}
		c.commit(a)
		c.update(a)
		c.update(b)
		if fault := audit(a) + audit(b); fault != "" || a.plan.value != b.plan.value {
			t.Fatalf("step %d: %v and %v: %s", step, a.plan.value, b.plan.value, fault)
		}
	}
	if kept == 0 || clashed == 0 {
		t.Errorf("%d changes were merged and %d clashed; want some of both", kept, clashed)
	}
}

func TestForksRunTogether(t *testing.T) {
	const threads, iterations = 3, 3200
	in := generated(t, generate.Options{Orders: 300, Vehicles: 8})
	best := in.NewIncumbent(nil)
	first := Complete(t.Context(), in, best.Best())
	s := New(in, Config{Best: best})
	var wg sync.WaitGroup
	for range threads {
		wg.Go(func() {
			if err := s.Fork().Run(t.Context(), Budget{Iterations: iterations}); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	if got := s.Iterations(); got != threads*iterations {
		t.Errorf("made %d iterations, want %d", got, threads*iterations)
	}
	if !best.Best().Better(first.Value) {
		t.Errorf("%v is no better than the first plan, %v", best.Best().Value, first.Value)
	}
}

func TestRecombinesTripsThatIncludeTheIncumbents(t *testing.T) {
	in := generated(t, generate.Options{Orders: 25})
	best, calls := in.NewIncumbent(nil), 0
	run(t, in, Config{Best: best, Repeatable: true, Recombine: func(_ context.Context, trips [][]node) {
		calls++
		own := slices.Concat(best.Best().Days...)
		for _, trip := range own {
			if !slices.ContainsFunc(trips, func(stops []node) bool { return slices.Equal(stops, trip.Stops) }) {
				t.Errorf("the incumbent's trip %v is missing", trip.Stops)
			}
		}
		if len(trips) <= len(own) {
			t.Errorf("got only %d trips", len(trips))
		}
	}}, 20_000)
	if calls == 0 {
		t.Error("nothing was recombined")
	}
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestStopsInEveryPhaseAndResumes(t *testing.T) {
	const orders = allPairsLimit + 100
	in := generated(t, generate.Options{Orders: orders})
	best := in.NewIncumbent(nil)
	s := New(in, Config{Best: best})
	stopAfter := func(looks int) {
		t.Helper()
		if err := s.Run(&countdown{t.Context(), looks}, Budget{Iterations: 1 << 40}); err != nil {
			t.Fatal(err)
		}
	}
	idle := best.Best().Left
	if stopAfter(orders / 2); best.Best().Left == 0 || best.Best().Left == idle {
		t.Errorf("half a construction leaves out %d of %d", best.Best().Left, idle)
	}
	if stopAfter(2 * orders); best.Best().Left != 0 || s.team.ready {
		t.Errorf("stopped among the neighbour lists: %d left out, ready %v", best.Best().Left, s.team.ready)
	}
	if stopAfter(2*orders + 50); s.Iterations() == 0 {
		t.Error("the annealing never began")
	}
}

// The cooling is long enough to allow overload, and must end without any.
func TestALenientCoolingPaysOff(t *testing.T) {
	const orders = 120
	in := generated(t, generate.Options{Orders: orders})
	quick, lenient := run(t, in, Config{}, 10*orders), run(t, in, Config{}, fullEffort*orders)
	if !lenient.Better(quick.Value) {
		t.Errorf("%v is no better than a quick cooling's %v", lenient.Value, quick.Value)
	}
}

// The first plan gives each order a small van, but large vans cost less for each order.
func TestFindsTheCheaperMixOfVehicles(t *testing.T) {
	const orders = 6
	day, roads := model.Window{Close: 100}, model.NewMatrix(1)
	p := &model.Problem{Depot: model.Depot{Hours: day}, Travel: roads, MaxTrip: model.Unlimited, Units: model.Units{Loads: []model.LoadUnit{{}}}}
	for range orders {
		p.Orders = append(p.Orders, model.Order{Demand: []model.Load{1}, Windows: []model.Window{day}, MaxRide: model.Unlimited, Priority: 1})
		for capacity, fixed := range []model.Cost{100, 190, 240} {
			p.Vehicles = append(p.Vehicles, model.Vehicle{Capacity: []model.Load{model.Load(capacity + 1)}, Shift: day, MaxTrips: 1, FixedCost: fixed})
		}
	}
	if got := run(t, instance.New(p, instance.Attachment{}), Config{}, 300).Value; got != (instance.Value{Cost: 480}) {
		t.Errorf("got %v, want two large vans at 480", got)
	}
}
