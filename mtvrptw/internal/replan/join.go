package replan

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/model"
)

// Join puts the frozen trips and a plan of the open problem together as the whole
// day. It changes neither.
func (s *Split) Join(open *model.Plan) *model.Plan {
	plan := &model.Plan{
		Status: open.Status, Stats: open.Stats, Warnings: append(append([]string{}, open.Warnings...), s.warnings...),
		Vehicles: make([]model.Schedule, 0, len(s.tours)), Unassigned: s.unassigned(open),
	}
	for v, t := range s.tours {
		var rest model.Schedule
		if t.vehicle != nil {
			rest = open.Vehicles[v]
		}
		day := model.Schedule{ID: t.id, Trips: s.writeTour(t), Breaks: s.writeRests(t, rest)}
		day.Down = s.facts.inService(t.id, s.present).Open > s.present
		for _, trip := range rest.Trips {
			day.Trips = append(day.Trips, s.withDrives(trip, s.problem.BaseOf(t.vehicle).Place))
		}
		if t.vehicle != nil || len(day.Trips) > 0 {
			plan.Vehicles = append(plan.Vehicles, day)
		}
		for _, trip := range t.trips {
			plan.Dispatched = append(plan.Dispatched, s.writeRecord(trip))
		}
	}
	s.problem.Annotate(plan)
	plan.Cost, plan.Prices = s.plusSpent(open.Cost+s.waiting(open)), s.prices(plan)
	if !s.IsNarrowed() {
		plan.LowerBound, plan.Gap = s.bound(open)
		if len(plan.Unassigned) > 0 {
			// If the open plan leaves nothing out, these are orders that no plan may serve.
			plan.MaxExtraPriority = cmp.Or(open.MaxExtraPriority, new(model.Priority))
		}
	} else if plan.Status = model.Unknown; open.Status.HasSchedule() {
		plan.Status = model.Feasible
	}
	if s.present != notBegun {
		plan.Present = s.problem.Units.Instant(s.present)
	}
	if s.day.Current != nil {
		plan.Changes = compare(s.day.Current, plan)
	}
	return plan
}

// withDrives states the legs of an open trip, which its record will need.
func (s *Split) withDrives(t model.Trip, base model.Place) model.Trip {
	t.Stops = slices.Clone(t.Stops)
	at := base
	for i := range t.Stops {
		next := s.order(t.Stops[i].Order).Place
		way, _ := s.between(at, next)
		t.Stops[i].Drive, at = way.write(), next
	}
	home, _ := s.between(at, base)
	t.DriveHome = home.write()
	return t
}

// shown returns the calls of a frozen trip that are stops of the new plan.
func (s *Split) shown(t *trip) []*call {
	return slices.DeleteFunc(slices.Clone(t.run.route), func(c *call) bool { return s.carried[c.order] != c || s.facts.isCancelled(c.order) })
}

func (s *Split) writeTour(t *tour) []model.Trip {
	u, trips := &s.problem.Units, []model.Trip{}
	for _, frozen := range t.trips {
		calls := s.shown(frozen)
		if len(calls) == 0 {
			continue
		}
		trip := frozen.run.times.write(u)
		trip.Frozen, trip.DriveHome = true, frozen.run.home.write()
		stays := frozen == t.lastRun() && t.stays
		if stays {
			trip.Return, trip.DriveHome = u.Instant(t.end()), nil
		}
		for _, c := range calls {
			stop := c.run.times.write(u, c.order)
			stop.Assumed, stop.Drive = c.run.state == assumed, c.run.way.write()
			if c.run.state == reported {
				stop.Outcome = c.report.outcome
			}
			trip.Stops = append(trip.Stops, stop)
		}
		s.noteViolations(t, len(trips)+1, &trip)
		s.noteMissingRoads(frozen, calls, stays, &trip)
		trips = append(trips, trip)
	}
	if len(trips) > 0 {
		stops := trips[len(trips)-1].Stops
		stops[len(stops)-1].Violations = append(stops[len(stops)-1].Violations, s.dayViolations(t)...)
	}
	return trips
}

// noteViolations lists, at each stop of a frozen trip, the rules that it misses.
func (s *Split) noteViolations(t *tour, number int, trip *model.Trip) {
	vehicle := t.vehicle
	if vehicle == nil {
		vehicle = &model.Vehicle{ID: t.id, Shift: s.problem.Depot.Hours, Capacity: make([]model.Load, len(s.problem.Units.Loads))}
	}
	orders := make([]*model.Order, len(trip.Stops))
	for i, stop := range trip.Stops {
		if at, ok := s.orders[stop.Order]; ok {
			orders[i] = &s.problem.Orders[at]
		}
	}
	for i, missed := range model.CheckStops(s.problem, vehicle, number, trip, orders) {
		// What a vehicle could carry is forgotten once it leaves the fleet.
		trip.Stops[i].Violations = slices.DeleteFunc(missed, func(v model.Violation) bool {
			return t.vehicle == nil && (v.Rule == model.RuleCapacity || v.Rule == model.RuleSkills)
		})
	}
}

// noteMissingRoads reports each leg of the written trip that cannot be driven.
func (s *Split) noteMissingRoads(frozen *trip, calls []*call, stays bool, written *model.Trip) {
	var from *call
	for i, to := range append(calls, nil) {
		if s.lacksRoad(frozen, from, to) && (to != nil || !stays) {
			blamed, way := &written.Stops[min(i, len(calls)-1)], "here from the place before"
			if to == nil {
				way = "from here to the depot"
			}
			blamed.Violations = append(blamed.Violations, model.Violation{
				Rule: model.RuleTravel, Detail: "no road leads straight " + way + "; the times follow the route as it was first planned",
			})
		}
		from = to
	}
}
