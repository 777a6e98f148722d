package replan

import (
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/model"
)

// expense is the cost of the frozen trips.
type expense struct {
	// steps is that of the fleet. money is that of the vehicles that have left it, whose
	// prices need not be whole steps.
	steps model.Cost
	money float64
	// doubts warn of what can no longer be known.
	doubts []string
}

// hasWorked reports whether the vehicle has left the depot, if only to turn back.
func (t *tour) hasWorked() bool {
	return slices.ContainsFunc(t.trips, func(t *trip) bool { return t.run.ran })
}

// driven returns the time and the way of the trips that ran.
func (t *tour) driven() (paid model.Time, way leg) {
	way.measured = true
	for _, trip := range t.trips {
		if !trip.run.ran {
			continue
		}
		if trip == t.lastRun() && t.stays {
			paid += t.end() - trip.run.times.loadStart
		} else {
			paid, way = paid+trip.run.times.back-trip.run.times.loadStart, way.plus(trip.run.home)
		}
		for _, c := range trip.calls {
			if c.run.visited {
				way = way.plus(c.run.way)
			}
		}
	}
	return paid, way
}

// priceFrozen prices all that the frozen trips have driven and will drive, whether or
// not the plan still shows it.
func (s *Split) priceFrozen() (e expense) {
	const metresPerKm, secondsPerHour = 1000, 3600
	for _, t := range s.tours {
		if !t.hasWorked() {
			continue
		}
		paid, way := t.driven()
		idle := t.end() - t.began() - paid
		e.steps += s.lateness(t)
		if !way.measured {
			e.doubts = append(e.doubts, fmt.Sprintf("vehicle %q: the cost leaves out a part of the way that is no longer known", t.id))
		}
		if v := t.vehicle; v != nil {
			e.steps += v.FixedCost + v.DistanceCost*model.Cost(s.steps(way)) + v.TimeCost*model.Cost(paid) + v.IdleCost*model.Cost(idle)
		} else if p, known := s.day.Current.Prices[t.id]; known {
			e.money += p.FixedCost + p.CostPerKm*way.metres/metresPerKm + (p.CostPerHour*float64(paid)+p.IdleCostPerHour*float64(idle))/secondsPerHour
			e.doubts = append(e.doubts, fmt.Sprintf("vehicle %q has left the fleet, and keeps the trips that it had begun", t.id))
		} else {
			e.doubts = append(e.doubts, fmt.Sprintf("vehicle %q has left the fleet: it keeps the trips that it had begun, but their prices are not known, so the cost leaves them out", t.id))
		}
	}
	return e
}

// lateness prices the time by which a tour's services start late, as far as they may.
func (s *Split) lateness(t *tour) (cost model.Cost) {
	for _, trip := range t.trips {
		for _, c := range trip.calls {
			if o := s.order(c.order); o != nil && c.run.state != withdrawn {
				late, _ := o.Lateness(c.run.times.start)
				cost += o.LateCost * model.Cost(min(late, o.MaxLate))
			}
		}
	}
	return cost
}

// waiting prices the time between each vehicle's frozen and its open trips.
func (s *Split) waiting(open *model.Plan) float64 {
	var cost model.Cost
	for v, since := range s.idleSince() {
		if trips := open.Vehicles[v].Trips; len(trips) > 0 {
			cost += s.tours[v].vehicle.IdleCost * model.Cost(s.problem.Units.Time(trips[0].LoadStart)-since)
		}
	}
	return s.problem.Units.Money(cost)
}

// plusSpent adds in whole steps, so that the sum shows no rounding error.
func (s *Split) plusSpent(money float64) float64 {
	u := &s.problem.Units
	return u.Money(s.spent.steps+model.Cost(math.Round(money*float64(u.CostScale)))) + s.spent.money
}

// prices returns those of each vehicle that the next replan may have to price.
func (s *Split) prices(plan *model.Plan) map[string]model.Prices {
	prices := map[string]model.Prices{}
	for v, t := range s.tours {
		switch {
		case t.vehicle == nil:
			if known, ok := s.day.Current.Prices[t.id]; ok && len(t.trips) > 0 {
				prices[t.id] = known
			}
		case len(t.trips) > 0 || len(plan.Vehicles[v].Trips) > 0:
			prices[t.id] = s.problem.Units.Prices(t.vehicle)
		}
	}
	return prices
}
