package replan

import (
	"cmp"
	"slices"

	"github.com/tripd/tripd/model"
)

// tour is the frozen part of one vehicle's day.
type tour struct {
	id string
	// vehicle is nil for one that has left the fleet.
	vehicle *model.Vehicle
	trips   []*trip
	// free is when the vehicle can load again.
	free model.Time
}

// trip is a [model.Dispatch] in ticks.
type trip struct {
	planned, actual tripTimes
	calls           []call
}

type tripTimes struct{ loadStart, departure, back model.Time }

// call is a stop that was planned, whatever has become of it.
type call struct {
	order           string
	planned, actual callTimes
	// withdrawn is when the order left the trip, or [model.Unlimited].
	withdrawn model.Time
	report    *report
	// shown says that the call is a stop of the new plan.
	shown bool
}

type callTimes struct{ arrival, start, end model.Time }

func (c *call) isWithdrawn() bool { return c.withdrawn < model.Unlimited && c.report == nil }

func (c *call) withdraw(at model.Time) { c.withdrawn = min(c.withdrawn, at) }

// stops returns the calls that the new plan shows.
func (t *trip) stops() []call {
	return slices.DeleteFunc(slices.Clone(t.calls), func(c call) bool { return !c.shown })
}

// freeze gathers the trips that were frozen before and those that have begun
// since. A report on one of its stops proves that a trip has begun, even early.
func (s *Split) freeze(before model.Time) {
	carried := map[string]bool{}
	for _, d := range s.current.Dispatched {
		s.dispatch(d)
		for _, stop := range d.Trip.Stops {
			carried[stop.Order] = true
		}
	}
	proves := func(stop model.Stop) bool {
		_, reported := s.reports[stop.Order]
		return reported && !carried[stop.Order]
	}
	for _, day := range s.current.Vehicles {
		for _, t := range day.Trips {
			if !t.Frozen && (s.problem.Units.Time(t.LoadStart) < before || slices.ContainsFunc(t.Stops, proves)) {
				s.dispatch(model.Dispatch{Vehicle: day.ID, Trip: t})
			}
		}
	}
	s.settleCalls()
}

func (s *Split) dispatch(d model.Dispatch) {
	at := s.problem.Units.Time
	t := &trip{planned: tripTimes{at(d.Trip.LoadStart), at(d.Trip.Departure), at(d.Trip.Return)}}
	for _, stop := range d.Trip.Stops {
		c := call{order: stop.Order, planned: callTimes{at(stop.Arrival), at(stop.Start), at(stop.End)}, withdrawn: model.Unlimited}
		if when, ok := d.Withdrawn[stop.Order]; ok {
			c.withdraw(at(when))
		}
		t.calls = append(t.calls, c)
	}
	v, known := s.vehicles[d.Vehicle]
	if !known {
		v, s.vehicles[d.Vehicle] = len(s.tours), len(s.tours)
		s.tours = append(s.tours, &tour{id: d.Vehicle})
	}
	s.tours[v].trips = append(s.tours[v].trips, t)
}

// settleCalls withdraws the orders that are cancelled or gone, and hands out the
// reports. An order that was loaded afresh has several calls: its report belongs
// to the last whose trip had begun by then, and takes it off the others.
func (s *Split) settleCalls() {
	var trips []*trip
	for _, t := range s.tours {
		trips = append(trips, t.trips...)
	}
	slices.SortStableFunc(trips, func(a, b *trip) int { return cmp.Compare(a.planned.loadStart, b.planned.loadStart) })
	reported := map[string]*call{}
	for _, t := range trips {
		for i := range t.calls {
			c := &t.calls[i]
			if at, cancelled := s.cancelled[c.order]; cancelled {
				c.withdraw(at)
			} else if _, exists := s.orders[c.order]; !exists {
				c.withdraw(max(s.present, t.planned.loadStart))
			}
			r, ok := s.reports[c.order]
			switch earlier := reported[c.order]; {
			case !ok:
			case earlier == nil:
				c.report, reported[c.order] = &r, c
			case t.planned.loadStart <= r.at:
				earlier.report = nil
				earlier.withdraw(t.planned.loadStart)
				c.report, reported[c.order] = &r, c
			default:
				c.withdraw(r.at)
			}
		}
	}
}

// record returns what the next replan needs to know of t.
func (t *trip) record(u *model.Units, vehicle string) model.Dispatch {
	d := model.Dispatch{Vehicle: vehicle, Trip: t.planned.write(u)}
	for _, c := range t.calls {
		d.Trip.Stops = append(d.Trip.Stops, c.planned.write(u, c.order))
		if c.withdrawn < model.Unlimited {
			if d.Withdrawn == nil {
				d.Withdrawn = map[string]model.Instant{}
			}
			d.Withdrawn[c.order] = u.Instant(c.withdrawn)
		}
	}
	return d
}

func (t tripTimes) write(u *model.Units) model.Trip {
	return model.Trip{LoadStart: u.Instant(t.loadStart), Departure: u.Instant(t.departure), Return: u.Instant(t.back)}
}

func (c callTimes) write(u *model.Units, order string) model.Stop {
	return model.Stop{Order: order, Arrival: u.Instant(c.arrival), Start: u.Instant(c.start), End: u.Instant(c.end)}
}
