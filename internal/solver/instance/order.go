package instance

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// Order is an order that reached the solver. Its MaxRide includes the
// problem's trip limit.
type Order struct {
	model.Order
	// Index is its position among the problem's orders.
	Index int
	// Back is the most time from the start of its service to the return, or Unlimited.
	Back model.Time
	// Allowed holds each of the Windows with its time to be late, which ends before
	// the next one opens.
	Allowed []model.Window
}

func newOrder(o model.Order, index int) Order {
	order := Order{Order: o, Index: index, Back: min(o.MaxRideBack.Or(model.Unlimited)+o.Service, model.Unlimited), Allowed: o.Windows}
	if o.MaxLate > 0 {
		order.Allowed = slices.Clone(o.Windows)
		for i, w := range o.Windows {
			if order.Allowed[i].Close += o.MaxLate; i+1 < len(o.Windows) {
				order.Allowed[i].Close = max(w.Close, min(w.Close+o.MaxLate, o.Windows[i+1].Open-1))
			}
		}
	}
	return order
}

// WindowFor returns the position of the first allowed window that an arrival at the
// given time meets, or -1.
func (o *Order) WindowFor(arrival model.Time) int {
	return slices.IndexFunc(o.Allowed, func(w model.Window) bool { return arrival <= w.Close })
}

// Load is what the order's stop takes off and puts on, in one unit.
func (o *Order) Load(unit int) segment.Load {
	if len(o.Pickup) == 0 {
		return segment.Stop(o.Demand[unit], 0)
	}
	return segment.Stop(o.Demand[unit], o.Pickup[unit])
}
