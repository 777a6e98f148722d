package page

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"time"
)

// Days is what the front page lists.
type Days struct {
	Days []Day
	// More says that older days were left off.
	More bool
	// Writing says that days can be prepared. Depots then has the time zone of each, by its id.
	Writing bool
	Depots  map[string]string
}

// DaysView is the front page at one moment.
type DaysView struct {
	// Dates has today first, then the days to come, and then the past from its latest day.
	Dates         []dateView
	More, Writing bool
	Depots        []depotView
}

type dateView struct {
	Date string
	// When is "Today", "Tomorrow" or empty.
	When string
	Days []Day
}

type depotView struct{ ID, Today, Tomorrow string }

func inZone(t time.Time, timezone string) time.Time {
	zone, err := time.LoadLocation(timezone)
	if err != nil {
		zone = time.UTC
	}
	return t.In(zone)
}

// On lays the page out for a moment, on each depot's own calendar.
func (d Days) On(now time.Time) *DaysView {
	view := &DaysView{More: d.More, Writing: d.Writing}
	calendars := map[string]depotView{}
	calendar := func(timezone string) depotView {
		if _, known := calendars[timezone]; !known {
			local := inZone(now, timezone)
			calendars[timezone] = depotView{Today: local.Format(time.DateOnly), Tomorrow: local.AddDate(0, 0, 1).Format(time.DateOnly)}
		}
		return calendars[timezone]
	}
	for _, id := range slices.SortedFunc(maps.Keys(d.Depots), compareNames) {
		depot := calendar(d.Depots[id])
		depot.ID = id
		view.Depots = append(view.Depots, depot)
	}
	// era is 0 for today, 1 for the future and 2 for the past.
	era := func(day Day) int { return (3 + cmp.Compare(day.Date, calendar(day.Timezone).Today)) % 3 }
	for _, day := range slices.SortedStableFunc(slices.Values(d.Days), func(a, b Day) int {
		byDate := cmp.Compare(a.Date, b.Date)
		if era(a) == 2 {
			byDate = -byDate
		}
		return cmp.Or(cmp.Compare(era(a), era(b)), byDate, compareNames(a.Depot, b.Depot))
	}) {
		when := map[string]string{calendar(day.Timezone).Today: "Today", calendar(day.Timezone).Tomorrow: "Tomorrow"}[day.Date]
		if last := len(view.Dates) - 1; last < 0 || view.Dates[last].Date != day.Date || view.Dates[last].When != when {
			view.Dates = append(view.Dates, dateView{Date: day.Date, When: when})
		}
		last := &view.Dates[len(view.Dates)-1]
		last.Days = append(last.Days, day)
	}
	return view
}

// Stored writes when the day's current version was stored, on the depot's clock.
func (d Day) Stored() string { return inZone(d.Current.CreatedAt, d.Timezone).Format("2 Jan 15:04") }

// WriteDays writes the front page.
func WriteDays(w io.Writer, etag string, view *DaysView) error {
	return write(w, frame{Title: "Plans", ETag: etag, Days: view})
}
