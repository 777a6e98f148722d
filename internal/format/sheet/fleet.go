package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tripd/tripd/model"
)

// WithFleet returns the day with more vehicles, and with the units of their capacities.
func (d Day) WithFleet(more []model.VehicleSpec) Day {
	d.Fleet, d.Units = slices.Concat(d.Fleet, more), slices.Clone(d.Units)
	d.skills, d.called = map[string][]string{}, map[string][]string{}
	add := func(to map[string][]string, name, value string) {
		if key := plainTitle(name); key != "" && !slices.Contains(to[key], value) {
			to[key] = append(to[key], value)
		}
	}
	for _, v := range d.Fleet {
		d.Units = slices.AppendSeq(d.Units, maps.Keys(v.Capacity))
		add(d.called, v.ID, v.ID)
		add(d.called, v.Driver, v.ID)
		for _, skill := range v.Skills {
			add(d.skills, skillKey(skill), skill)
		}
	}
	slices.Sort(d.Units)
	d.Units = slices.Compact(d.Units)
	return d
}

// skillKey makes "Tail lift" and "tail_lift" one skill, yet keeps "C" apart from "C+".
var skillKey = strings.NewReplacer(" ", "", "_", "", "-", "").Replace

func (d Day) hasSkill(text string) bool {
	return !bareNumber.MatchString(text) && len(d.skills[plainTitle(skillKey(text))]) > 0
}

// spellSkills writes skills as the fleet does.
func (d Day) spellSkills(skills []string) []string {
	for i, skill := range skills {
		if known := d.skills[plainTitle(skillKey(skill))]; len(known) > 0 && !slices.Contains(known, skill) {
			skills[i] = known[0]
		}
	}
	return skills
}

// learnSkills has the vehicles further down a sheet spell these skills alike.
func (d Day) learnSkills(skills []string) {
	for _, skill := range skills {
		if key := plainTitle(skillKey(skill)); len(d.skills[key]) == 0 {
			d.skills[key] = []string{skill}
		}
	}
}

// vehiclesCalled returns the ids of the vehicles that have this id or this driver.
func (d Day) vehiclesCalled(name string) []string {
	ids := d.called[plainTitle(name)]
	if slices.Contains(ids, name) {
		return []string{name}
	}
	return ids
}

// vehicleIDs reads a list of vehicles or drivers. An unknown one is kept, for the plan to name.
func (d Day) vehicleIDs(text string) (ids []string) {
	if whole := d.vehiclesCalled(text); len(whole) > 0 { // "Meyer, Jan" is one driver
		return slices.Clone(whole)
	}
	for _, name := range list(text) {
		if called := d.vehiclesCalled(name); len(called) > 0 {
			ids = append(ids, called...)
		} else {
			ids = append(ids, name)
		}
	}
	return ids
}

// vetLoads questions amounts in a unit that no vehicle lists, if that would leave out
// every order that has an amount. The plan warns of fewer.
func (r *reader) vetLoads() {
	if r.subject != orders || len(r.day.Fleet) == 0 {
		return
	}
	foreign, fitting := map[string]bool{}, 0
	for _, o := range r.out.Orders {
		loaded, fits := false, true
		for _, amounts := range []map[string]float64{o.Demand, o.Pickup} {
			for unit, x := range amounts {
				if loaded = loaded || x > 0; x > 0 && !slices.Contains(r.day.Units, unit) {
					foreign[unit], fits = true, false
				}
			}
		}
		if loaded && fits {
			fitting++
		}
	}
	for _, unit := range slices.Sorted(maps.Keys(foreign)) {
		why := fmt.Sprintf("counts in %q, but the vehicles' capacities are in %q", unit, r.day.Units)
		if len(r.day.Units) == 0 {
			why = fmt.Sprintf("counts in %q, but no vehicle has a capacity", unit)
		}
		switch c := r.amountColumn(unit); {
		case fitting == 0 && !c.chosen && (!r.day.FleetMayChange || unit == plainUnit):
			c.question(why+", so no order would fit", append(withUnits(orders.word(c.field), r.day.Units), string(fieldRemark))...)
		case r.day.FleetMayChange:
			r.warn("%s %s", c, why)
		}
	}
}

// amountColumn returns the column of that unit, or else one whose cells name their own.
func (r *reader) amountColumn(unit string) *column {
	at := slices.IndexFunc(r.columns, func(c column) bool { return c.field.isAmount() && c.unit == unit })
	if at < 0 {
		at = slices.IndexFunc(r.columns, func(c column) bool { return c.field.isAmount() && c.unit == "" })
	}
	return &r.columns[at]
}
