package replan

import (
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// stopWarnings name the stops of which the dispatcher should ask the driver.
func (s *Split) stopWarnings() (warnings []string) {
	for _, t := range s.tours {
		var overdue, returned []string
		for _, trip := range t.trips {
			for _, c := range trip.calls {
				_, wasMissed := trip.record.Withdrawn[c.order]
				switch {
				case s.facts.reports[c.order] != nil || !s.exists(c.order) || s.facts.isCancelled(c.order):
				case c.run.overdue:
					overdue = append(overdue, c.order)
				case c.run.state == assumed && wasMissed && s.problem.Units.Time(trip.record.Withdrawn[c.order]) < c.run.times.end:
					returned = append(returned, c.order)
				}
			}
		}
		if len(overdue) > 0 {
			warnings = append(warnings, fmt.Sprintf("the orders %q were overdue when %q went down, and are planned again; "+
				"if they were delivered, report them with the time of their delivery", overdue, t.id))
		}
		if len(returned) > 0 {
			warnings = append(warnings, fmt.Sprintf("the orders %q are back on a trip of %q that has passed them, and are assumed done; "+
				"if the driver skipped them, report them as failed and retry them", returned, t.id))
		}
	}
	return warnings
}

// reportWarnings name the reports that look like slips, with the events to retract.
func (s *Split) reportWarnings() (warnings []string) {
	warn := func(r *report, why string) {
		warnings = append(warnings, fmt.Sprintf("order %q is reported %s at %s, %s; if that is a slip, retract event %q",
			r.order, r.outcome, s.problem.When(r.at), why, r.event))
	}
	for _, r := range s.facts.reports {
		switch c := s.carried[r.order]; {
		case s.facts.isCancelled(r.order):
		case c == nil && s.exists(r.order):
			warn(r, "when no trip can have reached it, so it is taken off the plan")
		case c != nil && c.run.times.end != r.at:
			warn(r, "after a stop of its vehicle's next trip, so it keeps its planned time")
		case c != nil && r.at > s.problem.Depot.Hours.Close:
			warn(r, "after the depot has closed")
		}
	}
	for _, r := range s.facts.premature {
		warn(r, "which is still to come, so it does not count yet")
	}
	slices.Sort(warnings)
	return warnings
}

// strayReports lists as unassigned the orders that were reported but are on no trip.
func (s *Split) strayReports() (list []model.Unassigned) {
	for _, o := range s.problem.Orders {
		if r := s.facts.reports[o.ID]; r != nil && !s.facts.isCancelled(o.ID) && s.carried[o.ID] == nil {
			list = append(list, model.Unassigned{Order: o.ID, Reason: model.ReasonInvalid, Detail: fmt.Sprintf(
				"it was reported %s at %s, though no trip carried it, so it is not planned", r.outcome, s.problem.When(r.at))})
		}
	}
	return list
}
