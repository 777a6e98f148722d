package travel

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/internal/testing/valhallatest"
	"github.com/tripd/tripd/model"
)

func siteIn(town valhallatest.Town, east, north float64) model.Site {
	lon, lat := town.At(east, north)
	return model.Site{Lon: &lon, Lat: &lat}
}

func atHome(east, north float64) model.Site { return siteIn(valhallatest.Home, east, north) }

// dayAt has its depot at the first site, and an order at each other.
func dayAt(sites ...model.Site) *model.Spec {
	spec := town()
	spec.Depot.Site = sites[0]
	for i, site := range sites[1:] {
		spec.Orders = append(spec.Orders, model.OrderSpec{ID: fmt.Sprint("o", i), Site: site})
	}
	return spec
}

// corners lists crossings of Home, north of its special streets.
func corners(count int) (sites []model.Site) {
	for i := range count {
		sites = append(sites, atHome(float64(i%valhallatest.Streets), float64(3+i/valhallatest.Streets)))
	}
	return sites
}

func blocks(p *model.Problem, leg model.Leg) float64 {
	return float64(leg.Distance) / float64(p.Units.DistanceScale) / valhallatest.Block
}

// checkGridLegs expects the way between two corners to be as long as the streets make it.
func checkGridLegs(t *testing.T, p *model.Problem) {
	t.Helper()
	for _, a := range p.Orders {
		for _, b := range p.Orders {
			if a.Rejected != nil || b.Rejected != nil {
				continue
			}
			want := (math.Abs(a.Position.X-b.Position.X) + math.Abs(a.Position.Y-b.Position.Y)) / 0.002
			if got := blocks(p, p.Travel.Leg(a.Place, b.Place)); math.Abs(got-want) > 0.1 {
				t.Fatalf("from %s to %s is %.2f blocks, want %.0f", a.ID, b.ID, got, want)
			}
		}
	}
}

