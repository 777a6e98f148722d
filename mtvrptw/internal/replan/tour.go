package replan

import (
	"slices"

	"github.com/tripd/tripd/model"
)

// tour is the frozen part of one vehicle's day.
type tour struct {
	id string
	// vehicle is nil for one that has left the fleet.
	vehicle *model.Vehicle
	trips   []*trip
	// free is when the vehicle can load again.
	free  model.Time
	pace  model.Pace
	rests []*rest
	// stays says that the frozen trips end with their last service.
	stays bool
}

// trip is a [model.Dispatch] in ticks, and what has become of it.
type trip struct {
	record  model.Dispatch
	tour    *tour
	base    *model.Depot
	planned tripTimes
	breaks  []model.Window
	// fresh says that the current plan has no record of it.
	fresh bool
	// calls are in their planned order.
	calls []*call
	home  leg
	// due says that its time to load has come.
	due bool
	// edited is when the problem's legs and services took the place of the record's,
	// or [model.Unlimited].
	edited model.Time
	run    tripRun
}

// tripRun is what a replay makes of a trip.
type tripRun struct {
	times tripTimes
	// route is the calls in the order driven. Reports have settled the first so many.
	route   []*call
	settled int
	// departed says that a report has settled the load start and the departure.
	departed bool
	// grounded says that the vehicle went down before it could leave, and ran that it
	// leaves at all.
	grounded, ran bool
	// brokeDown is when the vehicle went down on the road, or notBegun.
	brokeDown model.Time
	home      leg
}

type tripTimes struct{ loadStart, departure, back model.Time }

func (t tripTimes) loading() model.Time { return t.departure - t.loadStart }

// call is a stop that was planned, whatever has become of it.
type call struct {
	order   string
	trip    *trip
	planned callTimes
	// position is its place in the plan, and way the leg that was to lead to it.
	position int
	way      leg
	// removed is when its order was cancelled or deleted, or [model.Unlimited].
	removed model.Time
	// void says that it never counted: an earlier trip has its order after all.
	void   bool
	report *report
	run    callRun
}

// callRun is what a replay makes of a call.
type callRun struct {
	state state
	times callTimes
	// visited says that the vehicle goes there, along way. It may do so in vain.
	visited bool
	way     leg
	// dropped is when the order left the trip, or [model.Unlimited]. If unreached is
	// set, the vehicle had not got there by then, whatever the plan says.
	dropped   model.Time
	unreached bool
	// stillAhead is a time at which the stop is known not to have begun.
	stillAhead model.Time
	// passedOver says that the driver went on to a later stop first.
	passedOver bool
	// overdue says that a breakdown freed it after its planned end.
	overdue bool
}

type callTimes struct{ arrival, start, end model.Time }

func (c callTimes) service() model.Time { return c.end - c.start }

// state is what has become of a call.
type state int

const (
	// ahead is still to be served, or being served.
	ahead state = iota
	// assumed is taken to be done, without a report.
	assumed
	reported
	// withdrawn has left its trip unserved.
	withdrawn
)

// pending returns the calls that no report has settled, in the order driven.
func (t *trip) pending() []*call { return t.run.route[t.run.settled:] }

// lastSettled returns where the settled calls leave the vehicle: nil at the depot.
func (t *trip) lastSettled() *call {
	for _, c := range slices.Backward(t.run.route[:t.run.settled]) {
		if c.run.visited {
			return c
		}
	}
	return nil
}

func (t *trip) hasReport() bool {
	return slices.ContainsFunc(t.calls, func(c *call) bool { return c.run.state == reported })
}
