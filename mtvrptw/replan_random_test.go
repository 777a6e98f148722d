package mtvrptw

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// drawDay draws a tiny problem whose ticks are the first seconds of 1970.
func drawDay(t *rapid.T) *model.Problem {
	p := oracle.Random(rapid.Uint64().Draw(t, "seed"), 6, oracle.AllRules&^oracle.RequireAll)
	p.Units.Zone = time.UTC
	return p
}

func drawEvent(t *rapid.T, p *model.Problem, id int) model.Event {
	return model.Event{
		ID: fmt.Sprint(id), At: time.Unix(rapid.Int64Range(0, int64(p.Depot.Hours.Close)).Draw(t, "at"), 0),
		Type: rapid.SampledFrom([]model.EventType{
			model.VehicleDelayed, model.StopDone, model.OrderCancelled, model.VehicleDown, model.VehicleUp, model.StopFailed, model.OrdersChanged,
		}).Draw(t, "type"),
		OrderID:   p.Orders[rapid.IntRange(0, len(p.Orders)-1).Draw(t, "order")].ID,
		VehicleID: p.Vehicles[rapid.IntRange(0, len(p.Vehicles)-1).Draw(t, "vehicle")].ID,
		Delay:     float64(rapid.IntRange(1, 10).Draw(t, "delay")),
	}
}

// Even events that contradict each other must leave a day that makes sense.
func TestReplanSurvivesAnyEvents(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { surviveAnyEvents(t, drawDay(t), rapid.IntRange(0, 5).Draw(t, "price")) })
}

func surviveAnyEvents(t *rapid.T, p *model.Problem, movePrice int) {
	day := Day{Current: stored(t, p, Day{}), MovePrice: float64(movePrice)}
	for range 4 {
		for range rapid.IntRange(1, 3).Draw(t, "burst") {
			day.Events = append(day.Events, drawEvent(t, p, len(day.Events)))
		}
		plan := replanTwice(t, p, day)
		t.Log(outline(day.Current), " becomes ", outline(plan))
		wantEachOrderOnce(t, p, day.Events, plan)
		wantFrozenKept(t, day.Current, plan)
		if plan.MaxExtraPriority != nil && len(plan.Unassigned) == 0 || plan.Status == model.Optimal && oracle.JudgeExtraPriority(plan, 0) != nil {
			t.Fatalf("the plan is %s, and %v", plan.Status, oracle.JudgeExtraPriority(plan, 0))
		}
		day.Current = plan
	}
}

func wantEachOrderOnce(t *rapid.T, p *model.Problem, events []model.Event, plan *model.Plan) {
	var got, want []string
	for _, o := range p.Orders {
		if !slices.ContainsFunc(events, func(e model.Event) bool { return e.Type == model.OrderCancelled && e.OrderID == o.ID }) {
			want = append(want, o.ID)
		}
	}
	for _, u := range plan.Unassigned {
		got = append(got, u.Order)
	}
	for _, day := range plan.Vehicles {
		for _, trip := range day.Trips {
			got = append(got, ordersOf(trip)...)
		}
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Fatalf("the plan has the orders %v, want %v", got, want)
	}
}

func ordersOf(trip model.Trip) (orders []string) {
	for _, stop := range trip.Stops {
		orders = append(orders, stop.Order)
	}
	return orders
}

// wantFrozenKept checks that the stops of each frozen trip were on one trip of that vehicle
// before, in that order unless a report says otherwise, and that open trips come after them.
func wantFrozenKept(t *rapid.T, before, after *model.Plan) {
	for v, day := range after.Vehicles {
		free := after.Present.Clock
		for _, trip := range day.Trips {
			kept, reordered := ordersOf(trip), slices.ContainsFunc(trip.Stops, func(s model.Stop) bool { return s.Outcome != "" })
			cameFrom := func(old model.Trip) bool {
				same := slices.DeleteFunc(ordersOf(old), func(id string) bool { return !slices.Contains(kept, id) })
				return slices.Equal(kept, same) || reordered && len(same) == len(kept)
			}
			planned := slices.Clone(before.Vehicles[v].Trips)
			for _, d := range before.Dispatched {
				if d.Vehicle == day.ID {
					planned = append(planned, d.Trip)
				}
			}
			switch {
			case trip.Frozen && !slices.ContainsFunc(planned, cameFrom):
				t.Fatalf("the frozen trip %v is new to %s", kept, day.ID)
			case !trip.Frozen && trip.LoadStart.Clock.Before(free):
				t.Fatalf("the open trip %v loads before %s is free", kept, day.ID)
			case trip.Departure.Clock.Before(trip.LoadStart.Clock) || trip.Return.Clock.Before(trip.Departure.Clock):
				t.Fatalf("the trip %v runs backwards", kept)
			case trip.Return.Clock.After(free):
				free = trip.Return.Clock
			}
		}
	}
}

