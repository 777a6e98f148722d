package daemon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// nightly queues a run for each depot whose plan_at has passed. Every daemon
// does so; the run's key, of depot and day, lets only one succeed.
type nightly struct {
	*daemon
	// idleUntil only saves working out every second what cannot have changed.
	idleUntil map[storage.Nightly]time.Time
}

func newNightly(d *daemon) *nightly { return &nightly{daemon: d} }

func (n *nightly) step(ctx context.Context) (firstErr error) {
	depots, err := n.store.NightlyDepots(ctx)
	if err != nil || len(depots) == 0 {
		return err
	}
	now, err := n.store.Now(ctx)
	if err != nil {
		return err
	}
	idleUntil := make(map[storage.Nightly]time.Time, len(depots))
	for _, depot := range depots {
		if idleUntil[depot] = n.idleUntil[depot]; now.Before(idleUntil[depot]) {
			continue
		}
		night := lastNight(depot, now)
		if night.due && message.CheckID("depot", depot.Depot) == nil {
			if err := n.enqueue(ctx, storage.Day{Depot: depot.Depot, Date: night.date}, night.begun); err != nil {
				// It is tried again in the next step, and the other depots do not wait for that.
				firstErr = cmp.Or(firstErr, fmt.Errorf("depot %q: %w", depot.Depot, err))
				continue
			}
		}
		idleUntil[depot] = night.next
	}
	n.idleUntil = idleUntil
	return firstErr
}

// enqueue leaves alone a day that has begun on a plan that someone asked for.
func (n *nightly) enqueue(ctx context.Context, day storage.Day, begun bool) error {
	if begun {
		if _, err := n.store.Version(ctx, day, storage.Current); !errors.Is(err, storage.ErrNoPlan) {
			return err
		}
	}
	receipt, err := n.queue.Accept(ctx, queue.Arrival{Kind: storage.NightlyRun, RequestID: "nightly-" + string(day.Date), Day: day, Patience: intakePatience}, nil)
	if err == nil && !receipt.Repeat {
		n.nudge(day)
	}
	return err
}

// night is a depot's latest plan_at.
type night struct {
	// date is the service day that it plans: the first to open after it.
	date storage.Date
	// A day that has begun is still due, for a daemon that was down, unless it is
	// over or the depot is newer than the night.
	begun, due bool
	// next is the moment of the night after.
	next time.Time
}

func lastNight(depot storage.Nightly, now time.Time) night {
	const day = 24 * time.Hour
	zone := depot.Timezone
	if _, err := model.NewCalendar("2000-01-01", zone); err != nil {
		zone = "UTC" // The run will fail, and name the zone.
	}
	// at reads a wall clock, given as if it were UTC, as the plans do.
	at := func(wall time.Time) time.Time {
		calendar, err := model.NewCalendar(wall.Format(time.DateOnly), zone)
		if err != nil {
			return wall
		}
		moment, _ := calendar.Time(model.TimeSpec(wall.Format(time.TimeOnly)))
		return moment
	}
	// In wall clocks, a day is planned at most one whole day before it opens.
	lead := ((depot.Opens-depot.PlanAt)%day + day) % day
	if lead == 0 {
		lead = day
	}
	planAt := depot.Opens - lead
	// No zone is a day ahead of UTC, so this midnight's moment is still to come.
	midnight := now.UTC().Add(2*day - planAt).Truncate(day)
	for at(midnight.Add(planAt)).After(now) {
		midnight = midnight.Add(-day)
	}
	n := night{date: storage.Date(midnight.Format(time.DateOnly)), next: at(midnight.Add(day + planAt))}
	n.begun = !now.Before(at(midnight.Add(depot.Opens)))
	n.due = !n.begun || now.Before(at(midnight.Add(depot.Closes))) && !depot.Created.After(at(midnight.Add(planAt)))
	return n
}
