package replan

import (
	"math"

	"github.com/tripd/tripd/model"
)

// leg is a drive of a frozen trip. Its length is in metres, since the problem's
// steps of distance may change from one version to the next.
type leg struct {
	time   model.Time
	metres float64
	// measured is false if a part of the length is not known.
	measured bool
}

func (l leg) plus(next leg) leg {
	return leg{l.time + next.time, l.metres + next.metres, l.measured && next.measured}
}

// first returns the beginning of the leg, up to the given time.
func (l leg) first(span model.Time) leg {
	if span = max(span, 0); span >= l.time {
		return l
	}
	return leg{span, math.Round(l.metres * float64(span) / float64(l.time)), l.measured}
}

func (l leg) write() *model.Drive {
	if !l.measured {
		return nil
	}
	return &model.Drive{Duration: float64(l.time), Distance: l.metres}
}

// place takes nil for the trip's base. It reports false for an order whose facts are no
// longer known.
func (s *Split) place(t *trip, c *call) (model.Place, bool) {
	if c == nil {
		return t.base.Place, true
	}
	if o := s.order(c.order); o != nil {
		return o.Place, true
	}
	return 0, false
}

// road returns the direct drive as the problem now has it, and false if there is
// none or either place is no longer known.
func (s *Split) road(t *trip, from, to *call) (leg, bool) {
	origin, knowsOrigin := s.place(t, from)
	destination, knowsDestination := s.place(t, to)
	if !knowsOrigin || !knowsDestination {
		return leg{}, false
	}
	return s.between(origin, destination)
}

func (s *Split) between(origin, destination model.Place) (leg, bool) {
	road := s.problem.Travel.Leg(origin, destination)
	if !road.Drivable() {
		return leg{}, false
	}
	return leg{road.Duration, float64(road.Distance) / float64(s.problem.Units.DistanceScale), true}, true
}

// lacksRoad reports whether both places are known and no road joins them.
func (s *Split) lacksRoad(t *trip, from, to *call) bool {
	_, knowsOrigin := s.place(t, from)
	_, knowsDestination := s.place(t, to)
	_, joined := s.road(t, from, to)
	return knowsOrigin && knowsDestination && !joined
}

// way returns the drive between two of a trip's places, with nil for the depot: the
// recorded leg if it was planned, else the direct road, else the planned route.
func (s *Split) way(t *trip, from, to *call) leg {
	first, last := -1, len(t.calls)
	if from != nil {
		first = from.position
	}
	if to != nil {
		last = to.position
	}
	if from == nil && to == nil {
		return leg{measured: true}
	}
	if road, ok := s.road(t, from, to); ok && last != first+1 {
		return road
	}
	route := leg{measured: true}
	for position := min(first, last) + 1; position <= max(first, last); position++ {
		if position == len(t.calls) {
			route = route.plus(t.home)
		} else {
			route = route.plus(t.calls[position].way)
		}
	}
	return route
}
