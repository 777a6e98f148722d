package replan

import (
	"math"

	"github.com/tripd/tripd/model"
)

// readRecord puts a dispatch on its vehicle's tour, with the orders that have since
// been removed and the edits that have since been made.
func (s *Split) readRecord(d model.Dispatch) *trip {
	v, known := s.vehicles[d.Vehicle]
	if !known {
		v, s.vehicles[d.Vehicle] = len(s.tours), len(s.tours)
		s.tours = append(s.tours, &tour{id: d.Vehicle, pace: s.problem.PaceOf(&model.Vehicle{})})
	}
	at := s.problem.Units.Time
	t := &trip{record: d, tour: s.tours[v], planned: tripTimes{at(d.Trip.LoadStart), at(d.Trip.Departure), at(d.Trip.Return)}}
	t.base, t.tour.trips = s.problem.BaseOf(&model.Vehicle{Base: d.Base}), append(t.tour.trips, t)
	for _, b := range d.Breaks {
		// A break after the return counts only once it has begun.
		if at(b.Start) < max(t.planned.back, s.present) {
			t.breaks = append(t.breaks, model.Window{Open: at(b.Start), Close: at(b.End)})
		}
	}

	var from *call
	left, differs := t.planned.departure, false
	for i, stop := range d.Trip.Stops {
		c := &call{order: stop.Order, trip: t, position: i, planned: callTimes{at(stop.Arrival), at(stop.Start), at(stop.End)}}
		c.way = s.recordedLeg(t, from, c, stop.Drive, c.planned.arrival-left)
		c.removed = min(s.facts.cancelledFrom(c.order, t.planned.loadStart), s.missedSince(t, c.order))
		o := s.order(c.order)
		differs = differs || s.legDiffers(t, from, c, c.way) || o != nil && o.Service != c.planned.service()
		t.calls, from, left = append(t.calls, c), c, c.planned.end
	}
	t.home = s.recordedLeg(t, from, nil, d.Trip.DriveHome, t.planned.back-left)
	if t.edited = model.Unlimited; differs || s.legDiffers(t, from, nil, t.home) {
		t.edited = min(s.timeOr(d.Edited, s.present), s.present)
	}
	return t
}

// missedSince returns when the day was first seen to lack an order, or [model.Unlimited].
func (s *Split) missedSince(t *trip, order string) model.Time {
	if s.exists(order) {
		return model.Unlimited
	}
	return min(s.timeOr(t.record.Withdrawn[order], s.present), s.present)
}

// recordedLeg reads a leg of a dispatch. A plan that states none has only the time
// between its stops, which is the leg's unless a pace or a break is part of it.
func (s *Split) recordedLeg(t *trip, from, to *call, stated *model.Drive, between model.Time) leg {
	if stated != nil {
		return leg{time: model.Time(math.Ceil(stated.Duration)), metres: stated.Distance, measured: true}
	}
	road, known := s.road(t, from, to)
	if v := t.tour.vehicle; known && v != nil && (v.SpeedFactor != 0 || v.OpenEnd || len(v.Breaks)+len(s.problem.Traffic) > 0) {
		return road
	}
	return leg{time: between, metres: road.metres, measured: road.measured}
}

func (s *Split) legDiffers(t *trip, from, to *call, recorded leg) bool {
	road, ok := s.road(t, from, to)
	return ok && road != recorded
}

// writeRecord returns what the next replan needs to know of t.
func (s *Split) writeRecord(t *trip) model.Dispatch {
	u := &s.problem.Units
	d := model.Dispatch{Vehicle: t.tour.id, Trip: t.planned.write(u), Base: t.record.Base}
	for _, w := range t.breaks {
		d.Breaks = append(d.Breaks, model.Rest{Start: u.Instant(w.Open), End: u.Instant(w.Close)})
	}
	d.Trip.DriveHome = t.home.write()
	for _, c := range t.calls {
		stop := c.planned.write(u, c.order)
		stop.Drive = c.way.write()
		d.Trip.Stops = append(d.Trip.Stops, stop)
		if missed := s.missedSince(t, c.order); missed < model.Unlimited && missed != notBegun {
			if d.Withdrawn == nil {
				d.Withdrawn = map[string]model.Instant{}
			}
			d.Withdrawn[c.order] = u.Instant(missed)
		}
	}
	if t.due && t.planned.loadStart >= s.present {
		d.Since = u.Instant(min(s.timeOr(t.record.Since, model.Unlimited), s.noticeFrom()))
	}
	if t.edited < model.Unlimited && t.edited != notBegun {
		d.Edited = u.Instant(t.edited)
	}
	return d
}

func (t tripTimes) write(u *model.Units) model.Trip {
	return model.Trip{LoadStart: u.Instant(t.loadStart), Departure: u.Instant(t.departure), Return: u.Instant(t.back)}
}

func (c callTimes) write(u *model.Units, order string) model.Stop {
	return model.Stop{Order: order, Arrival: u.Instant(c.arrival), Start: u.Instant(c.start), End: u.Instant(c.end)}
}
