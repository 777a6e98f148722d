package oracle

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// Trip is what the rest of a day needs to know of a trip.
type Trip struct {
	Orders            Set
	LoadStart, Return model.Time
}

// Trips returns the least cost of every trip that a vehicle can make in the middle
// of its day: one that loads, takes no break and comes back.
func Trips(p *model.Problem, v *model.Vehicle) map[Trip]model.Cost {
	found := map[Trip]model.Cost{}
	for start := v.Shift.Open; start <= v.Shift.Close; start++ {
		for _, r := range drive(p, v, outset{loadStart: start}) {
			if known, ok := found[r.Trip]; !r.open && (!ok || r.cost < known) {
				found[r.Trip] = r.cost
			}
		}
	}
	return found
}

// outset is all that a trip's timing depends on, besides its vehicle.
type outset struct {
	loadStart model.Time
	// first marks the day's first trip.
	first bool
	rests rests
}

// outline is what tells two trips from one outset apart, for the rest of the day.
type outline struct {
	Trip
	departure model.Time
	// distance is 0 unless the vehicle has a limit on it.
	distance model.Distance
	// open marks a trip that ends with its last service.
	open bool
}

// route is the cheapest trip of its outline.
type route struct {
	outline
	cost   model.Cost
	visits []visit
}

type visit struct {
	order          int
	arrival, start model.Time
}

// drive returns every trip that a vehicle can make from an outset.
//
// A trip leaves as soon as it is loaded, since loading later is no worse than
// lingering. The exception is the first trip of a vehicle with a worked break,
// which moves with that load start.
func drive(p *model.Problem, v *model.Vehicle, from outset) []*route {
	d := driver{p: p, v: v, base: baseOf(p, v), outset: from, known: map[outline]*route{}}
	d.closing = min(v.Shift.Close, d.base.Hours.Close, p.Depot.Hours.Close)
	lingers := from.first && slices.ContainsFunc(v.Breaks, func(b model.Break) bool { return b.Worked })
	for d.orders = 1; d.orders < 1<<len(p.Orders); d.orders++ {
		loading, ok := d.load()
		for d.departure = from.loadStart + loading; ok && d.departure <= d.closing && !from.rests.during(from.loadStart, d.departure); d.departure++ {
			d.next(progress{at: d.base.Place, now: d.departure, ahead: d.orders, due: d.closing})
			ok = lingers
		}
	}
	return d.found
}

func baseOf(p *model.Problem, v *model.Vehicle) *model.Depot {
	if i := slices.IndexFunc(p.Bases, func(b model.Depot) bool { return b.ID == v.Base }); i >= 0 {
		return &p.Bases[i]
	}
	return &p.Depot
}

type driver struct {
	p    *model.Problem
	v    *model.Vehicle
	base *model.Depot
	outset
	closing model.Time
	known   map[outline]*route
	found   []*route

	// The trip that is being tried.
	orders    Set
	collects  bool
	departure model.Time
	visits    []visit
}

// progress is a trip up to the end of a service.
type progress struct {
	at     model.Place
	now    model.Time
	driven model.Distance
	ahead  Set
	// due is the latest return, and penalty the price of the lateness so far.
	due     model.Time
	penalty model.Cost
}

// load reports whether the vehicle may leave with the orders.
func (d *driver) load() (loading model.Time, ok bool) {
	loading, d.collects = d.base.Setup, false
	stops := 0
	for i := range d.p.Orders {
		if !d.orders.Has(i) {
			continue
		}
		o := &d.p.Orders[i]
		if o.Rejected != nil || o.Release > d.loadStart || o.Vehicles != nil && !slices.Contains(o.Vehicles, d.v.ID) ||
			slices.ContainsFunc(o.Skills, func(s string) bool { return !slices.Contains(d.v.Skills, s) }) {
			return 0, false
		}
		loading, stops = loading+o.Loading, stops+1
		d.collects = d.collects || slices.ContainsFunc(o.Pickup, func(l model.Load) bool { return l > 0 })
	}
	if d.first && d.v.Preloaded {
		loading = 0
	}
	open := d.loadStart >= max(d.base.Hours.Open, d.p.Depot.Hours.Open)
	return loading, open && d.v.MaxStops.Allows(stops) && d.fits(d.orders)
}

// fits reports whether the load is within the capacity with these orders ahead.
func (d *driver) fits(ahead Set) bool {
	for unit, room := range d.v.Capacity {
		for i := range d.p.Orders {
			if o := &d.p.Orders[i]; ahead.Has(i) {
				room -= o.Demand[unit]
			} else if d.orders.Has(i) && len(o.Pickup) > 0 {
				room -= o.Pickup[unit]
			}
		}
		if room < 0 {
			return false
		}
	}
	return true
}

func (d *driver) next(from progress) {
	if from.ahead == 0 {
		d.finish(from)
	}
	for i := range d.p.Orders {
		if from.ahead.Has(i) && (!d.collects || d.fits(from.ahead&^(1<<i))) {
			d.serve(from, i)
		}
	}
}

// serve tries the earliest start in every window. Starting later can help only an
// order with a limit on its ride back, so for that it tries every start.
func (d *driver) serve(from progress, order int) {
	o := &d.p.Orders[order]
	leg := d.p.Travel.Leg(from.at, o.Place)
	arrival := d.arrival(from.now, leg)
	ready := arrival
	if len(d.visits) == 0 || from.at != o.Place {
		ready = d.rests.work(arrival, o.Setup)
	}
	latest := min(from.due-o.Service, d.departure+min(d.p.MaxTrip, o.MaxRide))
	for _, w := range o.Windows {
		for start := max(ready, w.Open); start <= min(latest, w.Close+o.MaxLate); start++ {
			end := start + o.Service
			if d.rests.during(start, end) {
				continue
			}
			d.visits = append(d.visits, visit{order, arrival, start})
			d.next(progress{
				at: o.Place, now: end, driven: from.driven + leg.Distance, ahead: from.ahead &^ (1 << order),
				due: min(from.due, end+o.MaxRideBack.Or(model.Unlimited)), penalty: from.penalty + o.LateCost*model.Cost(max(0, start-w.Close)),
			})
			d.visits = d.visits[:len(d.visits)-1]
			if !o.MaxRideBack.Set {
				break
			}
		}
	}
}

func (d *driver) finish(last progress) {
	if d.v.OpenEnd && !d.collects {
		d.record(last, true)
	}
	leg := d.p.Travel.Leg(last.at, d.base.Place)
	last.now, last.driven = d.arrival(last.now, leg), last.driven+leg.Distance
	d.record(last, false)
}

func (d *driver) record(end progress, open bool) {
	if end.now > end.due {
		return
	}
	key := outline{Trip: Trip{d.orders, d.loadStart, end.now}, departure: d.departure, open: open}
	if d.v.MaxDistance.Set {
		key.distance = end.driven
	}
	cost := d.v.DistanceCost*model.Cost(end.driven) + d.v.TimeCost*model.Cost(end.now-d.loadStart) + end.penalty
	r := d.known[key]
	if r == nil {
		r = &route{outline: key, cost: Impossible}
		d.known[key], d.found = r, append(d.found, r)
	}
	if cost < r.cost {
		r.cost, r.visits = cost, append(r.visits[:0], d.visits...)
	}
}
