package daemon

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// readTimeout bounds the reading of a day, which may run an operator's query.
const readTimeout = 5 * time.Minute

// snapshot is all that Postgres said of a day at one moment.
type snapshot struct {
	storage.Day
	spec   *model.Spec
	orders storage.Orders
	// inactive holds the ids of the vehicles that spec leaves out.
	inactive []string
	legs     *depotLegs
	// current is nil before the first plan.
	current *storage.Version
	events  []storage.RecordedEvent
	// retries holds the ids of the orders that retries have added to spec, by event.
	retries map[string]string
	// reinstated holds the orders whose cancellation a user has taken back in SQL.
	reinstated []string
	// undo is the plan to go back to after a retraction, or nil.
	undo *model.Plan
	// clockLead is how far the database's clock is ahead of this machine's.
	clockLead time.Duration
}

func (s *snapshot) allEvents() []model.Event {
	events := make([]model.Event, len(s.events))
	for i := range s.events {
		events[i] = s.events[i].Event
	}
	return events
}

// now is on the database's clock, which all daemons share.
func (s *snapshot) now() time.Time { return time.Now().Add(s.clockLead) }

// readDay asks the geocoder only once the transaction is over.
func (d *daemon) readDay(ctx context.Context, day storage.Day, news []string) (*snapshot, error) {
	s, err := d.takeSnapshot(ctx, day, news)
	if err != nil {
		return s, err
	}
	return s, d.placeAddresses(ctx, s)
}

func (d *daemon) takeSnapshot(ctx context.Context, day storage.Day, news []string) (*snapshot, error) {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	s := &snapshot{Day: day}
	return s, postgres.Snapshot(ctx, d.pool, func(tx pgx.Tx) (err error) {
		store := storage.New(tx)
		now, err := store.Now(ctx)
		if err != nil {
			return err
		}
		s.clockLead = time.Until(now)
		if s.spec, err = store.Depot(ctx, day); err != nil {
			return err
		}
		if _, _, _, err := hours(s.spec); err != nil {
			return err
		}
		if s.spec.Vehicles, s.inactive, err = store.Fleet(ctx, s.spec); err != nil {
			return err
		}
		if s.current, err = store.Version(ctx, day, storage.Current); err != nil && !errors.Is(err, storage.ErrNoPlan) {
			return err
		}
		if s.events, err = store.Events(ctx, day); err != nil {
			return err
		}
		if s.undo, err = s.readUndo(ctx, store, news); err != nil {
			return err
		}
		if s.reinstated, err = store.Reinstated(ctx, day); err != nil {
			return err
		}
		if s.orders, err = d.readOrders(ctx, store, s); err != nil {
			return err
		}
		s.spec.Orders = s.orders.Open
		s.retries = s.spec.AddRetries(s.allEvents())
		s.legs, err = d.legs.take(ctx, store, s.spec)
		return err
	})
}

// readOrders lays the orders that came in events over those of an operator's
// query, since they cannot be written to where that reads.
func (d *daemon) readOrders(ctx context.Context, own *storage.Store, s *snapshot) (orders storage.Orders, err error) {
	query := d.cfg.Orders.Query
	if query == "" {
		return own.Orders(ctx, s.Day)
	}
	if d.ordersPool == nil {
		orders, err = own.QueryOrders(ctx, s.Day, s.spec.Timezone, query)
	} else {
		err = postgres.Snapshot(ctx, d.ordersPool, func(tx pgx.Tx) error {
			orders, err = storage.New(tx).QueryOrders(ctx, s.Day, s.spec.Timezone, query)
			return err
		})
	}
	if err != nil {
		return orders, fmt.Errorf("reading the orders: %w", err)
	}
	added, err := own.AddedOrders(ctx, s.Day)
	if orders = orders.Overlay(added); err != nil || strings.Contains(query, "tripd.orders") {
		return orders, err
	}
	unread, err := own.Unread(ctx, s.Day, orders)
	if unread != "" {
		orders.Warnings = append(orders.Warnings, unread)
	}
	return orders, err
}
