package simulate

import (
	"fmt"
	"slices"
	"time"

	"github.com/tripd/tripd/model"
)

// habit is how a driver works.
type habit int

const (
	// silent keeps to the plan and reports no stop. All the others report theirs.
	silent habit = iota
	punctual
	quick
	slow
	// forgetful leaves some stops unreported.
	forgetful
	// contrary serves a trip's stops backwards.
	contrary
	habits
)

func (h habit) pace() float64 {
	switch h {
	case quick:
		return 0.8
	case slow:
		return 1.25
	default:
		return 1
	}
}

type driver struct {
	id    string
	base  model.Place
	habit habit
	down  bool
	// out says that the driver has loaded, and aboard lists what is still on the van.
	out    bool
	aboard []string
	// at is the last place, left when the driver was done there, and heldUp the delay since.
	at     model.Place
	left   time.Time
	heldUp time.Duration
	// hasReported says that the planner has been sent a stop of this driver's.
	hasReported bool
}

// nextTrip returns the first of a driver's trips with a stop that nobody has been to.
func (w *world) nextTrip(d *driver) *model.Trip {
	trips := w.trips(d.id)
	for i := range trips {
		if slices.ContainsFunc(trips[i].Stops, func(s model.Stop) bool { return !w.isServed(s.Order) }) {
			return &trips[i]
		}
	}
	return nil
}

func (w *world) isServed(order string) bool {
	_, served := w.served[order]
	return served
}

// drive takes a driver up to now.
func (w *world) drive(d *driver) error {
	switch {
	case d.down:
		return nil
	case d.habit == silent:
		return w.keepToPlan(d)
	case !d.out:
		w.load(d)
		return nil
	}
	// What the plan has taken off the van is not delivered.
	d.aboard = slices.DeleteFunc(d.aboard, func(order string) bool { return !w.isPlannedOn(d.id, order) })
	if len(d.aboard) == 0 {
		home := w.problem.Travel.Leg(d.at, d.base).Duration
		d.out = d.left.Add(d.heldUp + d.paced(home)).After(w.now)
		return nil
	}
	o := w.order(d.aboard[0])
	start := d.left.Add(d.heldUp + d.paced(w.problem.Travel.Leg(d.at, o.Place).Duration))
	if opens := w.clock(o.Windows[0].Open); start.Before(opens) {
		start = opens
	}
	end := start.Add(d.paced(o.Service))
	if end.After(w.now) {
		return nil
	}
	// A stop cannot end before the driver knew to head for it.
	end = later(end, w.now.Add(-step))
	d.aboard, d.at, d.left, d.heldUp = d.aboard[1:], o.Place, end, 0
	return w.finish(d, o.ID, end)
}

func (d *driver) paced(t model.Time) time.Duration {
	return time.Duration(float64(t)*d.habit.pace()) * time.Second
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

func (w *world) load(d *driver) {
	trip := w.nextTrip(d)
	if trip == nil || !trip.LoadStart.Clock.Before(w.now) {
		return
	}
	d.out, d.aboard, d.at, d.heldUp = true, nil, d.base, 0
	d.left = later(trip.LoadStart.Clock, w.now.Add(-step)).Add(trip.Departure.Clock.Sub(trip.LoadStart.Clock))
	for _, stop := range trip.Stops {
		if !w.isServed(stop.Order) {
			d.aboard = append(d.aboard, stop.Order)
		}
	}
	if d.habit == contrary {
		slices.Reverse(d.aboard)
	}
}

func (w *world) isPlannedOn(vehicle, order string) bool {
	return slices.ContainsFunc(w.trips(vehicle), func(t model.Trip) bool {
		return slices.ContainsFunc(t.Stops, func(s model.Stop) bool { return s.Order == order })
	})
}

func (w *world) keepToPlan(d *driver) error {
	for _, trip := range w.trips(d.id) {
		for _, stop := range trip.Stops {
			if was, served := w.served[stop.Order]; stop.End.Clock.After(w.now) || served && was.vehicle == d.id {
				continue
			}
			if err := w.finish(d, stop.Order, stop.End.Clock); err != nil {
				return err
			}
		}
	}
	return nil
}

// finish ends a stop, one time in ten in failure, and reports it if the driver would.
func (w *world) finish(d *driver, order string, end time.Time) error {
	if was, twice := w.served[order]; twice {
		return fmt.Errorf("%s serves %s, which %s served at %s", d.id, order, was.vehicle, was.end.Format(time.TimeOnly))
	}
	reports := d.habit != silent && (d.habit != forgetful || w.rng.IntN(2) == 0)
	failed := reports && w.rng.IntN(10) == 0
	if w.served[order] = (visit{d.id, end, failed}); !reports {
		return nil
	}
	e := w.event(model.StopDone)
	if e.OrderID, e.At, d.hasReported = order, end, true; failed {
		e.Type = model.StopFailed
	}
	w.post(e, true)
	return nil
}
