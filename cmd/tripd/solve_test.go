package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/internal/testing/osrmtest"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
)

func TestAnInterruptedSolveStillPrintsAPlan(t *testing.T) {
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	var stdout, stderr bytes.Buffer
	code := run(interrupted, []string{"solve", "../../examples/wholesaler.json", "--format", "json", "--time-limit", "1h"}, io.MultiReader(), &stdout, &stderr)
	var plan model.Plan
	if err := json.Unmarshal(stdout.Bytes(), &plan); err != nil || code != exitDone || plan.Status != model.Feasible {
		t.Errorf("exit code %d, status %q, %v, %s", code, plan.Status, err, &stderr)
	}
}

func TestSolveAsksOSRMAndNeverEstimatesInItsPlace(t *testing.T) {
	const day = `{"date": "2027-01-12", "timezone": "UTC", "vehicles": [{"id": "van"}], "orders": [{"id": "a", "lat": 52, "lon": 13.01}],
		"depot": {"id": "d", "lat": 52, "lon": 13, "open": "05:00", "close": "14:00"}}`
	osrm := osrmtest.Start(t, osrmtest.World{Leg: func(_, _ osrmtest.Point) (seconds, metres float64) { return 60, 1500 }})
	solve := func(limit string) (exitCode, string) {
		var out strings.Builder
		code := run(t.Context(), []string{"solve", "-", "--osrm-url", osrm.URL, "--time-limit", limit}, strings.NewReader(day), &out, &out)
		return code, out.String()
	}
	if code, out := solve("1m"); code != exitDone || !strings.Contains(out, "cost 3.00") || strings.Contains(out, "estimate") {
		t.Errorf("exit code %d: %s", code, out)
	}
	osrm.Down.Store(true)
	if code, out := solve("100ms"); code != exitFault || !strings.Contains(out, "OSRM") {
		t.Errorf("in an outage, exit code %d: %s", code, out)
	}
}

func TestProgressLine(t *testing.T) {
	var terminal strings.Builder
	line := progressLine{w: &terminal}
	line.show(mtvrptw.Progress{})
	line.show(mtvrptw.Progress{Elapsed: 1500 * time.Millisecond, Cost: new(200.0), LowerBound: new(199.0), Gap: new(0.005), Unassigned: 2})
	line.show(mtvrptw.Progress{Unassigned: 3, MaxExtraPriority: new(model.Priority(2))})
	line.clear()
	want := "|0.0s  cost -  bound -  gap -|1.5s  cost 200.00  bound 199.00  gap 0.50%  unassigned 2|" +
		"0.0s  cost -  bound -  gap -  unassigned 3 (priority +2 at most)|"
	if got := strings.ReplaceAll(terminal.String(), eraseLine, "|"); got != want {
		t.Errorf("got %q", got)
	}
}
