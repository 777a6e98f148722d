package schema_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func compile(name string) *jsonschema.Schema {
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	return compiler.MustCompile(name + ".schema.json")
}

func validate(name string, document []byte) error {
	return compile(name).Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(document))))
}

func conforms[T any](t *testing.T, name string, value T) {
	t.Helper()
	if err := validate(name, must(json.Marshal(value))); err != nil {
		t.Error(err)
	}
}

func TestExamples(t *testing.T) {
	paths := must(filepath.Glob("../examples/*.json"))
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		if err := validate("problem", must(os.ReadFile(path))); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestARealDay(t *testing.T) {
	p := must(must(must(input.Open("../examples/wholesaler.json")).Spec()).Problem())
	opt := mtvrptw.Options{Method: mtvrptw.Heuristic, Iterations: 100, Threads: 1}
	first := must(mtvrptw.Solve(t.Context(), p, opt))
	busy := first.Vehicles[slices.IndexFunc(first.Vehicles, func(s model.Schedule) bool { return len(s.Trips) > 0 })]
	stop := busy.Trips[0].Stops[0]
	events := []model.Event{
		{ID: "1", Type: model.StopDone, At: stop.End.Clock, OrderID: stop.Order},
		{ID: "2", Type: model.VehicleDelayed, At: stop.End.Clock.Add(time.Second), VehicleID: busy.ID, Delay: 30_000},
	}
	second := must(mtvrptw.Replan(t.Context(), p, mtvrptw.Day{Current: first, Events: events}, opt))
	for _, e := range events {
		conforms(t, "event", message.Event{Depot: "d", Date: "2027-03-16", Event: e})
	}
	for _, plan := range []*model.Plan{first, second} {
		conforms(t, "plan", plan)
		conforms(t, "planned", message.Planned{
			Depot: "d", Date: "2027-03-16", Version: 1, RequestID: "r", Status: plan.Status, Cost: plan.Cost, MaxExtraPriority: plan.MaxExtraPriority,
			Unassigned: plan.Unassigned, Warnings: plan.Warnings, Present: plan.Present, Changes: plan.Changes, Stats: plan.Stats,
		})
		for _, s := range plan.Vehicles {
			conforms(t, "schedule", message.Schedule{Depot: "d", Date: "2027-03-16", Version: 1, Vehicle: s.ID, Trips: s.Trips})
		}
	}
	p.RequireAll = true
	conforms(t, "plan", must(mtvrptw.Solve(t.Context(), p, opt)))
}

func TestRequestsAndFailures(t *testing.T) {
	conforms(t, "request", message.Request{ID: "r", Depot: "d", Date: "2027-03-16", TimeLimit: "1m30s"})
	for _, code := range message.Codes() {
		conforms(t, "failed", message.Failed{Fault: *message.NewFault(code, errors.New("why"))})
	}
}

func TestWhatTripdRefusesTheSchemasRefuse(t *testing.T) {
	const key = `{"id": "1", "depot": "d", "date": "2027-03-16", `
	bakery := string(must(os.ReadFile("../examples/bakery.json")))
	for _, c := range [][2]string{
		{"problem", strings.Replace(bakery, `"windows"`, `"window"`, 1)},
		{"problem", strings.Replace(bakery, `"service": `, `"service": -`, 1)},
		{"request", key + `"time_limit": "soon"}`},
		{"event", key + `"type": "vehicle_delayed", "at": "2027-03-16T07:00:00Z", "vehicle_id": "v"}`},
		{"event", key + `"type": "orders_changed", "at": "07:00"}`},
	} {
		if validate(c[0], []byte(c[1])) == nil {
			t.Errorf("the %s schema accepts %.100s", c[0], c[1])
		}
	}
}

func TestSchemasListExactlyTheFieldsOfTheirTypes(t *testing.T) {
	for name, of := range map[string]reflect.Type{
		"problem": reflect.TypeFor[model.Spec](), "plan": reflect.TypeFor[model.Plan](),
		"request": reflect.TypeFor[message.Request](), "event": reflect.TypeFor[message.Event](),
		"schedule": reflect.TypeFor[message.Schedule](), "planned": reflect.TypeFor[message.Planned](), "failed": reflect.TypeFor[message.Failed](),
	} {
		compareFields(t, compile(name), of)
	}
}

func compareFields(t *testing.T, schema *jsonschema.Schema, of reflect.Type) {
	switch {
	case schema.Ref != nil:
		compareFields(t, schema.Ref, of)
	case of.Kind() == reflect.Pointer:
		compareFields(t, schema, of.Elem())
	case of.Kind() == reflect.Slice:
		compareFields(t, schema.Items2020, of.Elem())
	case of.Kind() == reflect.Struct:
		unmatched := maps.Clone(schema.Properties)
		for _, field := range reflect.VisibleFields(of) {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if property := unmatched[name]; property != nil {
				delete(unmatched, name)
				compareFields(t, property, field.Type)
			} else if name != "" && name != "-" {
				t.Errorf("%s lacks %q", schema.Location, name)
			}
		}
		for name := range unmatched {
			t.Errorf("%s has %q, but %s does not", schema.Location, name, of)
		}
	}
}
