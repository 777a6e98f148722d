package scheduler

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// A step is a loading, a service or a return. A day is a row of steps, and breaks fall
// on the ways between them.
type step struct {
	// lag is the least time from the end of the step before. Under traffic it is made
	// of road, which takes as long as the pace says, and setup.
	lag, road, setup model.Time
	work             model.Time
	// It may start from open to close, and is late after due.
	open, due, close model.Time
	ride, back       model.Time
	lateCost         model.Cost
	// windows is set for a service that may be in any of its order's windows.
	windows *instance.Order
	node    instance.Node
	// loading is the position of its trip's first step.
	loading int32

	// floor is the time before which the present walk must not start it, and at when it does.
	floor, at model.Time
	// waited and late add up the day's waiting and its price of lateness, to this step.
	waited model.Time
	late   model.Cost
}

// AnyWindow leaves the choice of a stop's window to the scheduler.
const AnyWindow = -1

// Begin starts to describe a vehicle's day, for [Scheduler.Time]. Each trip follows
// as a call of Load, one of Serve for each stop, and one of Return.
func (s *Scheduler) Begin(vehicle int) {
	s.vehicle, s.vehicleType, s.base = vehicle, &s.in.Types[s.in.TypeOf[vehicle]], s.docksOf(vehicle)
	s.steps, s.trips, s.busy = s.steps[:0], s.trips[:0], 0
}

// A span holds the positions of a trip's first and last steps.
type span struct {
	loading, home int
	// collects says that the trip has a pickup, and limitsBack a limit on a ride back.
	collects, limitsBack bool
}

func (s *Scheduler) add(node instance.Node, open, closes model.Time) *step {
	s.steps = slices.Grow(s.steps, 1)[:len(s.steps)+1]
	st := &s.steps[len(s.steps)-1]
	st.node, st.loading, st.windows = node, int32(s.trips[len(s.trips)-1].loading), nil
	st.open, st.due, st.close, st.lateCost = open, closes, closes, 0
	st.lag, st.road, st.work, st.ride, st.back = 0, 0, 0, model.Unlimited, model.Unlimited
	return st
}

// Load begins a trip.
func (s *Scheduler) Load() {
	f := s.vehicleType
	s.trips = append(s.trips, span{loading: len(s.steps)})
	if st := s.add(instance.Depot, f.Shift.Open, f.Shift.Close); s.loads() {
		st.work = f.Roads.Setup
	}
}

// loads reports whether the trip in hand takes any time to load.
func (s *Scheduler) loads() bool { return len(s.trips) > 1 || !s.vehicleType.Preloaded }

// Serve adds a stop, in the window at the given position or in [AnyWindow].
func (s *Scheduler) Serve(node instance.Node, window int) {
	o, trip := &s.in.Orders[node], &s.trips[len(s.trips)-1]
	w := max(window, 0)
	st := s.add(node, o.Allowed[w].Open, o.Allowed[w].Close)
	st.work, st.due, st.ride, st.back, st.lateCost = o.Service, o.Windows[w].Close, o.MaxRide, o.Back, o.LateCost
	if window == AnyWindow && len(o.Windows) > 1 {
		st.windows = o
	}
	s.drive(st)
	loading := &s.steps[trip.loading]
	if loading.open = max(loading.open, o.Release); s.loads() {
		loading.work += o.Loading
	}
	trip.limitsBack = trip.limitsBack || o.Back < model.Unlimited
	trip.collects = trip.collects || s.vehicleType.OpenEnd && o.Collects()
}

// Return ends a trip, which may be the day's last.
func (s *Scheduler) Return(last bool) {
	f, trip := s.vehicleType, &s.trips[len(s.trips)-1]
	trip.home = len(s.steps)
	if st := s.add(instance.Depot, f.Shift.Open, f.Shift.Close); !last || !f.OpenEnd || trip.collects {
		s.drive(st)
	}
	s.busy += s.steps[trip.loading].work
}

// drive looks up the way to the newest step.
func (s *Scheduler) drive(st *step) {
	from, roads := s.steps[len(s.steps)-2].node, s.vehicleType.Roads
	st.lag = roads.Leg(from, st.node).Duration
	if len(s.in.Traffic) > 0 {
		st.road, st.setup = roads.Road(from, st.node), s.in.SetupAt(from, st.node)
	}
	s.busy = min(s.busy+st.lag+st.work, model.Unlimited)
}

// describe lays out a day whose windows are all open to choice.
func (s *Scheduler) describe(vehicle int, day [][]instance.Node) {
	s.Begin(vehicle)
	for k, stops := range day {
		s.Load()
		for _, stop := range stops {
			s.Serve(stop, AnyWindow)
		}
		s.Return(k == len(day)-1)
	}
}

func (st *step) end() model.Time { return st.at + st.work }
