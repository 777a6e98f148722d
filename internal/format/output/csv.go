package output

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// The states of an order in an export, besides a stop's outcomes.
const (
	statePlanned    = "planned"
	stateUnassigned = "unassigned"
)

// writeCSV writes one row for each order: the stops in driving order, then the
// unassigned. The columns of a working day come last, and only if any is filled.
func writeCSV(w io.Writer, r *report.Report) error {
	position := []string{"lat", "lon"}
	if r.Problem.Units.Zone == nil {
		position = []string{"y", "x"}
	}
	rows := [][]string{slices.Concat(
		[]string{"vehicle", "trip", "stop", "order", "name"}, position,
		[]string{"load_start", "departure", "arrival", "start", "end", "return", "state", "reason", "detail"},
		[]string{"address", "phone", "notes", "driver", "base", "late", "breaks"},
	)}
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			for _, stop := range trip.Stops {
				rows = append(rows, slices.Concat(
					[]string{textCell(vehicle.ID), strconv.Itoa(trip.Number), strconv.Itoa(stop.Number)},
					orderCells(stop.Order),
					timeCells(&r.Problem.Units, trip.LoadStart, trip.Departure, stop.Arrival, stop.Start, stop.End, trip.Return),
					stateCells(stop), contactCells(stop.Contact),
					[]string{textCell(vehicle.Driver), textCell(r.BaseID(vehicle.Base)), lateCell(r, stop), breaksCell(r, trip, stop)},
				))
			}
		}
	}
	for _, left := range r.Unassigned {
		rows = append(rows, slices.Concat(
			make([]string, 3), orderCells(left.Order), make([]string, 6),
			[]string{stateUnassigned, string(left.Reason), textCell(left.Detail)}, contactCells(left.Order.Contact), make([]string, 4),
		))
	}
	plain := slices.Index(rows[0], "address")
	if !slices.ContainsFunc(rows[1:], func(row []string) bool { return cmp.Or(row[plain:]...) != "" }) {
		for i := range rows {
			rows[i] = rows[i][:plain]
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func contactCells(c model.Contact) []string {
	return []string{textCell(c.Address), textCell(c.Phone), textCell(c.Notes)}
}

func lateCell(r *report.Report, stop report.Stop) string {
	if stop.Late == 0 {
		return ""
	}
	return report.Number(late(r, stop))
}

// late is in seconds.
func late(r *report.Report, stop report.Stop) float64 {
	return float64(stop.Late) / float64(r.Problem.Units.TimeScale)
}

// breaksCell lists the breaks since the stop before. A trip's last stop also has
// those on the way home.
func breaksCell(r *report.Report, trip report.Trip, stop report.Stop) string {
	breaks := stop.Breaks
	if stop.Number == 1 {
		breaks = slices.Concat(trip.BreaksBefore, breaks)
	}
	if stop.Number == len(trip.Stops) {
		breaks = slices.Concat(breaks, trip.BreaksAfter)
	}
	periods := make([]string, len(breaks))
	for i, b := range breaks {
		periods[i] = strings.Join(timeCells(&r.Problem.Units, b.Open, b.Close), "/")
	}
	return strings.Join(periods, " ")
}

func orderCells(order *model.Order) []string {
	var y, x string
	if at := order.Position; at != nil {
		y, x = report.Number(at.Y), report.Number(at.X)
	}
	return []string{textCell(order.ID), textCell(order.Name), y, x}
}

func timeCells(units *model.Units, times ...model.Time) []string {
	cells := make([]string, len(times))
	for i, t := range times {
		if instant := units.Instant(t); instant.Clock.IsZero() {
			cells[i] = report.Number(instant.Number)
		} else {
			cells[i] = instant.Clock.Format(time.RFC3339)
		}
	}
	return cells
}

func stateCells(stop report.Stop) []string {
	var rules, details []string
	for _, v := range stop.Violations {
		rules, details = append(rules, string(v.Rule)), append(details, v.Detail)
	}
	return []string{stopState(stop), strings.Join(rules, " "), textCell(strings.Join(details, "; "))}
}

func stopState(stop report.Stop) string { return cmp.Or(string(stop.Outcome), statePlanned) }

// textCell puts an apostrophe before text that a spreadsheet would run as a
// formula. Spreadsheets skip leading white space, and some read the full-width
// signs as the plain ones.
func textCell(text string) string {
	text = spellOut(text, "\t\r\n")
	if strings.IndexAny(text, "\t\r\n") == 0 || strings.IndexAny(strings.TrimSpace(text), "=+-@＝＋－＠") == 0 {
		return "'" + text
	}
	return text
}
