package simulate

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/tripd/tripd/model"
)

// centsOff allows for the rounding of money.
const centsOff = 0.011

// judgeVersion holds a version to what the planner has been told.
func (w *world) judgeVersion() error {
	var cost model.Cost
	for v := range w.problem.Vehicles {
		vehicle := &w.problem.Vehicles[v]
		spent, err := w.judgeDay(vehicle, w.trips(vehicle.ID))
		if err != nil {
			return fmt.Errorf("%s: %w", vehicle.ID, err)
		}
		cost += spent
	}
	if shown := w.problem.Units.Money(cost); w.plan.Cost < shown-centsOff {
		return fmt.Errorf("the cost is %v, but its trips alone cost %v", w.plan.Cost, shown)
	}
	return w.judgeOrders()
}

// judgeOrders wants each order once, and none that is reported to be planned again.
func (w *world) judgeOrders() error {
	want, reported := map[string]int{}, map[string]bool{}
	for _, o := range w.problem.Orders {
		want[o.ID] = 1
	}
	for _, e := range model.Standing(w.known) {
		if e.Type == model.OrderCancelled {
			delete(want, e.OrderID)
		}
		if (e.Type == model.StopDone || e.Type == model.StopFailed) && !e.At.After(w.plan.Present.Clock) {
			reported[e.OrderID] = true
		}
	}
	got := map[string]int{}
	for _, u := range w.plan.Unassigned {
		got[u.Order]++
	}
	for _, day := range w.plan.Vehicles {
		for _, trip := range day.Trips {
			for _, stop := range trip.Stops {
				if reported[stop.Order] != (stop.Outcome != "") {
					return fmt.Errorf("%s has the outcome %q, and reported is %t", stop.Order, stop.Outcome, reported[stop.Order])
				}
				// An attempt that was begun stays, even while a slip denies its cause.
				if w.order(stop.Order) != nil || !trip.Frozen {
					got[stop.Order]++
				}
			}
		}
	}
	if !maps.Equal(got, want) {
		return fmt.Errorf("the plan has the orders %v, want %v", got, want)
	}
	return nil
}

// judgeDay wants the times in order, and all that is ahead to be drivable. It returns
// the cost of the trips as shown.
func (w *world) judgeDay(v *model.Vehicle, trips []model.Trip) (cost model.Cost, err error) {
	present, free := w.plan.Present.Clock, time.Time{}
	base := w.problem.BaseOf(v).Place
	for k, trip := range trips {
		switch {
		case trip.LoadStart.Clock.Before(free), trip.Departure.Clock.Before(trip.LoadStart.Clock):
			return 0, fmt.Errorf("a trip loads at %s, departs at %s, and the one before is back at %s", trip.LoadStart.Clock, trip.Departure.Clock, free)
		case !trip.Frozen && trip.LoadStart.Clock.Before(present):
			return 0, fmt.Errorf("an open trip loads at %s, before the present", trip.LoadStart.Clock)
		}
		at, left := base, trip.Departure.Clock
		// The legs to and from an order that is gone are known only to the plan.
		gone := false
		legTo := func(place model.Place) model.Leg {
			if gone {
				return model.Leg{}
			}
			return w.problem.Travel.Leg(at, place)
		}
		for _, stop := range trip.Stops {
			o := w.order(stop.Order)
			if o == nil {
				gone, left = true, stop.End.Clock
				continue
			}
			leg := legTo(o.Place)
			if w.hidesAStop(v.ID) && stop.Drive != nil {
				leg.Duration = min(leg.Duration, model.Time(stop.Drive.Duration))
			}
			if err := judgeStop(stop, left, present, span(leg.Duration), span(o.Service)); err != nil {
				return 0, fmt.Errorf("%s: %w: %+v after %s", stop.Order, err, stop, left)
			}
			cost, at, left, gone = cost+v.DistanceCost*model.Cost(leg.Distance), o.Place, stop.End.Clock, false
		}
		home := legTo(base)
		if v.OpenEnd && k == len(trips)-1 && (trip.Return.Clock.Equal(left) || w.hidesAStop(v.ID)) {
			home = model.Leg{}
		}
		if free = trip.Return.Clock; free.Before(left) || free.After(present) && free.Sub(left) < span(home.Duration) {
			return 0, fmt.Errorf("it leaves its last stop at %s and is home at %s", left, free)
		}
		cost += v.DistanceCost*model.Cost(home.Distance) + v.TimeCost*model.Cost(free.Sub(trip.LoadStart.Clock)/time.Second)
	}
	if len(trips) > 0 {
		cost += v.FixedCost
	}
	return cost, nil
}

