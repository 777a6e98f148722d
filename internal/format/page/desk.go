package page

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/skip2/go-qrcode"

	"github.com/tripd/tripd/internal/format/report"
	"github.com/tripd/tripd/model"
)

// Desk is what a day's page needs for its dispatcher to act.
type Desk struct {
	// Events are those that the day has heeded, in the order of their arrival.
	Events []model.Event
	// Spares are the vehicles that do not work on the day.
	Spares []string
	// Links holds each driver's, by vehicle. Unreachable says that no phone could follow them.
	Links       map[string]string
	Unreachable bool
}

// deskView is a Desk, with what follows from its events.
type deskView struct {
	*Desk
	// Log has the newest first.
	Log []logEntry
	// Pins holds the vehicles that orders are assigned to, and Retried the stops that have a new attempt.
	Pins    map[string]string
	Retried map[string]bool
	// Earliest and Latest, in milliseconds, bound the time of the page's next event.
	Earliest, Latest int64
}

type logEntry struct {
	ID, Text string
	// UndoneBy is the retraction that stands against it, if any.
	UndoneBy string
}

// longestLog keeps a day of many reports from slowing the page.
const longestLog = 200

func newDeskView(d *Desk, p *model.Problem, plan *model.Plan) *deskView {
	view := &deskView{Desk: d, Pins: map[string]string{}, Retried: map[string]bool{}}
	slices.SortFunc(view.Spares, compareNames)
	undoneBy := map[string]string{}
	for _, e := range model.Standing(d.Events) {
		switch e.Type {
		case model.EventRetracted:
			undoneBy[e.EventID] = e.ID
		case model.OrderAssigned:
			view.Pins[e.OrderID] = e.VehicleID
		case model.OrderRetried:
			view.Retried[e.OrderID] = true
		default:
		}
	}
	names := map[string]string{}
	for i := range p.Orders {
		names[p.Orders[i].ID] = p.Orders[i].Name
	}
	for _, e := range slices.Backward(d.Events) {
		if e.Type != model.EventRetracted && e.Type != model.OrdersChanged && len(view.Log) < longestLog {
			if name := names[e.OrderID]; name != "" {
				e.OrderID += " (" + name + ")"
			}
			view.Log = append(view.Log, logEntry{e.ID, e.Describe(p.Units.Zone, nil), undoneBy[e.ID]})
		}
	}
	// An event must lie within a day of the depot's hours, and after those before it.
	const margin = 23 * time.Hour
	earliest := p.Units.Instant(p.Depot.Hours.Open).Clock.Add(-margin)
	if after := plan.Present.Clock.Add(time.Second); after.After(earliest) {
		earliest = after
	}
	view.Earliest, view.Latest = earliest.UnixMilli(), p.Units.Instant(p.Depot.Hours.Close).Clock.Add(margin).UnixMilli()
	return view
}

// waysOut says what might get an unassigned order onto a trip.
type waysOut struct{ Late, Spare, First, Free, Correct bool }

// WaysOut offers only what can bear on the order's reason.
func (p *planView) WaysOut(left report.Unassigned) waysOut {
	d, anyUp := p.Desk, len(p.Down()) < len(p.Vehicles)
	is := func(reasons ...model.Reason) bool { return slices.Contains(reasons, left.Reason) }
	return waysOut{
		Late:    is(model.ReasonWindow, model.ReasonRelease, model.ReasonFleetBusy) && anyUp,
		Spare:   is(model.ReasonFleetBusy, model.ReasonCapacity, model.ReasonSkills) && len(d.Spares) > 0,
		First:   is(model.ReasonFleetBusy) && anyUp,
		Free:    d.Pins[left.Order.ID] != "",
		Correct: !is(model.ReasonFleetBusy),
	}
}

// FirstPriority is the least that comes before every order of the day.
func (p *planView) FirstPriority() (first model.Priority) {
	for i := range p.Problem.Orders {
		first = max(first, p.Problem.Orders[i].Priority+1)
	}
	return first
}

// code is a QR code, as the path of its dark modules on a square of the given side.
type code struct {
	Side int
	Path string
}

func newCode(text string) (*code, error) {
	qr, err := qrcode.New(text, qrcode.Medium)
	if err != nil {
		return nil, err
	}
	var path strings.Builder
	rows := qr.Bitmap()
	for y, row := range rows {
		for x := 0; x < len(row); x++ {
			from := x
			for x < len(row) && row[x] {
				x++
			}
			if x > from {
				fmt.Fprintf(&path, "M%d %dh%dv1H%[1]dz", from, y, x-from)
			}
		}
	}
	return &code{len(rows), path.String()}, nil
}

// Duty is a vehicle's line in a day's roster.
type Duty struct {
	ID, Driver string
	Active     bool
	Shift      model.WindowSpec
}

// Prepare is the page that takes a day from its roster and its sheet to its plan.
type Prepare struct {
	Depot, Date string
	Hours       model.WindowSpec
	Duties      []Duty
	// Orders counts those that are stored. OwnQuery says that they come from elsewhere.
	Orders            int
	OwnQuery, Planned bool
}

// WritePrepare writes that page.
func WritePrepare(w io.Writer, p *Prepare) error {
	slices.SortFunc(p.Duties, func(a, b Duty) int { return compareNames(a.ID, b.ID) })
	return write(w, frame{Title: "Prepare " + p.Depot + ", " + p.Date, Prepare: p})
}

// Setup is the page that makes a depot and its fleet, or changes them.
type Setup struct {
	// Spec is nil for a new depot. Spares are its vehicles that are not active.
	Spec   *model.Spec
	Spares []string
	// Taken has the ids of the depots that exist as its keys.
	Taken map[string]string
}

// Data is what the page's script starts from.
func (s *Setup) Data() (string, error) {
	data, err := json.Marshal(s)
	return string(data), err
}

// WriteSetup writes that page.
func WriteSetup(w io.Writer, s *Setup) error {
	title := "New depot"
	if s.Spec != nil {
		title = "Depot " + s.Spec.Depot.ID
		slices.SortFunc(s.Spec.Vehicles, func(a, b model.VehicleSpec) int { return compareNames(a.ID, b.ID) })
	}
	return write(w, frame{Title: title, Setup: s})
}

// shortClock drops the seconds of a wall clock that has none.
func shortClock(t model.TimeSpec) string {
	if len(t) == len(time.TimeOnly) {
		return strings.TrimSuffix(string(t), ":00")
	}
	return string(t)
}
