// Package replan splits a day at the present. Trips that have begun are frozen:
// they are timed again from their [model.Dispatch] and the day's events. All
// else becomes an ordinary problem, whose plan is then joined to them.
package replan

import (
	"time"

	"github.com/tripd/tripd/model"
)

// Day is how a day stands. Its fields are documented with mtvrptw.Day.
type Day struct {
	Current   *model.Plan
	Events    []model.Event
	Now       time.Time
	Notice    time.Duration
	MovePrice float64
}

// notBegun is the present of a day that has not begun.
const notBegun = -model.Unlimited

// Present returns the moment to plan from, and false before the day has begun.
func (d Day) Present(p *model.Problem) (time.Time, bool) {
	present := d.present(p)
	if present == notBegun {
		return time.Time{}, false
	}
	return p.Units.Instant(present).Clock, true
}

// present never runs backwards, even if the clock does.
func (d Day) present(p *model.Problem) model.Time {
	present := notBegun
	for i := range d.Events {
		present = max(present, nextSecond(d.Events[i].At))
	}
	now, hours := nextSecond(d.Now), p.Depot.Hours
	studied := d.Current == nil && now > hours.Close
	if !studied && model.Time(d.Now.Unix()) >= hours.Open {
		present = max(present, now)
	}
	if d.Current != nil && !d.Current.Present.Clock.IsZero() {
		present = max(present, p.Units.Time(d.Current.Present))
	}
	return present
}

// freezeBefore is the load start from which trips are still open. Notice counts
// from the clock too, so that it covers the first trips before the depot opens.
func (d Day) freezeBefore(present model.Time) model.Time {
	return max(present, model.Time(d.Now.Unix())) + model.Time(d.Notice/time.Second)
}

// nextSecond rounds up, so that no trip is planned to load in the past.
func nextSecond(t time.Time) model.Time {
	return model.Time(t.Add(time.Second - 1).Unix())
}

// Split is a day cut at the present. It is not changed once built.
type Split struct {
	Open

	problem *model.Problem
	current *model.Plan
	present model.Time
	history
	// orders and vehicles map ids to positions in the problem.
	orders, vehicles map[string]int
	// tours has one entry for each of the problem's vehicles, and then one for each
	// vehicle that has frozen trips but has left the fleet.
	tours []*tour
	// spent is the cost of the frozen trips, and doubts warn of what it leaves out.
	spent  model.Cost
	doubts []string
}

// New cuts the day. Its events must be valid.
func New(p *model.Problem, d Day) *Split {
	s := &Split{
		problem: p, current: d.Current, present: d.present(p), history: readHistory(&p.Units, d.Events),
		orders: make(map[string]int, len(p.Orders)), vehicles: make(map[string]int, len(p.Vehicles)),
	}
	for i := range p.Orders {
		s.orders[p.Orders[i].ID] = i
	}
	for v := range p.Vehicles {
		s.vehicles[p.Vehicles[v].ID] = v
		s.tours = append(s.tours, &tour{id: p.Vehicles[v].ID, vehicle: &p.Vehicles[v]})
	}
	if d.Current != nil {
		s.freeze(d.freezeBefore(s.present))
	}
	for _, t := range s.tours {
		s.drive(t)
		if s.takeEdits(t) {
			s.drive(t)
		}
	}
	s.spent, s.doubts = s.priceFrozen()
	s.Open = s.open(d.MovePrice)
	return s
}

// order returns nil for an order that is gone or whose facts cannot be used.
func (s *Split) order(id string) *model.Order {
	if i, ok := s.orders[id]; ok && s.problem.Orders[i].Rejected == nil {
		return &s.problem.Orders[i]
	}
	return nil
}
