package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tripd/tripd/model"
)

const secondsPerDay = 24 * 60 * 60

var (
	// A clock is 8, 8:00, 08.00, 8h00, 8:00:00 or 0800, then perhaps AM or PM.
	separatedClock = regexp.MustCompile(`^(\d{1,2})(?:[:.h]([0-5]\d)(?:[:.]([0-5]\d)(?:\.0+)?)?)? ?(?:([ap])\.? ?m\.?|h|uhr)?$`)
	militaryClock  = regexp.MustCompile(`^([0-2]\d)([0-5]\d)()()$`)
	// dayFraction is a spreadsheet's time, or its date and time, as a bare number.
	dayFraction = regexp.MustCompile(`^(0[.,]\d+|1[.,]\d{3,}|\d{5}[.,]\d+)$`)
	// dottedMidnight is both a clock and a fraction of a day.
	dottedMidnight = regexp.MustCompile(`^0\.[0-5]\d$`)
	dated          = regexp.MustCompile(`^(\d{1,4}[-./]\d{1,2}[-./]\d{1,4})(?:t|,? +)(.+)$`)
	offsetLayouts  = []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05Z07"}
)

var errNoTime = errors.New("must be a time of day such as 08:00, 8:00 AM or 08.00")

func clockSeconds(hours, minutes, seconds string) int {
	total := 0
	for _, part := range []string{hours, minutes, seconds} {
		n, _ := strconv.Atoi(part) // an absent part is zero
		total = total*60 + n
	}
	return total
}

func wallClock(seconds int) model.TimeSpec {
	text := fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	if seconds%60 == 0 {
		text = text[:len(text)-3]
	}
	return model.TimeSpec(text)
}

// parseClock returns the seconds since midnight of a folded time of day.
func parseClock(text string) (int, error) {
	parts := separatedClock.FindStringSubmatch(text)
	if parts == nil {
		parts = militaryClock.FindStringSubmatch(text)
	}
	if parts == nil {
		return 0, errNoTime
	}
	const noon = secondsPerDay / 2
	switch seconds, half := clockSeconds(parts[1], parts[2], parts[3]), parts[4]; {
	case seconds > 2*secondsPerDay, half != "" && seconds >= noon+3600:
		return 0, errNoTime
	case half == "a":
		return seconds % noon, nil
	case half == "p":
		return seconds%noon + noon, nil
	default:
		return seconds, nil
	}
}

// time reads a time of day, with or without a date.
func (r *reader) time(c cell) (model.TimeSpec, error) {
	text := fold(c.text)
	if c.number != nil && (*c.number < 1 || *c.number > 10_000 || strings.Contains(text, ":") || dayFraction.MatchString(text)) {
		return r.serial(*c.number, c.from1904)
	}
	if dottedMidnight.MatchString(text) && !r.fractionalTimes {
		return "", fmt.Errorf("is ambiguous: it may be 00:%s or a fraction of a day; write it as HH:MM", text[2:])
	}
	if dayFraction.MatchString(text) {
		days, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) // the pattern has vouched for it
		return r.serial(days, false)
	}
	parts := dated.FindStringSubmatch(text)
	if parts == nil {
		seconds, err := parseClock(text)
		return wallClock(seconds), err
	}
	for _, layout := range offsetLayouts {
		if at, err := time.Parse(layout, parts[1]+"T"+strings.ToUpper(strings.ReplaceAll(parts[2], " ", ""))); err == nil {
			return model.TimeSpec(at.Format(time.RFC3339Nano)), nil
		}
	}
	seconds, clockErr := parseClock(parts[2])
	date, err := r.parseDate(parts[1])
	if err = cmp.Or(clockErr, err); err != nil {
		return "", err
	}
	return r.onDate(date, seconds)
}

// serial reads a spreadsheet's count of days: from midnight if it is small, and
// else from the start of its calendar.
func (r *reader) serial(days float64, from1904 bool) (model.TimeSpec, error) {
	if days < 0 || days >= 3 && days < 10_000 || days > 100_000 {
		return "", errNoTime
	}
	seconds := int(math.Round(days * secondsPerDay))
	if days < 3 {
		return wallClock(seconds), nil
	}
	return r.onDate(serialDate(seconds/secondsPerDay, from1904), seconds%secondsPerDay)
}

