// Package formattest holds two small days that between them have everything a
// plan can show, for the tests of all that show plans.
package formattest

import (
	_ "embed" // For the day's files.
	"encoding/json"
	"regexp"
	"testing"

	"github.com/tripd/tripd/model"
)

var (
	//go:embed problem.json
	problemJSON []byte
	//go:embed plan.json
	planJSON []byte
	//go:embed working-problem.json
	workingProblemJSON []byte
	//go:embed working-plan.json
	workingPlanJSON []byte
)

// Day returns a fresh copy of a replanned day. Like a stored one, its problem has no
// Travel. Each occurrence of an id or a name goes through rename, unless nil.
func Day(t testing.TB, rename func(string) string) (*model.Problem, *model.Plan) {
	t.Helper()
	return read(t, problemJSON, planJSON, rename)
}

// WorkingDay is like [Day], and has breaks, a base, a wait for a dock, a pickup,
// a late stop, an open end and text for the driver.
func WorkingDay(t testing.TB, rename func(string) string) (*model.Problem, *model.Plan) {
	t.Helper()
	p, plan := read(t, workingProblemJSON, workingPlanJSON, rename)
	p.Annotate(plan)
	return p, plan
}

func read(t testing.TB, problemJSON, planJSON []byte, rename func(string) string) (*model.Problem, *model.Plan) {
	t.Helper()
	var spec model.Spec
	var plan model.Plan
	if err := json.Unmarshal(renamed(problemJSON, rename), &spec); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(renamed(planJSON, rename), &plan); err != nil {
		t.Fatal(err)
	}
	p, err := spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	p.Travel = nil
	return p, &plan
}

// usersText matches the strings that a user chose, which the files mark with a tilde.
var usersText = regexp.MustCompile(`"~[^"]*"`)

func renamed(file []byte, rename func(string) string) []byte {
	return usersText.ReplaceAllFunc(file, func(quoted []byte) []byte {
		text := string(quoted[2 : len(quoted)-1])
		if rename != nil {
			text = rename(text)
		}
		quoted, _ = json.Marshal(text) // a string always marshals
		return quoted
	})
}
