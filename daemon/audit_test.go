package daemon_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/storage"
)

// settle waits until every message is answered, published and acknowledged.
func (w *world) settle() {
	w.Helper()
	w.until("the work stream to empty", func() bool {
		stream, err := w.js.Stream(w.ctx(), prefix.WorkStream())
		return err == nil && stream.CachedInfo().State.Msgs == 0
	})
	w.await(`select (select count(*) from tripd.runs where state in ('queued', 'running')), (select count(*) from tripd.outbox)`, "0 0")
}

// published returns all that the answer stream holds.
func (w *world) published() (all []*jetstream.RawStreamMsg) {
	w.Helper()
	stream, err := w.js.Stream(w.ctx(), prefix.AnswerStream())
	w.must(err)
	for sequence := range stream.CachedInfo().State.LastSeq {
		m, err := stream.GetMsg(w.ctx(), sequence+1)
		w.must(err)
		all = append(all, m)
	}
	return all
}

// audit settles, and then checks the daemon's promises: each run has exactly one
// answer, on NATS as in Postgres, and each day's versions were published whole
// and in order. It returns the number of runs.
func (w *world) audit() int {
	w.Helper()
	w.settle()
	newest, schedules := map[storage.Day]int{}, map[storage.Day]int{}
	answers := map[string]string{}
	answer := func(day storage.Day, id, with string) {
		key := fmt.Sprintf("%q of %s", id, day)
		if day.Date != "" && answers[key] != "" {
			w.Errorf("%s is answered by %s and by %s", key, answers[key], with)
		}
		answers[key] = with
	}
	for _, m := range w.published() {
		var body struct {
			message.Planned
			Code string
		}
		w.must(json.Unmarshal(m.Data, &body))
		day := storage.Day{Depot: body.Depot, Date: body.Date}
		switch {
		case body.Code == string(message.IDReused):
		case m.Subject == prefix.Failed():
			answer(day, body.RequestID, "failed")
		case body.Version != newest[day]+1:
			w.Errorf("%s has version %d after version %d", m.Subject, body.Version, newest[day])
		case strings.Contains(m.Subject, ".schedule."):
			schedules[day]++
		default:
			if schedules[day] != body.Schedules {
				w.Errorf("version %d of %s has %d schedules of %d", body.Version, day, schedules[day], body.Schedules)
			}
			newest[day], schedules[day] = body.Version, 0
			if body.EventIDs == nil {
				body.EventIDs = []string{body.RequestID}
			}
			for _, id := range body.EventIDs {
				answer(day, id, fmt.Sprint("version ", body.Version))
			}
		}
	}

	runs, err := w.store.Runs(w.ctx(), storage.RunFilter{})
	w.must(err)
	recorded := map[string]string{}
	for _, run := range runs {
		if run.Code == string(message.IDReused) {
			continue
		}
		key := fmt.Sprintf("%q of %s", run.RequestID, storage.Day{Depot: run.Depot, Date: run.Date})
		if recorded[key] = string(run.State); run.State == storage.Done {
			recorded[key] = fmt.Sprint("version ", run.Version)
		}
	}
	if !maps.Equal(answers, recorded) {
		w.Errorf("NATS has the answers\n%v\nand Postgres\n%v", answers, recorded)
	}
	w.expect(`select depot_id, version from tripd.plans p where not exists (
		select from tripd.runs r where (r.depot_id, r.service_date, r.version) = (p.depot_id, p.service_date, p.version))`, "")
	return len(runs)
}
