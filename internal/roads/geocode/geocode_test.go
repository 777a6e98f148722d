package geocode_test

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/roads/geocode"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
)

type cache map[string][]byte

func (c cache) Load(context.Context, []string) (map[string][]byte, error) { return c, nil }

func (c cache) Store(_ context.Context, entries map[string][]byte) error {
	maps.Copy(c, entries)
	return nil
}

func order(name, address string, at ...float64) model.OrderSpec {
	o := model.OrderSpec{ID: name, Name: name, Contact: model.Contact{Address: address}}
	if len(at) > 0 {
		o.Lat, o.Lon = &at[0], &at[1]
	}
	return o
}

// place returns the last order's coordinates, or why it has none.
func place(t *testing.T, f geocode.Finder, orders ...model.OrderSpec) string {
	t.Helper()
	spec := &model.Spec{Depot: model.DepotSpec{Site: order("", "", 53.5, 10).Site}, Orders: orders}
	outcome, err := f.Place(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	outcome.Reject(spec)
	last := spec.Orders[len(orders)-1]
	if last.Rejected != nil {
		return last.Rejected.Detail
	}
	return fmt.Sprint(*last.Lat, *last.Lon)
}

func TestAnAddressTakesTheCoordinatesOfAnotherOrder(t *testing.T) {
	f := geocode.Finder{History: func(_ context.Context, each func(*model.OrderSpec)) error {
		for _, o := range []model.OrderSpec{order("a", "Kai 1", 0, 0), order("a", "Kai 1", 53.1, 10), order("a", "Kai 1", 53.2, 10)} {
			each(&o)
		}
		return nil
	}}
	for _, c := range []struct {
		want   string
		orders []model.OrderSpec
	}{
		{"53.1 10", []model.OrderSpec{order("b", "kai 1")}},
		{"53.3 10", []model.OrderSpec{order("a", "Kai 1", 53.3, 10), order("b", "Kai 1")}},
		{"53.4 10", []model.OrderSpec{order("a", "Hofstraße 2, Wedel", 53.4, 10), order("b", "HOFSTRASSE 2  Wedel")}},
		{"m apart", []model.OrderSpec{order("a", "Hof 2", 53.4, 10), order("b", "Hof 2", 53.5, 10), order("c", "Hof 2")}},
		{"no earlier order", []model.OrderSpec{order("a", "Hof 1-3", 53.4, 10), order("b", "Hof 13")}},
		{"no earlier order", []model.OrderSpec{order("a", "22880 Wedel", 53.4, 10), order("b", "22880 Wedel")}},
		{"53.4 10", []model.OrderSpec{order("Mill", "Wedel", 53.4, 10), order("mill", "Wedel")}},
	} {
		if got := place(t, f, c.orders...); !strings.Contains(got, c.want) {
			t.Errorf("%+v gave %s, want %s", c.orders, got, c.want)
		}
	}
}

func TestOnlyASureMatchIsTakenAndEachAnswerIsCached(t *testing.T) {
	const street = `{"lat": "53.5", "lon": "10.1", "display_name": "Kai", "class": "highway", "place_rank": 26}`
	house := testenv.House
	cases := map[string][2]string{
		"Kai 1 & 2": {house("1", 53.6, 10.1), "53.6 10.1"},
		"Kai 2":     {house("2", 48, 11) + "," + house("2", 53.6, 10.1) + "," + house("2", 53.6001, 10.1), "53.6 10.1"},
		"Kai 3":     {"", "does not know it"},
		"Kai 4":     {street, `finds only "Kai", and not the house`},
		"Kai 5":     {house("50", 53.6, 10.1), "and not the house"},
		"Kai 6":     {house("6", 53.6, 10.1) + "," + house("6a", 53.4, 9.8), `it may be "House 6" or "House 6a"`},
		"Kai 7":     {house("7", 40.7, -74), "km from the depot"},
		"Kai 8":     {house("8", 530, 10), "does not know it"},
	}
	places := map[string]string{}
	for address, c := range cases {
		places[address] = c[0]
	}
	server := testenv.NewGeocoder(t, places)
	f := geocode.Finder{Settings: geocode.Settings{URL: server.URL}, Cache: cache{}}
	for range 2 {
		for address, c := range cases {
			if got := place(t, f, order("a", address), order("b", address)); !strings.Contains(got, c[1]) {
				t.Errorf("%s gave %s, want %s", address, got, c[1])
			}
		}
	}
	if asked := int(server.Asked.Load()); asked != len(cases) {
		t.Errorf("%d requests for %d addresses", asked, len(cases))
	}
}

func TestAnOutageIsNotCachedAndShowsNoKey(t *testing.T) {
	server := testenv.NewGeocoder(t, map[string]string{"Kai 2": testenv.House("2", 53.6, 10)})
	f := geocode.Finder{Settings: geocode.Settings{URL: server.URL + "/search?key=sesame"}, Cache: cache{}}
	server.Status.Store(http.StatusBadGateway)
	if got := place(t, f, order("a", "Kai 1"), order("b", "Kai 2")); !strings.Contains(got, "status 502") || strings.Contains(got, "sesame") || server.Asked.Load() != 3 {
		t.Errorf("got %s after %d requests", got, server.Asked.Load())
	}
	server.Status.Store(0)
	if got := place(t, f, order("b", "Kai 2")); got != "53.6 10" {
		t.Error(got)
	}
}

func TestRequestsKeepTheIntervalAndTheServersPause(t *testing.T) {
	var asked atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if asked.Add(1) == 1 {
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
		}
		fmt.Fprint(w, "[]")
	}))
	defer server.Close()
	const interval = 100 * time.Millisecond
	began, f := time.Now(), geocode.Finder{Settings: geocode.Settings{URL: server.URL, Interval: interval}}
	got := place(t, f, order("a", "Kai 1"), order("b", "Kai 2"), order("c", "Kai 3"))
	if took := time.Since(began); took < time.Second+2*interval || !strings.Contains(got, "does not know it") {
		t.Errorf("got %s in %s", got, took)
	}
}
