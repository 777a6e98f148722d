package output

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// table builds the text format. Everything goes through line or grid, which
// make users' text harmless.
type table struct {
	*report.Report
	out bytes.Buffer
}

func writeTable(w io.Writer, r *report.Report) error {
	t := &table{Report: r}
	t.summary()
	t.unassigned()
	t.changes()
	if r.Plan.Status.HasSchedule() {
		t.vehicles()
	}
	_, err := t.out.WriteTo(w)
	return err
}

func (t *table) summary() {
	plan := t.Plan
	head := t.Title() + ": " + string(plan.Status)
	if plan.Status.HasSchedule() {
		head += ", cost " + report.Money(plan.Cost)
		if plan.LowerBound != nil && *plan.LowerBound < plan.Cost {
			head += ", lower bound " + report.Money(*plan.LowerBound)
			if t.Rough() {
				head += " (rough)"
			}
		}
	}
	t.line("%s", head)
	for _, claim := range []string{t.Extra(), t.Proof(), t.Scope()} {
		if claim != "" {
			t.line("%s", claim)
		}
	}
	if plan.Status.HasSchedule() {
		t.line("%d of %s on %s, with %d of %s; planned in %.2f s.",
			t.Stops, report.Count(t.Stops+len(t.Unassigned), "order"), report.Count(t.Trips, "trip"),
			t.Used, report.Count(len(t.Vehicles), "vehicle"), plan.Stats.Seconds)
	}
	if present, ok := t.Present(); ok {
		t.line("Replanned at %s.", t.Clock(present))
	}
	if plan.Cause != "" {
		t.line("Cause: %s.", plan.Cause)
	}
	for _, warning := range plan.Warnings {
		t.line("Warning: %s", warning)
	}
}

func (t *table) unassigned() {
	if len(t.Unassigned) == 0 {
		return
	}
	rows := [][]string{{"order", "name", "reason", "detail"}}
	for _, left := range t.Unassigned {
		rows = append(rows, []string{left.Order.ID, left.Order.Name, string(left.Reason), left.Detail})
	}
	t.line("")
	t.line("Unassigned (%d)", len(t.Unassigned))
	t.grid(rows)
}

func (t *table) changes() {
	changes := t.Changes(t.Plan.Changes)
	if len(changes) == 0 {
		return
	}
	rows := [][]string{{"order", "name", "change", "detail"}}
	for _, change := range changes {
		rows = append(rows, []string{change.Order.ID, change.Order.Name, change.Kind, change.Detail})
	}
	t.line("")
	t.line("Changes (%d)", len(changes))
	t.grid(rows)
}

func (t *table) vehicles() {
	var idle []string
	for _, vehicle := range t.Vehicles {
		if vehicle.Down {
			t.line("")
			t.line("%s is down.", vehicle.ID)
		} else if len(vehicle.Trips) == 0 {
			idle = append(idle, vehicle.ID)
		}
		for _, trip := range vehicle.Trips {
			t.trip(vehicle, trip)
		}
	}
	if len(idle) > 0 {
		t.line("")
		t.line("Idle: %s", strings.Join(idle, ", "))
	}
}

func (t *table) trip(vehicle report.Vehicle, trip report.Trip) {
	head := fmt.Sprintf("%s, trip %d", vehicle.ID, trip.Number)
	if t.Problem.Date == "" {
		head = "vehicle " + head // a benchmark's vehicles are bare numbers
	}
	if base := t.BaseID(trip.Base); base != "" {
		head += " from base " + base
	}
	if trip.Frozen {
		head += " (frozen)"
	}
	head += fmt.Sprintf(": load %s, leave %s, %s %s", t.Clock(trip.LoadStart), t.Clock(trip.Departure), trip.Ending(), t.Clock(trip.Return))
	if len(trip.Loads) > 0 {
		head += "; " + report.Amounts(trip.Loads)
	}
	if len(trip.Pickups) > 0 {
		head += "; collects " + report.Amounts(trip.Pickups)
	}
	if vehicle.Driver != "" {
		head += "; driver " + vehicle.Driver
	}
	t.line("")
	if len(trip.BreaksBefore) > 0 {
		t.line("%s takes a break %s", vehicle.ID, t.Periods(trip.BreaksBefore))
	}
	if trip.DockWait > 0 {
		t.line("%s waits %s for a dock", vehicle.ID, t.Span(trip.DockWait))
	}
	t.line("%s", head)
	t.stops(trip)
}

func (t *table) stops(trip report.Trip) {
	rows := [][]string{{"#", "order", "arrive", "start", "end", "window", "aboard", "name", "note", "address", "phone", "for the driver"}}
	addBreaks := func(breaks []model.Window) {
		for _, b := range breaks {
			rows = append(rows, []string{"", "(break)", "", t.Clock(b.Open), t.Clock(b.Close)})
		}
	}
	for _, stop := range trip.Stops {
		remarks := stop.Remarks()
		if stop.Late > 0 {
			remarks = append(remarks, t.Span(stop.Late)+" late")
		}
		if pickup := t.Pickup(stop.Order); len(pickup) > 0 {
			remarks = append(remarks, "collect "+report.Amounts(pickup))
		}
		addBreaks(stop.Breaks)
		rows = append(rows, []string{
			strconv.Itoa(stop.Number), stop.Order.ID, t.Clock(stop.Arrival), t.Clock(stop.Start), t.Clock(stop.End),
			t.Windows(stop.Order), t.Aboard(stop), stop.Order.Name, strings.Join(remarks, "; "), stop.Address, stop.Phone, stop.Notes,
		})
	}
	addBreaks(trip.BreaksAfter)
	t.grid(rows)
}

func (t *table) line(format string, args ...any) {
	t.out.WriteString(Harmless(fmt.Sprintf(format, args...)) + "\n")
}

// widestColumn keeps one long name from stretching every row.
const widestColumn = 40

// grid aligns rows under their header, the first of them. It leaves out the
// columns that have nothing but a header.
func (t *table) grid(rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows[1:] {
		for c := range row {
			if row[c] = Harmless(row[c]); row[c] != "" {
				widths[c] = max(widths[c], len(rows[0][c]), min(utf8.RuneCountInString(row[c]), widestColumn))
			}
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for c, cell := range row {
			if widths[c] > 0 {
				line.WriteString("  " + cell + strings.Repeat(" ", max(0, widths[c]-utf8.RuneCountInString(cell))))
			}
		}
		t.line("%s", strings.TrimRight(line.String(), " "))
	}
}
