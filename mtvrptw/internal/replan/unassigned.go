package replan

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/reasons"
)

// unassigned gives reasons that are true of the real day. The open problem's are
// not: there a vehicle that is only busy seems to have a short shift, or none.
func (s *Split) unassigned(open *model.Plan) []model.Unassigned {
	list := []model.Unassigned{}
	if !open.Status.HasSchedule() {
		return list
	}
	idle, running := s.idleFromPresent(), s.idleFromPresent()
	running.Vehicles = slices.DeleteFunc(running.Vehicles, func(v model.Vehicle) bool { return s.isDown(v.ID) })
	for _, u := range open.Unassigned {
		list = append(list, s.explain(idle, running, s.orders[u.Order]))
	}
	return append(list, s.strayReports()...)
}

// idleFromPresent is the day with every vehicle idle at the depot from now on.
func (s *Split) idleFromPresent() *model.Problem {
	p := *s.problem
	p.Vehicles = slices.Clone(p.Vehicles)
	for v := range p.Vehicles {
		p.Vehicles[v].Shift.Open = max(p.Vehicles[v].Shift.Open, s.present)
	}
	return &p
}

// explain asks in turn whether the order never could have had a trip, whether it
// is now too late, and whether its vehicles are down.
func (s *Split) explain(idle, running *model.Problem, order int) model.Unassigned {
	if never := reasons.Explain(s.problem, order); never.Reason != model.ReasonFleetBusy {
		return never
	}
	u := reasons.Explain(idle, order)
	switch u.Reason {
	case model.ReasonCapacity, model.ReasonSkills:
		u.Reason, u.Detail = model.ReasonWindow, "the shift of every vehicle that can carry it was over by "+s.problem.When(s.present)
	case model.ReasonWindow:
		u.Detail = fmt.Sprintf("loading no earlier than %s, %s", s.problem.When(s.present), u.Detail)
	case model.ReasonFleetBusy:
		if up := reasons.Explain(running, order); up.Reason == model.ReasonFleetBusy {
			return up
		}
		u.Detail = "every vehicle that could take it is down"
	}
	return u
}
