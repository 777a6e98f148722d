package portable

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/oracle"
	"github.com/tripd/tripd/model"
)

// formatOne is a problem as the first release stored it.
const formatOne = `{"Date": "2027-01-12", "Timezone": "Europe/Berlin", "MaxTrip": 4500, "RequireAll": true, "Warnings": ["w"],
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

func TestFormatOneIsReadWhole(t *testing.T) {
	var p Problem
	if err := json.Unmarshal([]byte(formatOne), &p); err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(p)
	var got, want map[string]any
	if err := errors.Join(err, json.Unmarshal(text, &got), json.Unmarshal([]byte(formatOne), &want)); err != nil {
		t.Fatal(err)
	}
	if want["Format"] = 2.0; !reflect.DeepEqual(got, want) {
		t.Errorf("it is written again as %s", text)
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	if err := json.Unmarshal([]byte(`{"Format": 3, "Orders": {}}`), &Problem{}); err == nil || !strings.Contains(err.Error(), "format 3") {
		t.Errorf("got %v", err)
	}
}

// A field that is added to the model fails here until it is stored. The file then shows
// what that does to the format.
func TestEveryFieldIsStored(t *testing.T) {
	var want model.Problem
	next := 0
	fill(reflect.ValueOf(&want).Elem(), &next)
	text, err := json.MarshalIndent(Problem{&want}, "", "  ")
	var got Problem
	if err = errors.Join(err, json.Unmarshal(text, &got)); err != nil || !reflect.DeepEqual(*got.Problem, want) {
		t.Fatalf("%v:\n got %+v\nwant %+v", err, got.Problem, want)
	}
	const file = "testdata/format-2.json"
	if kept, err := os.ReadFile(file); err != nil || strings.TrimSpace(string(kept)) != string(text) {
		t.Errorf("%v; %s should be\n%s", err, file, text)
	}
}

// fill gives every field a value of its own.
func fill(v reflect.Value, next *int) {
	*next++
	switch {
	case v.Type() == reflect.TypeFor[*time.Location]():
		v.Set(reflect.ValueOf(time.UTC))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next)
	case v.Kind() == reflect.String:
		v.SetString(fmt.Sprint("text ", *next))
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.CanInt():
		v.SetInt(int64(*next))
	case v.CanFloat():
		v.SetFloat(float64(*next))
	case v.Type() != reflect.TypeFor[model.Travel]():
		panic("cannot fill a " + v.Type().String())
	}
}
