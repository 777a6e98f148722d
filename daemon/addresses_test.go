package daemon_test

import (
	"net/http"
	"testing"

	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
)

func TestOrdersBySQLAndByEventArePlacedByTheirAddresses(t *testing.T) {
	w := newWorld(t)
	geocoder := testenv.NewGeocoder(t, map[string]string{"Kai 2": testenv.House("2", 53.52, 10), "Kai 4": testenv.House("4", 53.54, 10)})
	w.serve("--geocoder-url", geocoder.URL, "--geocoder-interval", "0s")
	w.addDepot("bakery")
	w.sql(`delete from tripd.travel`)
	w.sql(`update tripd.depots set lat = 53.5, lon = 10`)
	w.sql(`update tripd.orders set address = 'Kai ' || ascii(id) - 96`)
	w.sql(`insert into tripd.orders (depot_id, service_date, id, address, lat, lon) values ('bakery', '2020-01-01', 'old', 'kai 1', 53.51, 10)`)
	w.plan(bakery, "r1")
	const planned = `select string_agg(order_id, '' order by order_id) from tripd.current_stops`
	w.expect(planned, "ab")
	w.expect(`select order_id, reason, detail like '%"Kai 3": the geocoder does not know it%' from tripd.current_unassigned`, "c invalid t")

	geocoder.Status.Store(http.StatusServiceUnavailable)
	w.event("e1", model.OrderAdded, "05:00", `, "order": {"id": "d", "address": "Kai 4"}`)
	w.expectWarning(w.answer(bakery, "e1"), "the next plan asks it again")
	w.expect(planned, "ab")

	geocoder.Status.Store(0)
	w.plan(bakery, "r2")
	w.expect(planned, "abd")
}
