package oracle

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/model"
)

// Plan returns one of the best plans, even if it leaves out a required order. It
// gives no reason for leaving an order out, and may list a break that is not owed.
func Plan(p *model.Problem, extra Surcharge) *model.Plan {
	f := newFleet(p, extra)
	served, best := f.best()
	plan := &model.Plan{Status: model.Feasible}
	var cost model.Cost
	for v, d := range best.days {
		plan.Vehicles = append(plan.Vehicles, writeDay(p, p.Vehicles[v].ID, d))
		if d != nil {
			cost += d.cost
		}
	}
	plan.Cost = p.Units.Money(cost)
	for i := range p.Orders {
		if !served.Has(i) {
			plan.Unassigned = append(plan.Unassigned, model.Unassigned{Order: p.Orders[i].ID})
		}
	}
	return plan
}

func writeDay(p *model.Problem, vehicle string, d *day) model.Schedule {
	s, at := model.Schedule{ID: vehicle}, p.Units.Instant
	if d == nil {
		return s
	}
	for _, rest := range slices.SortedFunc(slices.Values(d.rests[:]), func(a, b model.Window) int { return cmp.Compare(a.Open, b.Open) }) {
		if rest != (model.Window{}) {
			s.Breaks = append(s.Breaks, model.Rest{Start: at(rest.Open), End: at(rest.Close)})
		}
	}
	for ; d != nil; d = d.before {
		trip := model.Trip{LoadStart: at(d.last.LoadStart), Departure: at(d.last.departure), Return: at(d.last.Return)}
		for _, v := range d.last.visits {
			o := &p.Orders[v.order]
			trip.Stops = append(trip.Stops, model.Stop{Order: o.ID, Arrival: at(v.arrival), Start: at(v.start), End: at(v.start + o.Service)})
		}
		s.Trips = append(s.Trips, trip)
	}
	slices.Reverse(s.Trips)
	return s
}
