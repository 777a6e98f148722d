package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tripd/tripd/model"
)

// Rules is a set of the model's optional rules and oddities.
type Rules uint64

// What a random problem may have. Without any, it has identical vehicles, one
// capacity, one window an order and a metric matrix.
const (
	NonMetric Rules = 1 << iota
	MissingRoads
	// SharedPlaces puts orders together, and at the depot.
	SharedPlaces
	// NoTime lets services, and so whole trips, take no time.
	NoTime
	SeveralWindows
	TripLimit
	RideLimits
	Loading
	Releases
	TwoUnits
	Skills
	MixedFleet
	MaxTrips
	FixedCosts
	TimeCosts
	Priorities
	RequireAll
	BadRows
	// AllowedVehicles lets orders name the vehicles that may carry them.
	AllowedVehicles

	Pickups
	RideBackLimits
	Setups
	MaxStops
	SpeedFactors
	Bases

	WindowBreaks
	WorkedBreaks
	IdleCosts
	MaxDurations
	MaxDistances
	Preloaded
	OpenEnds
	Docks
	SoftWindows
	Traffic

	// EveryRule is AllRules, TripRules and DayRules together.
	EveryRule Rules = 1<<iota - 1
)

// The rules in groups.
const (
	// AllRules holds all that a plain day of deliveries may have.
	AllRules = Pickups - 1
	// TripRules are the further rules that concern one trip.
	TripRules = (WindowBreaks - 1) &^ AllRules
	// DayRules are those that concern a working day.
	DayRules = EveryRule &^ (WindowBreaks - 1)
)

// slowRules take the brute force much longer for each tick of the day.
const slowRules = WindowBreaks | WorkedBreaks | Docks

// Random returns a problem with the given number of orders, and a random choice of
// the allowed rules. Days are short, so the fleet is often too small. All scales
// are 1, and the depot opens at tick 0.
func Random(seed uint64, orders int, allowed Rules) *model.Problem {
	return RandomWith(seed, orders, allowed, 0)
}

// RandomWith is [Random] with some rules that are always chosen.
func RandomWith(seed uint64, orders int, allowed, always Rules) *model.Problem {
	g := generator{Rand: rand.New(rand.NewPCG(seed, uint64(orders)))}
	g.choose(allowed, always)
	g.day = g.ticks(model.Time(20+2*orders), model.Time(30+12*orders))
	if longest := model.Time(50); g.has(slowRules) && g.day > longest {
		g.day = g.ticks(longest-20, longest)
	}
	p := &model.Problem{
		Units:   model.Units{TimeScale: 1, DistanceScale: 1, CostScale: 1, Loads: []model.LoadUnit{{Name: "kg", Scale: 1}}},
		Depot:   model.Depot{ID: "depot", Hours: model.Window{Close: g.day}},
		Travel:  g.travel(orders + 1),
		MaxTrip: model.Unlimited, RequireAll: g.has(RequireAll) && !g.oneIn(3),
	}
	if g.has(TwoUnits) {
		p.Units.Loads = append(p.Units.Loads, model.LoadUnit{Name: "crates", Scale: 1})
	}
	if g.has(TripLimit) {
		p.MaxTrip = g.ticks(6, 22)
	}
	if g.has(Loading) {
		p.Depot.Setup = g.ticks(0, 2)
	}
	for i := range orders {
		p.Orders = append(p.Orders, g.order(i+1, len(p.Units.Loads)))
	}
	vehicles := 1 + g.IntN(3)
	if g.has(Docks) {
		vehicles = max(vehicles, 2)
	}
	for v := range vehicles {
		vehicle := g.vehicle(len(p.Units.Loads))
		if v > 0 && (!g.has(MixedFleet) || g.oneIn(3)) {
			vehicle, g.alike[v] = p.Vehicles[v-1], true
		}
		vehicle.ID = fmt.Sprint("van", v+1)
		p.Vehicles = append(p.Vehicles, vehicle)
	}
	for i := range p.Orders {
		if g.sometimes(AllowedVehicles, 3) {
			p.Orders[i].Vehicles = g.someOf(p.Vehicles)
		}
	}
	g.addRules(p)
	return p
}

func (g *generator) choose(allowed, always Rules) {
	g.rules = allowed & AllRules & Rules(g.Uint32())
	if g.oneIn(3) {
		g.rules &= Rules(g.Uint32())
	}
	if further := allowed &^ AllRules; further != 0 {
		further &= Rules(g.Uint64())
		if !g.oneIn(3) {
			further &= Rules(g.Uint64())
		}
		g.rules |= further
	}
	// These rules would hardly matter without the others.
	if g.rules |= always; g.has(Setups) {
		g.rules |= allowed & SharedPlaces
	}
	if g.has(Preloaded) {
		g.rules |= allowed & Loading
	}
}

// someOf may name no vehicle at all.
func (g generator) someOf(fleet []model.Vehicle) []string {
	ids := []string{}
	for _, v := range fleet {
		if !g.oneIn(3) {
			ids = append(ids, v.ID)
		}
	}
	return ids
}

type generator struct {
	*rand.Rand
	rules Rules
	day   model.Time
	// alike marks the vehicles that are copies of the one before.
	alike [3]bool
}