func serialDate(days int, from1904 bool) time.Time {
	if from1904 {
		return time.Date(1904, time.January, 1+days, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30+days, 0, 0, 0, 0, time.UTC)
}

// onDate keeps a local time a wall clock where it can, so that daylight saving
// is dealt with, and warned of, in one place.
func (r *reader) onDate(date time.Time, seconds int) (model.TimeSpec, error) {
	if r.day.Date == "" {
		return "", errors.New("has a date, but no service day is given; write the time alone")
	}
	if days := r.daysFromService(date); days == 0 || days == 1 {
		return wallClock(days*secondsPerDay + seconds), nil
	}
	calendar, err := model.NewCalendar(date.Format(time.DateOnly), cmp.Or(r.day.Timezone, "UTC"))
	if err != nil {
		return "", errNoTime
	}
	at, err := calendar.Time(wallClock(seconds))
	return model.TimeSpec(at.Format(time.RFC3339)), err
}

func (r *reader) daysFromService(date time.Time) int {
	service, _ := time.Parse(time.DateOnly, r.day.Date) // the calendar has vouched for it
	return int((date.Unix() - service.Unix()) / secondsPerDay)
}

var dateLayouts = []string{"2006-1-2", "2-1-2006", "1-2-2006", "2-1-06", "1-2-06", "2-Jan-2006", "2-Jan-06", "Jan-2-2006"}

// parseDate lets the service day decide whether the day or the month comes first.
func (r *reader) parseDate(text string) (time.Time, error) {
	text = strings.NewReplacer(", ", "-", ".", "-", "/", "-", " ", "-").Replace(text)
	var readings []time.Time
	for _, layout := range dateLayouts {
		date, err := time.Parse(layout, text)
		if err != nil {
			continue
		}
		if days := r.daysFromService(date); days >= -1 && days <= 1 {
			return date, nil
		}
		readings = append(readings, date)
	}
	switch {
	case len(readings) == 0:
		return time.Time{}, errors.New("must have a date written YYYY-MM-DD")
	case !readings[0].Equal(readings[len(readings)-1]):
		return time.Time{}, errors.New("is ambiguous between day and month, and is not the service day either way; write YYYY-MM-DD")
	}
	return readings[0], nil
}

// checkDate refuses a row of another day.
func (r *reader) checkDate(c cell) (err error) {
	var date time.Time
	if c.number != nil {
		date = serialDate(int(min(max(*c.number, 0), 1e6)), c.from1904)
	} else if parts := dated.FindStringSubmatch(fold(c.text)); parts != nil {
		date, err = r.parseDate(parts[1])
	} else {
		date, err = r.parseDate(fold(c.text))
	}
	if err == nil && r.day.Date != "" && r.daysFromService(date) != 0 {
		return fmt.Errorf("is not the service day, %s", r.day.Date)
	}
	return err
}

var rangeSeparator = regexp.MustCompile(` (?:-|to|bis) |\.\.`)

// spans reads a list of windows such as "06:00-07:30; 10:00-11:00".
func (r *reader) spans(c cell) ([]model.WindowSpec, error) {
	var windows []model.WindowSpec
	for _, item := range list(fold(c.text)) {
		ends := rangeSeparator.Split(item, -1)
		if len(ends) != 2 {
			ends = strings.Split(item, "-")
		}
		if len(ends) != 2 {
			return nil, errors.New("must be a range such as 08:00-10:00")
		}
		first, firstErr := r.time(cell{text: strings.TrimSpace(ends[0])})
		last, lastErr := r.time(cell{text: strings.TrimSpace(ends[1])})
		if err := cmp.Or(firstErr, lastErr); err != nil {
			return nil, err
		}
		if strings.Contains(ends[1], "p") && !strings.Contains(ends[0], "m") {
			return nil, errors.New("is ambiguous: give both ends their AM or PM")
		}
		windows = append(windows, model.WindowSpec{first, last})
	}
	return windows, nil
}

// hasFractionalTimes reports whether some time can only be a fraction of a day.
func (h *header) hasFractionalTimes() bool {
	for _, c := range h.columns {
		if !c.field.isTime() {
			continue
		}
		for _, r := range h.body() {
			if text := r.cell(c.index).text; dayFraction.MatchString(text) && !dottedMidnight.MatchString(text) {
				return true
			}
		}
	}
	return false
}
