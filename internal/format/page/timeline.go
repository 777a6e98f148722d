package page

import (
	"math"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// timeline places times on an axis, as shares of its width.
type timeline struct {
	From, To model.Time
	Ticks    []mark
	// Present is nil unless the plan is a replan.
	Present *mark

	report *report.Report
}

type mark struct {
	X     float64
	Label string
}

// bar is a stretch of time. Kind is its class in the style sheet.
type bar struct {
	Kind     string
	X, Width float64
	Title    string
	// Pickup and Late mark a service.
	Pickup, Late bool
	// Order is a service's, and Past says that it is over.
	Order string
	Past  bool
}

// mostTicks keeps the labels apart at the timeline's least width.
const mostTicks = 9

// newTimeline spans the trips rather than the depot's hours, so that a short
// day is not a sliver.
func newTimeline(r *report.Report) *timeline {
	from, to := model.Unlimited, -model.Unlimited
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			from, to = min(from, trip.LoadStart-trip.DockWait), max(to, trip.Return)
		}
	}
	if from > to {
		return nil
	}
	margin := (to-from)/28 + 1
	t := &timeline{From: from - margin, To: to + margin, report: r}
	if present, ok := r.Present(); ok {
		t.Present = &mark{t.x(present), "Replanned " + r.Clock(present)}
		if r.Plan.Changes == nil {
			t.Present.Label = "Planned " + r.Clock(present)
		}
	}
	step, offset := t.step()
	for at := t.From - ((t.From+offset)%step+step)%step + step; at < t.To; at += step {
		// A label at the very edge would be cut in half.
		if x := t.x(at); x > 0.025 && x < 0.975 {
			t.Ticks = append(t.Ticks, mark{x, r.Clock(at)})
		}
	}
	return t
}

// step returns a round distance between ticks, and the offset that puts them on
// round local times.
func (t *timeline) step() (step, offset model.Time) {
	least := (t.To-t.From)/mostTicks + 1
	units := &t.report.Problem.Units
	if units.Zone == nil {
		return model.Time(roundAbove(float64(least))), 0
	}
	_, seconds := units.Instant(t.From).Clock.Zone()
	for _, minutes := range []model.Time{1, 5, 10, 15, 30, 60, 120, 180, 360, 720} {
		if minutes*60 >= least {
			return minutes * 60, model.Time(seconds)
		}
	}
	const day = 24 * 60 * 60
	return (least + day - 1) / day * day, model.Time(seconds)
}

// roundAbove returns the first of 1, 2, 5, 10, 20... times a power of ten that
// is at least x.
func roundAbove(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, lead := range []float64{1, 2, 5} {
		if lead*power >= x {
			return lead * power
		}
	}
	return 10 * power
}

// x holds times outside the axis at its ends.
func (t *timeline) x(at model.Time) float64 {
	return float64(min(max(at, t.From), t.To)-t.From) / float64(t.To-t.From)
}

func (t *timeline) bar(kind string, from, to model.Time) bar {
	return bar{Kind: kind, X: t.x(from), Width: max(0, t.x(to)-t.x(from))}
}

// OffShift returns the stretches before and after a vehicle's shift.
func (t *timeline) OffShift(vehicle report.Vehicle) []bar {
	return []bar{t.bar("off", t.From, vehicle.Shift.Open), t.bar("off", vehicle.Shift.Close, t.To)}
}

// Breaks returns a vehicle's breaks.
func (t *timeline) Breaks(vehicle report.Vehicle) (bars []bar) {
	for _, rest := range vehicle.Breaks {
		b := t.bar("break", rest.Open, rest.Close)
		b.Title = "Break " + t.report.Periods([]model.Window{rest})
		bars = append(bars, b)
	}
	return bars
}

// DockWaits returns the stretches in which a vehicle waits for a dock.
func (t *timeline) DockWaits(vehicle report.Vehicle) (bars []bar) {
	for _, trip := range vehicle.Trips {
		if trip.DockWait > 0 {
			b := t.bar("queue", trip.LoadStart-trip.DockWait, trip.LoadStart)
			b.Title = "Waits " + t.report.Span(trip.DockWait) + " for a dock"
			bars = append(bars, b)
		}
	}
	return bars
}

// Extent returns the whole of a trip.
func (t *timeline) Extent(trip report.Trip) bar { return t.bar("trip", trip.LoadStart, trip.Return) }

// Bars returns a trip's loading, driving, waiting, setup and service. A service is
// there even if it takes no time, as it marks the stop.
func (t *timeline) Bars(trip report.Trip) []bar {
	var bars, services []bar
	add := func(kind string, from, to model.Time) {
		if to > from {
			bars = append(bars, t.bar(kind, from, to))
		}
	}
	add("loading", trip.LoadStart, trip.Departure)
	left := trip.Departure
	for _, stop := range trip.Stops {
		add("driving", left, stop.Arrival)
		add("waiting", stop.Arrival, stop.Start-stop.Setup)
		add("setup", stop.Start-stop.Setup, stop.Start)
		service := t.bar("service", stop.Start, stop.End)
		service.Width = max(service.Width, leastService)
		service.Order, service.Past = stop.Order.ID, stop.Past()
		service.Title = t.report.Clock(stop.Start) + " " + stop.Order.ID + " " + stop.Order.Name
		if service.Pickup = stop.Order.Collects(); service.Pickup {
			service.Title += ", collect " + report.Amounts(t.report.Pickup(stop.Order))
		}
		if service.Late = stop.Late > 0; service.Late {
			service.Title += ", " + t.report.Span(stop.Late) + " late"
		}
		if troubled(stop) {
			service.Kind = "service troubled"
		}
		services, left = append(services, service), stop.End
	}
	add("driving", left, trip.Return)
	return append(bars, services...)
}

// leastService is the narrowest bar that can be seen and picked up.
const leastService = 0.006
