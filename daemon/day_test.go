package daemon_test

import (
	"testing"
	"time"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/simulate"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// The drivers of a simulated day act on what the daemon publishes.
func TestAWholeDay(t *testing.T) {
	w := newWorld(t)
	w.serve("--time-limit", "200ms", "--replan-time-limit", "30ms")
	day, spec := w.addTown("town", 14, 5)
	versions, err := simulate.Day(simulate.Options{Seed: 5, Spec: spec, NoClock: true}, daemonPlanner{w, day})
	if err != nil || versions < 20 {
		t.Fatalf("after %d versions: %v", versions, err)
	}
	w.audit()
}

type daemonPlanner struct {
	w   *world
	day storage.Day
}

func (d daemonPlanner) Plan(_ time.Time, news []model.Event) (*model.Plan, error) {
	w := d.w
	if len(news) == 0 {
		return w.plan(d.day, "night").Plan(), nil
	}
	// The last one says the time, which the daemon's clock cannot, so it goes first.
	for i := range news {
		e := news[(i+len(news)-1)%len(news)]
		w.must(w.client.Event(w.ctx(), message.Event{Depot: d.day.Depot, Date: d.day.Date, Event: e}))
	}
	w.settle()
	current, err := w.store.Version(w.ctx(), d.day, storage.Current)
	if err != nil {
		return nil, err
	}
	return w.answer(d.day, current.RequestID).Plan(), nil
}
