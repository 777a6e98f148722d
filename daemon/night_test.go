package daemon

import (
	"testing"
	"time"

	"github.com/tripd/tripd/storage"
)

func TestLastNight(t *testing.T) {
	const h = time.Hour
	berlin := func(planAt time.Duration) storage.Nightly {
		return storage.Nightly{Timezone: "Europe/Berlin", PlanAt: planAt, Opens: 5 * h, Closes: 14 * h}
	}
	newer := berlin(22 * h)
	newer.Created = time.Date(2027, 1, 12, 6, 0, 0, 0, time.UTC)
	for name, c := range map[string]struct {
		depot     storage.Nightly
		now, next string
		due       storage.Date
	}{
		"just before":             {berlin(22 * h), "2027-01-11T21:59:59+01:00", "2027-01-11T22:00:00+01:00", ""},
		"on the dot":              {berlin(22 * h), "2027-01-11T22:00:00+01:00", "2027-01-12T22:00:00+01:00", "2027-01-12"},
		"missed, after midnight":  {berlin(22 * h), "2027-01-12T03:00:00+01:00", "2027-01-12T22:00:00+01:00", "2027-01-12"},
		"missed, day under way":   {berlin(22 * h), "2027-01-12T09:00:00+01:00", "2027-01-12T22:00:00+01:00", "2027-01-12"},
		"depot newer than that":   {newer, "2027-01-12T09:00:00+01:00", "2027-01-12T22:00:00+01:00", ""},
		"small hours plan today":  {berlin(2 * h), "2027-01-12T02:00:00+01:00", "2027-01-13T02:00:00+01:00", "2027-01-12"},
		"written as 26:00":        {berlin(26 * h), "2027-01-12T02:00:00+01:00", "2027-01-13T02:00:00+01:00", "2027-01-12"},
		"at opening is tomorrow":  {berlin(5 * h), "2027-01-12T05:00:00+01:00", "2027-01-13T05:00:00+01:00", "2027-01-13"},
		"a day of 23 hours":       {berlin(22 * h), "2027-03-27T22:00:00+01:00", "2027-03-28T22:00:00+02:00", "2027-03-28"},
		"skipped time, not yet":   {berlin(5 * h / 2), "2027-03-28T03:29:00+02:00", "2027-03-28T03:30:00+02:00", ""},
		"skipped time":            {berlin(5 * h / 2), "2027-03-28T03:30:00+02:00", "2027-03-29T02:30:00+02:00", "2027-03-28"},
		"repeated time, first":    {berlin(5 * h / 2), "2027-10-31T02:30:00+02:00", "2027-11-01T02:30:00+01:00", "2027-10-31"},
		"repeated time, between":  {berlin(5 * h / 2), "2027-10-31T02:10:00+01:00", "2027-11-01T02:30:00+01:00", "2027-10-31"},
		"fourteen hours from UTC": {storage.Nightly{Timezone: "Pacific/Kiritimati", PlanAt: h, Opens: 5 * h}, "2027-01-12T01:00:00+14:00", "2027-01-13T01:00:00+14:00", "2027-01-12"},
		"unknown zone":            {storage.Nightly{Timezone: "Mars", PlanAt: 22 * h, Opens: 5 * h}, "2027-01-11T22:00:00Z", "2027-01-12T22:00:00Z", "2027-01-12"},
	} {
		now, _ := time.Parse(time.RFC3339, c.now)
		got := lastNight(c.depot, now)
		if got.due != (c.due != "") || got.due && got.date != c.due || got.next.Format(time.RFC3339) != c.next {
			t.Errorf("%s: got %+v, want %q due and the next at %s", name, got, c.due, c.next)
		}
	}
}
