package mtvrptw_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
)

// One van takes ten crates, so the café and the hotel share a trip and the school
// gets a second. Nothing can carry the festival's order.
func ExampleSolve() {
	crates := func(n float64) map[string]float64 { return map[string]float64{"crates": n} }
	spec := model.Spec{
		Date: "2027-01-12", Timezone: "UTC",
		Depot:    model.DepotSpec{ID: "bakery", Open: "06:00", Close: "12:00", Setup: 300},
		Vehicles: []model.VehicleSpec{{ID: "van", Capacity: crates(10)}},
		Orders: []model.OrderSpec{
			{ID: "cafe", Demand: crates(4), Windows: []model.WindowSpec{{"06:00", "06:15"}}},
			{ID: "hotel", Demand: crates(5), Windows: []model.WindowSpec{{"06:00", "07:00"}}},
			{ID: "school", Demand: crates(8), Windows: []model.WindowSpec{{"08:00", "08:00"}}},
			{ID: "festival", Demand: crates(30), Site: model.Site{Location: "school"}},
		},
		Travel: &model.TravelSpec{
			Locations: []string{"bakery", "cafe", "hotel", "school"},
			Durations: []model.TravelRow{{0, 600, 720, 900}, {600, 0, 240, 1200}, {720, 240, 0, 1200}, {900, 1200, 1200, 0}},
			Distances: []model.TravelRow{{0, 5000, 6000, 7500}, {5000, 0, 2000, 10000}, {6000, 2000, 0, 10000}, {7500, 10000, 10000, 0}},
		},
	}
	problem, err := spec.Problem()
	if err != nil {
		log.Fatal(err)
	}
	plan, err := mtvrptw.Solve(context.Background(), problem, mtvrptw.Options{TimeLimit: time.Minute})
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println(plan.Status, "at a cost of", plan.Cost)
	for i, trip := range plan.Vehicles[0].Trips {
		for _, stop := range trip.Stops {
			fmt.Println("trip", i+1, "serves", stop.Order, "at", stop.Start.Clock.Format("15:04"))
		}
	}
	for _, left := range plan.Unassigned {
		fmt.Println(left.Order, "is left out:", left.Reason)
	}
	// Output:
	// optimal at a cost of 28
	// trip 1 serves cafe at 06:15
	// trip 1 serves hotel at 06:19
	// trip 2 serves school at 08:00
	// festival is left out: capacity
}
