package pricing

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/model"
)

// course is what a sweep knows of one kind of trip before it sees any duals: the
// trips of a vehicle type, or those that it begins preloaded.
type course struct {
	profile     *profile
	districts   *districts
	vehicleType *instance.VehicleType
	roads       *instance.Roads
	// actual says that it follows the rules of a day that a single trip can feel, and not
	// their relaxation. Its trips then yield bounds, and are no routes of the network.
	actual             bool
	preloaded, openEnd bool
	setup              model.Time
	// calls is indexed by node. The depot's slots are those of the departure and the return.
	calls []call
	zones []zone
	// limits are those that a path keeps, and spare those that it ignores for now.
	limits, spare []sum
	capacity      loads
	// longest is the most time from a departure to a service, and mostLoading the most
	// that a trip's orders take to load.
	longest, mostLoading model.Time
	// longestLimit is the greatest limit on a ride.
	longestLimit model.Time
	// lastOpening is the time after which no window opens and no speed changes.
	lastOpening model.Time
	// busy holds the departures that are likely to be of use.
	busy model.Window
	memo *memo
}

// loads holds an amount for each of a course's limits.
type loads [2]model.Load

// call is an order as a course sees it. One that it cannot serve has no slots.
type call struct {
	slots                     []slot
	span                      model.Window
	loading, release, maxRide model.Time
	loads                     loads
	lateCost                  model.Cost
}

// opening returns the first time, from the given one on, at which a service can start. There must be one.
func (c *call) opening(from model.Time) model.Time {
	i := 0
	for c.slots[i].Close < from {
		i++
	}
	return max(from, c.slots[i].Open)
}

func (c *call) lastOpening() model.Time {
	last := c.slots[len(c.slots)-1].window
	return c.slots[slices.IndexFunc(c.slots, func(s slot) bool { return s.window == last })].Open
}

// slot is a part of a window, within which traffic does not change and lateness little.
type slot struct {
	model.Window
	// due is when lateness begins.
	due model.Time
	// window and zone are positions among the order's windows and the course's zones.
	window, zone int
}

func (l *Labeller) newCourse(p *profile, actual, preloaded bool) *course {
	g, in := l.graph, l.graph.Instance
	if actual {
		in = g.Actual
	}
	t := &in.Types[p.id]
	c := &course{profile: p, districts: l.districts(), memo: newMemo(0), vehicleType: t, roads: t.Roads, actual: actual, preloaded: preloaded, openEnd: actual && t.OpenEnd, calls: make([]call, g.Nodes())}
	if actual {
		c.memo = newMemo(surveyLevel)
		if g.Nodes() <= fewForTables {
			c.memo = newMemo(surveyLevel - 1)
		}
	}
	if !preloaded {
		c.setup = t.Roads.Setup
	}
	if c.zones = []zone{{Window: t.Shift}}; actual && len(in.Traffic) > 0 {
		c.zones = trafficZones(t, in.Traffic)
	}
	c.calls[instance.Depot] = call{slots: c.slots(nil, t.Shift, t.Shift.Close, 0, 0), span: t.Shift, release: -model.Unlimited, maxRide: model.Unlimited}
	c.lastOpening = c.zones[len(c.zones)-1].Open
	c.busy = model.Window{Open: t.Shift.Close, Close: t.Shift.Open}
	var served []instance.Node
	for node := instance.Node(1); node < g.Nodes(); node++ {
		if c.calls[node] = c.newCall(&in.Orders[node], p.plain[node].windows); len(c.calls[node].slots) > 0 {
			span, outward := c.calls[node].span, g.Outward[node]
			served, c.busy = append(served, node), model.Window{Open: min(c.busy.Open, span.Open-outward), Close: max(c.busy.Close, span.Close-outward)}
			c.longestLimit = max(c.longestLimit, c.calls[node].maxRide)
			c.lastOpening = max(c.lastOpening, c.calls[node].lastOpening())
			c.longest = max(c.longest, min(c.calls[node].maxRide, c.calls[node].span.Close-t.Shift.Open))
		}
	}
	c.findLimits(g, served)
	return c
}

// newCall cuts an order's windows into slots. The possible times are those that the network has left.
func (c *course) newCall(o *instance.Order, possible []model.Window) call {
	if len(possible) == 0 {
		return call{}
	}
	hull := model.Window{Open: possible[0].Open, Close: possible[len(possible)-1].Close}
	at := call{release: o.Release, maxRide: o.MaxRide, lateCost: o.LateCost}
	if !c.preloaded {
		at.loading = o.Loading
	}
	for i, allowed := range o.Allowed {
		for _, w := range network.Clip([]model.Window{allowed}, hull) {
			at.slots = c.slots(at.slots, w, o.Windows[i].Close, i, o.MaxLate)
		}
	}
	if len(at.slots) > 0 {
		at.span = model.Window{Open: at.slots[0].Open, Close: at.slots[len(at.slots)-1].Close}
	}
	return at
}

// slots appends the parts of w.
func (c *course) slots(slots []slot, w model.Window, due model.Time, window int, maxLate model.Time) []slot {
	step := maxLate/lateSteps + 1
	for z := range c.zones {
		for from, until := max(w.Open, c.zones[z].Open), min(w.Close, c.zones[z].Close); from <= until; {
			to := min(until, due+step*(1+max(0, from-due-1)/step))
			slots, from = append(slots, slot{model.Window{Open: from, Close: to}, due, window, z}), to+1
		}
	}
	return slots
}

// meanSpan is the mean time from an order's first opening to its last closing.
func (c *course) meanSpan() model.Time {
	var spans, orders model.Time
	for _, at := range c.calls[1:] {
		if len(at.slots) > 0 {
			spans, orders = spans+at.span.Close-at.span.Open, orders+1
		}
	}
	return spans / max(orders, 1)
}
