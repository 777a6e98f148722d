package heuristic

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
)

// A route is a day written down: each trip's stops, and the depot after each trip.
type route []stop

// A draft is a plan written down, by vehicle.
type draft []route

// write returns d's route, in the memory of r.
func (d *day) write(r route) route {
	r = r[:0]
	for _, t := range d.trips {
		for at := 1; at < len(t.visits); at++ {
			r = append(r, t.visits[at].stop)
		}
	}
	return r
}

// firstTrip splits r after its first trip.
func (r route) firstTrip() (stops []stop, rest route) {
	end := slices.Index(r, stop{})
	return r[:end], r[end+1:]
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
		for r := from[v]; len(r) > 0; {
			var stops []stop
			stops, r = r.firstTrip()
			p.fill(p.open(d, len(d.trips)), stops)
			for _, s := range stops {
				p.pending = append(p.pending, s.node)
			}
		}
		p.schedule(d)
	}
	p.keep()
}

// readAll makes the plan the draft.
func (p *plan) readAll(from draft) {
	var vehicles []vehicle
	for v := range p.days {
		if len(from[v]) > 0 || len(p.days[v].trips) > 0 {
			vehicles = append(vehicles, vehicle(v))
		}
	}
	p.read(from, vehicles)
}

func (p *plan) draft() draft {
	all := make(draft, len(p.days))
	for v := range p.days {
		all[v] = p.days[v].write(nil)
	}
	return all
}

// draftOf writes s down with the windows that its timing uses.
func (p *problem) draftOf(s *instance.Solution) draft {
	all := make(draft, len(p.in.TypeOf))
	for v, trips := range s.Days {
		for _, t := range trips {
			for i, u := range t.Stops {
				all[v] = append(all[v], stop{u, int32(p.in.Orders[u].WindowFor(t.Starts[i]))})
			}
			all[v] = append(all[v], stop{})
		}
	}
	return all
}

// sequences lists the orders of each of r's trips.
func (r route) sequences() [][]node {
	var trips [][]node
	for len(r) > 0 {
		var stops []stop
		stops, r = r.firstTrip()
		nodes := make([]node, len(stops))
		for i, s := range stops {
			nodes[i] = s.node
		}
		trips = append(trips, nodes)
	}
	return trips
}

// solution times the draft afresh, by code that the search does not share.
func (p *problem) solution(from draft) (*instance.Solution, error) {
	days := make([][][]node, len(from))
	for v, r := range from {
		days[v] = r.sequences()
	}
	return scheduler.Solution(p.in, days)
}