// hidesAStop reports whether a vehicle has served an order that was then cancelled. The plan
// no longer shows that stop, though the next leg begins there.
func (w *world) hidesAStop(vehicle string) bool {
	return slices.ContainsFunc(model.Standing(w.known), func(e model.Event) bool {
		return e.Type == model.OrderCancelled && w.served[e.OrderID].vehicle == vehicle
	})
}

func judgeStop(s model.Stop, left, present time.Time, drive, service time.Duration) error {
	switch past := s.Assumed || s.Outcome != ""; {
	case s.Arrival.Clock.Before(left), s.Start.Clock.Before(s.Arrival.Clock), s.End.Clock.Before(s.Start.Clock):
		return errors.New("its times run backwards")
	case past == s.End.Clock.After(present):
		return errors.New("its state does not fit the present")
	case !past && (s.Arrival.Clock.Sub(left) < drive || s.End.Clock.Sub(s.Start.Clock) < service):
		return errors.New("it lacks the time for its leg or its service")
	}
	return nil
}

// judgeAgainstTruth wants no driver on the road to lose an order to another van, unless
// it was cancelled or its van is down.
func (w *world) judgeAgainstTruth() error {
	for _, d := range w.drivers {
		for _, order := range d.aboard {
			if !w.cancelled[order] && !w.isPlannedOn(d.id, order) {
				return fmt.Errorf("%s has %s aboard, but not in its schedule", d.id, order)
			}
		}
	}
	return nil
}

// judgeEnd wants the last version to say who served what, and to cover the way they drove.
func (w *world) judgeEnd() error {
	for _, u := range w.plan.Unassigned {
		if was, served := w.served[u.Order]; served {
			return fmt.Errorf("%s served %s, which is unassigned: %s", was.vehicle, u.Order, u.Detail)
		}
	}
	var least model.Cost
	for v := range w.problem.Vehicles {
		vehicle := &w.problem.Vehicles[v]
		for _, trip := range w.trips(vehicle.ID) {
			for _, stop := range trip.Stops {
				if was := w.served[stop.Order]; was.vehicle != vehicle.ID || was.failed != (stop.Outcome == model.OutcomeFailed) {
					return fmt.Errorf("the plan has %+v on %s, and the truth is %+v", stop, vehicle.ID, was)
				}
			}
		}
		least += w.leastCost(vehicle)
	}
	if money := w.problem.Units.Money(least); w.plan.Cost < money-centsOff {
		return fmt.Errorf("the cost is %v, but the drivers' way alone cost %v", w.plan.Cost, money)
	}
	return nil
}

// leastCost prices one round through the orders that a vehicle really served.
func (w *world) leastCost(v *model.Vehicle) (cost model.Cost) {
	orders := slices.DeleteFunc(slices.Collect(maps.Keys(w.served)), func(id string) bool { return w.served[id].vehicle != v.ID || w.cancelled[id] })
	if len(orders) == 0 {
		return 0
	}
	slices.SortFunc(orders, func(a, b string) int { return cmp.Or(w.served[a].end.Compare(w.served[b].end), cmp.Compare(a, b)) })
	at := w.problem.BaseOf(v).Place
	for _, id := range orders {
		next := w.order(id).Place
		cost, at = cost+v.DistanceCost*model.Cost(w.problem.Travel.Leg(at, next).Distance), next
	}
	if !v.OpenEnd {
		cost += v.DistanceCost * model.Cost(w.problem.Travel.Leg(at, w.problem.BaseOf(v).Place).Distance)
	}
	return v.FixedCost + cost
}
