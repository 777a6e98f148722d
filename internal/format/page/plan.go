package page

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// planView is what the templates draw a plan from.
type planView struct {
	*report.Report
	// History is nil in a file that stands alone.
	History  *History
	Timeline *timeline
	// Map is nil for a day without coordinates.
	Map *chart
	// Troubled lists the stops that failed or will miss a rule.
	Troubled []troubledStop
	Tally    report.Tally
	// Desk is nil unless the plan can be acted on.
	Desk *deskView
	// TripOf gives, by order, the id of its trip's element.
	TripOf map[string]string
	// Has says which of the timeline's optional marks the legend explains.
	Has struct{ Setups, Breaks, DockWaits, Pickups, Lateness bool }
}

type troubledStop struct {
	report.Stop
	Vehicle string
	Alerts  []string
}

func newPlanView(r *report.Report, h *History) *planView {
	slices.SortStableFunc(r.Vehicles, func(a, b report.Vehicle) int { return compareNames(a.ID, b.ID) })
	view := &planView{Report: r, History: h, Tally: r.Tally(), Timeline: newTimeline(r), Map: newChart(r), TripOf: map[string]string{}}
	for v, vehicle := range r.Vehicles {
		has := &view.Has
		has.Breaks = has.Breaks || len(vehicle.Breaks) > 0
		for _, trip := range vehicle.Trips {
			has.DockWaits, has.Pickups = has.DockWaits || trip.DockWait > 0, has.Pickups || len(trip.Pickups) > 0
			for _, stop := range trip.Stops {
				has.Lateness, has.Setups = has.Lateness || stop.Late > 0, has.Setups || stop.Setup > 0
				view.TripOf[stop.Order.ID] = tripID(v, trip)
				if troubled(stop) {
					view.Troubled = append(view.Troubled, troubledStop{stop, vehicle.ID, r.Alerts(stop)})
				}
			}
		}
	}
	// What can still be helped comes first.
	slices.SortStableFunc(view.Troubled, func(a, b troubledStop) int { return cmp.Compare(urgency(b.Stop), urgency(a.Stop)) })
	if h != nil && h.Desk != nil {
		view.Desk = newDeskView(h.Desk, r.Problem, r.Plan)
	}
	return view
}

func urgency(stop report.Stop) int {
	switch {
	case !stop.Past():
		return 2
	case stop.Outcome == model.OutcomeFailed:
		return 1
	}
	return 0
}

// Down lists the vehicles that are.
func (p *planView) Down() []report.Vehicle {
	return slices.DeleteFunc(slices.Clone(p.Vehicles), func(v report.Vehicle) bool { return !v.Down })
}

// Kilometres and Hours write the tally's figures.
func (p *planView) Kilometres() string { return fmt.Sprintf("%.0f", *p.Tally.Metres/1000) }
func (p *planView) Hours() string      { return fmt.Sprintf("%.1f", float64(p.Tally.Worked)/3600) }

// State is a word for how a stop stands, which decides what can be done with it.
func (tripView) State(trip report.Trip, stop report.Stop) string {
	switch {
	case stop.Outcome != "":
		return string(stop.Outcome)
	case trip.Frozen:
		return "aboard"
	}
	return "open"
}

func troubled(stop report.Stop) bool {
	return len(stop.Violations) > 0 || stop.Outcome == model.OutcomeFailed
}

// tripID is made of numbers, so that no user's text is ever an element's id.
func tripID(vehicle int, trip report.Trip) string {
	return fmt.Sprintf("trip-%d-%d", vehicle+1, trip.Number)
}

// Stored writes the moment at which a version was stored, on the depot's clock.
func (p *planView) Stored(at time.Time) string {
	if zone := p.Problem.Units.Zone; zone != nil {
		at = at.In(zone)
	}
	return at.Format("2 Jan 15:04:05")
}

// tripView is one trip, with the plan around it.
type tripView struct {
	*planView
	Trip                report.Trip
	ID, Vehicle, Driver string
	Hue                 int
}

func newTripView(p *planView, vehicle int, trip report.Trip) tripView {
	return tripView{p, trip, tripID(vehicle, trip), p.Vehicles[vehicle].ID, p.Vehicles[vehicle].Driver, hue(p.Vehicles[vehicle].ID)}
}

// Label describes the trip in a line, for a tooltip or a screen reader.
func (t tripView) Label() string {
	label := fmt.Sprintf("%s, trip %d: %s to %s, %s", t.Vehicle, t.Trip.Number,
		t.Clock(t.Trip.LoadStart), t.Clock(t.Trip.Return), report.Count(len(t.Trip.Stops), "stop"))
	if t.Trip.Frozen {
		label += ", frozen"
	}
	return label
}

// Wait is how long the vehicle waits at a stop, or empty.
func (t tripView) Wait(stop report.Stop) string {
	if stop.Wait() == 0 {
		return ""
	}
	return t.Span(stop.Wait())
}

// Ride is a stop's time aboard as a meter, or nil if it has no limit.
func (tripView) Ride(stop report.Stop) *meter {
	if stop.Limit >= model.Unlimited {
		return nil
	}
	return newMeter(float64(stop.Aboard), float64(stop.Limit))
}

// Fill is a load as a meter, or nil if it has no capacity.
func (tripView) Fill(load report.Amount) *meter {
	if load.Capacity == 0 {
		return nil
	}
	return newMeter(load.Load, load.Capacity)
}

// meter is a bar that shows how much of a limit is used.
type meter struct {
	Share float64
	Over  bool
}

func newMeter(used, limit float64) *meter {
	if used >= limit {
		return &meter{Share: 1, Over: used > limit}
	}
	return &meter{Share: max(0, used/limit)}
}
