package reasons

import (
	"fmt"

	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/internal/text/decimal"
	"github.com/tripd/tripd/model"
)


// ownTrip is the trip that serves one order alone. It never has to wait with the
// order aboard, since it can as well leave later.
type ownTrip struct {
	p         *model.Problem
	order     *model.Order
	out, home model.Leg
}

func newOwnTrip(p *model.Problem, o *model.Order) ownTrip {
	return ownTrip{p, o, p.Travel.Leg(p.Depot.Place, o.Place), p.Travel.Leg(o.Place, p.Depot.Place)}
}

// obstacle returns nil if one of the vehicles could make the trip. It blames the
// release only where the trip would be possible without it.
func (t ownTrip) obstacle(fleet []*model.Vehicle) *model.Rejection {
	limit, name := t.p.MaxTrip, "the trip limit"
	if t.order.MaxRide < limit {
		limit, name = t.order.MaxRide, "its ride limit"
	}
	switch {
	case !t.out.Drivable():
		return because(model.ReasonUnreachable, "no road leads from the depot to it")
	case !t.home.Drivable():
		return because(model.ReasonUnreachable, "no road leads from it back to the depot")
	case t.out.Duration > limit:
		return because(model.ReasonTripLimit, "the drive from the depot takes %s; %s is %s", t.span(t.out.Duration), name, t.span(limit))
	}
	late := t.lateness(fleet, t.order.Release)
	if late == "" {
		return nil
	}
	if anyway := t.lateness(fleet, -model.Unlimited); anyway != "" {
		return because(model.ReasonWindow, "%s", anyway)
	}
	return because(model.ReasonRelease, "it is released at %s, so %s", t.p.When(t.order.Release), late)
}

// lateness describes the nearest miss of any vehicle that loads from release on.
// It is empty if one of them is in time.
func (t ownTrip) lateness(fleet []*model.Vehicle, release model.Time) string {
	firstArrival := model.Unlimited
	overtime, shiftEnd := model.Unlimited, model.Unlimited
	for _, v := range fleet {
		departure := segment.Departure(max(v.Shift.Open, release)+t.p.Depot.Setup+t.order.Loading, model.Unlimited)
		firstArrival = min(firstArrival, departure.Earliest+t.out.Duration)
		for _, w := range t.order.Windows {
			head, ok := departure.Then(t.out.Duration, w)
			if over := head.End() + t.order.Service + t.home.Duration - v.Shift.Close; ok && over < overtime {
				overtime, shiftEnd = over, v.Shift.Close
			}
		}
		if overtime <= 0 {
			return ""
		}
	}
	if overtime < model.Unlimited {
		return fmt.Sprintf("the vehicle would be back at %s; its shift ends at %s", t.p.When(shiftEnd+overtime), t.p.When(shiftEnd))
	}
	window, last := "window", len(t.order.Windows)-1
	if last > 0 {
		window = "last window"
	}
	return fmt.Sprintf("the earliest arrival is %s; its %s closes at %s", t.p.When(firstArrival), window, t.p.When(t.order.Windows[last].Close))
}

func (t ownTrip) span(d model.Time) string {
	const minute = 60
	switch {
	case t.p.Units.Zone == nil:
		return decimal.Format(t.p.Units.Instant(d).Number)
	case d < minute:
		return fmt.Sprintf("%d s", d)
	default:
		return fmt.Sprintf("%d s (%s min)", d, decimal.Format(float64(d*10/minute)/10))
	}
}
