// Package simulate lives through invented days. Drivers follow the newest plan, each in
// their own way, mishaps come at random, and the news reaches a [Planner] late, twice
// or out of order. Every version is judged against what really happened.
package simulate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/tripd/tripd/model"
)

// Planner is the one under test.
type Planner interface {
	// Plan returns the version that answers the news. The first call has none.
	Plan(now time.Time, news []model.Event) (*model.Plan, error)
}

// Options choose a day.
type Options struct {
	Seed uint64
	// Spec is the day as it stands the night before. It must have coordinates.
	Spec *model.Spec
	// NoClock is for a planner that cannot be told the time. Each piece of news then
	// comes with an event that says it.
	NoClock bool
}

const (
	step = 30 * time.Second
	// longestLag is how long news may take. It is less than a driver's lead time, so that
	// a report is in before anyone sets out to deliver its order again.
	longestLag = 4 * time.Minute
	// LeadTime is what the planner must give its drivers.
	LeadTime = 5 * time.Minute
	// overtime is how long after closing the last driver must be home.
	overtime = 8 * time.Hour
)

// world is what really happens.
type world struct {
	opt     Options
	rng     *rand.Rand
	planner Planner
	now     time.Time
	drivers []*driver
	// served holds each order that a driver has been to, in truth.
	served map[string]visit
	// cancelled and retried hold the orders for which such an event is on its way or in.
	cancelled map[string]bool
	retried   map[string]bool

	sent     int
	inFlight []letter
	// known are the events that the planner has had, and problem is the day that they give.
	known    []model.Event
	problem  *model.Problem
	plan     *model.Plan
	versions int
}

type visit struct {
	vehicle string
	end     time.Time
	failed  bool
}

type letter struct {
	event   model.Event
	arrives time.Time
}

// Day lives one day, and returns the number of its versions. An error names the
// first thing that went wrong.
func Day(opt Options, planner Planner) (versions int, err error) {
	w := &world{
		opt: opt, rng: rand.New(rand.NewPCG(opt.Seed, 1)), planner: planner,
		served: map[string]visit{}, cancelled: map[string]bool{}, retried: map[string]bool{},
	}
	if err = w.live(); err != nil {
		err = fmt.Errorf("seed %d, version %d at %s: %w", opt.Seed, w.versions, w.now.Format(time.TimeOnly), err)
	}
	return w.versions, err
}

func (w *world) live() (err error) {
	if w.problem, err = w.opt.Spec.Problem(); err != nil {
		return err
	}
	opens, closes := w.clock(w.problem.Depot.Hours.Open), w.clock(w.problem.Depot.Hours.Close)
	w.now = opens.Add(-6 * time.Hour)
	if err := w.tell(); err != nil {
		return err
	}
	for _, v := range w.problem.Vehicles {
		w.drivers = append(w.drivers, &driver{id: v.ID, base: w.problem.BaseOf(&v).Place, habit: habit(w.rng.IntN(int(habits)))})
	}
	for w.now = opens; w.now.Before(closes) || w.busy(); w.now = w.now.Add(step) {
		if w.now.After(closes.Add(overtime)) {
			return fmt.Errorf("the day does not end")
		}
		if err := w.advance(w.now.Before(closes)); err != nil {
			return err
		}
	}
	if err := w.tell(w.event(model.OrdersChanged)); err != nil {
		return err
	}
	return w.judgeEnd()
}

func (w *world) advance(open bool) error {
	for _, d := range w.drivers {
		if err := w.drive(d); err != nil {
			return err
		}
	}
	if open && w.hasWork() {
		if err := w.mishaps(); err != nil {
			return err
		}
	}
	var news []model.Event
	w.inFlight = slices.DeleteFunc(w.inFlight, func(l letter) bool {
		arrived := !l.arrives.After(w.now)
		if arrived {
			news = append(news, l.event)
		}
		return arrived
	})
	if len(news) == 0 {
		return nil
	}
	w.rng.Shuffle(len(news), func(i, j int) { news[i], news[j] = news[j], news[i] })
	if err := w.tell(news...); err != nil {
		return err
	}
	return w.judgeAgainstTruth()
}

func (w *world) busy() bool {
	return len(w.inFlight) > 0 || w.hasWork() || slices.ContainsFunc(w.drivers, func(d *driver) bool { return d.out })
}

// hasWork reports whether the plan has a stop that nobody has been to.
func (w *world) hasWork() bool {
	return slices.ContainsFunc(w.drivers, func(d *driver) bool { return w.nextTrip(d) != nil })
}

// event makes one that is dated now.
func (w *world) event(kind model.EventType) model.Event {
	w.sent++
	return model.Event{ID: fmt.Sprint("e", w.sent), Type: kind, At: w.now}
}

// post sends an event that may be slow, and may come twice.
func (w *world) post(e model.Event, slow bool) {
	arrives := w.now
	if slow && w.rng.IntN(3) == 0 {
		arrives = e.At.Add(w.upTo(longestLag))
	}
	w.inFlight = append(w.inFlight, letter{e, arrives})
	if w.rng.IntN(10) == 0 {
		w.inFlight = append(w.inFlight, letter{e, arrives.Add(w.upTo(longestLag))})
	}
}

// tell gives the planner news, and judges the version that it makes.
func (w *world) tell(news ...model.Event) (err error) {
	if w.opt.NoClock && len(news) > 0 {
		news = append(news, w.event(model.OrdersChanged))
	}
	w.known = append(w.known, news...)
	spec := *w.opt.Spec
	spec.AddOrders(w.known)
	if w.problem, err = spec.Problem(); err != nil {
		return err
	}
	if w.plan, err = w.planner.Plan(w.now, news); err != nil {
		return err
	}
	w.versions++
	return w.judgeVersion()
}

func (w *world) upTo(most time.Duration) time.Duration {
	return time.Duration(w.rng.Int64N(int64(most/time.Second)+1)) * time.Second
}

func (w *world) clock(t model.Time) time.Time { return w.problem.Units.Instant(t).Clock }

func (w *world) order(id string) *model.Order {
	if i := slices.IndexFunc(w.problem.Orders, func(o model.Order) bool { return o.ID == id }); i >= 0 {
		return &w.problem.Orders[i]
	}
	return nil
}

func (w *world) trips(vehicle string) []model.Trip {
	if i := slices.IndexFunc(w.plan.Vehicles, func(day model.Schedule) bool { return day.ID == vehicle }); i >= 0 {
		return w.plan.Vehicles[i].Trips
	}
	return nil
}

func span(t model.Time) time.Duration { return time.Duration(t) * time.Second }
