package rules

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// basic holds the fields that every part of the solver handles, and inert those
// that no rule reads.
const (
	basic = `Problem.Units Problem.Depot Problem.Vehicles Problem.Orders Problem.Travel Problem.RequireAll
		Depot.Place Depot.Hours Depot.Setup
		Vehicle.Capacity Vehicle.Shift Vehicle.Skills Vehicle.FixedCost Vehicle.DistanceCost
		Order.Place Order.Demand Order.Service Order.Skills Order.Priority Order.Rejected`
	inert = `Problem.Date Problem.Warnings Depot.ID Depot.Position Vehicle.ID Vehicle.Driver
		Order.ID Order.Name Order.Position Order.Contact`
)

func TestEveryFieldOfTheProblemIsInTheTable(t *testing.T) {
	listed := strings.Fields(basic + " " + inert)
	for _, r := range table {
		listed = append(listed, strings.Fields(r.fields)...)
	}
	for _, part := range []reflect.Type{
		reflect.TypeFor[model.Problem](), reflect.TypeFor[model.Depot](), reflect.TypeFor[model.Vehicle](),
		reflect.TypeFor[model.Order](), reflect.TypeFor[model.Break](), reflect.TypeFor[model.Traffic](),
	} {
		for field := range part.Fields() {
			name := part.Name() + "." + field.Name
			if i := slices.Index(listed, name); i >= 0 {
				listed = slices.Delete(listed, i, i+1)
			} else {
				t.Errorf("%s has no row in the table: see \"Adding a rule\" in docs/code.md", name)
			}
		}
	}
	if len(listed) > 0 {
		t.Errorf("listed twice, or not in the model: %v", listed)
	}
}

func TestEveryRuleIsFoundWhereItIsUsed(t *testing.T) {
	found := map[*rule]bool{}
	for seed := range uint64(200) {
		for _, u := range Of(oracle.Random(seed, 6, oracle.EveryRule)).uses {
			found[u.rule] = true
		}
	}
	for i := range table {
		if r := &table[i]; !found[r] || r.exact&r.relaxed != 0 {
			t.Errorf("%s: found %t, and both exact and relaxed in parts %b", r.name, found[r], r.exact&r.relaxed)
		}
	}
}

func TestAPartThatARuleDoesNotNameDoesNotSupportIt(t *testing.T) {
	in := InUse{[]use{{&rule{name: "tolls", exact: Plans, relaxed: Bounds}, `vehicle "van1"`}}}
	for part := Plans; part <= MILP; part <<= 1 {
		name, _ := in.Unsupported(part)
		if in.Exact(part) != (part == Plans) || (name == "tolls") != (part > Bounds) {
			t.Errorf("part %b: exact %t, unsupported %q", part, in.Exact(part), name)
		}
	}
}
