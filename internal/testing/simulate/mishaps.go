package simulate

import (
	"fmt"
	"slices"
	"time"

	"github.com/tripd/tripd/model"
)

// stepsBetweenMishaps makes about one in half an hour.
const stepsBetweenMishaps = 60

func (w *world) mishaps() error {
	if w.rng.IntN(stepsBetweenMishaps) != 0 {
		return nil
	}
	d := w.drivers[w.rng.IntN(len(w.drivers))]
	switch w.rng.IntN(8) {
	case 0:
		w.cancel()
	case 1:
		w.rush()
	case 2, 3:
		w.delay(d)
	case 4:
		w.breakOrMend(d)
	case 5:
		w.retry()
	case 6:
		w.assign(d)
	default:
		return w.slip(d)
	}
	return nil
}

// knownOrder picks an order that the planner has heard of.
func (w *world) knownOrder() string { return w.problem.Orders[w.rng.IntN(len(w.problem.Orders))].ID }

func (w *world) cancel() {
	e := w.event(model.OrderCancelled)
	if e.OrderID = w.knownOrder(); !w.isServed(e.OrderID) {
		w.cancelled[e.OrderID] = true
		w.post(e, true)
	}
}

// rush orders more for the address of one of the night's orders, within three hours.
func (w *world) rush() {
	e, o := w.event(model.OrderAdded), w.opt.Spec.Orders[w.rng.IntN(len(w.opt.Spec.Orders))]
	o.ID, o.Release = "rush-"+e.ID, ""
	o.Windows = []model.WindowSpec{{"", model.TimeSpec(w.now.Add(3 * time.Hour).Format(time.RFC3339))}}
	e.Order = &o
	w.post(e, true)
}

// delay is told at once by a silent driver, of whom the plan is all that is known.
func (w *world) delay(d *driver) {
	if d.down {
		return
	}
	e, length := w.event(model.VehicleDelayed), time.Minute+w.upTo(30*time.Minute)
	e.VehicleID, e.Delay = d.id, length.Seconds()
	d.heldUp += length
	w.post(e, d.habit != silent)
}

// breakOrMend spares the drivers whose deliveries the planner can only guess at. It warns
// of those, and a dispatcher would have to ring them.
func (w *world) breakOrMend(d *driver) {
	e := w.event(model.VehicleUp)
	switch {
	case d.down:
	case d.habit == silent, d.hasReported && d.habit != forgetful && d.habit != contrary:
		e.Type = model.VehicleDown
	default:
		return
	}
	e.VehicleID, d.down, d.out, d.aboard = d.id, !d.down, false, nil
	w.post(e, false)
}

func (w *world) retry() {
	for _, e := range w.known {
		if e.Type == model.StopFailed && w.served[e.OrderID].failed && !w.retried[e.OrderID] && !w.cancelled[e.OrderID] {
			retry := w.event(model.OrderRetried)
			retry.OrderID, retry.Windows, w.retried[e.OrderID] = e.OrderID, &[]model.WindowSpec{{}}, true
			w.post(retry, true)
			return
		}
	}
}

func (w *world) assign(d *driver) {
	e := w.event(model.OrderAssigned)
	if e.OrderID = w.knownOrder(); w.rng.IntN(4) > 0 {
		e.VehicleID = d.id
	}
	w.post(e, true)
}

// slip sends an event that is not true, and retracts it before any driver acts on it.
// The frozen trips must then be as they were.
func (w *world) slip(d *driver) error {
	if err := w.tell(w.event(model.OrdersChanged)); err != nil {
		return err
	}
	before := History(w.plan)
	wrong := w.event([]model.EventType{model.StopDone, model.VehicleDown, model.VehicleDelayed, model.OrderCancelled}[w.rng.IntN(4)])
	if _, aboutVehicle := wrong.NamedVehicle(); aboutVehicle {
		wrong.VehicleID = d.id
	} else {
		wrong.OrderID = w.knownOrder()
	}
	if wrong.Type == model.VehicleDelayed {
		wrong.Delay = time.Hour.Seconds()
	}
	if w.rng.IntN(2) == 0 {
		wrong.At = wrong.At.Add(w.upTo(12 * time.Hour))
	}
	if err := w.tell(wrong); err != nil {
		return err
	}
	undo := w.event(model.EventRetracted)
	undo.EventID = wrong.ID
	if err := w.tell(undo); err != nil {
		return err
	}
	if after := History(w.plan); !slices.Equal(before, after) {
		return fmt.Errorf("retracting %q left a trace:\n%q\nbecame\n%q", wrong.Describe(w.problem.Units.Zone, nil), before, after)
	}
	return nil
}

// History lists a plan's frozen trips, in a form that can be compared.
func History(plan *model.Plan) (lines []string) {
	clock := func(i model.Instant) string { return i.Clock.UTC().Format(time.TimeOnly) }
	for _, day := range plan.Vehicles {
		for _, trip := range day.Trips {
			if !trip.Frozen {
				continue
			}
			line := fmt.Sprint(day.ID, " ", clock(trip.LoadStart), " ", clock(trip.Departure))
			for _, s := range trip.Stops {
				line += fmt.Sprintf(", %s %s %s %s %s %t", s.Order, clock(s.Arrival), clock(s.Start), clock(s.End), s.Outcome, s.Assumed)
			}
			lines = append(lines, line+", "+clock(trip.Return))
		}
	}
	return lines
}
