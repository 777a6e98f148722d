package message

import (
	"fmt"
	"time"

	"github.com/tripd/tripd/model"
)

// daysAhead gives the words that a date may be.
var daysAhead = map[string]int{"yesterday": -1, "today": 0, "tomorrow": 1}

// IsRelative reports whether a date is such a word.
func IsRelative(date string) bool {
	_, relative := daysAhead[date]
	return relative
}

// AbsoluteDate reads a word such as today on the calendar of a time zone. Any other
// date is returned as it is.
func AbsoluteDate(date, timezone string, now time.Time) (string, error) {
	if !IsRelative(date) {
		return date, nil
	}
	zone, err := time.LoadLocation(timezone)
	if err != nil || timezone == "" {
		return "", &model.InputError{Field: "date", Value: date, Cause: fmt.Sprintf("needs the depot's time zone, and %q is none", timezone)}
	}
	year, month, day := now.In(zone).Date()
	return time.Date(year, month, day+daysAhead[date], 0, 0, 0, 0, time.UTC).Format(time.DateOnly), nil
}
