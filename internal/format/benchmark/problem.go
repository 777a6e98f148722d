package benchmark

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tripd/tripd/internal/text/decimal"
	"github.com/tripd/tripd/model"
)

// noRelease is the release time of a node that has none.
const noRelease = -2 * MaxNumber

// problem applies the options and converts to the coarsest powers of ten in
// which every number is whole.
func (f *file) problem(name string, opt Options) (*model.Problem, error) {
	size := len(f.nodes)
	if opt.Customers >= size {
		return nil, &model.InputError{Where: name, Field: "--customers", Value: fmt.Sprint(opt.Customers), Cause: fmt.Sprintf("the file has only %d", size-1)}
	}
	if opt.Customers > 0 {
		f.keep(opt.Customers + 1)
	}
	if err := f.vary(name, opt); err != nil {
		return nil, err
	}
	units, work := f.units(opt), f.mostWork(opt)
	if work*float64(units.TimeScale) > float64(model.Unlimited)/4 {
		return nil, &model.InputError{Where: name, Cause: "its distances and times are too large for so many decimals"}
	}
	if f.dearest(work)*float64(units.CostScale) > float64(model.Unlimited) {
		return nil, &model.InputError{Where: name, Cause: "its costs are too large for so many decimals"}
	}
	f.closeWindows(work)
	p := &model.Problem{Units: units, Travel: f.travel(units, opt.Rounding), MaxTrip: model.Unlimited, RequireAll: !opt.AllowUnserved}
	if opt.MaxTrip != nil {
		p.MaxTrip = ticks(units, *opt.MaxTrip)
	}
	f.addNodes(p, opt.LoadingFactor)
	f.addFleet(p)
	return p, nil
}

// addNodes gives p its depot, bases and orders. The depot's hours span those of
// all bases; each vehicle's shift keeps it to the hours of its own.
func (f *file) addNodes(p *model.Problem, loadingFactor float64) {
	p.Depot = model.Depot{ID: "0", Position: f.nodes[0].position, Hours: f.nodes[0].window(p.Units)}
	p.Orders = make([]model.Order, 0, len(f.nodes)-1)
	for i := 1; i < len(f.nodes); i++ {
		n := &f.nodes[i]
		if !n.depot {
			p.Orders = append(p.Orders, n.order(i, p.Units, loadingFactor))
			continue
		}
		hours := n.window(p.Units)
		p.Bases = append(p.Bases, model.Depot{ID: strconv.Itoa(i), Place: model.Place(i), Position: n.position, Hours: hours})
		p.Depot.Hours = model.Window{Open: min(p.Depot.Hours.Open, hours.Open), Close: max(p.Depot.Hours.Close, hours.Close)}
	}
}

// keep drops all but the first n nodes.
func (f *file) keep(n int) {
	if f.weights != nil {
		for i := range n {
			copy(f.weights[i*n:(i+1)*n], f.weights[i*len(f.nodes):])
		}
		f.weights = f.weights[:n*n]
	}
	f.nodes = f.nodes[:n]
}

func (f *file) units(opt Options) model.Units {
	distance, _ := opt.Rounding.steps()
	if f.weights != nil {
		distance = refine(1, f.weights...)
	}
	time, amount, cost := distance, int64(1), distance
	for _, v := range f.fleet {
		time, amount = refine(time, min(v.maxDuration, MaxNumber)), refine(amount, v.capacity)
		cost = max(cost, refine(1, v.fixedCost), distance*refine(1, v.distanceCost))
	}
	if opt.MaxTrip != nil {
		time = refine(time, *opt.MaxTrip)
	}
	for _, n := range f.nodes {
		time = refine(time, n.ready, min(n.due, MaxNumber), n.release, n.service, n.service*opt.LoadingFactor)
		amount = refine(amount, n.demand, n.pickup)
	}
	return model.Units{
		TimeScale: time, DistanceScale: distance, CostScale: cost,
		Loads: []model.LoadUnit{{Name: "load", Scale: amount}},
	}
}

func refine(scale int64, values ...float64) int64 {
	for _, x := range values {
		scale = decimal.Refine(scale, x, finest)
	}
	return scale
}

// mostWork bounds the time that any plan spends loading, driving and serving.
func (f *file) mostWork(opt Options) float64 {
	longest, work := 0.0, 0.0
	for _, n := range f.nodes {
		work += n.service * (1 + opt.LoadingFactor)
		if f.weights == nil {
			depot := f.nodes[0].position
			longest = max(longest, 2*math.Hypot(n.position.X-depot.X, n.position.Y-depot.Y)+1)
		}
	}
	if f.weights != nil {
		longest = slices.Max(f.weights)
	}
	return work + 2*longest*float64(len(f.nodes))
}

// closeWindows gives a file without windows a day long enough for any plan.
func (f *file) closeWindows(work float64) {
	if !math.IsInf(f.nodes[0].due, 1) {
		return
	}
	last := slices.MaxFunc(f.nodes, func(a, b node) int { return cmp.Compare(a.release, b.release) })
	for i := range f.nodes {
		f.nodes[i].due = math.Ceil(max(0, last.release) + work)
	}
}

func (f *file) travel(u model.Units, rounding Rounding) model.Travel {
	n, ticksPerStep := len(f.nodes), model.Time(u.TimeScale/u.DistanceScale)
	if f.weights == nil {
		scale, lift := rounding.steps()
		p := &plane{scale: float64(scale), lift: lift, ticksPerStep: ticksPerStep}
		for _, n := range f.nodes {
			p.points = append(p.points, *n.position)
		}
		return p
	}
	m := model.NewMatrix(n)
	for at, weight := range f.weights {
		if from, to := model.Place(at/n), model.Place(at%n); from != to {
			steps := decimal.Nearest(weight, u.DistanceScale)
			m.Set(from, to, model.Leg{Duration: model.Time(steps) * ticksPerStep, Distance: model.Distance(steps)})
		}
	}
	return m
}

func (n *node) order(number int, u model.Units, loadingFactor float64) model.Order {
	o := model.Order{
		ID: strconv.Itoa(number), Place: model.Place(number), Position: n.position,
		Demand: load(u, n.demand), Windows: []model.Window{n.window(u)},
		Service: ticks(u, n.service), Loading: ticks(u, n.service*loadingFactor),
		Release: -model.Unlimited, MaxRide: model.Unlimited, Priority: 1,
	}
	if n.pickup > 0 {
		o.Pickup = load(u, n.pickup)
	}
	if n.release != noRelease {
		o.Release = ticks(u, n.release)
	}
	return o
}

func (n *node) window(u model.Units) model.Window {
	return model.Window{Open: ticks(u, n.ready), Close: ticks(u, n.due)}
}

func ticks(u model.Units, x float64) model.Time { return u.Time(model.Instant{Number: x}) }

func load(u model.Units, x float64) []model.Load {
	return []model.Load{model.Load(decimal.Nearest(x, u.Loads[0].Scale))}
}
