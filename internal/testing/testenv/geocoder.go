package testenv

import (
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
)

// Geocoder stands in for a Nominatim server.
type Geocoder struct {
	URL string
	// Asked counts the requests. While Status is set, each is answered with that alone.
	Asked, Status atomic.Int32
}

// NewGeocoder answers each address with its places, as [House] writes them and commas join
// them, and any other with none.
func NewGeocoder(t testing.TB, places map[string]string) *Geocoder {
	g := &Geocoder{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		g.Asked.Add(1)
		if status := int(g.Status.Load()); status != 0 || r.URL.Path != "/search" || r.UserAgent() != "tripd" {
			w.WriteHeader(cmp.Or(status, http.StatusForbidden))
			return
		}
		fmt.Fprintf(w, "[%s]", places[r.URL.Query().Get("q")])
	}))
	t.Cleanup(server.Close)
	g.URL = server.URL
	return g
}

// House is a search result for a building.
func House(number string, lat, lon float64) string {
	return fmt.Sprintf(`{"lat": "%g", "lon": "%g", "display_name": "House %s", "class": "building", "place_rank": 30, "address": {"house_number": %[3]q}}`, lat, lon, number)
}
