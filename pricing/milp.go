package pricing

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/cbc"
	"github.com/tripd/tripd/internal/solver/crew"
	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/network"
	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/model"
)

// MILP is a [Pricer] for the single-trip problem that solves Dondo's (2012)
// formulation with the cbc program. It is slow. Its job is to audit the [Labeller],
// so it shares none of its preparation. It prices only [Trips], and takes only an
// [ArcRestriction].
type MILP struct {
	in      *instance.Instance
	program cbc.Program
	bans    []ArcRestriction
}

// NewMILP returns a [*model.InputError] that names the first thing about the
// instance that the formulation does not carry, or says that cbc is missing.
func NewMILP(in *instance.Instance) (*MILP, error) {
	refuse := func(cause string) error { return &model.InputError{Field: "pricer", Value: "milp", Cause: cause} }
	if rule := ruleBeyondMILP(in); rule != "" {
		return nil, refuse("cannot price " + rule)
	}
	program, err := cbc.Find()
	if err != nil {
		return nil, refuse(err.Error())
	}
	return &MILP{in: in, program: program}, nil
}

func ruleBeyondMILP(in *instance.Instance) string {
	// The model has a row for some of the triples of orders.
	const mostOrders = 200
	if len(in.Orders)-1 > mostOrders {
		return fmt.Sprintf("more than %d orders", mostOrders)
	}
	if name, where := in.Rules.Unsupported(rules.MILP); name != "" {
		return name + ", which " + where + " has"
	}
	return brokenTriangle(in)
}

// brokenTriangle lets a leg exceed a detour by one step, as rounding can cause.
func brokenTriangle(in *instance.Instance) string {
	for from := range in.Nodes() {
		for to := range in.Nodes() {
			direct := in.Leg(from, to)
			for via := range in.Nodes() {
				first, second := in.Leg(from, via), in.Leg(via, to)
				if from == to || !first.Drivable() || !second.Drivable() {
					continue
				}
				if direct.Duration > first.Duration+second.Duration+1 || direct.Distance > first.Distance+second.Distance+1 {
					return fmt.Sprintf("a matrix that breaks the triangle inequality: from %q to %q, the way through %q beats the direct leg",
						in.Orders[from].ID, in.Orders[to].ID, in.Orders[via].ID)
				}
			}
		}
	}
	return ""
}

// Price implements [Pricer]. Each run of cbc is dear, so a local search goes first,
// and short of [Exact] is all that runs. Every proof is the formulation's alone.
func (m *MILP) Price(ctx context.Context, d *Duals, effort Effort) (Offer, error) {
	if row := rowBeyondMILP(d); row != "" {
		return Offer{}, errors.New("the MILP pricer cannot price the dual of " + row)
	}
	var found []candidate
	for f := range instance.TypeID(len(m.in.Types)) {
		more, err := m.searchLocally(ctx, d, f)
		if err == nil && effort == Exact {
			more, err = m.solve(ctx, d, f, more)
		}
		if err != nil {
			return Offer{}, err
		}
		found = append(found, more...)
	}
	return offerBest(found, len(found), effort == Exact), nil
}

func rowBeyondMILP(d *Duals) string {
	switch {
	case slices.ContainsFunc(d.types, func(f typeDuals) bool { return !f.clock.free() }):
		return "a time interval"
	case len(d.subsetRows) > 0:
		return "a subset-row cut"
	case len(d.entries) > 0:
		return "a capacity or 2-path cut"
	case len(d.touches) > 0:
		return "a branch on a cluster"
	case len(d.others) > 0:
		return "a cut on schedules"
	}
	return ""
}

// solve adds the vehicle type's cheapest route to those found, unless it is among them.
// The formulation is a relaxation wherever rounding breaks a triangle or a branch
// forbids an arc. So solve prices each answer's route for itself, and while that is
// dearer than the answer claims, rules the answer out and solves again.
func (m *MILP) solve(ctx context.Context, d *Duals, vehicleType instance.TypeID, found []candidate) ([]candidate, error) {
	const precision = Tolerance / 10
	f := m.formulate(d, vehicleType)
	if len(f.orders) == 0 {
		return found, nil
	}
	least := 0.0
	for _, c := range found {
		least = min(least, c.reducedCost)
	}
	for {
		answer, err := m.program.Solve(ctx, &f.Model, least-precision)
		if answer == nil {
			return found, err
		}
		if c, ok := m.price(d, vehicleType, f.ruleOut(answer.Values)); ok {
			found, least = append(found, c), min(least, c.reducedCost)
		}
		if least <= answer.Objective+precision {
			return found, nil
		}
	}
}

// price reports false if the vehicle type may not drive the stops.
func (m *MILP) price(d *Duals, id instance.TypeID, stops []instance.Node) (candidate, bool) {
	routes := Routes(m.in, id, stops)
	if len(stops) == 0 || len(routes) == 0 || slices.ContainsFunc(m.bans, func(ban ArcRestriction) bool { return !ban.Allows(&routes[0]) }) {
		return candidate{}, false
	}
	reducedCost, trip := d.best(&routes[0], math.Inf(1))
	return candidate{reducedCost, trip}, true
}

func (m *MILP) allowsArc(from, to instance.Node) bool {
	return !slices.ContainsFunc(m.bans, func(rule ArcRestriction) bool { return !rule.AllowsArc(from, to) })
}

// Narrow implements [Pricer]. It keeps every route.
func (m *MILP) Narrow(context.Context, *Duals, float64) (Pricer, error) { return m, nil }

// Restrict implements [Pricer].
func (m *MILP) Restrict(r Restriction) Pricer {
	restricted := *m
	restricted.bans = append(slices.Clip(m.bans), r.(ArcRestriction))
	return &restricted
}

// Bytes implements [Pricer]. The models last only while they are solved.
func (m *MILP) Bytes() int64 { return 0 }

// List implements [Pricer]. The search asks for it once branching has left few arcs.
func (m *MILP) List(ctx context.Context) (*Pool, error) {
	const mostPaths = 100_000
	g, err := network.New(ctx, m.in)
	if err != nil {
		return nil, err
	}
	pool, _, err := Enumerate(ctx, g.Keep(m.allowsArc), mostPaths, crew.New(1))
	return pool, err
}
