package web

import (
	"cmp"
	"fmt"
	"math"
	"net/http"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// defaultLimit is how many days are listed unless more are asked for.
const defaultLimit = 500

func refuse(field, value, cause string) error {
	fault := model.InputError{Field: field, Value: fmt.Sprintf("%.80q", value), Cause: cause}
	return refusal{http.StatusBadRequest, fault.Error()}
}

// positive reads a parameter that counts from 1. It is 0 when absent.
func positive(r *http.Request, name string) (int, error) {
	text := r.URL.Query().Get(name)
	if text == "" {
		return 0, nil
	}
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 1 {
		return 0, refuse(name, text, "must be a whole number, at least 1")
	}
	return int(n), nil
}

// listDays reads the days that a request asks for, and whether there are more.
func (s *server) listDays(r *http.Request) (days []Day, more bool, err error) {
	limit := math.MaxInt32 - 1
	if r.URL.Query().Get("limit") != "all" {
		if limit, err = positive(r, "limit"); err != nil {
			return nil, false, err
		} else if limit == 0 {
			limit = defaultLimit
		}
	}
	days, err = s.source.Days(r.Context(), limit+1)
	return append([]Day{}, days[:min(limit, len(days))]...), len(days) > limit, err
}

// flag reads a parameter that is false when absent.
func flag(r *http.Request, name string) (bool, error) {
	text := r.URL.Query().Get(name)
	on, err := strconv.ParseBool(cmp.Or(text, "false"))
	if err != nil {
		return false, refuse(name, text, "must be true or false")
	}
	return on, nil
}

func isText(s string) bool { return utf8.ValidString(s) && !strings.ContainsRune(s, 0) }

// dayOf reads the day that a request names.
func dayOf(r *http.Request) (storage.Day, error) {
	depot, date := r.URL.Query().Get("depot"), r.URL.Query().Get("date")
	if depot == "" || !isText(depot) {
		return storage.Day{}, refuse("depot", depot, "must be a depot's id")
	}
	if day, err := time.Parse(time.DateOnly, date); err != nil || day.Year() == 0 {
		return storage.Day{}, refuse("date", date, "must be a day, written YYYY-MM-DD")
	}
	return storage.Day{Depot: depot, Date: storage.Date(date)}, nil
}

// history reads the versions of the day that a request names, and finds the one
// that it asks for: by default, the latest.
func (s *server) history(r *http.Request) (*page.History, error) {
	day, err := dayOf(r)
	if err != nil {
		return nil, err
	}
	h := &page.History{Depot: day.Depot, Date: string(day.Date)}
	if h.Shown, err = positive(r, "version"); err != nil {
		return nil, err
	}
	if h.Versions, err = s.source.Versions(r.Context(), h.Depot, h.Date); err != nil {
		return nil, err
	}
	if len(h.Versions) == 0 {
		return nil, fmt.Errorf("%w: depot %.80q has none for %s yet", ErrNotFound, h.Depot, h.Date)
	}
	if h.Shown == 0 {
		h.Shown = h.Latest()
	}
	for _, version := range h.Versions {
		if version.Number == h.Shown {
			return h, nil
		}
	}
	return nil, fmt.Errorf("%w: there is no version %d; the latest is %d", ErrNotFound, h.Shown, h.Latest())
}
