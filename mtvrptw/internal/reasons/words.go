package reasons

import (
	"fmt"

	"github.com/tripd/tripd/internal/text/decimal"
	"github.com/tripd/tripd/model"
)

// describe puts a miss into words.
func (t ownTrip) describe(m miss) *model.Rejection {
	o, base := t.order, "the depot"
	if m.vehicle.Base != "" {
		base = fmt.Sprintf("base %q", m.vehicle.Base)
	}
	needs, allowed := model.Time(m.needs), model.Time(m.allowed)
	switch m.hurdle {
	case roadOut:
		return because(model.ReasonUnreachable, "no road leads from %s to it", base)
	case roadHome:
		return because(model.ReasonUnreachable, "no road leads from it back to %s", base)
	case rideLimit:
		limit, setup := "the trip limit", ""
		if o.MaxRide < t.p.MaxTrip {
			limit = "its ride limit"
		}
		if o.Setup > 0 {
			setup = " with its setup"
		}
		return because(model.ReasonTripLimit, "the drive from %s takes %s%s; %s is %s", base, t.span(needs), setup, limit, t.span(allowed))
	case rideBack:
		return because(model.ReasonTripLimit, "the drive back to %s takes %s; its max_ride_back is %s", base, t.span(needs), t.span(allowed))
	case dayDistance:
		return because(model.ReasonTripLimit, "its trip is %s long; the max_distance of vehicle %q allows %s", t.length(m.needs), m.vehicle.ID, t.length(m.allowed))
	case dayDuration:
		return because(model.ReasonTripLimit, "its trip takes %s; the max_duration of vehicle %q allows %s", t.span(needs), m.vehicle.ID, t.span(allowed))
	case lastWindow:
		window, grace := "window", ""
		if len(o.Windows) > 1 {
			window = "last window"
		}
		if o.MaxLate > 0 {
			grace = ", and its max_late ends at " + t.p.When(allowed)
		}
		first := "arrival"
		if o.Setup > 0 {
			first = "start"
		}
		return because(model.ReasonWindow, "the earliest %s is %s; its %s closes at %s%s", first, t.p.When(needs), window, t.p.When(allowed-o.MaxLate), grace)
	case shiftEnd:
		return because(model.ReasonWindow, "the vehicle would be back at %s; its shift ends at %s", t.p.When(needs), t.p.When(allowed))
	}
	if len(m.vehicle.Breaks) == 0 {
		return because(model.ReasonTripLimit, "traffic makes its trip pass a limit on the ride or on the working day")
	}
	return because(model.ReasonWindow, "its trip leaves no room for the breaks of vehicle %q", m.vehicle.ID)
}

func (t ownTrip) span(d model.Time) string {
	const minute = 60
	switch {
	case t.p.Units.Zone == nil:
		return decimal.Format(t.p.Units.Instant(d).Number)
	case d < minute:
		return fmt.Sprintf("%d s", d)
	default:
		return fmt.Sprintf("%d s (%s min)", d, decimal.Format(float64(d*10/minute)/10))
	}
}

func (t ownTrip) length(steps int64) string {
	return decimal.Format(float64(steps)/float64(max(1, t.p.Units.DistanceScale))) + " m"
}
