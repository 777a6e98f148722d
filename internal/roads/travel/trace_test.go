package travel

import (
	"errors"
	"math"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/model"
)

type traced = map[[2]model.Position][]model.Position

func tracer(t *testing.T, s Settings, cache Cache) *Tracer {
	t.Helper()
	tracer, err := NewTracer(s, cache)
	if err != nil {
		t.Fatal(err)
	}
	return tracer
}

// traceAll calls again until a trip has all its legs, as a page does.
func traceAll(t *testing.T, tracer *Tracer, trip []model.Position) traced {
	t.Helper()
	for range len(trip) * 2 {
		legs, err := tracer.Trace(t.Context(), [][]model.Position{trip})
		if err != nil {
			t.Fatal(err)
		} else if len(legs) == len(trip)-1 {
			return legs
		}
	}
	t.Fatal("some legs never came")
	return nil
}

func positionsOf(sites ...model.Site) (trip []model.Position) {
	for _, s := range sites {
		trip = append(trip, pointAt(*s.Lon, *s.Lat).position())
	}
	return trip
}

// diagonal is a trip on which each leg has a corner to turn.
func diagonal(places int) (trip []model.Position) {
	for i := range places {
		trip = append(trip, positionsOf(site(41*i))...)
	}
	return trip
}

func TestLegsAreTracedOnceAndOneBadLegSpoilsNoOther(t *testing.T) {
	trip := diagonal(30)
	server, cache := osrmtest.Start(t, osrmtest.World{
		Snap: func(p osrmtest.Point) float64 { return map[bool]float64{true: math.Inf(1)}[p == spot(41*7)] },
		Leg: func(_, to osrmtest.Point) (seconds, metres float64) {
			return map[bool]float64{true: math.NaN()}[to == spot(41*25)], 0
		},
	}), memoryCache{}
	check := func() {
		t.Helper()
		legs := traceAll(t, tracer(t, Settings{OSRMURL: server.URL}, cache), trip)
		for i, to := range trip[1:] {
			want := []model.Position{trip[i], {X: to.X, Y: trip[i].Y}, to}
			if i == 6 || i == 7 || i == 24 {
				want = nil
			}
			if got := legs[[2]model.Position{trip[i], to}]; !slices.Equal(got, want) {
				t.Errorf("leg %d is %v, want %v", i, got, want)
			}
		}
	}
	check()
	server.Down.Store(true)
	check()
}

func TestAFailingRouterIsLeftAloneAndKnownLegsStillCome(t *testing.T) {
	server := osrmtest.Start(t, osrmtest.World{})
	tracer := tracer(t, withSecrets(server).Settings, memoryCache{})
	traceAll(t, tracer, diagonal(3))
	server.Down.Store(true)
	server.Requests.Store(0)
	for call := range 3 {
		legs, err := tracer.Trace(t.Context(), [][]model.Position{diagonal(5)})
		if len(legs) != 2 || errors.Is(err, ErrOutage) != (call == 0) || server.Requests.Load() != 1 {
			t.Errorf("call %d: %d legs and %v after %d requests", call, len(legs), err, server.Requests.Load())
		}
	}
	server.Down.Store(false)
	tracer.failed = tracer.failed.Add(-traceRest)
	traceAll(t, tracer, diagonal(5))
}

func TestTracingNeverWaitsForAPlanOrALongPause(t *testing.T) {
	asked, release := make(chan bool), make(chan bool)
	server := osrmtest.Start(t, osrmtest.World{Intercept: func(_ http.ResponseWriter, r *http.Request) bool {
		if strings.HasPrefix(r.URL.Path, "/table") {
			asked <- true
			<-release
		}
		return false
	}})
	tracer := tracer(t, Settings{OSRMURL: server.URL, Interval: time.Hour}, memoryCache{})
	expect := func(when string, places, want int) {
		t.Helper()
		if legs, err := tracer.Trace(t.Context(), [][]model.Position{diagonal(places)}); len(legs) != want || err != nil {
			t.Errorf("%s: %d legs and %v, want %d", when, len(legs), err, want)
		}
	}
	planned := make(chan error)
	go func() {
		_, err := resolverFor(server).Problem(t.Context(), town(1), nil)
		planned <- err
	}()
	<-asked
	expect("while a plan asks", 3, 0)
	close(release)
	if err := <-planned; err != nil {
		t.Fatal(err)
	}
	expect("after it", 3, 2)
	expect("before its next turn", 5, 2)
}

func TestAnOldShapeIsNotBelieved(t *testing.T) {
	for _, c := range []struct {
		shape shape
		life  time.Duration
	}{{shape{{1, 2}, {-3, 4}}, CacheLife}, {nil, offRoadLife}} {
		got, young := decodeCachedShape(c.shape.encodeCached(time.Now().Add(-c.life / 2)))
		_, old := decodeCachedShape(c.shape.encodeCached(time.Now().Add(-2 * c.life)))
		if !slices.Equal(got, c.shape) || !young || old {
			t.Errorf("%v came back as %v; believed when young %t, when old %t", c.shape, got, young, old)
		}
	}
}
