package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tripd/tripd/model"
)

func TestContradictions(t *testing.T) {
	best, proven := known{cost: 100}, known{cost: 100, proven: true}
	for _, c := range []struct {
		known known
		plan  model.Plan
		left  model.Priority
		want  string
	}{
		{proven, model.Plan{Status: model.Optimal, Cost: 100.01}, 0, ""},
		{proven, model.Plan{Status: model.Feasible, Cost: 90}, 1, ""},
		{proven, model.Plan{Status: model.Unknown}, 0, ""},
		{best, model.Plan{Status: model.Feasible, Cost: 99}, 0, ""},
		{known{}, model.Plan{Status: model.Infeasible}, 0, ""},
		{proven, model.Plan{Status: model.Feasible, Cost: 99}, 0, "beats the proven optimum 100"},
		{best, model.Plan{Status: model.Optimal, Cost: 101}, 0, "proves 101, but 100 is known"},
		{best, model.Plan{Status: model.Feasible, Cost: 105, LowerBound: new(102.0)}, 0, "proves 102, but 100 is known"},
		{best, model.Plan{Status: model.Optimal, Cost: 90}, 2, "proves that priority 2 must be left out, but 0 is known"},
		{best, model.Plan{Status: model.Feasible, Cost: 90, MaxExtraPriority: new(model.Priority(1))}, 2, "proves that priority 1 must be left out, but 0 is known"},
		{known{cost: 100, left: 18}, model.Plan{Status: model.Feasible, Cost: 120, LowerBound: new(110.0)}, 17, ""},
		{known{cost: 100, left: 18, proven: true}, model.Plan{Status: model.Feasible, Cost: 120}, 17, "leaves out priority 17, but the proven least is 18"},
		{best, model.Plan{Status: model.Infeasible}, 0, "said to be infeasible, but 100 is known"},
		{known{infeasible: true}, model.Plan{Status: model.Feasible}, 0, "has a plan, but is known to be infeasible"},
	} {
		if got := strings.Join(c.known.contradictions(&c.plan, c.left), "; "); got != c.want {
			t.Errorf("%+v against %s at %g: got %q, want %q", c.known, c.plan.Status, c.plan.Cost, got, c.want)
		}
	}
}

func TestTotalsASetAndFailsOnAWrongAnswer(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "cases"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"tripd":              "#!/bin/sh\necho '{\"status\": \"feasible\", \"cost\": 102, \"lower_bound\": 51, \"gap\": 0.5}'\n",
		"cases/paradiso.csv": "name,file,flags,value,proven\nnear,a.txt,,100,yes\nbeaten,b.txt,,200,yes\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	err := run(t.Context(), []string{"-data", dir, "-bin", filepath.Join(dir, "tripd"), "-set", "paradiso"}, &out)
	if err == nil || err.Error() != "wrong answers: 1" {
		t.Errorf("got the error %v, want one wrong answer", err)
	}
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	want := []string{"paradiso", "2", "0", "0", "1", "2.000%", "1", "50.000%"}
	if got := strings.Fields(lines[len(lines)-1]); len(got) < len(want) || !slices.Equal(got[:len(want)], want) {
		t.Errorf("got the totals %q, want %q first", got, want)
	}
}
