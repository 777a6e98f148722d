package pricing

import (
	"cmp"
	"math"
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// zone is a stretch of the day with one speed.
type zone struct {
	model.Window
	// slowness holds, for this zone and each later one, the least ticks that a tick of road
	// takes from here to there.
	slowness []float64
}

// trafficZones cuts a shift at each change of speed. The traffic is in time order.
func trafficZones(t *instance.VehicleType, traffic []model.Traffic) (zones []zone) {
	var speeds []float64
	from := t.Shift.Open
	add := func(until model.Time, speed float64) {
		if until = min(until, t.Shift.Close); from <= until {
			zones, speeds = append(zones, zone{Window: model.Window{Open: from, Close: until}}), append(speeds, speed*cmp.Or(t.SpeedFactor, 1))
			from = until + 1
		}
	}
	for _, period := range traffic {
		add(period.During.Open-1, 1)
		add(period.During.Close-1, period.SpeedFactor)
	}
	add(t.Shift.Close, 1)
	for i := range zones {
		zones[i].slowness = make([]float64, len(zones))
		for j := i; j < len(zones); j++ {
			zones[i].slowness[j] = 1 / slices.Max(speeds[i:j+1])
		}
	}
	return zones
}

// zoneAt returns the position of the zone of a time within the shift.
func (c *course) zoneAt(t model.Time) (at int) {
	for at+1 < len(c.zones) && c.zones[at].Close < t {
		at++
	}
	return at
}

// lag is the least from l's service to one in the slot. The leg lies between the two, so
// it is driven no faster than the best of the zones from one to the other allows.
func (s *sweep) lag(l *path, a *step, at *slot) model.Time {
	if s.course.zones[0].slowness == nil {
		return a.lag
	}
	return s.slowed(l.node, a, s.course.zones[l.zone].slowness[at.zone])
}

// slowed is a step's lag at some slowness, rounded down.
func (s *sweep) slowed(from instance.Node, a *step, slowness float64) model.Time {
	in := s.pass.graph.Actual
	drive := math.Floor(float64(s.course.roads.Road(from, a.to)) * slowness)
	return max(a.lag, in.Orders[from].Service+in.SetupAt(from, a.to)+model.Time(min(drive, float64(model.Unlimited))))
}

// lagFrom is the least lag of a step from a moment. A leg that may leave its zone counts at its best.
func (s *sweep) lagFrom(now *moment, a *step) model.Time {
	if z := &s.course.zones[now.zone]; z.slowness != nil {
		if lag := s.slowed(now.node, a, z.slowness[now.zone]); now.Close+lag < z.Close {
			return lag
		}
	}
	return a.lag
}
