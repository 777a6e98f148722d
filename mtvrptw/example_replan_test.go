package mtvrptw_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
)

// A van is held up on its way to the café. Its trip is frozen and reports the
// window that it will miss; the school's delivery is planned anew.
func ExampleReplan() {
	legs := []model.TravelRow{{0, 600, 900}, {600, 0, 1200}, {900, 1200, 0}}
	spec := model.Spec{
		Date: "2027-01-12", Timezone: "UTC",
		Depot:    model.DepotSpec{ID: "bakery", Open: "06:00", Close: "12:00"},
		Vehicles: []model.VehicleSpec{{ID: "van"}},
		Orders: []model.OrderSpec{
			{ID: "cafe", Windows: []model.WindowSpec{{"06:00", "06:20"}}},
			{ID: "school", Release: "06:20"},
		},
		Travel: &model.TravelSpec{Locations: []string{"bakery", "cafe", "school"}, Durations: legs, Distances: legs},
	}
	problem, err := spec.Problem()
	if err != nil {
		log.Fatal(err)
	}
	plan, err := mtvrptw.Solve(context.Background(), problem, mtvrptw.Options{})
	if err != nil {
		log.Fatal(err)
	}

	jam := model.Event{
		ID: "jam", Type: model.VehicleDelayed, At: time.Date(2027, 1, 12, 6, 5, 0, 0, time.UTC),
		VehicleID: "van", Delay: 1200,
	}
	plan, err = mtvrptw.Replan(context.Background(), problem, mtvrptw.Day{Current: plan, Events: []model.Event{jam}}, mtvrptw.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, trip := range plan.Vehicles[0].Trips {
		stop := trip.Stops[0]
		fmt.Println(stop.Order, "at", stop.Start.Clock.Format("15:04"), "frozen:", trip.Frozen)
		for _, missed := range stop.Violations {
			fmt.Println("  misses its", missed.Rule)
		}
	}
	// Output:
	// cafe at 06:30 frozen: true
	//   misses its window
	// school at 06:55 frozen: false
}
