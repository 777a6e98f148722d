package report

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// Extra says how much more could at most be served. It is empty if no order is left out,
// or if nothing is proven and every such order has a reason of its own.
func (r *Report) Extra() string {
	if len(r.Unassigned) == 0 || !r.Plan.Status.HasSchedule() {
		return ""
	}
	most, known := r.extraPriority()
	each, alike := r.commonPriority()
	served, left := r.priorities()
	switch {
	case known && most == 0 && alike:
		return "No plan serves more orders."
	case known && most == 0:
		return "No plan serves more orders, counted by their priority."
	case known && len(r.Problem.Orders) == 0:
		// A plan that came over NATS has its orders' ids, and not their priorities.
		return "At most " + Count(int(most), "more priority point") + " could be served."
	case !known || most >= left:
		if slices.ContainsFunc(r.Unassigned, func(u Unassigned) bool { return u.Reason == model.ReasonFleetBusy }) {
			return "It is not known whether more orders could be served."
		}
		return ""
	}
	sentence := fmt.Sprintf("At most %s could be served, of the %d left out.", Count(int(most), "more priority point"), left)
	if alike {
		sentence = "At most " + Count(int((most+each-1)/each), "more order") + " could be served."
	}
	if IsRough(float64(most) / float64(served+most)) {
		sentence += " That is only a rough bound."
	}
	return sentence
}

// extraPriority allows for stored plans that lack the figure: a gap or an optimum proves that it is 0.
func (r *Report) extraPriority() (most model.Priority, known bool) {
	if given := r.Plan.MaxExtraPriority; given != nil {
		return *given, true
	}
	return 0, r.Plan.Gap != nil || r.Plan.Status == model.Optimal
}

// commonPriority reports whether all orders have one priority, so that it can be told in orders.
func (r *Report) commonPriority() (each model.Priority, alike bool) {
	for i := range r.Problem.Orders {
		if o := &r.Problem.Orders[i]; o.Rejected == nil {
			if each != 0 && o.Priority != each {
				return 0, false
			}
			each = o.Priority
		}
	}
	return each, each != 0
}

// priorities adds up the orders that have a stop, and those left out that a plan might serve.
func (r *Report) priorities() (served, left model.Priority) {
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			for _, stop := range trip.Stops {
				served += stop.Order.Priority
			}
		}
	}
	for _, u := range r.Unassigned {
		if u.Reason != model.ReasonInvalid && u.Order.Rejected == nil {
			left += u.Order.Priority
		}
	}
	return served, left
}
