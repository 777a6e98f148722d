package travel

import (
	"context"
	"errors"
	"io"
	"math"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/model"
)

// snapping puts the numbered places that far from a road.
func snapping(far map[int]float64) func(osrmtest.Point) float64 {
	return func(p osrmtest.Point) float64 {
		for n, metres := range far {
			if p == spot(n) {
				return metres
			}
		}
		return 3
	}
}

func TestBlocksKeepToTheServersLimits(t *testing.T) {
	for name, c := range map[string]struct {
		world            osrmtest.World
		orders, requests int
	}{
		"one block":     {osrmtest.World{}, 99, 1},
		"the defaults":  {osrmtest.World{}, 249, 9},
		"a small table": {osrmtest.World{MaxTable: 30}, 99, 2 + 16},
		"a tiny table":  {osrmtest.World{MaxTable: 1}, 3, 2 + 12},
		"a short URL":   {osrmtest.World{MaxURL: 2000}, 99, 2*3 + 16},
	} {
		t.Run(name, func(t *testing.T) {
			server := osrmtest.Start(t, c.world)
			p := resolve(t, resolverFor(server), town(upTo(c.orders)...), nil)
			checkLegs(t, p)
			checkWarning(t, p, "")
			if got := int(server.Requests.Load()); got > c.requests {
				t.Errorf("%d requests, want at most %d", got, c.requests)
			}
		})
	}
}

func TestNullAndNegativeCellsAreNeverZero(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{Leg: func(from, to osrmtest.Point) (float64, float64) {
		switch [2]osrmtest.Point{from, to} {
		case [2]osrmtest.Point{spot(0), spot(40)}:
			return 20, -3.5
		case [2]osrmtest.Point{spot(40), spot(0)}:
			return math.NaN(), math.NaN()
		case [2]osrmtest.Point{spot(0), spot(1)}:
			return 5, math.NaN()
		case [2]osrmtest.Point{spot(1), spot(0)}:
			return -5, 5
		}
		return osrmtest.Leg(from, to)
	}})
	r := resolverFor(server)
	r.Cache = memoryCache{}
	for range 2 { // the second time, from the cache
		p := resolve(t, r, town(0, 40, 1), nil)
		a, b, c := p.Orders[0].Place, p.Orders[1].Place, p.Orders[2].Place
		if leg := p.Travel.Leg; leg(a, b) != (model.Leg{Duration: 20, Distance: 112}) || leg(b, a).Drivable() || leg(a, c).Drivable() || leg(c, a).Drivable() {
			t.Error("wrong legs:", leg(a, b), leg(b, a), leg(a, c), leg(c, a))
		}
		checkWarning(t, p, "negative distance")
	}
}

func TestAnOrderOffTheRoadsIsRejectedAndTheRestPlanned(t *testing.T) {
	far := map[int]float64{0: math.Inf(1), 7: 5200, 120: math.Inf(1)}
	server := osrmtest.Start(t, osrmtest.World{Snap: snapping(far)})
	spec := town(upTo(130)...)
	p := resolve(t, resolverFor(server), spec, nil)
	checkLegs(t, p)
	checkWarning(t, p, "")
	for n, order := range p.Orders {
		if rejected := order.Rejected != nil && order.Rejected.Reason == model.ReasonUnreachable; rejected != (far[n] > 0) {
			t.Errorf("%s: %v", order.ID, order.Rejected)
		}
	}
	if got, want := p.Orders[7].Rejected.Detail, "the nearest road to lat -49.200001, lon -123.093001 is 5200 m away; osrm_max_snap allows 1000 m"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoSegmentWithoutAnIndexIsTrackedDown(t *testing.T) {
	sea := pointAt(spot(2).Lon, spot(2).Lat).String()
	server := osrmtest.Start(t, osrmtest.World{Intercept: func(w http.ResponseWriter, r *http.Request) bool {
		if strings.Contains(r.URL.Path, sea) {
			osrmtest.Refuse(w, "NoSegment", "Could not find a matching segment for any coordinate.")
		}
		return strings.Contains(r.URL.Path, sea)
	}})
	p := resolve(t, resolverFor(server), town(1, 2, 3), nil)
	checkLegs(t, p)
	if p.Orders[0].Rejected != nil || p.Orders[1].Rejected == nil || p.Orders[2].Rejected != nil {
		t.Error("only o2 must be rejected")
	}
}

func TestADepotOffTheRoadsFailsTheDay(t *testing.T) {
	for _, metres := range []float64{math.Inf(1), 1001} {
		server := osrmtest.Start(t, osrmtest.World{Snap: snapping(map[int]float64{-1: metres})})
		_, err := resolverFor(server).Problem(t.Context(), town(1, 2), nil)
		checkInputError(t, err, `depot "depot"`)
	}
}

var faults = map[string]http.HandlerFunc{
	"503":        func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) },
	"429":        func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusTooManyRequests) },
	"hanging up": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
	"not JSON":   func(w http.ResponseWriter, r *http.Request) { _, _ = io.WriteString(w, "<html>"+r.RequestURI) },
	"a short table": func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `{"code":"Ok","durations":[[0]],"distances":[[0]]}`)
	},
}