func (g generator) has(rule Rules) bool { return g.rules&rule != 0 }

func (g generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// sometimes is true one time in n, in a problem that has the rule.
func (g generator) sometimes(rule Rules, n int) bool { return g.has(rule) && g.oneIn(n) }

func (g generator) ticks(least, most model.Time) model.Time {
	return least + model.Time(g.Int64N(int64(most-least+1)))
}

func (g generator) loads(units, least, most int) (loads []model.Load) {
	for range units {
		loads = append(loads, model.Load(least+g.IntN(most-least+1)))
	}
	return loads
}

// travel starts from city blocks, which keep the triangle inequality.
func (g generator) travel(places int) *model.Matrix {
	const blocks = 7
	x, y := make([]int, places), make([]int, places)
	for i := range places {
		x[i], y[i] = g.IntN(blocks), g.IntN(blocks)
	}
	m := model.NewMatrix(places)
	for i := range places {
		for j := range places {
			apart := max(x[i]-x[j], x[j]-x[i]) + max(y[i]-y[j], y[j]-y[i])
			leg := model.Leg{Duration: model.Time(apart), Distance: model.Distance(3 * apart)}
			switch {
			case i == j && !g.sometimes(NonMetric, 8):
			case g.sometimes(MissingRoads, 5):
				leg = model.NoRoad()
			case g.sometimes(NonMetric, 2):
				leg = model.Leg{Duration: g.ticks(0, 14), Distance: model.Distance(g.IntN(45))}
			}
			m.Set(model.Place(i), model.Place(j), leg)
		}
	}
	return m
}

func (g generator) order(number, units int) model.Order {
	o := model.Order{
		ID: fmt.Sprint(number), Place: model.Place(number), Demand: g.loads(units, 0, 6), Windows: g.windows(),
		Service: g.ticks(1, 3), Release: -model.Unlimited, MaxRide: model.Unlimited, Priority: 1,
	}
	if g.sometimes(SharedPlaces, 2) {
		o.Place = model.Place(g.IntN(number))
	}
	if g.has(NoTime) && !g.oneIn(4) {
		o.Service = 0
	}
	if g.sometimes(Loading, 2) {
		o.Loading = g.ticks(1, 3)
	}
	if g.sometimes(Releases, 2) {
		o.Release = g.ticks(0, o.Windows[len(o.Windows)-1].Open)
	}
	if g.sometimes(RideLimits, 2) {
		o.MaxRide = g.ticks(3, 16)
	}
	if g.sometimes(Skills, 4) {
		o.Skills = []string{"chilled"}
	}
	if g.has(Priorities) {
		o.Priority += model.Priority(g.IntN(4))
	}
	if g.sometimes(BadRows, 15) {
		return model.Order{ID: o.ID, Priority: o.Priority, Rejected: &model.Rejection{Reason: model.ReasonInvalid, Detail: "a bad row"}}
	}
	return o
}

func (g generator) windows() []model.Window {
	if g.oneIn(5) {
		return []model.Window{{Close: g.day}}
	}
	if !g.sometimes(SeveralWindows, 2) {
		open := g.ticks(4, g.day-10)
		return []model.Window{{Open: open, Close: open + g.ticks(0, g.day/3)}}
	}
	var windows []model.Window
	for open := g.ticks(0, g.day/2); open < g.day && len(windows) < 3; {
		windows = append(windows, model.Window{Open: open, Close: open + g.ticks(0, 4)})
		open = windows[len(windows)-1].Close + g.ticks(2, g.day/3)
	}
	return windows
}

func (g generator) vehicle(units int) model.Vehicle {
	v := model.Vehicle{Capacity: g.loads(units, 5, 16), Shift: model.Window{Close: g.day}, MaxTrips: model.AnyTrips, DistanceCost: 1}
	if g.sometimes(MixedFleet, 2) {
		v.Shift = model.Window{Open: g.ticks(0, g.day/3), Close: g.ticks(g.day/2, g.day)}
		v.DistanceCost = model.Cost(g.IntN(4))
	}
	if g.has(Skills) && !g.oneIn(3) {
		v.Skills = []string{"chilled"}
	}
	if g.has(MaxTrips) && !g.oneIn(4) {
		v.MaxTrips = 1 + g.IntN(3)
	}
	if g.has(FixedCosts) {
		v.FixedCost = model.Cost(g.IntN(60))
	}
	if g.has(TimeCosts) {
		v.TimeCost = model.Cost(g.IntN(5))
	}
	return v
}

// Shrink drops orders and vehicles from a problem for as long as it still fails.
func Shrink(p *model.Problem, fails func(*model.Problem) bool) *model.Problem {
	for i := range len(p.Orders) + len(p.Vehicles) {
		smaller := *p
		if v := i - len(p.Orders); v < 0 {
			smaller.Orders = slices.Delete(slices.Clone(p.Orders), i, i+1)
		} else {
			smaller.Vehicles = slices.Delete(slices.Clone(p.Vehicles), v, v+1)
		}
		if fails(&smaller) {
			return Shrink(&smaller, fails)
		}
	}
	return p
}
