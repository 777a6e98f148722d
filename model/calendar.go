package model

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// Calendar reads the times of one service day. It is not safe for concurrent use.
type Calendar struct {
	// midnight is the day's start as if its zone were UTC.
	midnight time.Time
	zone     *time.Location
	warnings []string
}

// NewCalendar takes a date as YYYY-MM-DD and an IANA time zone. Its error is an
// [InputError].
func NewCalendar(date, timezone string) (*Calendar, error) {
	midnight, err := time.Parse(time.DateOnly, date)
	if err != nil || midnight.Year() < 1900 || midnight.Year() > 2999 {
		return nil, &InputError{Field: "date", Value: quote(date), Cause: "must be a day from 1900 to 2999, written YYYY-MM-DD"}
	}
	zone, err := time.LoadLocation(timezone)
	if err != nil || timezone == "" || timezone == "Local" {
		return nil, &InputError{Field: "timezone", Value: quote(timezone), Cause: `must be an IANA time zone such as "Europe/Berlin"`}
	}
	return &Calendar{midnight: midnight, zone: zone}, nil
}

var wallClock = regexp.MustCompile(`^(\d{1,3}):([0-5]\d)(?::([0-5]\d))?$`)

// Time returns the moment that t names. A wall clock that daylight saving skips
// or repeats takes the offset from before the change.
func (c *Calendar) Time(t TimeSpec) (time.Time, error) {
	parts := wallClock.FindStringSubmatch(string(t))
	if parts == nil {
		at, err := time.Parse(time.RFC3339, string(t))
		if err != nil {
			return at, errors.New("must be HH:MM, HH:MM:SS or an RFC 3339 time with its offset")
		}
		return at.In(c.zone), nil
	}
	seconds := 0
	for _, part := range parts[1:] {
		n, _ := strconv.Atoi(part) // absent seconds are zero
		seconds = seconds*60 + n
	}
	return c.localise(c.midnight.Add(time.Duration(seconds) * time.Second)), nil
}

// localise finds the moment at which the zone's clocks read what wall does in UTC.
func (c *Calendar) localise(wall time.Time) time.Time {
	const day = 24 * time.Hour
	before, after := c.offset(wall.Add(-day)), c.offset(wall.Add(day))
	at := wall.Add(-before).In(c.zone)
	fitsBefore, fitsAfter := c.offset(at) == before, c.offset(wall.Add(-after)) == after
	switch {
	case fitsAfter && !fitsBefore:
		return wall.Add(-after).In(c.zone)
	case !fitsBefore:
		c.warn(wall, "does not exist", at)
	case fitsAfter && before != after:
		c.warn(wall, "occurs twice", at)
	}
	return at
}

func (c *Calendar) offset(at time.Time) time.Duration {
	_, seconds := at.In(c.zone).Zone()
	return time.Duration(seconds) * time.Second
}

func (c *Calendar) warn(wall time.Time, oddity string, at time.Time) {
	warning := fmt.Sprintf("%s on %s %s in %s because of daylight saving; it is read as %s",
		clock(wall), wall.Format(time.DateOnly), oddity, c.zone, at.Format(time.RFC3339))
	if !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
	}
}

// clock writes the time of day, with its seconds only if there are any.
func clock(at time.Time) string {
	if at.Second() == 0 && at.Nanosecond() == 0 {
		return at.Format("15:04")
	}
	return at.Format("15:04:05.999")
}
