package storage

import (
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/model"
)

const wallDay = 24 * time.Hour

// timeSpec turns a clock column into a time of the day. The interval is a wall
// clock, not time elapsed, so it passes as text to the one reader that knows
// about daylight saving. What is no clock time passes as text that it refuses.
func timeSpec(day *model.Spec, clock pgtype.Interval) model.TimeSpec {
	if !clock.Valid {
		return ""
	}
	const mostDays, hour = 40, int64(time.Hour / time.Microsecond)
	days, hours := int64(clock.Days), clock.Microseconds/hour
	if clock.Months != 0 || max(days, -days, hours/24, -hours/24) > mostDays {
		return model.TimeSpec(fmt.Sprintf("%d months %d days %d hours", clock.Months, days, hours))
	}
	since := time.Duration(days)*wallDay + time.Duration(clock.Microseconds)*time.Microsecond
	if since >= 0 {
		return wallClock(since)
	}
	// A time before the day's midnight is a wall clock of an earlier day.
	back := (wallDay - 1 - since).Truncate(wallDay)
	date, _ := time.Parse(time.DateOnly, day.Date)
	calendar, err := model.NewCalendar(date.Add(-back).Format(time.DateOnly), day.Timezone)
	if err != nil {
		return "" // The day's own calendar fails too, and names the cause.
	}
	at, _ := calendar.Time(wallClock(since + back))
	return model.TimeSpec(at.Format(time.RFC3339))
}

func wallClock(sinceMidnight time.Duration) model.TimeSpec {
	seconds := int(sinceMidnight / time.Second)
	return model.TimeSpec(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60))
}

// clockColumn is the inverse of timeSpec.
func clockColumn(day *model.Spec, calendar *model.Calendar, t model.TimeSpec) (pgtype.Interval, error) {
	if t == "" {
		return pgtype.Interval{}, nil
	}
	at, err := calendar.Time(t)
	if err != nil {
		return pgtype.Interval{}, err
	}
	wall := time.Date(at.Year(), at.Month(), at.Day(), at.Hour(), at.Minute(), at.Second(), 0, time.UTC)
	if _, err := time.Parse(time.RFC3339, string(t)); err != nil {
		// A wall clock is kept as written, even if daylight saving skips it on this day.
		inUTC, _ := model.NewCalendar(day.Date, "UTC")
		wall, _ = inUTC.Time(t)
	}
	midnight, _ := time.Parse(time.DateOnly, day.Date)
	column := pgtype.Interval{Microseconds: wall.Sub(midnight).Microseconds(), Valid: true}
	if back, err := calendar.Time(timeSpec(day, column)); err != nil || back.Unix() != at.Unix() {
		return column, errors.New("cannot be stored as a wall clock of that day: it is weeks away, or the second time that daylight saving repeats that hour")
	}
	return column, nil
}
