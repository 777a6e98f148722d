package timetable

import (
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// day is one vehicle's trips in the order driven, with a variable for each of its times.
type day struct {
	vehicle     int
	vehicleType *instance.VehicleType
	trips       []tripTimes
	// slots lie around and between the loadings, the services and the returns.
	slots []slot
	// breaks holds the start of each of the vehicle's breaks, whether it is taken or not.
	breaks []moment
}

type tripTimes struct {
	stops                      []instance.Node
	loadStart, departure, back moment
	starts                     []moment
}

// slot is a stretch in which a driver may rest. Its work is a drive and a setup.
type slot struct {
	from, to moment
	// work is the least that those take, road the drive in the matrix.
	work, road, setup model.Time
	// resumes is when the next slot begins. The loading, service or return between them
	// may fall inside a break only if it takes no time.
	resumes moment
}

func (d *day) first() moment { return d.trips[0].loadStart }

func (d *day) last() moment { return d.trips[len(d.trips)-1].back }

// starts returns when the ith break may start.
func (d *day) starts(i int) (earliest, latest moment) {
	var since moment
	b := d.vehicleType.Breaks[i]
	if b.Worked {
		since = d.first()
	}
	return since.plus(b.Start.Open), since.plus(b.Start.Close)
}

// visit is a service and the moment, at or before its start, that must lie in a window.
type visit struct {
	order  *instance.Order
	onTime moment
}

// draft holds what some days must keep however their choices are made.
type draft struct {
	in        *instance.Instance
	horizon   model.Window
	days      []*day
	visits    []visit
	variables int
	always    []precedence
	charges   []charge
	// untimed is the part of the cost that no time changes.
	untimed model.Cost
}

func (d *draft) newMoment() moment {
	d.variables++
	return moment{variable: d.variables}
}

func (d *draft) inOrder(moments ...moment) {
	for i := 1; i < len(moments); i++ {
		d.always = append(d.always, precedence{moments[i-1], moments[i]})
	}
}

// addDay reports false if the trips break a rule whatever their times.
func (d *draft) addDay(vehicle int, trips [][]instance.Node) bool {
	f := &d.in.Types[d.in.TypeOf[vehicle]]
	added := &day{vehicle: vehicle, vehicleType: f}
	free, driven := clock(d.horizon.Open), model.Distance(0)
	for k, stops := range trips {
		ends := d.in.EndsOf(f, stops, k, len(trips))
		t, distance := d.addTrip(added, stops, ends, free), f.Roads.DistanceWith(stops, ends)
		if k == 0 && f.Begun {
			d.charges = append(d.charges, charge{clock(f.IdleSince), t.loadStart, f.IdleCost})
		} else if k > 0 {
			d.charges = append(d.charges, charge{free, t.loadStart, f.IdleCost})
		}
		added.trips, free, driven = append(added.trips, t), t.back, driven+distance
		d.untimed += f.TripCost(stops, distance, 0)
	}
	added.slots = append(added.slots, slot{from: free, to: clock(d.horizon.Close)})
	d.inOrder(clock(f.Shift.Open), added.first(), added.last(), clock(f.Shift.Close))
	if f.MaxDuration.Set {
		d.inOrder(added.last(), added.first().plus(f.MaxDuration.Max))
	}
	for range f.Breaks {
		added.breaks = append(added.breaks, d.newMoment())
	}
	for _, s := range added.slots {
		d.inOrder(s.from.plus(s.work), s.to)
	}
	d.days, d.untimed = append(d.days, added), d.untimed+f.FixedCost
	return len(trips) <= f.MaxTrips && f.MaxDistance.Allows(driven)
}

func (d *draft) addTrip(to *day, stops []instance.Node, ends instance.Ends, free moment) tripTimes {
	f := to.vehicleType
	t := tripTimes{stops: stops, loadStart: d.newMoment(), departure: d.newMoment(), back: d.newMoment()}
	loading, release := f.Roads.Preparation(stops)
	if ends.Preloaded {
		loading = 0
	}
	d.inOrder(clock(release), t.loadStart)
	d.inOrder(t.loadStart.plus(loading), t.departure)
	d.charges = append(d.charges, charge{t.loadStart, t.back, f.TimeCost})
	to.slots = append(to.slots, slot{from: free, to: t.loadStart, resumes: t.departure})
	at, left := instance.Depot, t.departure
	for _, stop := range stops {
		order := &d.in.Orders[stop]
		start := d.addVisit(order, t)
		end := start.plus(order.Service)
		to.slots = append(to.slots, slot{left, start, f.Roads.Leg(at, stop).Duration, f.Roads.Road(at, stop), d.in.SetupAt(at, stop), end})
		t.starts, at, left = append(t.starts, start), stop, end
	}
	home := slot{from: left, to: t.back, resumes: t.back}
	if !ends.Open {
		home.work, home.road = f.Roads.Leg(at, instance.Depot).Duration, f.Roads.Road(at, instance.Depot)
	}
	to.slots = append(to.slots, home)
	return t
}

// addVisit returns the start of a service. Which of its windows that is in is left open.
func (d *draft) addVisit(order *instance.Order, t tripTimes) moment {
	start := d.newMoment()
	onTime := start
	if order.MaxLate > 0 {
		onTime = d.newMoment()
		d.inOrder(onTime, start, onTime.plus(order.MaxLate))
		d.charges = append(d.charges, charge{onTime, start, order.LateCost})
	}
	d.inOrder(clock(order.Windows[0].Open), onTime, clock(order.Windows[len(order.Windows)-1].Close))
	d.inOrder(start, t.departure.plus(order.MaxRide))
	d.inOrder(t.back, start.plus(order.Back))
	d.visits = append(d.visits, visit{order, onTime})
	return start
}

// horizonOf holds every time of a plan, every break that overlaps a working day, and
// the close of every window that a service may be late for.
func horizonOf(in *instance.Instance) model.Window {
	var margin model.Time
	for f := range in.Types {
		for _, b := range in.Types[f].Breaks {
			margin = max(margin, b.Duration)
		}
	}
	for node := range in.Orders {
		margin = max(margin, in.Orders[node].MaxLate)
	}
	return model.Window{Open: in.Hours.Open - margin, Close: in.Hours.Close + margin}
}
