package portable

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/oracle"
)

// stored is a problem as the plans in users' databases hold it. If a field of the
// model is renamed, they can no longer be shown.
const stored = `{"Date": "2027-01-12", "Timezone": "Europe/Berlin", "MaxTrip": 4500, "RequireAll": true, "Warnings": ["w"],
	"Units": {"TimeScale": 1, "DistanceScale": 1, "CostScale": 1000, "Loads": [{"Name": "kg", "Scale": 10}]},
	"Depot": {"ID": "d", "Place": 0, "Position": {"X": 13.4, "Y": 52.5}, "Hours": {"Open": 10, "Close": 20}, "Setup": 3},
	"Vehicles": [{"ID": "v", "Capacity": [40], "Shift": {"Open": 10, "Close": 20}, "Skills": ["s"], "MaxTrips": 2,
		"FixedCost": 1, "DistanceCost": 1, "TimeCost": 1}],
	"Orders": [{"ID": "o", "Name": "n", "Place": 1, "Position": null, "Demand": [5], "Windows": [{"Open": 11, "Close": 12}],
		"Service": 1, "Loading": 1, "Release": -288230376151711744, "MaxRide": 9, "Skills": null, "Priority": 2,
		"Rejected": {"Reason": "invalid", "Detail": "d"}}]}`

func TestTheRulesOfAWorkingDayAreStored(t *testing.T) {
	for seed := range uint64(50) {
		want := oracle.Random(seed, 5, oracle.EveryRule)
		want.Travel, want.Units.Zone, want.Orders[0].Notes, want.Vehicles[0].Driver = nil, time.UTC, "side door", "early shift"
		text, err := json.Marshal(Problem{want})
		var got Problem
		if err = errors.Join(err, json.Unmarshal(text, &got)); err != nil || !reflect.DeepEqual(got.Problem, want) {
			t.Fatalf("%v: got %+v from %s", err, got.Problem, text)
		}
	}
}

func TestStoredProblemsStayReadable(t *testing.T) {
	strict := json.NewDecoder(strings.NewReader(stored))
	strict.DisallowUnknownFields()
	if err := strict.Decode(&document{}); err != nil {
		t.Error(err)
	}
	var p Problem
	if err := json.Unmarshal([]byte(stored), &p); err != nil || p.Units.Zone.String() != "Europe/Berlin" {
		t.Errorf("got %+v, %v", p.Problem, err)
	}
}
