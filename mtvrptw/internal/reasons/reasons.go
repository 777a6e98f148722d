// Package reasons says why an order is left out, with the numbers that show it.
package reasons

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tripd/tripd/internal/text/decimal"
	"github.com/tripd/tripd/internal/text/spelling"
	"github.com/tripd/tripd/model"
)

// Explain tries the order at the given position on a trip of its own, with the
// whole fleet idle, and names the first rule that forbids it. If none does, the
// fleet is busy. It takes time in proportion to the size of the fleet.
func Explain(p *model.Problem, order int) model.Unassigned {
	o := &p.Orders[order]
	why := o.Rejected
	if why == nil {
		why = tooFar(p, o, obstacle(p, o))
	}
	return model.Unassigned{Order: o.ID, Reason: why.Reason, Detail: why.Detail}
}

func because(reason model.Reason, format string, args ...any) *model.Rejection {
	return &model.Rejection{Reason: reason, Detail: fmt.Sprintf(format, args...)}
}

func obstacle(p *model.Problem, o *model.Order) *model.Rejection {
	fleet := make([]*model.Vehicle, 0, len(p.Vehicles))
	for i := range p.Vehicles {
		if v := &p.Vehicles[i]; v.MaxTrips > 0 && v.MaxStops.Allows(1) && v.Shift.Open <= v.Shift.Close {
			fleet = append(fleet, v)
		}
	}
	if len(fleet) == 0 {
		return because(model.ReasonCapacity, "no vehicle works on this day")
	}
	if fleet = without(fleet, func(v *model.Vehicle) bool { return !o.Allows(v.ID) }); len(fleet) == 0 {
		return because(model.ReasonSkills, "it may ride only on the vehicles %q, and none of them works on this day", o.Vehicles)
	}
	why := obstacleAmong(p, o, fleet)
	if o.Vehicles != nil {
		why.Detail += fmt.Sprintf("; it may ride only on the vehicles %q", o.Vehicles)
	}
	return why
}

func obstacleAmong(p *model.Problem, o *model.Order, fleet []*model.Vehicle) *model.Rejection {
	skilled := without(fleet, func(v *model.Vehicle) bool { return !hasSkills(v, o.Skills...) })
	if len(skilled) == 0 {
		return missingSkills(fleet, o)
	}
	able := without(skilled, func(v *model.Vehicle) bool { return !holds(v, o) })
	if len(able) == 0 {
		return tooLarge(p, skilled, o, len(skilled) < len(fleet))
	}
	if why := (ownTrip{p, o}).obstacle(able); why != nil {
		return why
	}
	if len(able) == 1 {
		return because(model.ReasonFleetBusy, "it could have a trip of its own, but the one vehicle that can carry it has no room in its day")
	}
	return because(model.ReasonFleetBusy, "it could have a trip of its own, but none of the %d vehicles that can carry it has room in its day", len(able))
}

func without(fleet []*model.Vehicle, unfit func(*model.Vehicle) bool) []*model.Vehicle {
	return slices.DeleteFunc(slices.Clone(fleet), unfit)
}

func hasSkills(v *model.Vehicle, skills ...string) bool {
	return !slices.ContainsFunc(skills, func(skill string) bool { return !slices.Contains(v.Skills, skill) })
}

func holds(v *model.Vehicle, o *model.Order) bool {
	for unit, needed := range o.Demand {
		if needed > v.Capacity[unit] || len(o.Pickup) > 0 && o.Pickup[unit] > v.Capacity[unit] {
			return false
		}
	}
	return true
}

func missingSkills(fleet []*model.Vehicle, o *model.Order) *model.Rejection {
	for _, skill := range o.Skills {
		if !slices.ContainsFunc(fleet, func(v *model.Vehicle) bool { return hasSkills(v, skill) }) {
			return because(model.ReasonSkills, "needs the skill %q; no vehicle has it", skill)
		}
	}
	return because(model.ReasonSkills, "needs the skills %s; no one vehicle has them all", strings.Join(o.Skills, " and "))
}

func tooLarge(p *model.Problem, fleet []*model.Vehicle, o *model.Order, bySkill bool) *model.Rejection {
	vehicle := "vehicle"
	if bySkill {
		vehicle = "vehicle with its skills"
	}
	var needs []string
	for i, unit := range p.Units.Loads {
		var largest model.Load
		for _, v := range fleet {
			largest = max(largest, v.Capacity[i])
		}
		needed, text := o.Demand[i], amount(o.Demand[i], unit)
		if len(o.Pickup) > 0 && o.Pickup[i] > needed {
			needed, text = o.Pickup[i], amount(o.Pickup[i], unit)+" for its pickup"
		}
		if needed > largest {
			return because(model.ReasonCapacity, "needs %s; the largest %s takes %s", text, vehicle, amount(largest, unit))
		}
		if needed > 0 {
			needs = append(needs, text)
		}
	}
	return because(model.ReasonCapacity, "needs %s; no one %s takes all of that", strings.Join(needs, " and "), vehicle)
}

func amount(load model.Load, unit model.LoadUnit) string {
	return spelling.Amount(decimal.Format(float64(load)/float64(unit.Scale)), unit.Name)
}