func TestValhalla(t *testing.T) {
	// The limit is below the default, so that blocks have to shrink.
	server := valhallatest.Start(t, valhallatest.Grid(t), 700)
	resolver := func(costing string, cache Cache) *Resolver {
		return &Resolver{Settings{ValhallaURL: server.URL, Costing: costing, Backoff: time.Millisecond}, cache}
	}

	t.Run("legs are in metres, and tomorrow asks only for new places", func(t *testing.T) {
		r := resolver("car", memoryCache{})
		checkGridLegs(t, resolve(t, r, dayAt(corners(55)...), nil))
		server.Requests.Store(0)
		checkGridLegs(t, resolve(t, r, dayAt(append(corners(20), atHome(9, 9))...), nil))
		if got := server.Requests.Load(); got != 3 {
			t.Errorf("%d requests; want one to locate the new place, its row and its column", got)
		}
		server.Down.Store(true)
		defer server.Down.Store(false)
		checkGridLegs(t, resolve(t, r, dayAt(corners(55)...), nil))
		if _, err := r.Problem(t.Context(), dayAt(corners(56)...), nil); !errors.Is(err, ErrOutage) || !strings.HasPrefix(err.Error(), "Valhalla is not answering") {
			t.Errorf("got %v, want an outage", err)
		}
	})

	t.Run("each costing has its own roads, though they share a cache", func(t *testing.T) {
		cache := memoryCache{}
		drive := func(costing string, from, to model.Site) (float64, model.Time) {
			p := resolve(t, resolver(costing, cache), dayAt(from, to), nil)
			leg := p.Travel.Leg(p.Depot.Place, p.Orders[0].Place)
			return math.Round(blocks(p, leg)), leg.Duration
		}
		with, _ := drive("car", atHome(2, 1), atHome(6, 1))
		against, _ := drive("car", atHome(6, 1), atHome(2, 1))
		car, driven := drive("car", atHome(2, 2), atHome(6, 2))
		truck, _ := drive("truck", atHome(2, 2), atHome(6, 2))
		_, cycled := drive("bicycle", atHome(2, 2), atHome(6, 2))
		if with != 4 || against != 6 || car != 4 || truck != 6 || cycled <= driven {
			t.Errorf("one-way street: %g and %g blocks; closed to lorries: %g and %g; %d s by car and %d by bicycle", with, against, car, truck, driven, cycled)
		}
	})

	t.Run("a far place costs only its own order", func(t *testing.T) {
		abroad := siteIn(valhallatest.Abroad, 4, 4)
		far := []model.Site{atHome(-20, 4), atHome(-900, 4), siteIn(valhallatest.Island, 4, 4), abroad}
		why := []string{"is 4448 m away; valhalla_max_snap allows 1000 m", "Valhalla finds no road near", "112 km away", "556 km away"}
		r := resolver("car", memoryCache{})
		server.Requests.Store(0)
		p := resolve(t, r, dayAt(append(corners(20), far...)...), nil)
		checkGridLegs(t, p)
		for i, order := range p.Orders {
			if i < 19 && order.Rejected != nil || i >= 19 && (order.Rejected == nil || !strings.Contains(order.Rejected.Detail, why[i-19])) {
				t.Errorf("%s: rejected as %+v", order.ID, order.Rejected)
			}
		}
		if got := server.Requests.Load(); got > 20 {
			t.Errorf("finding them took %d requests", got)
		}
		if p := resolve(t, r, dayAt(siteIn(valhallatest.Abroad, 5, 5), abroad), nil); p.Orders[0].Rejected != nil {
			t.Errorf("a depot near the place cannot serve it either: %+v", p.Orders[0].Rejected)
		}
		_, err := r.Problem(t.Context(), dayAt(far[0], atHome(4, 4)), nil)
		checkInputError(t, err, `depot "depot"`)
	})

	t.Run("a trip is traced along the streets, as far as there are any", func(t *testing.T) {
		trip := positionsOf(append(corners(25), atHome(-20, 4), atHome(-900, 4), siteIn(valhallatest.Island, 4, 4), atHome(6, 1), atHome(2, 1))...)
		legs := traceAll(t, tracer(t, resolver("car", nil).Settings, memoryCache{}), trip)
		for i, to := range trip[1:] {
			road, metres := legs[[2]model.Position{trip[i], to}], 0.0
			for j := 1; j < len(road); j++ {
				metres += pointAt(road[j-1].X, road[j-1].Y).metresTo(pointAt(road[j].X, road[j].Y))
			}
			// A row's end is ten blocks from the next row's start, and the last leg is against the one-way street.
			want, special := map[int]float64{9: 10, 19: 10, 24: 0, 25: 0, 26: 0, 27: 0, 28: 6}[i]
			if !special {
				want = 1
			}
			if got := metres / valhallatest.Block; math.Abs(got-want) > 0.05 {
				t.Errorf("leg %d is %.2f blocks, want %g", i, got, want)
			}
		}
	})

	t.Run("probe", func(t *testing.T) {
		if err := Probe(t.Context(), Settings{ValhallaURL: server.URL}, model.Position{}); err != nil {
			t.Errorf("a place off the map is no fault: %v", err)
		}
		if err := Probe(t.Context(), Settings{ValhallaURL: server.URL + "/route"}, model.Position{}); err == nil || !strings.Contains(err.Error(), "check valhalla_url") {
			t.Errorf("a wrong path: %v", err)
		}
	})
}

func TestValhallasFaultsAreOutagesThatKeepItsKeySecret(t *testing.T) {
	for name, fault := range faults {
		server := osrmtest.Start(t, failing(math.MaxInt64, func(w http.ResponseWriter, r *http.Request) {
			if _, password, _ := r.BasicAuth(); password != "s3cret" || r.RequestURI != "/locate?key=s3cret" {
				t.Errorf("no credentials in %s", r.RequestURI)
			}
			fault(w, r)
		}))
		r := withSecrets(server)
		r.OSRMURL, r.ValhallaURL = "", r.OSRMURL
		if _, err := r.Problem(t.Context(), town(1), nil); !errors.Is(err, ErrOutage) || strings.Contains(err.Error(), "s3cret") || server.Requests.Load() != attempts {
			t.Errorf("%s: got %v after %d requests", name, err, server.Requests.Load())
		}
	}
}
