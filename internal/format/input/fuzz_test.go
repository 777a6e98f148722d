package input_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tripd/tripd/internal/format/benchmark"
	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/model"
)

var seeds = []string{
	problem,
	`{"status":"feasible","cost":1,"vehicles":[{"id":"van","trips":[{"load_start":"2027-01-12T05:00:00+01:00","departure":"2027-01-12T05:00:00+01:00",
"return":"2027-01-12T06:00:00Z","stops":[{"order":"A","arrival":"2027-01-12T05:00:00Z","start":"2027-01-12T05:00:00Z","end":"2027-01-12T05:00:00Z"}]}]}],"unassigned":[{"order":"B"}]}`,
	"Title\norder;location;lat;lon;demand;kg;from;to;windows;service;release;priority\n\"x\"\"y\";A;1,5;2;3 crates;1.234,5;8:00 AM;0.75;6-7;4 min;12.01.2027 05:00;2\n",
	"vehicle,capacity_kg,shift,max_trips,cost_per_km,active\nv,1,5:00-9:00,2,0.4,yes\n",
	"Name,GPS,Type,Status,Driver,Priority,qty,from,Other\nMill,1.5 2.5,P,open,van,H,0,0800,x\nMill,1.5 2.5,D,void,,,0,,\n",
	"type,payload kg,count,available,range\nbike,5,2,yes,9 km\n",
	"VEHICLE\nNUMBER CAPACITY\n2 50\nCUST NO. XCOORD.\n0 0 0 0 0 200 0\n1 3 4 10 20 60 9\n",
	"DIMENSION: 2\nCAPACITY: 9\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nDEMAND_SECTION\n1 0\n2 1\nTIME_WINDOW_SECTION\n1 0 9\n2 0 9\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n",
	"DIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nDEMAND_SECTION\n1 0\n2 1\n3 1\nDEPOT_SECTION\n1\n-1\nEOF\n",
}

// FuzzFiles runs for longer with: go test -fuzz Files ./internal/format/input
func FuzzFiles(f *testing.F) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(readAnything)
}

// TestMutatedFiles is a short fuzz run that is the same every time.
func TestMutatedFiles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	splices := []string{"", "\n", ",", ";", `"`, "-", "0", "9999999999", ".000001", "1e308", "null", "[", "{}", ":", "\xff", "é", " "}
	for i := range 2800 {
		data := []byte(seeds[i%len(seeds)])
		for range 1 + random.IntN(2) {
			at := random.IntN(len(data))
			data = slices.Replace(data, at, min(at+random.IntN(3), len(data)), []byte(splices[random.IntN(len(splices))])...)
		}
		readAnything(t, data)
	}
}

// readAnything demands either an input error or a problem that solvers can trust.
func readAnything(t *testing.T, data []byte) {
	checkAnyPlan(t, data)
	p, err := readProblem(data)
	if err != nil {
		if !isInputError(err) {
			t.Fatalf("%q gave an error that blames no input: %v", data, err)
		}
		return
	}
	for _, o := range p.Orders {
		if o.Rejected == nil && !sound(p, &o) {
			t.Fatalf("%q gave the order %+v", data, o)
		}
	}
	for _, v := range p.Vehicles {
		if min(v.FixedCost, v.DistanceCost, v.TimeCost) < 0 || v.MaxTrips < 0 || slices.ContainsFunc(v.Capacity, negative) {
			t.Fatalf("%q gave the vehicle %+v", data, v)
		}
	}
}

// checkAnyPlan demands that no plan, however odd, makes Check panic.
func checkAnyPlan(t *testing.T, data []byte) {
	f, err := input.Read("f", bytes.NewReader(data))
	if err != nil {
		return
	}
	if plan, err := f.Plan(); err == nil {
		p, err := mustReadDay(t, problem).Problem()
		if err != nil {
			t.Fatal(err)
		}
		model.Check(p, plan)
	}
}

func readProblem(data []byte) (*model.Problem, error) {
	f, err := input.Read("f", bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if f.Kind == input.Benchmark {
		return f.Benchmark(benchmark.Options{LoadingFactor: 0.2})
	}
	texts := []string{string(data)}
	if f.Kind == input.Sheet {
		texts = append(texts, problem)
	}
	spec, err := readDay(texts...)
	if err != nil {
		return nil, err
	}
	return spec.Problem()
}

func negative(l model.Load) bool { return l < 0 }

func sound(p *model.Problem, o *model.Order) bool {
	last := -model.Unlimited
	for _, w := range o.Windows {
		if w.Open <= last || w.Close < w.Open {
			return false
		}
		last = w.Close
	}
	leg := p.Travel.Leg(p.Depot.Place, o.Place)
	return len(o.Windows) > 0 && min(o.Service, o.Loading, o.MaxRide, leg.Duration) >= 0 && leg.Distance >= 0 && o.Priority >= 1 &&
		len(o.Demand) == len(p.Units.Loads) && !slices.ContainsFunc(o.Demand, negative)
}
