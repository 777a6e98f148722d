package heuristic

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// A day is one vehicle's trips in the order driven.
type day struct {
	vehicle     vehicle
	vehicleType *instance.VehicleType
	trips       []*trip
	// slots[k] lies before the trip at position k.
	slots []slot
	// before[k] times the trips before position k together, and after[k] the others.
	// They are kept only where the working day's length matters.
	before, after []segment.Timing
	distance      model.Distance
	// cost includes timeCost. That is the timetable's if the day is timed, and
	// otherwise the least that the algebra allows.
	cost, timeCost model.Cost
	strains        strains
	scatter        float64
	timetable      scheduler.Timetable
	timed          bool
	// saved says that the journal holds the day as it was.
	saved bool
}

// A slot opens with the earliest return from the trips before it, and closes with the
// latest start of the others.
type slot struct {
	model.Window
	// lackBefore and lackAfter are the overlap among the trips on either side.
	lackBefore, lackAfter model.Time
}

// A role is what a trip's legs and timing depend on, besides its stops.
type role struct {
	roads *instance.Roads
	// preloaded spares it the loading. mayEnd spares it the way home, unless it collects.
	preloaded, mayEnd bool
}

// roleAt returns the role of the trip at a position among so many.
func (d *day) roleAt(position, trips int) role {
	f := d.vehicleType
	return role{f.Roads, f.Preloaded && position == 0, f.OpenEnd && position == trips-1}
}

// derive works out d's slots and cost from its trips, and reports whether the algebra
// lets the vehicle drive them.
func (p *plan) derive(d *day) bool {
	f, n := d.vehicleType, len(d.trips)
	if before := len(d.slots) - 1; before != n {
		p.tripCount += n - max(0, before)
		p.fixed += f.FixedCost * model.Cost(min(n, 1)-min(max(0, before), 1))
		p.busy.put(d.vehicle, n > 0)
		p.idle[p.in.TypeOf[d.vehicle]].put(d.vehicle, n == 0)
		d.slots = slices.Grow(d.slots[:0], n+1)[:n+1]
	}
	ok := n <= f.MaxTrips
	if p.problem.rolesDiffer {
		ok = p.recast(d) && ok
	}
	var cost model.Cost
	var driven model.Time
	var bent strains
	var stops int
	d.distance = 0
	for k, t := range d.trips {
		t.day, t.index = d, k
		if len(t.load) > 0 {
			t.limit = max(f.Capacity[0], t.peak)
			t.room = t.limit - t.load[0]
		}
		bent.overload.note(p.overload(f, t))
		d.distance, driven, stops = d.distance+t.distance, driven+t.timing.Duration, stops+len(t.stops())
		for i := 0; f.Surcharge != nil && i < len(t.stops()); i++ {
			cost += f.Surcharge[t.visits[i+1].node]
		}
	}
	bent.overlap.note(int64(d.findSlots()))
	d.timeCost, d.timed = f.TimeCost*model.Cost(driven), false
	if f.SpanMatters() {
		d.measure()
		d.timeCost += f.IdleCost * model.Cost(d.paid()-driven)
		ok = ok && f.MaxDuration.Allows(d.before[n].Duration)
	}
	if cost += d.timeCost + f.DistanceCost*model.Cost(d.distance); n > 0 {
		cost += f.FixedCost
	}
	p.value.Cost += cost - d.cost
	p.strains.overload.replace(d.strains.overload, bent.overload)
	p.strains.overlap.replace(d.strains.overlap, bent.overlap)
	scatter := float64(f.FixedCost) * math.Sqrt(float64(stops))
	p.scatter += scatter - d.scatter
	d.cost, d.strains, d.scatter = cost, bent, scatter
	return ok && (bent.overlap.count == 0 || p.problem.mayOverlap) && f.MaxDistance.Allows(d.distance)
}

// findSlots returns d's overlap. A trip that would start too late goes back to its latest
// start, so that one delay is counted once: the time warp of Nagata, Bräysy and Dullaert.
func (d *day) findSlots() model.Time {
	shift, n := d.vehicleType.Shift, len(d.trips)
	free, lack := shift.Open, model.Time(0)
	for k, t := range d.trips {
		d.slots[k].Open, d.slots[k].lackBefore = free, lack
		lack += max(0, free-t.timing.Latest)
		free = min(max(free, t.timing.Earliest), t.timing.Latest) + t.timing.Duration
	}
	d.slots[n] = slot{Window: model.Window{Open: free, Close: shift.Close}, lackBefore: lack}
	for k := n - 1; k >= 0; k-- {
		timing, next := &d.trips[k].timing, &d.slots[k+1]
		start := next.Close - timing.Duration
		d.slots[k].Close = min(max(start, timing.Earliest), timing.Latest)
		d.slots[k].lackAfter = next.lackAfter + max(0, timing.Earliest-start)
	}
	return lack + max(0, free-shift.Close)
}

// recast rebuilds the trips whose roles have changed, and reports whether they hold.
func (p *plan) recast(d *day) bool {
	ok := true
	for k, t := range d.trips {
		if r := d.roleAt(k, len(d.trips)); t.role != r {
			p.journal.saveTrip(t)
			t.role = r
			p.linkAll(t)
			ok = p.rebuild(t) && ok
		}
	}
	return ok
}

// measure times the trips before and after each slot.
func (d *day) measure() {
	n, shift := len(d.trips), d.vehicleType.Shift
	d.before, d.after = slices.Grow(d.before[:0], n+1)[:n+1], slices.Grow(d.after[:0], n+1)[:n+1]
	d.before[0] = segment.Timing{Earliest: shift.Open, Latest: shift.Close}
	d.after[n] = d.before[0]
	for k := range n {
		d.before[k+1], _ = d.before[k].Before(d.trips[k].timing)
		d.after[n-k-1], _ = d.trips[n-k-1].timing.Before(d.after[n-k])
	}
}

func (d *day) paid() model.Time {
	if len(d.trips) == 0 {
		return 0
	}
	return d.vehicleType.Paid(d.before[len(d.trips)])
}

// stretch puts a trip in place of those from one position up to another, where it is
// known to fit, and returns what that adds to the idle cost. The trips take so much
// longer. It reports false if the working day is then too long.
func (d *day) stretch(from, to int, timing segment.Timing, longer model.Time) (model.Cost, bool) {
	f := d.vehicleType
	whole, _ := d.before[from].Before(timing)
	whole, _ = whole.Before(d.after[to])
	return f.IdleCost * model.Cost(f.Paid(whole)-d.paid()-longer), f.MaxDuration.Allows(whole.Duration)
}
