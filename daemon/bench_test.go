package daemon_test

import (
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// bench is a daemon with its default settings, on servers that sync to disk.
type bench struct {
	*world
	// next returns the next summary, which follows its version's schedules.
	next func() message.Planned
}

func newBench(b *testing.B) bench {
	cfg := config.Default()
	cfg.DataDir = b.TempDir()
	stop, err := embedded.Serve(b.Context(), cfg, zap.NewNop())
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() {
		if err := stop(); err != nil {
			b.Error(err)
		}
	})
	w := worldOn(b, string(cfg.DatabaseURL), string(cfg.NATS.URL))
	w.serve("--workers", fmt.Sprint(runtime.GOMAXPROCS(0)), "--threads", "0")
	summaries, err := w.js.Conn().SubscribeSync(string(prefix) + ".planned.>")
	w.must(err)
	return bench{w, func() (planned message.Planned) {
		m, err := summaries.NextMsg(patience)
		w.must(err)
		w.must(json.Unmarshal(m.Data, &planned))
		return planned
	}}
}

func (b bench) requestWithin(day storage.Day, id, limit string) {
	b.must(b.client.Request(b.ctx(), message.Request{ID: id, Depot: day.Depot, Date: day.Date, TimeLimit: limit}))
}

// addTravel gives a town a travel row for every pair of its places.
func (b bench) addTravel() {
	b.sql(`with places as (select id, lat, lon from tripd.depots union all select coalesce(location, id), lat, lon from tripd.orders)
		insert into tripd.travel select 'town', f.id, t.id, round(metres / 8.3), round(metres)
		from places f, places t, lateral (select 1.3 * sqrt((111000 * (f.lat - t.lat))^2 + (68000 * (f.lon - t.lon))^2) metres) leg
		on conflict do nothing`)
	b.sql(`vacuum analyze`)
}

// withAndWithoutTravel runs on estimated legs, and then on the travel table.
func withAndWithoutTravel(b *testing.B, orders int, run func(*testing.B, bench, storage.Day, *model.Spec)) {
	for _, legs := range []string{"estimate", "table"} {
		b.Run(fmt.Sprintf("orders=%d/legs=%s", orders, legs), func(b *testing.B) {
			w := newBench(b)
			day, spec := w.addTown("town", orders, 1)
			if legs == "table" {
				w.addTravel()
			}
			run(b, w, day, spec)
		})
	}
}

// BenchmarkEvent times a morning's events, from publishing each to its schedules.
func BenchmarkEvent(b *testing.B) {
	for _, orders := range []int{100, 500} {
		withAndWithoutTravel(b, orders, func(b *testing.B, w bench, day storage.Day, spec *model.Spec) {
			w.requestWithin(day, "first", "3s")
			w.next()
			calendar, err := model.NewCalendar(spec.Date, spec.Timezone)
			w.must(err)
			opens, err := calendar.Time(spec.Depot.Open)
			w.must(err)
			var took []time.Duration
			for i := 0; b.Loop(); i++ {
				e := model.Event{ID: fmt.Sprint(i), At: opens.Add(time.Duration(i) * 2 * time.Minute)}
				switch order := spec.Orders[i%orders]; i % 3 {
				case 0:
					order.ID, order.Location = "new "+e.ID, order.ID
					e.Type, e.Order = model.OrderAdded, &order
				case 1:
					e.Type, e.OrderID = model.OrderCancelled, order.ID
				default:
					e.Type, e.VehicleID, e.Delay = model.VehicleDelayed, spec.Vehicles[i%len(spec.Vehicles)].ID, 600
				}
				began := time.Now()
				w.must(w.client.Event(w.ctx(), message.Event{Depot: day.Depot, Date: day.Date, Event: e}))
				w.next()
				took = append(took, time.Since(began))
			}
			slices.Sort(took)
			b.ReportMetric(took[(len(took)*95+99)/100-1].Seconds(), "p95-s")
		})
	}
}

// BenchmarkManyDepots requests 200 days of 40 orders at once, with no time limit of their own.
func BenchmarkManyDepots(b *testing.B) {
	w := newBench(b)
	days := make([]storage.Day, 200)
	for i := range days {
		days[i], _ = w.addTown(fmt.Sprint("town", i), 40, uint64(i))
	}
	proved := 0
	for round := 0; b.Loop(); round++ {
		for _, day := range days {
			w.request(day, fmt.Sprint(round))
		}
		for range days {
			if w.next().Status == model.Optimal {
				proved++
			}
		}
	}
	b.ReportMetric(float64(proved)/float64(b.N), "proved")
}

// BenchmarkOwnShare is the time from a request to its schedules, less the search.
// The first request finds nothing cached.
func BenchmarkOwnShare(b *testing.B) {
	withAndWithoutTravel(b, 1000, func(b *testing.B, w bench, day storage.Day, _ *model.Spec) {
		ownShare := func(id string) float64 {
			began := time.Now()
			w.requestWithin(day, id, "1s")
			search := w.next().Stats.Seconds
			return 1000 * (time.Since(began).Seconds() - search)
		}
		first, later := ownShare("first"), 0.0
		for i := 0; b.Loop(); i++ {
			later += ownShare(fmt.Sprint(i))
		}
		b.ReportMetric(first, "first-own-ms")
		b.ReportMetric(later/float64(b.N), "own-ms")
	})
}
