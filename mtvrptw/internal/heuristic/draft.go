package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
)

// A route is a day written down.
type route struct {
	// stops holds each trip's stops, and the depot after each trip.
	stops     []stop
	timetable scheduler.Timetable
}

// A draft is a plan written down, by vehicle.
type draft []route

func (r *route) copyFrom(other *route) {
	r.stops = append(r.stops[:0], other.stops...)
	r.timetable.CopyFrom(&other.timetable)
}

// write makes r the route of d.
func (d *day) write(r *route) {
	r.stops = r.stops[:0]
	for _, t := range d.trips {
		for at := 1; at < len(t.visits); at++ {
			r.stops = append(r.stops, t.visits[at].stop)
		}
	}
	if d.timed {
		r.timetable.CopyFrom(&d.timetable)
	}
}

// trips yields the stops of each of r's trips.
func (r *route) trips(yield func([]stop) bool) {
	for rest := r.stops; len(rest) > 0; {
		end := slices.Index(rest, stop{})
		if !yield(rest[:end]) {
			return
		}
		rest = rest[end+1:]
	}
}

// read gives the vehicles their routes in the draft, for good. No order of those
// routes may be with any other vehicle.
func (p *plan) read(from draft, vehicles []vehicle) {
	for _, v := range vehicles {
		for d := &p.days[v]; len(d.trips) > 0; {
			p.drop(d.trips[len(d.trips)-1])
		}
	}
	for _, v := range vehicles {
		d := &p.days[v]
		for stops := range from[v].trips {
			p.fill(p.open(d, len(d.trips)), stops)
			for _, s := range stops {
				p.pending = append(p.pending, s.node)
			}
		}
		p.derive(d)
		d.timetable.CopyFrom(&from[v].timetable)
		p.adopt(d)
	}
	p.keep()
}

// readAll makes the plan the draft.
func (p *plan) readAll(from draft) {
	var vehicles []vehicle
	for v := range p.days {
		if len(from[v].stops) > 0 || len(p.days[v].trips) > 0 {
			vehicles = append(vehicles, vehicle(v))
		}
	}
	p.read(from, vehicles)
}

func (p *plan) draft() draft {
	all := make(draft, len(p.days))
	for v := range p.days {
		p.days[v].write(&all[v])
	}
	return all
}

// draftOf writes s down with the windows that its timing uses.
func (p *problem) draftOf(s *instance.Solution) draft {
	all := make(draft, len(p.in.TypeOf))
	for v, trips := range s.Days {
		if p.scheduled {
			all[v].timetable = scheduler.TimetableOf(p.in, v, trips)
		}
		for _, t := range trips {
			for i, u := range t.Stops {
				all[v].stops = append(all[v].stops, stop{u, int32(p.in.Orders[u].WindowFor(t.Starts[i]))})
			}
			all[v].stops = append(all[v].stops, stop{})
		}
	}
	return all
}

// sequences lists the orders of each of r's trips.
func (r *route) sequences() [][]node {
	var trips [][]node
	for stops := range r.trips {
		nodes := make([]node, len(stops))
		for i, s := range stops {
			nodes[i] = s.node
		}
		trips = append(trips, nodes)
	}
	return trips
}

// solution gives the draft the times of its timetables, or else times it afresh.
func (p *problem) solution(from draft) (*instance.Solution, error) {
	days := make([][][]node, len(from))
	for v := range from {
		days[v] = from[v].sequences()
	}
	if !p.scheduled {
		return scheduler.Solution(p.in, days)
	}
	timed := make([][]instance.Trip, len(days))
	for v, day := range days {
		if len(day) > 0 {
			timed[v] = from[v].timetable.Trips(day)
		}
	}
	return p.in.Price(timed)
}
