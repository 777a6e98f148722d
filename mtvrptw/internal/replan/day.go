// Package replan splits a day at the present. Trips that have begun are frozen:
// they are timed again from their [model.Dispatch] and the facts as they stand.
// All else becomes an ordinary problem, whose plan is then joined to them.
//
//	facts.go    what the standing events say
//	freeze.go   which trips have begun, and which of them carries each order
//	replay.go   what became of each stop: reported, assumed, ahead or withdrawn
//	project.go  the times of what has not been reported
//	open.go     the problem that is left
//	steady.go   which of a search's changes are worth making
//	join.go     the whole day, as a plan
package replan

import (
	"slices"
	"time"

	"github.com/tripd/tripd/model"
)

// Day is how a day stands. Its fields are documented with mtvrptw.Day.
type Day struct {
	Current    *model.Plan
	Events     []model.Event
	Now        time.Time
	Notice     time.Duration
	MovePrice  float64
	ShiftPrice float64
	LeadTime   time.Duration
	News       []string
	Undo       *model.Plan
}

// notBegun is the present of a day that has not begun.
const notBegun = -model.Unlimited

// Present returns the moment to plan from, and false before the day has begun.
func (d Day) Present(p *model.Problem) (time.Time, bool) {
	present := d.present(p, model.Standing(d.Events))
	if present == notBegun {
		return time.Time{}, false
	}
	return p.Units.Instant(present).Clock, true
}

func (d Day) present(p *model.Problem, standing []model.Event) model.Time {
	present := d.lastPresent(p, standing)
	for i := range standing {
		present = max(present, nextSecond(standing[i].At))
	}
	now, hours := nextSecond(d.Now), p.Depot.Hours
	switch over := now > hours.Close; {
	case model.Time(d.Now.Unix()) < hours.Open, over && d.Current == nil:
		return present
	case over:
		return max(present, now)
	}
	return min(max(present, now), model.Time(d.Now.Add(model.MostAhead).Unix()))
}

// lastPresent keeps the present from running backwards when the clock does. It
// does not count if an event that is now retracted may have set it.
func (d Day) lastPresent(p *model.Problem, standing []model.Event) model.Time {
	if d.Current == nil || d.Current.Present.Clock.IsZero() {
		return notBegun
	}
	last := p.Units.Time(d.Current.Present)
	if slices.ContainsFunc(retracted(d.Events, standing), func(e model.Event) bool { return nextSecond(e.At) >= last }) {
		return notBegun
	}
	return last
}

func retracted(all, standing []model.Event) []model.Event {
	stands := make(map[string]bool, len(standing))
	for i := range standing {
		stands[standing[i].ID] = true
	}
	return slices.DeleteFunc(slices.Clone(all), func(e model.Event) bool { return stands[e.ID] })
}

// nextSecond rounds up, so that no trip is planned to load in the past.
func nextSecond(t time.Time) model.Time {
	return model.Time(t.Add(time.Second - 1).Unix())
}

func seconds(d time.Duration) model.Time { return model.Time(d / time.Second) }
