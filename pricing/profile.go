package pricing

import (
	"math"
	"sync/atomic"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/model"
)

// axis is the resource by which labels are put in buckets, and at whose middle
// the two directions meet.
type axis int

const (
	timeAxis axis = iota
	loadAxis
	rideAxis
)

// profile is what labelling knows of a vehicle type before it sees any duals.
type profile struct {
	id          instance.TypeID
	vehicleType *instance.VehicleType
	roads       *instance.Roads
	// plain holds the stops without prices. One that the vehicle type cannot serve has no window.
	plain []stop
	// capacity is that of the unit that binds soonest.
	capacity model.Load
	further  resources
	// loads says that some order takes time to load.
	loads, departureMatters bool

	axis axis
	// reach is the length of the axis.
	reach int64
	// middle is where on the axis the directions meet, in thousandths. Any value
	// gives the same result, and it is moved to balance their work.
	middle atomic.Int64
	// overloads rises when ignoring the load gives a trip that is too heavy, and
	// falls when it does not.
	overloads atomic.Int64
	// lastLabels is how many labels the last exact search made.
	lastLabels atomic.Int64
}

func newProfile(g *network.Network, id instance.TypeID) *profile {
	p := &profile{id: id, vehicleType: &g.Types[id], roads: g.Types[id].Roads, plain: make([]stop, g.Nodes()), departureMatters: g.DepartureMatters()}
	p.middle.Store(500)
	shift := p.vehicleType.Shift
	var served []instance.Node
	for node := instance.Node(1); node < g.Nodes(); node++ {
		o, s := &g.Orders[node], &p.plain[node]
		*s = stop{loading: o.Loading, release: o.Release, maxRide: o.MaxRide, back: o.Back, outward: g.Outward[node], homeward: g.Homeward[node]}
		if p.vehicleType.Carries[node] {
			s.windows = network.Clip(g.Windows[node], model.Window{Open: shift.Open, Close: shift.Close - g.Homeward[node]})
		}
		if len(s.windows) > 0 {
			served, p.loads = append(served, node), p.loads || o.Loading > 0
			p.further.rideBack = p.further.rideBack || o.Back < model.Unlimited
		}
	}
	p.chooseUnits(g, served)
	p.chooseAxis(g, served)
	return p
}

// chooseAxis picks the resource that ends trips soonest, so that each direction
// makes only half a trip's stops. Time is preferred, as windows also order paths.
func (p *profile) chooseAxis(g *network.Network, served []instance.Node) {
	var steps, longestRide model.Time
	var demand model.Load
	for _, from := range served {
		steps += min(max(g.LeastLag[from], g.Orders[from].Service), p.vehicleType.Shift.Close-p.vehicleType.Shift.Open)
		demand, longestRide = demand+p.plain[from].load, max(longestRide, p.plain[from].maxRide)
	}
	p.axis, p.reach = timeAxis, int64(p.vehicleType.Shift.Close-p.vehicleType.Shift.Open)
	fewest := preferTime * float64(p.reach) / math.Max(float64(steps), 1)
	if stops := float64(longestRide) / math.Max(float64(steps), 1); stops < fewest {
		p.axis, p.reach, fewest = rideAxis, int64(longestRide), stops
	}
	if demand > 0 && float64(p.capacity)/float64(demand) < fewest {
		p.axis, p.reach = loadAxis, int64(p.capacity)
	}
}

// key is how much of the axis a path has used. It never falls as the path grows,
// and where a forward and a backward path of one trip share a node, their keys add
// up to at most reach.
func (p *profile) key(l *label, backward bool) int64 {
	switch {
	case l.node == instance.Depot:
		return 0
	case p.axis == loadAxis && backward:
		return int64(l.load - p.plain[l.node].load)
	case p.axis == loadAxis:
		return int64(l.load)
	case p.axis == rideAxis && backward:
		return p.reach - int64(l.time.Ride)
	case p.axis == rideAxis:
		return int64(l.time.Busy)
	case backward:
		return int64(p.vehicleType.Shift.Close - l.time.Due)
	}
	return int64(l.time.Ready - p.vehicleType.Shift.Open)
}

// leastKey bounds from below the key of l continued along a.
func (p *profile) leastKey(l *label, a *arc, backward bool) int64 {
	key := p.key(l, backward)
	switch {
	case a.to == instance.Depot || l.node == instance.Depot:
		return 0
	case p.axis != loadAxis:
		return key + int64(a.lag)
	case backward:
		return int64(l.load)
	}
	return key + int64(p.plain[a.to].load)
}

// rebalance moves the middle toward the direction that made more labels.
func (p *profile) rebalance(forward, backward int) {
	p.lastLabels.Store(int64(forward + backward))
	switch middle := p.middle.Load(); {
	case float64(forward) > imbalance*float64(backward):
		p.middle.Store(max(middleMargin, middle-middleStep))
	case float64(backward) > imbalance*float64(forward):
		p.middle.Store(min(1000-middleMargin, middle+middleStep))
	}
}

// roomy reports whether the capacity has seldom mattered so far.
func (p *profile) roomy() bool {
	return p.axis != loadAxis && p.capacity > 0 && p.overloads.Load() < mostOverloads
}

func (p *profile) noteLoad(overloaded bool) {
	if overloaded {
		p.overloads.Add(overloadWeight)
	} else if p.overloads.Load() > 0 {
		p.overloads.Add(-1)
	}
}
