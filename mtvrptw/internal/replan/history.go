package replan

import (
	"math"

	"github.com/tripd/tripd/model"
)

// history is what a day's events say, whatever order they came in.
type history struct {
	// cancelled holds the orders whose newest word is a cancellation.
	cancelled map[string]model.Time
	// reports holds the newest report on each order.
	reports map[string]report
	// delays and outages are by vehicle, in time order.
	delays  map[string][]delay
	outages map[string][]outage
}

// report says that a stop's service ended.
type report struct {
	at      model.Time
	outcome model.Outcome
}

type delay struct{ at, length model.Time }

// outage is a stretch in which a vehicle is down. up is [model.Unlimited] while
// it lasts.
type outage struct{ down, up model.Time }

func readHistory(u *model.Units, events []model.Event) history {
	h := history{
		cancelled: map[string]model.Time{}, reports: map[string]report{},
		delays: map[string][]delay{}, outages: map[string][]outage{},
	}
	for _, e := range model.Chronicle(events) {
		at, outages := u.Time(model.Instant{Clock: e.At}), h.outages[e.VehicleID]
		switch e.Type {
		case model.OrderAdded:
			delete(h.cancelled, e.Order.ID)
		case model.OrderCancelled:
			if _, already := h.cancelled[e.OrderID]; !already {
				h.cancelled[e.OrderID] = at
			}
		case model.StopDone:
			h.reports[e.OrderID] = report{at, model.OutcomeDone}
		case model.StopFailed:
			h.reports[e.OrderID] = report{at, model.OutcomeFailed}
		case model.VehicleDelayed:
			h.delays[e.VehicleID] = append(h.delays[e.VehicleID], delay{at, model.Time(math.Ceil(e.Delay))})
		case model.VehicleDown:
			if !h.isDown(e.VehicleID) {
				h.outages[e.VehicleID] = append(outages, outage{at, model.Unlimited})
			}
		case model.VehicleUp:
			if h.isDown(e.VehicleID) {
				outages[len(outages)-1].up = at
			}
		case model.OrdersChanged:
		}
	}
	return h
}

func (h history) isDown(vehicle string) bool {
	outages := h.outages[vehicle]
	return len(outages) > 0 && outages[len(outages)-1].up == model.Unlimited
}
