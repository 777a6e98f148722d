package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// Name is what a dispatcher calls an order.
func Name(o *model.Order) string { return cmp.Or(o.Name, o.ID) }

// Past reports whether the stop has been reported, or is assumed done.
func (s Stop) Past() bool { return s.Outcome != "" || s.Assumed }

// Tally is the day in a dispatcher's figures.
type Tally struct {
	// Done counts the stops that are reported or assumed done, and Late all that start
	// after a window.
	Done, Failed, Late int
	// Metres is nil if some leg is not known.
	Metres *float64
	// Worked adds up the trips, from their load starts to their returns.
	Worked model.Time
}

// Tally counts the whole day.
func (r *Report) Tally() (t Tally) {
	metres, known := 0.0, r.Problem.Units.Zone != nil
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			t.Worked += trip.Return - trip.LoadStart
			metres, known = metres+trip.Metres, known && trip.Measured
			for _, stop := range trip.Stops {
				t.count(stop)
			}
		}
	}
	if known {
		t.Metres = &metres
	}
	return t
}

func (t *Tally) count(stop Stop) {
	if stop.Outcome == model.OutcomeFailed {
		t.Failed++
	} else if stop.Past() {
		t.Done++
	}
	if stop.Overdue() > 0 {
		t.Late++
	}
}

// measure takes a trip's length from the legs that it states, or else from the problem's.
func (r *Report) measure(trip *Trip, planned *model.Trip) {
	at := trip.Base.Place
	trip.Measured = true
	add := func(stated *model.Drive, to model.Place) {
		switch travel := r.Problem.Travel; {
		case stated != nil:
			trip.Metres += stated.Distance
		case travel != nil && !trip.Frozen:
			trip.Metres += float64(travel.Leg(at, to).Distance) / float64(r.Problem.Units.DistanceScale)
		default:
			trip.Measured = false
		}
		at = to
	}
	for i, stop := range trip.Stops {
		add(planned.Stops[i].Drive, stop.Order.Place)
	}
	if !trip.Open {
		add(planned.DriveHome, trip.Base.Place)
	}
}

// Overdue is how long after the last window before it the service starts, allowed or not.
func (s Stop) Overdue() model.Time {
	late, _ := s.Order.Lateness(s.Start)
	return late
}

// Alerts says in a dispatcher's words what is wrong at a stop: "Kita Linde will be 11 minutes late".
func (r *Report) Alerts(s Stop) (alerts []string) {
	name := Name(s.Order)
	tense := func(past, future string) string {
		if s.Past() {
			return past
		}
		return future
	}
	if s.Outcome == model.OutcomeFailed {
		alerts = append(alerts, fmt.Sprintf("The delivery to %s failed at %s", name, r.Clock(s.End)))
	}
	for _, v := range s.Violations {
		switch over := s.Aboard - s.Limit; {
		case v.Rule == model.RuleWindow && s.Overdue() > 0:
			alerts = append(alerts, fmt.Sprintf("%s %s %s late", name, tense("was", "will be"), r.spoken(s.Overdue())))
		case v.Rule == model.RuleWindow && len(s.Order.Windows) > 0:
			alerts = append(alerts, fmt.Sprintf("%s %s served %s before its window", name, tense("was", "will be"), r.spoken(s.Order.Windows[0].Open-s.Start)))
		case v.Rule == model.RuleTripLimit && over > 0:
			alerts = append(alerts, fmt.Sprintf("The goods for %s %s %s too long", name, tense("rode", "will ride"), r.spoken(over)))
		case v.Rule == model.RuleAllowedVehicles:
			alerts = append(alerts, name+" is meant for another vehicle, but is already loaded on this one")
		case v.Rule == model.RuleShift:
			alerts = append(alerts, "The trip to "+name+" runs outside its driver's shift")
		default:
			alerts = append(alerts, name+": "+v.Detail)
		}
	}
	return slices.Compact(alerts)
}

// spoken writes a span in full, rounded up to the minute.
func (r *Report) spoken(t model.Time) string {
	const longest = 120
	if minutes := int(t+59) / 60; r.Problem.Units.Zone != nil && minutes < longest {
		return Count(minutes, "minute")
	}
	return r.Span(t)
}
