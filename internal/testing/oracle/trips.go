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

// Trips returns the least cost of every trip that a vehicle can make.
//
// A trip leaves as soon as it is loaded, since loading later is no worse than
// lingering. It tries every window of every order.
func Trips(p *model.Problem, v *model.Vehicle) map[Trip]model.Cost {
	d := driver{p: p, v: v, found: map[Trip]model.Cost{}}
	for orders := Set(1); orders < 1<<len(p.Orders); orders++ {
		loading, release, ok := d.load(orders)
		for start := max(v.Shift.Open, release); ok && start <= v.Shift.Close; start++ {
			d.trip, d.departure = Trip{Orders: orders, LoadStart: start}, start+loading
			d.drive(p.Depot.Place, d.departure, 0, orders)
		}
	}
	return d.found
}

type driver struct {
	p     *model.Problem
	v     *model.Vehicle
	found map[Trip]model.Cost

	trip      Trip
	departure model.Time
}

// load reports whether the vehicle may carry the orders together.
func (d *driver) load(orders Set) (loading, release model.Time, ok bool) {
	loading, release = d.p.Depot.Setup, d.p.Depot.Hours.Open
	room := slices.Clone(d.v.Capacity)
	for i, o := range d.p.Orders {
		if !orders.Has(i) {
			continue
		}
		if o.Rejected != nil || o.Vehicles != nil && !slices.Contains(o.Vehicles, d.v.ID) || slices.ContainsFunc(o.Skills, func(s string) bool { return !slices.Contains(d.v.Skills, s) }) {
			return 0, 0, false
		}
		for unit := range room {
			room[unit] -= o.Demand[unit]
		}
		loading, release = loading+o.Loading, max(release, o.Release)
	}
	return loading, release, !slices.ContainsFunc(room, func(l model.Load) bool { return l < 0 })
}

func (d *driver) drive(at model.Place, now model.Time, driven model.Distance, aboard Set) {
	if aboard == 0 {
		d.goHome(at, now, driven)
	}
	for i := range d.p.Orders {
		if !aboard.Has(i) {
			continue
		}
		o := &d.p.Orders[i]
		leg := d.p.Travel.Leg(at, o.Place)
		for _, w := range o.Windows {
			start := max(now+leg.Duration, w.Open)
			if leg.Drivable() && start <= w.Close && start-d.departure <= min(d.p.MaxTrip, o.MaxRide) {
				d.drive(o.Place, start+o.Service, driven+leg.Distance, aboard&^(1<<i))
			}
		}
	}
}

func (d *driver) goHome(at model.Place, now model.Time, driven model.Distance) {
	leg, trip := d.p.Travel.Leg(at, d.p.Depot.Place), d.trip
	trip.Return = now + leg.Duration
	if !leg.Drivable() || trip.Return > min(d.v.Shift.Close, d.p.Depot.Hours.Close) {
		return
	}
	cost := d.v.DistanceCost*model.Cost(driven+leg.Distance) + d.v.TimeCost*model.Cost(trip.Return-trip.LoadStart)
	if known, ok := d.found[trip]; !ok || cost < known {
		d.found[trip] = cost
	}
}
