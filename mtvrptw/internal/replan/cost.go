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
		paid, way = paid+trip.run.times.back-trip.run.times.loadStart, way.plus(trip.run.home)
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
		if !way.measured {
			e.doubts = append(e.doubts, fmt.Sprintf("vehicle %q: the cost leaves out a part of the way that is no longer known", t.id))
		}
		if v := t.vehicle; v != nil {
			distance := math.Round(way.metres * float64(s.problem.Units.DistanceScale))
			e.steps += v.FixedCost + v.DistanceCost*model.Cost(distance) + v.TimeCost*model.Cost(paid)
		} else if p, known := s.day.Current.Prices[t.id]; known {
			e.money += p.FixedCost + p.CostPerKm*way.metres/metresPerKm + p.CostPerHour*float64(paid)/secondsPerHour
			e.doubts = append(e.doubts, fmt.Sprintf("vehicle %q has left the fleet, and keeps the trips that it had begun", t.id))
		} else {
			e.doubts = append(e.doubts, fmt.Sprintf("vehicle %q has left the fleet: it keeps the trips that it had begun, but their prices are not known, so the cost leaves them out", t.id))
		}
	}
	return e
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
