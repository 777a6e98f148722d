package replan

import (
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/model"
)

// lastRun returns the last trip that leaves, or nil.
func (t *tour) lastRun() *trip {
	for _, trip := range slices.Backward(t.trips) {
		if trip.run.ran {
			return trip
		}
	}
	return nil
}

// began returns the start of the working day of a tour that has worked.
func (t *tour) began() model.Time {
	return t.trips[slices.IndexFunc(t.trips, func(t *trip) bool { return t.run.ran })].run.times.loadStart
}

// end returns when the frozen trips are over, if no other follows.
func (t *tour) end() model.Time {
	last := t.lastRun()
	if !t.stays {
		return last.run.times.back
	}
	return last.lastVisit().run.times.end
}

func (t *trip) lastVisit() *call {
	for _, c := range slices.Backward(t.run.route) {
		if c.run.visited {
			return c
		}
	}
	return nil
}

// stays reports whether the frozen trips end with their last service, as the driver was told
// when the last one was dispatched. Such a vehicle gets no further trip. One that was sent
// out to return does so, even if its next trip has gone to another vehicle since.
func (s *Split) stays(t *tour) bool {
	last := t.lastRun()
	if t.vehicle == nil || !t.vehicle.OpenEnd || last == nil || last.lastVisit() == nil || last.run.brokeDown != notBegun {
		return false
	}
	collects := slices.ContainsFunc(last.calls, func(c *call) bool { return c.run.visited && s.order(c.order) != nil && s.order(c.order).Collects() })
	atHome := last.run.home.time == 0 && last.run.home.metres == 0 && !s.lacksRoad(last, last.lastVisit(), nil)
	return !collects && !atHome && last.planned.back == last.calls[len(last.calls)-1].planned.end
}

// remainder is a vehicle without what its frozen trips have spent: time, trips, metres,
// breaks and its fixed cost.
func (s *Split) remainder(t *tour) model.Vehicle {
	v, service := *t.vehicle, s.facts.inService(t.id, s.present)
	v.Shift.Open, v.Shift.Close = max(v.Shift.Open, t.free), min(v.Shift.Close, service.Close)
	if t.hasWorked() {
		s.spendDay(t, &v)
	}
	for _, trip := range t.trips {
		if v.MaxTrips != model.AnyTrips && len(s.shown(trip)) > 0 {
			v.MaxTrips = max(0, v.MaxTrips-1)
		}
	}
	if s.isDown(t.id) {
		v.MaxTrips = 0
	} else {
		v.Shift.Open = max(v.Shift.Open, service.Open)
	}
	return v
}

func (s *Split) spendDay(t *tour, v *model.Vehicle) {
	owed := t.breaksLeft()
	v.FixedCost, v.Preloaded, v.Breaks, v.Shift.Close = 0, false, owed.breaks, min(v.Shift.Close, owed.endBy)
	if v.MaxDuration.Set {
		v.Shift.Close, v.MaxDuration = min(v.Shift.Close, t.began()+v.MaxDuration.Max), model.Limit[model.Time]{}
	}
	_, way := t.driven()
	v.MaxDistance.Max -= s.steps(way)
	if v.MaxDistance.Set && v.MaxDistance.Max < 0 || t.stays {
		v.MaxTrips = 0
	}
	if !v.MaxDistance.Set || v.MaxDistance.Max < 0 {
		v.MaxDistance.Max = 0
	}
}

func (s *Split) steps(way leg) model.Distance {
	return model.Distance(math.Round(way.metres * float64(s.problem.Units.DistanceScale)))
}

// isDown reports whether the vehicle is down, with no word of when it will be back.
func (s *Split) isDown(vehicle string) bool {
	return s.facts.inService(vehicle, s.present).Open == model.Unlimited
}

// idleSince returns, by vehicle, when each one that pays for waiting came back.
func (s *Split) idleSince() map[int]model.Time {
	since := map[int]model.Time{}
	for v, t := range s.tours {
		if t.vehicle != nil && t.vehicle.IdleCost > 0 && t.hasWorked() {
			since[v] = t.lastRun().run.times.back
		}
	}
	return since
}

// docked returns, by base, the loadings of frozen trips that are not yet over.
func (s *Split) docked() map[string][]model.Window {
	held := map[string][]model.Window{}
	for _, t := range s.tours {
		for _, trip := range t.trips {
			if times := trip.run.times; trip.base.Docks > 0 && trip.run.ran && times.departure > max(s.present, times.loadStart) {
				held[trip.base.ID] = append(held[trip.base.ID], model.Window{Open: times.loadStart, Close: times.departure})
			}
		}
	}
	return held
}

// dayViolations lists the limits of the working day that the frozen trips alone exceed.
func (s *Split) dayViolations(t *tour) []model.Violation {
	missed := s.lateRests(t)
	if t.vehicle == nil {
		return missed
	}
	if worked, most := t.end()-t.began(), t.vehicle.MaxDuration; !most.Allows(worked) {
		missed = append(missed, model.Violation{Rule: model.RuleMaxDuration, Detail: fmt.Sprintf(
			"vehicle %q works until %s; its max_duration ends at %s", t.id, s.problem.When(t.end()), s.problem.When(t.began()+most.Max))})
	}
	if _, way := t.driven(); !t.vehicle.MaxDistance.Allows(s.steps(way)) {
		missed = append(missed, model.Violation{Rule: model.RuleMaxDistance, Detail: fmt.Sprintf(
			"vehicle %q drives %.0f m; its max_distance is %d m", t.id, way.metres, int64(t.vehicle.MaxDistance.Max)/s.problem.Units.DistanceScale)})
	}
	return missed
}
