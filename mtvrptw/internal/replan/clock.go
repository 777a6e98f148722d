package replan

import "github.com/tripd/tripd/model"

// clock follows one vehicle through its day. It keeps the time that the vehicle
// would show undelayed apart from the delays met so far, so that everything after
// a delay runs exactly that much later. A copy is an independent clock.
type clock struct {
	undelayed, late model.Time
	// ahead are the delays not met yet, in time order.
	ahead []delay
	// rests are the breaks not taken yet, by their planned starts.
	rests []*rest
	// stands is the time since which the vehicle has neither driven, worked nor rested. A
	// break may have begun then, since a service that takes no time does not interrupt it.
	stands model.Time
}

func (c *clock) now() model.Time { return c.undelayed + c.late }

// advance moves to an undelayed time, meets the delays on the way and returns the
// real time.
func (c *clock) advance(to model.Time) model.Time {
	c.undelayed = to
	for len(c.ahead) > 0 && c.ahead[0].at < c.now() {
		c.meet()
	}
	return c.now()
}

// spend advances by a span, but to no real time before floor.
func (c *clock) spend(span, floor model.Time) model.Time {
	c.meetBefore(floor)
	return c.advance(max(c.undelayed+span, floor-c.late))
}

func (c *clock) meetBefore(t model.Time) {
	for len(c.ahead) > 0 && c.ahead[0].at < t {
		c.meet()
	}
}

func (c *clock) meet() {
	c.late += c.ahead[0].length
	c.ahead = c.ahead[1:]
}

// set goes to a real time, and has the delays before it behind it.
func (c *clock) set(t model.Time) {
	c.meetBefore(t)
	c.undelayed, c.late, c.stands = t, 0, t
}

// idle waits at the depot until t, or as much longer as delays hold the vehicle
// there, and returns when it can load. A delay counts from no earlier than
// shiftStart.
func (c *clock) idle(t, shiftStart model.Time) model.Time {
	free := c.now()
	for len(c.ahead) > 0 && c.ahead[0].at <= max(t, free) {
		free = max(free, c.ahead[0].at, shiftStart) + c.ahead[0].length
		c.ahead = c.ahead[1:]
	}
	c.undelayed, c.late = free, 0
	return max(t, free)
}
