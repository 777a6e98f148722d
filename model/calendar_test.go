package model_test

import (
	"strings"
	"testing"
	"time"

	"github.com/tripd/tripd/model"
)

func TestWallClocks(t *testing.T) {
	for _, c := range []struct{ zone, date, clock, want, warning string }{
		{"Europe/Berlin", "2027-01-12", "5:07:09", "2027-01-12T05:07:09+01:00", ""},
		{"Europe/Berlin", "2027-01-12", "25:30", "2027-01-13T01:30:00+01:00", ""},
		{"Europe/Berlin", "2027-01-12", "2027-01-12T04:00:00Z", "2027-01-12T05:00:00+01:00", ""},
		{"Europe/Berlin", "2027-03-28", "01:59", "2027-03-28T01:59:00+01:00", ""},
		{"Europe/Berlin", "2027-03-28", "02:30", "2027-03-28T03:30:00+02:00", "does not exist"},
		{"Europe/Berlin", "2027-03-28", "03:00", "2027-03-28T03:00:00+02:00", ""},
		{"Europe/Berlin", "2027-03-27", "26:00", "2027-03-28T03:00:00+02:00", "does not exist"},
		{"Europe/Berlin", "2027-03-27", "29:00", "2027-03-28T05:00:00+02:00", ""},
		{"Europe/Berlin", "2027-10-31", "02:30", "2027-10-31T02:30:00+02:00", "occurs twice"},
		{"Europe/Berlin", "2027-10-31", "03:00", "2027-10-31T03:00:00+01:00", ""},
		{"America/New_York", "2027-03-14", "02:30", "2027-03-14T03:30:00-04:00", "does not exist"},
		{"America/New_York", "2027-11-07", "01:30", "2027-11-07T01:30:00-04:00", "occurs twice"},
		{"Australia/Lord_Howe", "2027-04-04", "01:45", "2027-04-04T01:45:00+11:00", "occurs twice"},
		{"America/Santiago", "2024-09-08", "00:00", "2024-09-08T01:00:00-03:00", "does not exist"},
	} {
		s := smallDay()
		s.Date, s.Timezone, s.Orders[0].Release = c.date, c.zone, model.TimeSpec(c.clock)
		p := convert(t, s)
		got, warnings := p.Units.Instant(p.Orders[0].Release).Clock.Format(time.RFC3339), strings.Join(p.Warnings, "\n")
		if got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%v: got %s, warnings %q", c, got, warnings)
		}
	}
}
