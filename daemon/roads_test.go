package daemon_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/testing/osrmtest"
)

func TestTheMapsRoadsOutlastTheDaemonThatFoundThem(t *testing.T) {
	w := newWorld(t)
	osrm := osrmtest.Start(t, osrmtest.World{})
	first := w.serve("--osrm-url", osrm.URL)
	w.addDepot("bakery")
	w.sql(`delete from tripd.travel; update tripd.depots set lat = 50, lon = 10;
		update tripd.orders set lat = 50 + (ascii(id) - 96) / 100.0, lon = 10 + (ascii(id) - 96) / 100.0`)
	w.plan(bakery, "r1")
	roads := "/api/roads?depot=bakery&date=" + string(bakery.Date)
	var found string
	w.until("the roads are all found", func() bool {
		before := osrm.Requests.Load()
		_, found = first.get(roads)
		return strings.Contains(found, `"stem":"M`) && osrm.Requests.Load() == before
	})
	osrm.Down.Store(true)
	if status, cached := w.serve("--osrm-url", osrm.URL).get(roads); status != http.StatusOK || cached != found {
		t.Errorf("got %d %s, want %s", status, cached, found)
	}
}
