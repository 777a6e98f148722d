package message

import (
	"testing"
	"time"
)

func TestTodayIsTheDepots(t *testing.T) {
	now := time.Date(2027, 3, 31, 23, 30, 0, 0, time.UTC)
	for _, c := range []struct{ date, zone, want string }{
		{"today", "Europe/Berlin", "2027-04-01"}, {"today", "America/Lima", "2027-03-31"},
		{"tomorrow", "America/Lima", "2027-04-01"}, {"2030-01-01", "", "2030-01-01"}, {"today", "", ""},
	} {
		if got, err := AbsoluteDate(c.date, c.zone, now); got != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%s in %q: got %q, %v; want %q", c.date, c.zone, got, err, c.want)
		}
	}
}
