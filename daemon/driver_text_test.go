package daemon_test

import (
	"testing"

	"github.com/tripd/tripd/model"
)

func TestTheDriversTextReachesTheScheduleAndTheSink(t *testing.T) {
	w := newWorld(t)
	warehouse, url := w.otherDatabase()
	w.serve("--sink-database-url", url)
	w.addDepot("bakery")
	w.sql(`insert into tripd.roster (depot_id, service_date, vehicle_id, driver) values ('bakery', '` + date + `', 'van2', 'stand-in')`)
	w.plan(bakery, "r1")
	w.event("e1", model.OrderAdded, "06:00", `, "order": {"id": "d", "vehicles": ["van2"], "windows": [["12:00", "12:00"]],
		"address": "Uferweg 3", "phone": "030 0000", "notes": "side door"}`)
	day := w.answer(bakery, "e1").Plan().Vehicles[1]
	last := day.Trips[len(day.Trips)-1].Stops
	if stop := last[len(last)-1]; day.Driver != "stand-in" || stop.Contact != (model.Contact{Address: "Uferweg 3", Phone: "030 0000", Notes: "side door"}) {
		t.Errorf("got %+v", day)
	}
	warehouse.await(`select address, phone, notes, driver from tripd_stops where order_id = 'd'`, "Uferweg 3 030 0000 side door stand-in")
}
