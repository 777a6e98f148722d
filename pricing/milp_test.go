package pricing

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/solver/cbc"
	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// singleTripProblem has every rule that the formulation carries. It is so small
// that each order is every other's neighbour, and so all ng-routes are elementary.
func singleTripProblem(seed uint64) *model.Problem {
	p := oracle.Random(seed, 7, oracle.SharedPlaces|oracle.NoTime|oracle.TwoUnits|oracle.Skills|oracle.MixedFleet)
	for v := range p.Vehicles {
		p.Vehicles[v].MaxTrips = 1
	}
	return p
}

func newTestMILP(t *testing.T, in *instance.Instance) *MILP {
	t.Helper()
	if _, err := cbc.Find(); err != nil {
		t.Skip(err)
	}
	m, err := NewMILP(in)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// bannedArcs is a branch that forbids the arcs in it.
type bannedArcs map[[2]instance.Node]bool

func (b bannedArcs) AllowsArc(from, to instance.Node) bool { return !b[[2]instance.Node{from, to}] }

func (b bannedArcs) Allows(r *Route) bool {
	for from, to := range r.Arcs {
		if !b.AllowsArc(from, to) {
			return false
		}
	}
	return true
}

// roundUpSomeLegs breaks triangles by one step, as rounding does.
func roundUpSomeLegs(p *model.Problem, random *rand.Rand) {
	places := model.Place(len(p.Orders) + 1)
	rounded := model.NewMatrix(int(places))
	for from := range places {
		for to := range places {
			leg := p.Travel.Leg(from, to)
			rounded.Set(from, to, model.Leg{Duration: leg.Duration + model.Time(random.IntN(2)), Distance: leg.Distance + model.Distance(random.IntN(2))})
		}
	}
	p.Travel = rounded
}

func TestMILPAndLabellingFindTheSameLeastReducedCost(t *testing.T) {
	const problems = 40
	negative := 0
	for seed := range uint64(problems) {
		p, random := singleTripProblem(seed), rand.New(rand.NewPCG(seed, 0))
		if seed%3 == 0 {
			roundUpSomeLegs(p, random)
		}
		in := instance.New(p, instance.Attachment{})
		g, err := network.New(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		d, banned := NewDuals(in, 0.5), bannedArcs{}
		for node := instance.Node(1); node < in.Nodes(); node++ {
			d.Orders[node] = 20*random.Float64() - 2
			if seed%2 == 0 {
				banned[[2]instance.Node{instance.Node(random.IntN(len(in.Orders))), instance.Node(random.IntN(len(in.Orders)))}] = true
			}
		}
		Trips{Fleet: 0}.Charge(d, 10*random.Float64()-8)
		d.Seal()

		offer, err := NewLabeller(g, Limits{Labels: 1e6, Paths: 1e6}, crew.New(1)).Restrict(banned).Price(t.Context(), d, Exact)
		if err != nil || !offer.Proven {
			t.Fatalf("seed %d: labelling proved nothing: %v", seed, err)
		}
		// The formulation gets no help from the local search here.
		m := newTestMILP(t, in).Restrict(banned).(*MILP)
		var found []candidate
		for f := range instance.TypeID(len(in.Types)) {
			if found, err = m.solve(t.Context(), d, f, found); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		if least := offerBest(found, 0, true).Least; math.Abs(least-offer.Least) > Tolerance {
			t.Errorf("seed %d: the MILP finds %v and labelling %v", seed, least, offer.Least)
		}
		if offer.Least < 0 {
			negative++
		}
	}
	if negative < problems/2 {
		t.Errorf("only %d of %d problems have a trip to find", negative, problems)
	}
}

func TestMILPRefusesByName(t *testing.T) {
	for name, edit := range map[string]func(*model.Problem){
		"several trips":       func(p *model.Problem) { p.Vehicles[0].MaxTrips = 2 },
		"cost_per_hour":       func(p *model.Problem) { p.Vehicles[0].TimeCost = 1 },
		"several windows":     func(p *model.Problem) { p.Orders[0].Windows = []model.Window{{Close: 5}, {Open: 9, Close: 12}} },
		"loading":             func(p *model.Problem) { p.Orders[0].Loading = 1 },
		"release":             func(p *model.Problem) { p.Orders[0].Release = p.Depot.Hours.Close },
		"max_trip":            func(p *model.Problem) { p.MaxTrip = 2 },
		"triangle inequality": func(p *model.Problem) { p.Travel.(*model.Matrix).Set(0, 1, model.Leg{Distance: 999}) },
		"coinor-cbc":          func(*model.Problem) {},
	} {
		t.Setenv("PATH", t.TempDir())
		p := singleTripProblem(1)
		p.Orders[0].Place, p.Orders[1].Place = 1, 2
		edit(p)
		_, err := NewMILP(instance.New(p, instance.Attachment{}))
		if fault, ok := errors.AsType[*model.InputError](err); !ok || !strings.Contains(fault.Cause, name) {
			t.Errorf("got %v, want a refusal that names %s", err, name)
		}
	}
}

func TestMILPRefusesDualsThatItCannotPrice(t *testing.T) {
	in := instance.New(singleTripProblem(1), instance.Attachment{})
	m, set := newTestMILP(t, in), NewSet(in.Nodes(), 1, 2)
	for name, row := range map[string]Measure{
		"time interval": Busy{To: 5}, "subset-row": &SubsetRow{Orders: [3]instance.Node{1, 2, 3}}, "capacity": &Entries{Orders: set},
		"cluster": &Touches{Orders: set}, "schedules": Compulsory{To: 5},
	} {
		d := NewDuals(in, 1)
		row.Charge(d, -1)
		d.Seal()
		if _, err := m.Price(t.Context(), d, Exact); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("got %v, want a refusal that names %s", err, name)
		}
	}
}

func TestMILPStopsWithItsContext(t *testing.T) {
	in := instance.New(singleTripProblem(1), instance.Attachment{})
	d := NewDuals(in, 1)
	d.Seal()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if offer, err := newTestMILP(t, in).Price(ended, d, Exact); !errors.Is(err, context.Canceled) || offer.Proven {
		t.Errorf("got %+v, %v after the context ended", offer, err)
	}
}
