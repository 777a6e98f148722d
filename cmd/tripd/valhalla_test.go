package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/testing/valhallatest"
	"github.com/tripd/tripd/model"
)

// solveOn plans a van's day on a map. The first of the places, each "lat, lon", is the depot.
func solveOn(t *testing.T, osm string, places ...string) (plan model.Plan) {
	t.Helper()
	site := func(i int) string {
		return fmt.Sprintf(`"id": "%d", "lat": %s`, i, strings.Replace(places[i], ",", `, "lon":`, 1))
	}
	var orders []string
	for i := 1; i < len(places); i++ {
		orders = append(orders, "{"+site(i)+"}")
	}
	day := fmt.Sprintf(`{"date": "2027-01-12", "timezone": "UTC", "vehicles": [{"id": "van"}],
		"depot": {%s, "open": "05:00", "close": "14:00"}, "orders": [%s]}`, site(0), strings.Join(orders, ","))
	server := valhallatest.Start(t, osm, valhallatest.DefaultPairs)
	var out, said strings.Builder
	run(t.Context(), []string{"solve", "-", "--valhalla-url", server.URL, "--format", "json"}, strings.NewReader(day), &out, &said)
	if err := json.Unmarshal([]byte(out.String()), &plan); err != nil || plan.Status != model.Optimal {
		t.Fatal(err, out.String(), said.String())
	}
	return plan
}

func TestADayOnAStreetGrid(t *testing.T) {
	at := func(east, north float64) string {
		lon, lat := valhallatest.Home.At(east, north)
		return fmt.Sprint(lat, ",", lon)
	}
	plan := solveOn(t, valhallatest.Grid(t), at(4, 3), at(7, 6), at(1, 6), at(4, 9))
	// The way round the diamond is 24 blocks by the streets and 17 as the crow flies. A kilometre costs 1.
	if got := plan.Cost * 1000 / valhallatest.Block; got < 23.9 || got > 24.1 || len(plan.Unassigned)+len(plan.Warnings) > 0 {
		t.Errorf("%.2f blocks: %+v", got, plan)
	}
}

func TestADayInMonaco(t *testing.T) {
	const monaco = "../../../shared/data/osm/monaco.osm.pbf"
	if _, err := os.Stat(monaco); err != nil {
		t.Skip("there is no map of Monaco at ", monaco)
	}
	plan := solveOn(t, monaco, "43.7290, 7.4150",
		"43.7384, 7.4246", "43.7311, 7.4197", "43.7393, 7.4272", "43.7455, 7.4330", "43.7350, 7.4205", "43.7317, 7.4250",
		"43.70, 7.47", "43.3, 7.9", "7.4246, 43.7384") // off the coast, far out at sea, and swapped
	why := map[string]string{"7": "valhalla_max_snap", "8": "no road near", "9": "no road near"}
	for _, left := range plan.Unassigned {
		if want := why[left.Order]; want == "" || left.Reason != model.ReasonUnreachable || !strings.Contains(left.Detail, want) {
			t.Errorf("%+v", left)
		}
	}
	// The farthest stop is 2.3 km away in a straight line.
	if len(plan.Unassigned) != len(why) || plan.Cost < 4.6 || plan.Cost > 15 {
		t.Errorf("%g km, with %d orders left out", plan.Cost, len(plan.Unassigned))
	}
}
