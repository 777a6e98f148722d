package oracle

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/model"
)

// day is a vehicle's trips, as a list from the last one back.
type day struct {
	last   *route
	before *day
	rests  rests
	cost   model.Cost
	// distance and trips are 0 unless the vehicle has a limit on them.
	distance model.Distance
	trips    int
	// docks has a bit for each contested moment at which the day holds a dock.
	docks uint64
}

// front holds days of the same orders, of which none is as good as another in
// every respect.
type front []*day

func (d *day) covers(other *day) bool {
	return d.cost <= other.cost && d.distance <= other.distance && d.trips <= other.trips && d.docks&^other.docks == 0
}

func (f *front) add(d day) {
	for _, kept := range *f {
		if kept.covers(&d) {
			return
		}
	}
	added := new(d)
	*f = append(slices.DeleteFunc(*f, added.covers), added)
}

// roster finds the working days of one vehicle.
type roster struct {
	p      *model.Problem
	v      *model.Vehicle
	routes map[outset][]*route
	// contested lists the moments at which the docks of the vehicle's base are counted.
	contested []model.Time
	// days holds, for each set of orders, the whole days that serve it, cheapest first.
	days []front
}

// fill tries every beginning of the day where that matters, and every timing of the breaks.
func (r *roster) fill() {
	v := r.v
	r.days = make([]front, 1<<len(r.p.Orders))
	if len(v.Breaks) == 0 && v.IdleCost == 0 && !v.MaxDuration.Set {
		r.chain(v.Shift, v.Shift.Close, rests{})
	} else {
		for first := v.Shift.Open; first <= v.Shift.Close; first++ {
			r.placeBreaks(0, first, min(v.Shift.Close, first+v.MaxDuration.Or(model.Unlimited)), rests{})
		}
	}
	for _, f := range r.days {
		slices.SortStableFunc(f, func(a, b *day) int { return cmp.Compare(a.cost, b.cost) })
	}
}

// placeBreaks decides on the breaks from the given one on, for a day that begins
// at first and ends by last. Skipping a break makes the day end by its latest start.
func (r *roster) placeBreaks(next int, first, last model.Time, taken rests) {
	if last < first {
		return
	}
	if next == len(r.v.Breaks) {
		r.chain(model.Window{Open: first, Close: first}, last, taken)
		return
	}
	b := r.v.Breaks[next]
	earliest, latest := b.Start.Open, b.Start.Close
	if b.Worked {
		earliest, latest = first+earliest, first+latest
	}
	if earliest+b.Duration <= first || last <= latest {
		r.placeBreaks(next+1, first, last, taken)
		return
	}
	r.placeBreaks(next+1, first, latest, taken)
	for start := earliest; start <= latest; start++ {
		if with := taken; !taken.during(start, start+b.Duration) {
			with[next] = model.Window{Open: start, Close: start + b.Duration}
			r.placeBreaks(next+1, first, last, with)
		}
	}
}

// chain puts trips one after another, tick by tick. The first one loads within
// begins, and the last one is back by last.
//
// Until a day is over, its cost leaves out the idle price of all its time, so that
// a day that is ready sooner can be compared with one that is ready now.
func (r *roster) chain(begins model.Window, last model.Time, taken rests) {
	if last < begins.Open {
		return
	}
	ready := make([]front, len(r.days))
	back := make([][]front, last-begins.Open+1)
	for now := begins.Open; now <= last; now++ {
		var later []*route
		// A trip may take no time, but it leads to a set with a higher number.
		for served := range ready {
			if arrived := back[now-begins.Open]; arrived != nil {
				for _, d := range arrived[served] {
					ready[served].add(*d)
				}
			}
			days, routes := ready[served], later
			if served == 0 && now <= begins.Close {
				days, routes = front{nil}, r.routesFrom(now, true, taken)
			} else if len(days) > 0 && later == nil {
				later = r.routesFrom(now, false, taken)
				routes = later
			}
			for _, d := range days {
				for _, trip := range routes {
					if trip.Orders&Set(served) != 0 || trip.Return > last {
						continue
					}
					longer, ok := r.extend(d, trip, taken)
					if !ok {
						continue
					}
					all, arrives := Set(served)|trip.Orders, &back[trip.Return-begins.Open]
					r.finish(longer, all, begins.Open)
					if trip.open {
						continue
					}
					if *arrives == nil {
						*arrives = make([]front, len(ready))
					}
					(*arrives)[all].add(longer)
				}
			}
		}
	}
}

func (r *roster) routesFrom(now model.Time, first bool, taken rests) []*route {
	from := outset{loadStart: now, first: first && (r.v.Preloaded || len(r.v.Breaks) > 0), rests: taken.after(now)}
	routes, known := r.routes[from]
	if !known {
		routes = drive(r.p, r.v, from)
		r.routes[from] = routes
	}
	return routes
}

// extend adds a trip to a day, which is nil before its first.
func (r *roster) extend(before *day, trip *route, taken rests) (d day, ok bool) {
	if before != nil {
		d = *before
	}
	d.last, d.before, d.rests = trip, before, taken
	d.cost += trip.cost - r.v.IdleCost*model.Cost(trip.Return-trip.LoadStart)
	d.distance += trip.distance
	if r.v.MaxTrips < len(r.p.Orders) {
		d.trips++
	}
	for bit, moment := range r.contested {
		if trip.LoadStart <= moment && moment < trip.departure {
			d.docks |= 1 << bit
		}
	}
	return d, d.trips <= r.v.MaxTrips && r.v.MaxDistance.Allows(d.distance)
}

// finish ends a day, unless its last trip comes back where it need not.
func (r *roster) finish(d day, served Set, first model.Time) {
	if r.v.OpenEnd && !d.last.open && !slices.ContainsFunc(d.last.visits, func(v visit) bool { return r.p.Orders[v.order].Collects() }) {
		return
	}
	d.cost += r.v.FixedCost + r.v.IdleCost*model.Cost(d.last.Return-first)
	d.distance, d.trips = 0, 0
	r.days[served].add(d)
}
