// Package rules says how far each part of the solver supports each rule of the
// model. A part that a rule does not name does not support it, so a rule that is
// forgotten costs a proof or some speed, and never yields a false claim.
package rules

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// Part is a part of the solver, or a shortcut that it may take. Several make a set.
type Part uint8

// The parts.
const (
	// Plans are the heuristic, the day's scheduler and the writing of plans.
	Plans Part = 1 << iota
	// Bounds are the network, enumeration, labelling, the cuts and the master.
	Bounds
	// Dominance drops a sequence of orders for another that is no longer and fits
	// within its time.
	Dominance
	// Repair chains trips of least duration, and takes a failure for a proof.
	Repair
	// AnyDeparture compares paths without regard to their departures, unless time has a price.
	AnyDeparture
	// FreeWaiting sends every vehicle off first thing, and moves waiting between stops.
	FreeWaiting
	// MILP is the pricer that audits labelling.
	MILP
)

// rule is one row of the table. Exactly one of its three tests is set.
type rule struct {
	// name is the user's word for it, and fields are the model's.
	name, fields string
	// exact holds the parts that keep the rule, and relaxed those that keep a looser one.
	exact, relaxed Part

	ofDay     func(p *model.Problem) bool
	ofVehicle func(v *model.Vehicle) bool
	ofOrder   func(o *model.Order, hours model.Window) bool
}

// use is a rule that binds, and the first place where it does.
type use struct {
	*rule
	where string
}

// InUse holds the rules that one problem uses.
type InUse struct{ uses []use }

// Of finds the rules that p uses.
func Of(p *model.Problem) InUse {
	working := slices.DeleteFunc(slices.Clone(p.Vehicles), func(v model.Vehicle) bool { return v.MaxTrips <= 0 || v.Shift.Close < v.Shift.Open })
	hours := model.Window{Open: p.Depot.Hours.Close, Close: p.Depot.Hours.Open}
	for _, v := range working {
		hours = model.Window{Open: min(hours.Open, v.Shift.Open), Close: max(hours.Close, v.Shift.Close)}
	}
	var in InUse
	for i := range table {
		if kind, id := table[i].firstUse(p, working, hours); kind != "" {
			in.uses = append(in.uses, use{&table[i], fmt.Sprintf("%s %.80q", kind, id)})
		}
	}
	return in
}

func (r *rule) firstUse(p *model.Problem, working []model.Vehicle, hours model.Window) (kind, id string) {
	if r.ofDay != nil && r.ofDay(p) {
		return "depot", p.Depot.ID
	}
	for i := 0; r.ofVehicle != nil && i < len(working); i++ {
		if r.ofVehicle(&working[i]) {
			return "vehicle", working[i].ID
		}
	}
	for i := 0; r.ofOrder != nil && i < len(p.Orders); i++ {
		o := p.Orders[i]
		if o.MaxRide = min(o.MaxRide, p.MaxTrip); o.Rejected == nil && r.ofOrder(&o, hours) {
			return "order", o.ID
		}
	}
	return "", ""
}

// Exact reports whether the part keeps every rule in use as it stands.
func (in InUse) Exact(part Part) bool {
	return !slices.ContainsFunc(in.uses, func(u use) bool { return u.exact&part == 0 })
}

// Unsupported names the first rule in use that the part neither keeps nor relaxes,
// and where it is used. The name is empty if there is none.
func (in InUse) Unsupported(part Part) (name, where string) {
	for _, u := range in.uses {
		if (u.exact|u.relaxed)&part == 0 {
			return u.name, u.where
		}
	}
	return "", ""
}
