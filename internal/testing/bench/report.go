package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/tripd/tripd/model"
)

const (
	caseRow  = "%-20s %-10v %5v %12v %8v %8v %8v %8v %11v%s\n"
	totalRow = "%-20s %6v %7v %8v %6v %8v %8v %8v %8v %8v %8v\n"
	megabyte = 1_000_000
)

// mean is of shares, and prints as a percentage.
type mean struct {
	sum   float64
	count int
}

func (m *mean) add(other mean) { m.sum, m.count = m.sum+other.sum, m.count+other.count }

func (m mean) String() string {
	if m.count == 0 {
		return "-"
	}
	return fmt.Sprintf("%.3f%%", 100*m.sum/float64(m.count))
}

// excess is the cost above the known one, where the two can be compared.
func (r *result) excess() mean {
	if !r.plan.Status.HasSchedule() || r.known.cost == 0 || r.left != r.known.left {
		return mean{}
	}
	return mean{r.plan.Cost/r.known.cost - 1, 1}
}

func (r *result) gap() mean {
	if r.plan.Gap == nil {
		return mean{}
	}
	return mean{*r.plan.Gap, 1}
}

func twoDecimals(x float64) string { return fmt.Sprintf("%.2f", x) }

func printCaseHeader(out io.Writer, suite string) {
	fmt.Fprintf(out, "\n"+caseRow, suite, "status", "left", "cost", "excess", "gap", "seconds", "MB", "iterations", "")
}

func (r *result) print(out io.Writer) {
	var verdict string
	if len(r.faults) > 0 {
		verdict = "  WRONG: " + strings.Join(r.faults, "; ")
	}
	fmt.Fprintf(out, caseRow, r.name, r.plan.Status, r.left, twoDecimals(r.plan.Cost), r.excess(), r.gap(),
		twoDecimals(r.took.Seconds()), r.peakBytes/megabyte, r.plan.Stats.Iterations, verdict)
}

// A total sums up a suite.
type total struct {
	name                             string
	cases, proved, unanswered, wrong int
	excess, gap                      mean
	// longest is the seconds of the slowest case.
	seconds, longest float64
	peakBytes        int64
}

func (t *total) add(r *result) {
	t.cases++
	t.seconds, t.longest = t.seconds+r.took.Seconds(), max(t.longest, r.took.Seconds())
	t.peakBytes = max(t.peakBytes, r.peakBytes)
	switch status := r.plan.Status; {
	case len(r.faults) > 0:
		t.wrong++
		return
	case status == model.Optimal, status == model.Infeasible:
		t.proved++
	case status == model.Unknown:
		t.unanswered++
	}
	t.excess.add(r.excess())
	t.gap.add(r.gap())
}

// printTotals returns the number of wrong answers.
func printTotals(out io.Writer, totals []total) (wrong int) {
	fmt.Fprintf(out, "\n"+totalRow, "set", "cases", "proved", "no plan", "wrong", "excess", "bounded", "gap", "seconds", "longest", "MB")
	for _, t := range totals {
		fmt.Fprintf(out, totalRow, t.name, t.cases, t.proved, t.unanswered, t.wrong, t.excess, t.gap.count, t.gap,
			twoDecimals(t.seconds), twoDecimals(t.longest), t.peakBytes/megabyte)
		wrong += t.wrong
	}
	return wrong
}
