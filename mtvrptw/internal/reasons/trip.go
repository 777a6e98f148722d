package reasons

import (
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/scheduler"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// ownTrip is the trip that serves one order alone. It never has to wait with the
// order aboard, since it can as well leave later.
type ownTrip struct {
	p     *model.Problem
	order *model.Order
}

// A hurdle is a rule that the trip must pass. They are tested in this order.
type hurdle int

const (
	roadOut hurdle = iota
	roadHome
	rideLimit
	rideBack
	dayDistance
	dayDuration
	lastWindow
	shiftEnd
	breaksAndTraffic
	cleared
)

// A miss is the first hurdle that a vehicle fails, with what it needs and what is allowed.
type miss struct {
	hurdle         hurdle
	needs, allowed int64
	vehicle        *model.Vehicle
}

// obstacle returns nil if one of the vehicles could make the trip. It blames the
// release only where the trip would be possible without it.
func (t ownTrip) obstacle(fleet []*model.Vehicle) *model.Rejection {
	nearest := t.nearestMiss(fleet)
	if nearest.hurdle == cleared {
		return nil
	}
	unreleased := *t.order
	unreleased.Release = -model.Unlimited
	if anyway := (ownTrip{t.p, &unreleased}).nearestMiss(fleet); anyway.hurdle != cleared {
		return t.describe(anyway)
	}
	return because(model.ReasonRelease, "it is released at %s, so %s", t.p.When(t.order.Release), t.describe(nearest).Detail)
}

func (t ownTrip) nearestMiss(fleet []*model.Vehicle) (nearest miss) {
	for i, v := range fleet {
		m := t.try(v)
		if m.hurdle == cleared {
			return m
		}
		if i == 0 || m.hurdle > nearest.hurdle || m.hurdle == nearest.hurdle && m.needs-m.allowed < nearest.needs-nearest.allowed {
			nearest = m
		}
	}
	return nearest
}

// try tests each rule with the least times possible. Where breaks or traffic may add to
// them, the scheduler has the last word.
func (t ownTrip) try(v *model.Vehicle) miss {
	o, base, pace := t.order, t.p.BaseOf(v), t.p.PaceOf(v)
	out, home, loading := t.p.Travel.Leg(base.Place, o.Place), t.p.Travel.Leg(o.Place, base.Place), base.Setup+o.Loading
	if v.OpenEnd && !o.Collects() {
		home = model.Leg{}
	}
	if v.Preloaded {
		loading = 0
	}
	ride, back := pace.Least(out.Duration)+o.Setup, pace.Least(home.Duration)
	departure := max(v.Shift.Open, o.Release) + loading
	arrival := pace.Arrival(departure, out.Duration) + o.Setup
	lastStart, returned := o.Windows[len(o.Windows)-1].Close+o.MaxLate, model.Unlimited
	for _, w := range slices.Backward(o.Windows) {
		if head, ok := segment.Departure(departure, model.Unlimited).Then(arrival-departure, model.Window{Open: w.Open, Close: w.Close + o.MaxLate}); ok {
			returned = pace.Arrival(head.End()+o.Service, home.Duration)
		}
	}
	for _, m := range [...]miss{
		{roadOut, int64(out.Duration), int64(model.Unlimited - 1), v},
		{roadHome, int64(home.Duration), int64(model.Unlimited - 1), v},
		{rideLimit, int64(ride), int64(min(o.MaxRide, t.p.MaxTrip)), v},
		{rideBack, int64(back), int64(o.MaxRideBack.Or(model.Unlimited)), v},
		{dayDistance, int64(out.Distance + home.Distance), int64(v.MaxDistance.Or(math.MaxInt64)), v},
		{dayDuration, int64(loading + ride + o.Service + back), int64(v.MaxDuration.Or(model.Unlimited)), v},
		{lastWindow, int64(arrival), int64(lastStart), v},
		{shiftEnd, int64(returned), int64(v.Shift.Close), v},
	} {
		if m.needs > m.allowed {
			return m
		}
	}
	if len(v.Breaks)+len(t.p.Traffic) > 0 && !t.scheduled(v) {
		return miss{hurdle: breaksAndTraffic, vehicle: v}
	}
	return miss{hurdle: cleared}
}

func (t ownTrip) scheduled(v *model.Vehicle) bool {
	alone := *t.p
	alone.Vehicles, alone.Orders = []model.Vehicle{*v}, []model.Order{*t.order}
	_, ok := scheduler.Day(instance.New(&alone, instance.Attachment{}), 0, [][]instance.Node{{1}})
	return ok
}
