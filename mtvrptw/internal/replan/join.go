package replan

import (
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/model"
)

// Join puts the frozen trips and a plan of the open problem together as the whole
// day. It changes neither.
func (s *Split) Join(open *model.Plan) *model.Plan {
	u := &s.problem.Units
	plan := &model.Plan{
		Status: open.Status, Stats: open.Stats, Warnings: append([]string{}, open.Warnings...),
		Vehicles: make([]model.Schedule, 0, len(s.tours)), Unassigned: s.unassigned(open),
	}
	for v, t := range s.tours {
		day := model.Schedule{ID: t.id, Trips: s.writeTour(t)}
		if t.vehicle != nil {
			day.Trips = append(day.Trips, open.Vehicles[v].Trips...)
		}
		if t.vehicle != nil || len(day.Trips) > 0 {
			plan.Vehicles = append(plan.Vehicles, day)
		}
		for _, trip := range t.trips {
			plan.Dispatched = append(plan.Dispatched, trip.record(u, t.id))
		}
	}
	plan.Warnings = append(plan.Warnings, s.doubts...)
	plan.Cost = s.plusSpent(open.Cost)
	plan.LowerBound, plan.Gap = s.bound(open)
	if s.present != notBegun {
		plan.Present = u.Instant(s.present)
	}
	if s.current != nil {
		plan.Changes = compare(s.current, plan)
	}
	return plan
}

func (s *Split) writeTour(t *tour) []model.Trip {
	u, trips := &s.problem.Units, []model.Trip{}
	vehicle := t.vehicle
	if vehicle == nil {
		vehicle = &model.Vehicle{ID: t.id, Shift: s.problem.Depot.Hours, Capacity: make([]model.Load, len(u.Loads))}
	}
	for _, frozen := range t.trips {
		stops := frozen.stops()
		if len(stops) == 0 {
			continue
		}
		trip := frozen.actual.write(u)
		trip.Frozen = true
		orders := make([]*model.Order, len(stops))
		for i, c := range stops {
			trip.Stops = append(trip.Stops, c.actual.write(u, c.order))
			if c.report != nil {
				trip.Stops[i].Outcome = c.report.outcome
			}
			if at, ok := s.orders[c.order]; ok {
				orders[i] = &s.problem.Orders[at]
			}
		}
		for i, missed := range model.CheckStops(s.problem, vehicle, len(trips)+1, &trip, orders) {
			// What a vehicle could carry is forgotten once it leaves the fleet.
			trip.Stops[i].Violations = slices.DeleteFunc(missed, func(v model.Violation) bool {
				return t.vehicle == nil && (v.Rule == model.RuleCapacity || v.Rule == model.RuleSkills)
			})
		}
		s.noteMissingRoads(frozen, &trip)
		trips = append(trips, trip)
	}
	return trips
}

// noteMissingRoads reports each leg of the written trip that cannot be driven.
func (s *Split) noteMissingRoads(frozen *trip, written *model.Trip) {
	stop := 0
	for from, to := range frozen.legs() {
		if leg, known := s.leg(frozen, from, to); known && !leg.Drivable() {
			blamed, way := &written.Stops[min(stop, len(written.Stops)-1)], "here from the place before"
			if to == len(frozen.calls) {
				way = "from here to the depot"
			}
			blamed.Violations = append(blamed.Violations, model.Violation{
				Rule: model.RuleTravel, Detail: "no road leads straight " + way + "; the times follow the route as it was first planned",
			})
		}
		stop++
	}
}

// plusSpent adds in whole steps, so that the sum shows no rounding error.
func (s *Split) plusSpent(money float64) float64 {
	u := &s.problem.Units
	return u.Money(s.spent + model.Cost(math.Round(money*float64(u.CostScale))))
}

// priceFrozen returns the cost of the frozen trips, with a warning for each
// part of it that can no longer be known.
func (s *Split) priceFrozen() (cost model.Cost, doubts []string) {
	for _, t := range s.tours {
		trips := slices.DeleteFunc(slices.Clone(t.trips), func(t *trip) bool { return len(t.stops()) == 0 })
		if len(trips) == 0 {
			continue
		}
		if t.vehicle == nil {
			doubts = append(doubts, fmt.Sprintf("vehicle %q has left the fleet: it keeps the trips that it had begun, and the cost leaves them out", t.id))
			continue
		}
		cost += t.vehicle.FixedCost
		for i, trip := range trips {
			distance, whole := s.distance(trip)
			if !whole {
				doubts = append(doubts, fmt.Sprintf("vehicle %q trip %d: the cost leaves out a part of the way that is no longer known", t.id, i+1))
			}
			cost += t.vehicle.DistanceCost*model.Cost(distance) + t.vehicle.TimeCost*model.Cost(trip.actual.back-trip.actual.loadStart)
		}
	}
	return cost, doubts
}
