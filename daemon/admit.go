package daemon

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/daemon/internal/queue"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// admission is what must hold, and what is written, for a run to be queued.
type admission func(pgx.Tx, queue.RunID) error

// read decodes a message. One that is malformed becomes a run without a day, so
// that its id is still free for a corrected message.
func (d *daemon) read(ctx context.Context, m jetstream.Msg) (queue.Arrival, admission) {
	kind, read := storage.RequestRun, d.readRequest
	if m.Subject() == d.prefix.Event() {
		kind, read = storage.EventRun, readEvent
	}
	arrival, admit, err := read(ctx, m.Data())
	if err != nil {
		arrival.RequestID, arrival.Depot = message.Sender(m.Data())
		admit = func(pgx.Tx, queue.RunID) error { return err }
	}
	arrival.Kind = kind
	return arrival, admit
}

func (d *daemon) readRequest(ctx context.Context, body []byte) (queue.Arrival, admission, error) {
	var r message.Request
	if err := r.Decode(body); err != nil {
		return queue.Arrival{}, nil, err
	}
	limit, _ := r.Limit() // Decode has checked it.
	return queue.Arrival{RequestID: r.ID, Day: r.Day(), TimeLimit: limit, Digest: r.Digest()}, func(tx pgx.Tx, _ queue.RunID) error {
		if most := d.cfg.Solver.MaxTimeLimit; limit > most {
			return &model.InputError{Field: "time_limit", Value: r.TimeLimit, Cause: fmt.Sprintf("is more than this daemon's max_time_limit of %s", most)}
		}
		_, err := storage.New(tx).Depot(ctx, r.Day())
		return err
	}, nil
}

func readEvent(ctx context.Context, body []byte) (queue.Arrival, admission, error) {
	var e message.Event
	if err := e.Decode(body); err != nil {
		return queue.Arrival{}, nil, err
	}
	return queue.Arrival{RequestID: e.ID, Day: e.Day(), Digest: e.Digest()}, func(tx pgx.Tx, run queue.RunID) error {
		store := storage.New(tx)
		spec, err := store.Depot(ctx, e.Day())
		if err != nil {
			return err
		}
		calendar, opens, closes, err := hours(spec)
		if err != nil {
			return err
		}
		now, err := store.Now(ctx)
		if err != nil {
			return err
		}
		if err := cmp.Or(e.ValidateTime(opens, closes), e.ValidateClock(now, opens, closes)); err != nil {
			return message.NewFault(message.InvalidTime, err)
		}
		if e.Windows != nil {
			if err := (&model.OrderSpec{ID: e.OrderID, Windows: *e.Windows}).Validate(calendar); err != nil {
				return err
			}
		}
		return store.AddEvent(ctx, int64(run), e.Day(), calendar, &e.Event)
	}, nil
}

// hours returns when the depot of a day opens and closes, or a fault in the depot.
func hours(day *model.Spec) (calendar *model.Calendar, opens, closes time.Time, err error) {
	if calendar, err = model.NewCalendar(day.Date, day.Timezone); err == nil {
		err = day.Depot.Validate(calendar)
	}
	if err != nil {
		return nil, opens, closes, err
	}
	opens, _ = calendar.Time(day.Depot.Open) // Validate has read both.
	closes, _ = calendar.Time(day.Depot.Close)
	return calendar, opens, closes, nil
}
