package replan

import (
	"math"
	"slices"

	"github.com/tripd/tripd/model"
)

// facts are what a day's standing events say, whatever order they came in.
type facts struct {
	// cancellations are by order, and delays and outages by vehicle; all in time order.
	cancellations map[string][]cancellation
	delays        map[string][]delay
	outages       map[string][]outage
	// reports holds the newest report on each order.
	reports map[string]*report
	// premature are the reports dated after the present. They count once it reaches them.
	premature []*report
	// pins maps orders to the vehicles that they are assigned to.
	pins map[string]string
	// unmade holds the orders whose order_added is retracted.
	unmade map[string]bool
}

// cancellation lasts until the order is added again, or else is [model.Unlimited].
type cancellation struct{ at, until model.Time }

// report says that a stop's service ended.
type report struct {
	event, order string
	at           model.Time
	outcome      model.Outcome
}

type delay struct{ at, length model.Time }

// outage is a stretch in which a vehicle is down. up is [model.Unlimited] while
// it lasts.
type outage struct{ down, up model.Time }

func readFacts(standing, retracted []model.Event, present model.Time) facts {
	f := facts{
		cancellations: map[string][]cancellation{}, delays: map[string][]delay{}, outages: map[string][]outage{},
		reports: map[string]*report{}, pins: map[string]string{}, unmade: map[string]bool{},
	}
	for i := range standing {
		f.read(&standing[i], present)
	}
	for _, e := range retracted {
		if e.Type == model.OrderAdded {
			f.unmade[e.Order.ID] = true
		}
	}
	return f
}

func (f *facts) read(e *model.Event, present model.Time) {
	at := model.Time(e.At.Unix())
	switch outages := f.outages[e.VehicleID]; e.Type {
	case model.OrderAdded:
		if past := f.cancellations[e.Order.ID]; f.isCancelled(e.Order.ID) {
			past[len(past)-1].until = at
		}
	case model.OrderCancelled:
		if !f.isCancelled(e.OrderID) {
			f.cancellations[e.OrderID] = append(f.cancellations[e.OrderID], cancellation{min(at, present), model.Unlimited})
		}
	case model.OrderAssigned:
		if f.pins[e.OrderID] = e.VehicleID; e.VehicleID == "" {
			delete(f.pins, e.OrderID)
		}
	case model.StopDone, model.StopFailed:
		r := &report{event: e.ID, order: e.OrderID, at: at, outcome: model.OutcomeDone}
		if e.Type == model.StopFailed {
			r.outcome = model.OutcomeFailed
		}
		if at > present {
			f.premature = append(f.premature, r)
		} else {
			f.reports[e.OrderID] = r
		}
	case model.VehicleDelayed:
		if at <= present {
			f.delays[e.VehicleID] = append(f.delays[e.VehicleID], delay{at, model.Time(math.Ceil(e.Delay))})
		}
	case model.VehicleDown:
		if !lasts(outages) {
			f.outages[e.VehicleID] = append(outages, outage{at, model.Unlimited})
		}
	case model.VehicleUp:
		if lasts(outages) {
			outages[len(outages)-1].up = at
		}
	case model.OrdersChanged, model.OrderRetried, model.EventRetracted:
	}
}

func lasts(outages []outage) bool {
	return len(outages) > 0 && outages[len(outages)-1].up == model.Unlimited
}

func (f *facts) isCancelled(order string) bool {
	past := f.cancellations[order]
	return len(past) > 0 && past[len(past)-1].until == model.Unlimited
}

// cancelledFrom returns when an order was cancelled off a trip that loads at the
// given time, or [model.Unlimited]. One that is added again in time stays aboard.
func (f *facts) cancelledFrom(order string, loadStart model.Time) model.Time {
	for _, c := range f.cancellations[order] {
		if c.until > loadStart {
			return c.at
		}
	}
	return model.Unlimited
}

// inService returns the stretch, at or after t, in which a vehicle is next not down.
// It opens at [model.Unlimited] if there is none.
func (f *facts) inService(vehicle string, t model.Time) model.Window {
	w := model.Window{Open: notBegun, Close: model.Unlimited}
	for _, o := range f.outages[vehicle] {
		if o.down > t {
			w.Close = o.down
			break
		}
		w.Open = o.up
	}
	return w
}

// pinned returns p with each assigned order allowed on its one vehicle.
func (f *facts) pinned(p *model.Problem) *model.Problem {
	if len(f.pins) == 0 {
		return p
	}
	pinned := *p
	pinned.Orders = slices.Clone(p.Orders)
	for i := range pinned.Orders {
		if vehicle, ok := f.pins[pinned.Orders[i].ID]; ok {
			pinned.Orders[i].Vehicles = []string{vehicle}
		}
	}
	return &pinned
}
