package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/tripd/tripd/model"
)

// tolerance covers published values having two decimals.
const tolerance = 0.011

// A result is how one case went.
type result struct {
	benchCase
	plan model.Plan
	// left is the priority that the plan leaves out.
	left      model.Priority
	took      time.Duration
	peakBytes int64
	// faults say why the answer is wrong.
	faults []string
}

// solve returns an error only if tripd could not be run at all.
func (opt *options) solve(ctx context.Context, c benchCase) (*result, error) {
	limited, cancel := context.WithTimeout(ctx, 2*c.limit+10*time.Second)
	defer cancel()
	cmd := exec.CommandContext(limited, opt.binary, slices.Concat([]string{
		"solve", c.path, "--format", "json", "--time-limit", c.limit.String(), "--method", cmp.Or(c.method, "auto"),
	}, c.flags, opt.flags)...)
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	began := time.Now()
	// The exit code is not 0 for a day that has no plan, which can be the right answer.
	answer, err := cmd.Output()
	if cmd.ProcessState == nil || ctx.Err() != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	r := &result{benchCase: c, took: time.Since(began), peakBytes: peakMemory(cmd.ProcessState)}
	if json.Unmarshal(answer, &r.plan) != nil {
		r.faults = []string{fmt.Sprintf("no plan (%v): %s", err, oneLine(complaints.Bytes()))}
		return r, nil
	}
	r.left = priorityLeft(c.path, &r.plan)
	r.faults = c.known.contradictions(&r.plan, r.left)
	if r.plan.Status.HasSchedule() {
		check := exec.CommandContext(ctx, opt.binary, slices.Concat([]string{"check", c.path, "-"}, c.flags)...)
		check.Stdin = bytes.NewReader(answer)
		if said, err := check.CombinedOutput(); err != nil {
			r.faults = append(r.faults, "fails tripd check: "+oneLine(said))
		}
	}
	return r, nil
}

func oneLine(text []byte) string {
	return fmt.Sprintf("%.200s", strings.Join(strings.Fields(string(text)), " "))
}

func peakMemory(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin":
		return usage.Maxrss
	}
	return usage.Maxrss << 10
}

// priorityLeft counts 1 for each unassigned order, unless the file is JSON and says otherwise.
func priorityLeft(path string, plan *model.Plan) model.Priority {
	priorities := map[string]int{}
	var spec model.Spec
	if text, err := os.ReadFile(path); err == nil && json.Unmarshal(text, &spec) == nil {
		for _, o := range spec.Orders {
			if o.Priority != nil {
				priorities[o.ID] = *o.Priority
			}
		}
	}
	var left model.Priority
	for _, u := range plan.Unassigned {
		left += model.Priority(cmp.Or(priorities[u.Order], 1))
	}
	return left
}

// contradictions lists what the plan claims that cannot be true if k is.
func (k known) contradictions(plan *model.Plan, left model.Priority) []string {
	var faults []string
	report := func(wrong bool, format string, args ...any) {
		if wrong {
			faults = append(faults, fmt.Sprintf(format, args...))
		}
	}
	if !plan.Status.HasSchedule() {
		report(plan.Status == model.Infeasible && k.cost > 0, "said to be infeasible, but %g is known", k.cost)
		return faults
	}
	report(k.infeasible, "has a plan, but is known to be infeasible")
	if k.cost == 0 {
		return faults
	}
	var bound float64
	if plan.Status == model.Optimal {
		bound = plan.Cost
	} else if plan.LowerBound != nil {
		bound = *plan.LowerBound
	}
	least := left
	if plan.Status != model.Optimal {
		least -= *cmp.Or(plan.MaxExtraPriority, &left)
	}
	report(k.proven && left < k.left, "leaves out priority %d, but the proven least is %d", left, k.left)
	report(least > k.left, "proves that priority %d must be left out, but %d is known", least, k.left)
	// A bound speaks only of the plans that leave out no more.
	report(left >= k.left && bound > k.cost+tolerance, "proves %g, but %g is known", bound, k.cost)
	report(k.proven && left == k.left && plan.Cost < k.cost-tolerance, "beats the proven optimum %g", k.cost)
	return faults
}
