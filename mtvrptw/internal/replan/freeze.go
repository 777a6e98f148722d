package replan

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/model"
)

// freeze finds the trips that have begun, and replays them. A trip has begun if its
// time has come, or if a report shows that it or a later one has left early. That
// is decided anew each time, so a trip that only a retracted event froze opens again.
func (s *Split) freeze() {
	if current := s.day.Current; current != nil {
		for _, d := range current.Dispatched {
			s.readRecord(d).due = s.isDue(d)
		}
		for _, day := range current.Vehicles {
			for _, d := range s.mayHaveBegun(day) {
				t := s.readRecord(d)
				t.due, t.fresh = s.isDue(d), true
			}
		}
	}
	s.settle()
	dropped := false
	for _, tour := range s.tours {
		for len(tour.trips) > 0 {
			last := tour.trips[len(tour.trips)-1]
			if last.due || last.hasReport() {
				break
			}
			if tour.trips, dropped = tour.trips[:len(tour.trips)-1], true; !last.fresh {
				s.reopened = append(s.reopened, last.record)
			}
		}
	}
	if s.recordAllRests() || dropped {
		s.settle()
	}
}

func (s *Split) recordAllRests() (added bool) {
	if s.day.Current == nil {
		return false
	}
	for _, day := range s.day.Current.Vehicles {
		if v, known := s.vehicles[day.ID]; known {
			added = s.recordRests(s.tours[v], day.Breaks) || added
		}
	}
	return added
}

// mayHaveBegun returns a vehicle's open trips, up to the last that is due or has a report.
func (s *Split) mayHaveBegun(day model.Schedule) []model.Dispatch {
	var open []model.Dispatch
	begun := 0
	for _, t := range day.Trips {
		if t.Frozen {
			continue
		}
		open = append(open, model.Dispatch{Vehicle: day.ID, Trip: t, Base: day.Base})
		if s.isDue(open[len(open)-1]) || slices.ContainsFunc(t.Stops, func(stop model.Stop) bool { return s.facts.reports[stop.Order] != nil }) {
			begun = len(open)
		}
	}
	return open[:begun]
}

// noticeFrom is the clock too, so that notice covers the first trips before the depot opens.
func (s *Split) noticeFrom() model.Time { return max(s.present, model.Time(s.day.Now.Unix())) }

// isDue reports whether a trip's time to load has come. One that notice has frozen
// stays so under a shorter notice, as long as its vehicle is in the fleet.
func (s *Split) isDue(d model.Dispatch) bool {
	loadStart := s.problem.Units.Time(d.Trip.LoadStart)
	if v, known := s.vehicles[d.Vehicle]; !known || s.tours[v].vehicle == nil {
		return loadStart < s.present
	}
	return loadStart < s.noticeFrom()+seconds(s.day.Notice) || s.timeOr(d.Since, model.Unlimited) <= s.noticeFrom()
}

// mostRounds is far more than the chains of breakdowns on any real day.
const mostRounds = 8

// settle replays every tour, and gives each order to one call. An order that was
// loaded afresh has several. The first one that keeps it makes the later ones void,
// which changes their replays, so this goes round until nothing changes. After
// mostRounds a void call stays void, which ends it.
func (s *Split) settle() {
	calls := s.callsByOrder()
	for order, same := range calls {
		for _, c := range same {
			c.report, c.void = nil, s.facts.unmade[order] && !s.exists(order) && s.facts.reports[order] == nil
		}
		if r := s.facts.reports[order]; r != nil {
			lastToLeave(same, r.at).report = r
		}
	}
	for round, changed := 0, true; changed; round++ {
		for _, t := range s.tours {
			s.replay(t)
		}
		s.carried, changed = map[string]*call{}, false
		for _, same := range calls {
			changed = s.chooseCarrier(same, round < mostRounds) || changed
		}
	}
}

// callsByOrder lists each order's calls in the order of their trips' loading.
func (s *Split) callsByOrder() map[string][]*call {
	var trips []*trip
	for _, t := range s.tours {
		trips = append(trips, t.trips...)
	}
	slices.SortStableFunc(trips, func(a, b *trip) int { return cmp.Compare(a.planned.loadStart, b.planned.loadStart) })
	calls := map[string][]*call{}
	for _, t := range trips {
		for _, c := range t.calls {
			calls[c.order] = append(calls[c.order], c)
		}
	}
	return calls
}

// lastToLeave returns the last of the calls whose trip was to have left by then, or the first.
func lastToLeave(calls []*call, by model.Time) *call {
	for _, c := range slices.Backward(calls) {
		if c.trip.planned.departure <= by {
			return c
		}
	}
	return calls[0]
}

// chooseCarrier gives an order, and its report, to the first of its calls that is not
// withdrawn. It reports whether the tours need another replay.
func (s *Split) chooseCarrier(calls []*call, mayRevive bool) (changed bool) {
	var carrier *call
	for i, c := range calls {
		switch {
		case carrier != nil:
			if c.report != nil {
				carrier.report, c.report, changed = c.report, nil, true
			}
			changed, c.void = changed || !c.void, true
		case c.void && i > 0 && mayRevive && s.exists(c.order):
			c.void = false
			return true
		case c.run.state != withdrawn:
			carrier, s.carried[c.order] = c, c
		}
	}
	return changed
}
