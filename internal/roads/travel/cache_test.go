package travel

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/osrmtest"
)

type memoryCache map[string][]byte

func (c memoryCache) Load(context.Context, []string) (map[string][]byte, error) { return c, nil }

func (c memoryCache) Store(_ context.Context, entries map[string][]byte) error {
	maps.Copy(c, entries)
	return nil
}

func (c memoryCache) age(by time.Duration) {
	for key, data := range c {
		e, _ := decodeEntry(data)
		e.begun = e.begun.Add(-by)
		c[key] = e.encode()
	}
}

func cached(t testing.TB, world osrmtest.World) (*Resolver, *osrmtest.Server, memoryCache) {
	server, cache := osrmtest.Start(t, world), memoryCache{}
	r := resolverFor(server)
	r.Cache = cache
	return r, server, cache
}

func TestTomorrowAsksOnlyForNewPlaces(t *testing.T) {
	r, server, cache := cached(t, osrmtest.World{})
	resolve(t, r, town(upTo(150)...), nil)
	yesterday := maps.Clone(cache)

	server.Cells.Store(0)
	checkLegs(t, resolve(t, r, town(append([]int{500, 501}, upTo(120)...)...), nil))
	if got, most := server.Cells.Load(), int64(2*2*123); got > most {
		t.Errorf("asked for %d legs; two rows and two columns are %d", got, most)
	}
	for key, data := range yesterday {
		if !slices.Equal(cache[key], data) {
			t.Fatalf("the entry of the old place %s was rewritten", key)
		}
	}

	server.Down.Store(true)
	checkLegs(t, resolve(t, r, town(501, 7, 500, 3), nil))
}

func TestAnyRunOfDaysGetsTheRightLegsAndKeepsEachPairOnce(t *testing.T) {
	r, server, cache := cached(t, osrmtest.World{MaxTable: 20, Snap: snapping(map[int]float64{5: math.Inf(1), 9: 4000})})
	random := rand.New(rand.NewPCG(1, 2))
	for range 12 {
		spec := town(random.Perm(160)[:1+random.IntN(130)]...)
		checkLegs(t, resolve(t, r, spec, nil))
		before := server.Requests.Load()
		checkLegs(t, resolve(t, r, spec, nil))
		if server.Requests.Load() != before {
			t.Fatal("the same day again was not all in the cache")
		}
	}
	size := 0
	for _, data := range cache {
		size += len(data) - headerSize
	}
	if most := 161 * 160 / 2 * pairSize; size > most {
		t.Errorf("the cache holds %d bytes; every pair once is %d", size, most)
	}
}

func TestAnOutageKeepsWhatWasFetched(t *testing.T) {
	var allowed atomic.Int64
	r, server, _ := cached(t, osrmtest.World{Intercept: func(w http.ResponseWriter, r *http.Request) bool {
		down := allowed.Add(-1) < 0
		if down {
			faults["503"](w, r)
		}
		return down
	}})
	spec := town(upTo(199)...)
	allowed.Store(3)
	if _, err := r.Problem(t.Context(), spec, nil); !errors.Is(err, ErrOutage) {
		t.Fatalf("got %v", err)
	}
	allowed.Store(1)
	checkLegs(t, resolve(t, r, spec, nil))
	if got := server.Cells.Load(); got != 200*200 {
		t.Errorf("asked for %d legs in all", got)
	}
}

func TestWhatTheCacheCannotVouchForIsAskedAgain(t *testing.T) {
	for name, spoil := range map[string]func(*Resolver, memoryCache){
		"an old entry":    func(_ *Resolver, c memoryCache) { c.age(CacheLife + time.Minute) },
		"another profile": func(r *Resolver, _ memoryCache) { r.Profile = "bike" },
		"a damaged entry": func(_ *Resolver, c memoryCache) {
			for key := range c {
				c[key] = c[key][1:]
			}
		},
	} {
		r, server, cache := cached(t, osrmtest.World{})
		resolve(t, r, town(1, 2), nil)
		spoil(r, cache)
		checkLegs(t, resolve(t, r, town(1, 2), nil))
		if got := server.Requests.Load(); got != 2 {
			t.Errorf("%s: %d requests, want 2", name, got)
		}
	}
}

func TestAPlaceOffTheRoadsIsSoonTriedAgainWithNewLegs(t *testing.T) {
	var mapped atomic.Bool
	r, _, cache := cached(t, osrmtest.World{
		Snap: func(p osrmtest.Point) float64 {
			if p == spot(2) && !mapped.Load() {
				return 9000
			}
			return 0
		},
		Leg: func(from, to osrmtest.Point) (float64, float64) {
			if (from == spot(2) || to == spot(2)) && !mapped.Load() {
				return 1, 1
			}
			return osrmtest.Leg(from, to)
		},
	})
	if p := resolve(t, r, town(1, 2), nil); p.Orders[1].Rejected == nil {
		t.Fatal("o2 is off the map, and was not rejected")
	}
	cache.age(offRoadLife + time.Minute)
	mapped.Store(true)
	p := resolve(t, r, town(1, 2), nil)
	checkLegs(t, p)
	if p.Orders[1].Rejected != nil {
		t.Error("o2 is on the new map, and was rejected")
	}
}

func BenchmarkCached1000(b *testing.B) {
	r, _, _ := cached(b, osrmtest.World{})
	spec := town(upTo(1000)...)
	resolve(b, r, spec, nil)
	for b.Loop() {
		resolve(b, r, spec, nil)
	}
}
