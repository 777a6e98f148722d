package model

import (
	"fmt"
	"math"

	"github.com/tripd/tripd/internal/text/decimal"
)

// The rules that a plan can break.
const (
	// RuleOrders: each order appears once, as a stop or unassigned, and no trip is empty.
	RuleOrders Rule = "orders"
	// RuleVehicles: each vehicle is one of the fleet and appears at most once.
	RuleVehicles Rule = "vehicles"
	// RuleTimes: each trip and stop states all its times.
	RuleTimes      Rule = "times"
	RuleRequireAll Rule = "require_all"
	RuleLoading    Rule = "loading"
	RuleRelease    Rule = "release"
	RuleWindow     Rule = "window"
	// RuleTripLimit covers both max_trip and an order's max_ride.
	RuleTripLimit Rule = "trip_limit"
	RuleCapacity  Rule = "capacity"
	RuleSkills    Rule = "skills"
	// RuleAllowedVehicles: an order that names its vehicles rides on one of them.
	RuleAllowedVehicles Rule = "allowed_vehicles"
	RuleTravel          Rule = "travel"
	RuleService         Rule = "service"
	RuleOverlap         Rule = "overlap"
	RuleShift           Rule = "shift"
	RuleMaxTrips        Rule = "max_trips"
	RuleStatus          Rule = "status"
	RuleCost            Rule = "cost"
	RuleBound           Rule = "lower_bound"

	RuleSetup       Rule = "setup"
	RuleRideBack    Rule = "max_ride_back"
	RuleMaxStops    Rule = "max_stops"
	RuleBreaks      Rule = "breaks"
	RuleMaxDuration Rule = "max_duration"
	RuleMaxDistance Rule = "max_distance"
	RuleDocks       Rule = "docks"
)

// costTolerance lets a plan state its cost in cents.
const costTolerance = 0.01

// Check lists every rule that plan breaks. It compares the times that the plan
// states with the problem, and so shares no reasoning with any search. It cannot
// tell whether a claim of optimality is true.
//
// A frozen trip is held to the same rules as any other.
func Check(p *Problem, plan *Plan) []Violation {
	c := &checker{p: p, orders: make(map[string]*Order, len(p.Orders)), seen: make(map[string]int, len(p.Orders)), loadings: map[*Depot][]span{}}
	for i := range p.Orders {
		c.orders[p.Orders[i].ID] = &p.Orders[i]
	}
	switch plan.Status {
	case Infeasible, Unknown:
		c.checkNoPlan(plan)
		return c.found
	case Optimal, Feasible, "":
	default:
		c.report(RuleStatus, "the status %s is not optimal, feasible, infeasible or unknown", quote(string(plan.Status)))
	}
	c.checkFleet(plan.Vehicles)
	c.checkDocks(&p.Depot)
	for i := range p.Bases {
		c.checkDocks(&p.Bases[i])
	}
	c.checkOrders(plan.Unassigned)
	c.checkCost(plan)
	if extra := plan.MaxExtraPriority; extra != nil && *extra < 0 {
		c.report(RuleBound, "max_extra_priority is %d, but must not be negative", *extra)
	}
	return c.found
}

type checker struct {
	p      *Problem
	orders map[string]*Order
	// seen counts the appearances of each order's id.
	seen  map[string]int
	found []Violation
	// loadings holds when the trips load, for each base that limits its docks.
	loadings map[*Depot][]span
	// cost is in steps. It is a float so that no plan, however wild, overflows
	// it, and NaN once some part of the plan could not be priced.
	cost float64
}

func (c *checker) report(rule Rule, format string, args ...any) {
	c.found = append(c.found, Violation{Rule: rule, Detail: fmt.Sprintf(format, args...)})
}

func (c *checker) checkNoPlan(plan *Plan) {
	if !c.p.RequireAll {
		c.report(RuleStatus, "the status is %s, but without require_all there is always a plan", plan.Status)
	}
	for _, s := range plan.Vehicles {
		if len(s.Trips) > 0 {
			c.report(RuleStatus, "the status is %s, yet vehicle %s has trips", plan.Status, quote(s.ID))
		}
	}
}

func (c *checker) checkFleet(schedules []Schedule) {
	fleet := make(map[string]*Vehicle, len(c.p.Vehicles))
	for i := range c.p.Vehicles {
		fleet[c.p.Vehicles[i].ID] = &c.p.Vehicles[i]
	}
	listed := map[string]bool{}
	for _, s := range schedules {
		for _, trip := range s.Trips {
			for _, stop := range trip.Stops {
				c.count(stop.Order)
			}
		}
		if listed[s.ID] {
			c.report(RuleVehicles, "vehicle %s is listed twice", quote(s.ID))
		}
		listed[s.ID] = true
		if v := fleet[s.ID]; v != nil {
			c.day(v).check(&s)
		} else {
			c.report(RuleVehicles, "vehicle %s is unknown to the problem", quote(s.ID))
			c.cost = math.NaN()
		}
	}
}

func (c *checker) count(id string) {
	c.seen[id]++
	if c.orders[id] == nil && c.seen[id] == 1 {
		c.report(RuleOrders, "order %s is unknown to the problem", quote(id))
	}
}

func (c *checker) checkOrders(unassigned []Unassigned) {
	for _, u := range unassigned {
		c.count(u.Order)
		if c.p.RequireAll {
			c.report(RuleRequireAll, "order %s is unassigned, but all orders are required", quote(u.Order))
		}
	}
	for i := range c.p.Orders {
		switch id := c.p.Orders[i].ID; c.seen[id] {
		case 0:
			c.report(RuleOrders, "order %s is missing: it is neither a stop nor unassigned", quote(id))
		case 1:
		default:
			c.report(RuleOrders, "order %s appears %d times, not once", quote(id), c.seen[id])
		}
	}
}

func (c *checker) checkCost(plan *Plan) {
	if math.IsNaN(c.cost) {
		return
	}
	cost := c.cost / float64(c.p.Units.CostScale)
	tolerance := costTolerance + 1e-12*math.Abs(cost)
	if !(math.Abs(plan.Cost-cost) <= tolerance) {
		c.report(RuleCost, "the plan states a cost of %s; its trips cost %s", decimal.Format(plan.Cost), decimal.Format(cost))
	}
	if bound := plan.LowerBound; bound != nil && !(*bound <= cost+tolerance) {
		c.report(RuleBound, "the lower bound %s is above the cost, %s", decimal.Format(*bound), decimal.Format(cost))
	}
}