// Two orders arrive in the middle of the day. The open trips must be the best by
// brute force, and the whole day must still keep every rule.
func TestReplanAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawDay(t)
		morning := *p
		morning.Orders = p.Orders[:4]
		present := model.Time(rapid.Int64Range(0, int64(p.Depot.Hours.Close/2)).Draw(t, "present"))
		price := model.Cost(rapid.SampledFrom([]int{0, 4, 30}).Draw(t, "price"))
		before := stored(t, &morning, Day{})
		plan := replanTwice(t, p, Day{Current: before, Now: time.Unix(int64(present), 0), MovePrice: float64(price)})
		if broken := model.Check(p, plan); len(broken) > 0 || plan.Status != model.Optimal {
			t.Fatalf("the plan is %s and breaks %v", plan.Status, broken)
		}

		rest, holder := restOfDay(p, before, present)
		moving := func(order, vehicle int) model.Cost {
			if v, planned := holder[order]; planned && v != vehicle {
				return price
			}
			return 0
		}
		rank := func(served oracle.Set, cost model.Cost) []int64 {
			dropped := 0
			for order := range holder {
				if !served.Has(order) {
					dropped++
				}
			}
			return []int64{int64(oracle.Left(rest, served)), int64(dropped), int64(cost)}
		}
		best := rank(0, 0)
		for served, cost := range oracle.Costs(rest, moving) {
			if r := rank(oracle.Set(served), cost); cost < oracle.Impossible && slices.Compare(r, best) < 0 {
				best = r
			}
		}
		served, cost := openValue(rest, plan, moving)
		if got := rank(served, cost); !slices.Equal(got, best) {
			t.Fatalf("%s has the priority left, promises dropped and cost %v, want %v", outline(plan), got, best)
		}
		if err := oracle.JudgeExtraPriority(plan, 0); err != nil {
			t.Fatal(err)
		}
		cheapest, _ := oracle.Solve(rest, nil)
		_, cost = openValue(rest, plan, func(int, int) model.Cost { return 0 })
		if plan.LowerBound != nil && *plan.LowerBound > plan.Cost-float64(cost-cheapest.Cost) {
			t.Fatalf("the bound is %v at a cost of %v, but %d can be saved", *plan.LowerBound, plan.Cost, cost-cheapest.Cost)
		}
	})
}

// restOfDay rejects the orders of the trips that have begun and takes those trips
// from their vehicles' days. It also returns the vehicle of each other planned order.
func restOfDay(p *model.Problem, plan *model.Plan, present model.Time) (rest *model.Problem, holder map[int]int) {
	rest, holder = new(*p), map[int]int{}
	rest.Orders, rest.Vehicles = slices.Clone(p.Orders), slices.Clone(p.Vehicles)
	for v, day := range plan.Vehicles {
		vehicle := &rest.Vehicles[v]
		vehicle.Shift.Open = max(vehicle.Shift.Open, present)
		for _, trip := range day.Trips {
			begun := p.Units.Time(trip.LoadStart) < present
			if begun {
				vehicle.Shift.Open, vehicle.FixedCost = max(present, p.Units.Time(trip.Return)), 0
				vehicle.MaxTrips--
			}
			for _, id := range ordersOf(trip) {
				if i := orderAt(p, id); begun {
					rest.Orders[i].Rejected = &model.Rejection{}
				} else {
					holder[i] = v
				}
			}
		}
	}
	return rest, holder
}

func orderAt(p *model.Problem, id string) int {
	return slices.IndexFunc(p.Orders, func(o model.Order) bool { return o.ID == id })
}

func openValue(rest *model.Problem, plan *model.Plan, extra oracle.Surcharge) (served oracle.Set, cost model.Cost) {
	for v, day := range plan.Vehicles {
		vehicle := rest.Vehicles[v]
		for _, trip := range day.Trips {
			if trip.Frozen {
				continue
			}
			at, driven := rest.Depot.Place, model.Distance(0)
			for _, id := range ordersOf(trip) {
				i := orderAt(rest, id)
				served, cost = served|1<<i, cost+extra(i, v)
				at, driven = rest.Orders[i].Place, driven+rest.Travel.Leg(at, rest.Orders[i].Place).Distance
			}
			driven += rest.Travel.Leg(at, rest.Depot.Place).Distance
			cost += vehicle.FixedCost + vehicle.DistanceCost*model.Cost(driven) +
				vehicle.TimeCost*model.Cost(rest.Units.Time(trip.Return)-rest.Units.Time(trip.LoadStart))
			vehicle.FixedCost = 0
		}
	}
	return served, cost
}
