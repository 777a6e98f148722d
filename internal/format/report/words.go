package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tripd/tripd/model"
)

// Present returns the moment that a replan was made for.
func (r *Report) Present() (model.Time, bool) {
	present := r.Plan.Present
	return r.Problem.Units.Time(present), !present.Clock.IsZero() || present.Number != 0
}

// Number writes x without an exponent or trailing zeros.
func Number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Money writes a cost with two decimals.
func Money(x float64) string { return strconv.FormatFloat(x, 'f', 2, 64) }

// Count writes "1 trip" or "3 trips".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Title names the depot and the day.
func (r *Report) Title() string {
	if r.Problem.Date == "" {
		return "Plan"
	}
	return r.Problem.Depot.ID + ", " + r.Problem.Date
}

// Clock writes an instant as the depot's wall clock, with "+1" on the day after
// the service day, or as a benchmark file's number.
func (r *Report) Clock(t model.Time) string {
	instant := r.Problem.Units.Instant(t)
	if instant.Clock.IsZero() {
		return Number(math.Round(instant.Number*100) / 100)
	}
	text := instant.Clock.Format("15:04")
	year, month, day := instant.Clock.Date()
	if date, err := time.Parse(time.DateOnly, r.Problem.Date); err == nil {
		if days := time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Sub(date) / (24 * time.Hour); days != 0 {
			text += fmt.Sprintf("%+d", days)
		}
	}
	return text
}

// Span writes a length of time to the nearest minute, or as a benchmark file's number.
func (r *Report) Span(t model.Time) string {
	if r.Problem.Units.Zone == nil {
		return r.Clock(t)
	}
	if 0 < t && t < 60 {
		return fmt.Sprintf("%d s", t)
	}
	minutes := (t + 30) / 60
	if minutes < 120 {
		return fmt.Sprintf("%d min", minutes)
	}
	return fmt.Sprintf("%d h %02d min", minutes/60, minutes%60)
}

// Windows lists an order's windows.
func (r *Report) Windows(order *model.Order) string {
	parts := make([]string, len(order.Windows))
	for i, w := range order.Windows {
		if w.Close >= model.Unlimited {
			parts[i] = "from " + r.Clock(w.Open)
		} else {
			parts[i] = r.Clock(w.Open) + "–" + r.Clock(w.Close)
		}
	}
	return strings.Join(parts, ", ")
}

// Aboard writes a stop's time aboard, against its limit if it has one.
func (r *Report) Aboard(stop Stop) string {
	aboard := r.Span(stop.Aboard)
	if stop.Limit >= model.Unlimited {
		return aboard
	}
	limit := r.Span(stop.Limit)
	if stop.Limit >= 60 && !strings.Contains(aboard+limit, "h") {
		aboard = strings.TrimSuffix(aboard, " min")
	}
	return aboard + " of " + limit
}

// Remarks lists how a stop ended and the rules that it misses.
func (s Stop) Remarks() []string {
	var notes []string
	if s.Outcome != "" {
		notes = append(notes, string(s.Outcome))
	}
	if s.Assumed {
		notes = append(notes, "assumed done")
	}
	for _, v := range s.Violations {
		notes = append(notes, string(v.Rule)+": "+v.Detail)
	}
	return notes
}

// Ending is the word for a trip's Return.
func (t Trip) Ending() string {
	if t.Open {
		return "finish"
	}
	return "back"
}
