package mtvrptw

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/tripd/tripd/internal/solver/rules"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw/internal/replan"
)

// Day is how a service day stands, apart from its problem.
type Day struct {
	// Current is the day's newest plan, or nil before the first. It must be whole,
	// as its JSON is: the next replan reads its Dispatched and Present.
	Current *model.Plan
	// Events are all the day's events so far, not just the new ones. They may be in
	// any order and may repeat.
	Events []model.Event
	// Now is the clock. The zero time leaves the present to the events alone.
	Now time.Time
	// Notice also freezes the trips that load within that long.
	Notice time.Duration
	// MovePrice is the money that moving an order to another vehicle must save.
	MovePrice float64
	// ShiftPrice is the money that moving a planned service by an hour must save.
	ShiftPrice float64
	// LeadTime is the warning that a driver gets of a trip that loads sooner than the
	// current plan says.
	LeadTime time.Duration
	// News holds the ids of the events that Current has not seen. If it is nil, they are
	// taken to be those after Current's present.
	News []string
	// Undo, unless nil, is the plan to go back to: the last one before an event that is now
	// retracted. Its vehicles and times then count as the promised ones.
	Undo *model.Plan
}

// Present returns the moment that [Replan] plans from: the newest standing event, or
// the clock where that is later and the depot has opened. While the clock is within the
// depot's hours, the present is at most [model.MostAhead] ahead of it. The first plan of
// a day that is over ignores the clock. It reports false before the day has begun.
func (d Day) Present(p *model.Problem) (time.Time, bool) { return replan.Day(d).Present(p) }

// Replan plans a day that may be under way, and returns the whole of it. Trips
// that have begun are frozen, and timed again from the events. All else is planned
// anew from the present, starting from the current plan: for the least priority
// left out, then the fewest planned orders dropped, then the least cost plus the
// price of moves. The status and MaxExtraPriority speak of those open trips. A saving
// that is not worth the ShiftPrice of the times that it moves is passed over, and the
// plan is then not optimal.
//
// Replan serves for a day's first plan too. It keeps no state and changes none of
// its arguments, and calling it again on its own result counts no event twice.
//
// p is the day as it now stands. The caller puts the orders of order_added and
// order_retried events into it, with [model.Spec.AddOrders]; Replan applies every
// other event itself. Cancelled orders may stay in p, and one that is missing from
// p counts as cancelled. An event that fails [model.Event.Validate] is an error.
// One about an unknown order or vehicle only moves the present: refuse it when it
// arrives, with [model.Event.ValidateFor].
//
// The open trips have passed [model.Check]. The whole day need not: a frozen
// trip may miss rules, which its stops list, and cancelled orders appear nowhere.
// opt.Improved receives whole days.
func Replan(ctx context.Context, p *model.Problem, day Day, opt Options) (*model.Plan, error) {
	if err := day.validate(p); err != nil {
		return nil, err
	}
	if err := refuseUnsupported(rules.Of(p), opt.Method); err != nil {
		return nil, err
	}
	began := time.Now()
	if opt.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opt.TimeLimit)
		defer cancel()
	}
	split := replan.New(p, replan.Day(day))
	var plan *model.Plan
	if day.Current == nil {
		open, err := solve(ctx, task{problem: split.Open.Problem}, opt.forWholeDay(split))
		if err != nil {
			return nil, err
		}
		plan = split.Join(open)
	} else {
		var err error
		if plan, err = revise(ctx, split, opt); err != nil {
			return nil, err
		}
	}
	plan.Stats.Seconds = time.Since(began).Seconds()
	return plan, nil
}

// forWholeDay makes the callbacks of a search of the open trips speak of the day.
func (opt Options) forWholeDay(split *replan.Split) Options {
	if improved := opt.Improved; improved != nil {
		opt.Improved = func(open *model.Plan) { improved(split.Join(open)) }
	}
	if progress := opt.Progress; progress != nil {
		opt.Progress = func(open Progress) {
			open.Cost, open.LowerBound, open.Gap = split.Figures(open.Cost, open.LowerBound, open.Gap, open.Unassigned)
			if split.IsNarrowed() {
				open.LowerBound, open.Gap, open.MaxExtraPriority = nil, nil, nil
			}
			progress(open)
		}
	}
	return opt
}

func (d Day) validate(p *model.Problem) error {
	switch {
	case p.Units.Zone == nil:
		return &model.InputError{Cause: "a benchmark problem has no calendar day to replan"}
	case d.Notice < 0:
		return &model.InputError{Field: "notice", Value: d.Notice.String(), Cause: "must not be negative"}
	case d.LeadTime < 0:
		return &model.InputError{Field: "lead time", Value: d.LeadTime.String(), Cause: "must not be negative"}
	case !(d.ShiftPrice >= 0 && d.ShiftPrice <= math.MaxFloat32):
		return &model.InputError{Field: "shift price", Value: fmt.Sprint(d.ShiftPrice), Cause: "must be a number that is not negative"}
	case math.IsNaN(d.MovePrice) || d.MovePrice < 0:
		return &model.InputError{Field: "move price", Value: fmt.Sprint(d.MovePrice), Cause: "must not be negative"}
	}
	for i := range d.Events {
		if err := d.Events[i].Validate(); err != nil {
			return err
		}
	}
	return nil
}