func failing(times int64, fault http.HandlerFunc) osrmtest.World {
	var seen atomic.Int64
	return osrmtest.World{Intercept: func(w http.ResponseWriter, r *http.Request) bool {
		fails := seen.Add(1) <= times
		if fails {
			fault(w, r)
		}
		return fails
	}}
}

func withSecrets(server *osrmtest.Server) *Resolver {
	r := resolverFor(server)
	r.OSRMURL = strings.Replace(server.URL, "://", "://user:s3cret@", 1) + "/?key=s3cret"
	return r
}

func TestAFaultIsRetriedAndThenAnOutage(t *testing.T) {
	for name, fault := range faults {
		t.Run(name, func(t *testing.T) {
			checkLegs(t, resolve(t, resolverFor(osrmtest.Start(t, failing(attempts-1, fault))), town(1, 2), nil))

			_, err := withSecrets(osrmtest.Start(t, failing(math.MaxInt64, fault))).Problem(t.Context(), town(upTo(99)...), nil)
			if _, input := errors.AsType[*model.InputError](err); input || !errors.Is(err, ErrOutage) || strings.Contains(err.Error(), "s3cret") {
				t.Errorf("got %v, want an outage without the secret", err)
			}
		})
	}
}

func TestASilentServerTimesOut(t *testing.T) {
	r := withSecrets(osrmtest.Start(t, failing(math.MaxInt64, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })))
	r.Timeout = 10 * time.Millisecond
	_, err := r.Problem(t.Context(), town(1), nil)
	// A caller takes DeadlineExceeded for its own deadline.
	if !errors.Is(err, ErrOutage) || errors.Is(err, context.DeadlineExceeded) || !strings.HasSuffix(err.Error(), "no reply within 10ms") {
		t.Errorf("got %v", err)
	}
}

func TestCancellingEndsTheRetries(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := resolverFor(osrmtest.Start(t, failing(1, func(w http.ResponseWriter, r *http.Request) { faults["503"](w, r); cancel() })))
	r.Backoff = time.Hour
	if _, err := r.Problem(ctx, town(1), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCredentialsAreSentAndARefusalIsNotRetried(t *testing.T) {
	server := osrmtest.Start(t, failing(math.MaxInt64, func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "s3cret" || !strings.HasSuffix(r.RequestURI, "&key=s3cret") {
			t.Errorf("no credentials in %s", r.RequestURI)
		}
		osrmtest.Refuse(w, "InvalidQuery", r.RequestURI)
	}))
	_, err := withSecrets(server).Problem(t.Context(), town(1), nil)
	if err == nil || !strings.Contains(err.Error(), "InvalidQuery") || strings.Contains(err.Error(), "s3cret") || server.Requests.Load() != 1 {
		t.Errorf("got %v after %d requests", err, server.Requests.Load())
	}
}

func TestProbe(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{Snap: func(osrmtest.Point) float64 { return math.Inf(1) }})
	if err := Probe(t.Context(), Settings{OSRMURL: server.URL}, model.Position{}); err != nil {
		t.Errorf("a server that answers NoSegment is healthy: %v", err)
	}
	if err := Probe(t.Context(), Settings{OSRMURL: server.URL + "/table/v1"}, model.Position{}); err == nil || !strings.Contains(err.Error(), "check osrm_url") {
		t.Errorf("a wrong path: %v", err)
	}
	server.Down.Store(true)
	if err := Probe(t.Context(), Settings{OSRMURL: server.URL}, model.Position{}); !errors.Is(err, ErrOutage) {
		t.Errorf("a server that is down: %v", err)
	}
}
