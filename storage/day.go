package storage

import (
	"fmt"
	"time"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tripd/tripd/model"
)

// Day names one depot's service day.
type Day struct {
	Depot string
	Date  Date
}

func (d Day) String() string { return fmt.Sprintf("depot %q on %s", d.Depot, d.Date) }

// Date is a calendar day as YYYY-MM-DD. Empty is SQL's null.
type Date string

// ParseDate returns text as a Date, or a [model.InputError].
func ParseDate(text string) (Date, error) {
	if _, err := model.NewCalendar(text, "UTC"); err != nil {
		return "", err
	}
	return Date(text), nil
}

// ScanDate implements [pgtype.DateScanner].
func (d *Date) ScanDate(v pgtype.Date) error {
	*d = ""
	if v.Valid {
		*d = Date(v.Time.Format(time.DateOnly))
	}
	return nil
}

// DateValue implements [pgtype.DateValuer].
func (d Date) DateValue() (pgtype.Date, error) {
	if d == "" {
		return pgtype.Date{}, nil
	}
	t, err := time.Parse(time.DateOnly, string(d))
	return pgtype.Date{Time: t, Valid: true}, err
}
