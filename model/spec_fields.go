package model

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/tripd/tripd/internal/text/decimal"
)

// fields reads the fields of one depot, vehicle or order, and keeps the first
// fault. What it returns after a fault has no meaning.
type fields struct {
	calendar *Calendar
	fault    *InputError
}

func (f *fields) fail(field, value, cause string) {
	if f.fault == nil {
		f.fault = &InputError{Field: field, Value: value, Cause: cause}
	}
}

// err returns the fault, if any, as one of the named object.
func (f *fields) err(kind, id string) error {
	if f.fault == nil {
		return nil
	}
	f.fault.Where = kind + " " + quote(id)
	return f.fault
}

// quote makes a user's text safe and short enough for a message.
func quote(text string) string { return fmt.Sprintf("%.80q", text) }

func (f *fields) id(id string) {
	if id == "" {
		f.fail("id", "", "is required")
	}
}

func (f *fields) within(field string, x, least, most float64) float64 {
	switch {
	case x >= least && x <= most:
		return x
	case x < 0 && least == 0:
		f.fail(field, decimal.Format(x), "must not be negative")
	default:
		f.fail(field, decimal.Format(x), "must be from "+decimal.Format(least)+" to "+decimal.Format(most))
	}
	return least
}

// duration rounds time that is spent up to whole seconds.
func (f *fields) duration(field string, seconds float64) Time {
	return Time(math.Ceil(f.within(field, seconds, 0, maxSeconds)))
}

// limit rounds time that is allowed down to whole seconds.
func (f *fields) limit(field string, seconds *float64) Time {
	if seconds == nil || *seconds > maxSeconds {
		return Unlimited
	}
	return Time(f.within(field, *seconds, 0, maxSeconds))
}

// optionalLimit is [fields.limit] as a [Limit].
func (f *fields) optionalLimit(field string, seconds *float64) Limit[Time] {
	if most := f.limit(field, seconds); most < Unlimited {
		return AtMost(most)
	}
	return Limit[Time]{}
}

func (f *fields) speedFactor(field string, x float64) float64 {
	return f.within(field, x, 1/maxSpeedFactor, maxSpeedFactor)
}

func (f *fields) docks(docks *int) int {
	if docks == nil {
		return 0
	}
	if *docks < 1 {
		f.fail("docks", fmt.Sprint(*docks), "must be at least 1; leave it out for no limit")
	}
	return min(*docks, MaxVehicles)
}

func (f *fields) text(field, text string) string {
	if length := utf8.RuneCountInString(text); length > MaxText {
		f.fail(field, quote(text), fmt.Sprintf("has %d characters; the limit is %d", length, MaxText))
		return ""
	}
	return text
}

// few reports whether a list is within its limit.
func (f *fields) few(field string, entries, limit int) bool {
	if entries > limit {
		f.fail(field, "", fmt.Sprintf("has %d entries; the limit is %d", entries, limit))
	}
	return entries <= limit
}

func (f *fields) amounts(field string, amounts map[string]float64) {
	if len(amounts) > MaxLoadUnits {
		f.fail(field, "", fmt.Sprintf("has %d units; the limit is %d", len(amounts), MaxLoadUnits))
	}
	for _, unit := range slices.Sorted(maps.Keys(amounts)) {
		f.within(field+"."+unit, amounts[unit], 0, maxAmount)
	}
}

func (f *fields) position(s Site) *Position {
	switch {
	case s.Lat != nil && s.Lon != nil:
		return &Position{Y: f.within("lat", *s.Lat, -90, 90), X: f.within("lon", *s.Lon, -180, 180)}
	case s.Lat != nil:
		f.within("lat", *s.Lat, -90, 90)
		f.fail("lon", "", "is required with lat")
	case s.Lon != nil:
		f.within("lon", *s.Lon, -180, 180)
		f.fail("lat", "", "is required with lon")
	}
	return nil
}

func (f *fields) time(field string, t TimeSpec) time.Time {
	at, err := f.calendar.Time(t)
	if err != nil {
		f.fail(field, quote(string(t)), err.Error())
	}
	return at
}

// notBefore returns the first whole second at or after t.
func (f *fields) notBefore(field string, t TimeSpec) Time {
	return Time(f.time(field, t).Add(time.Second - 1).Unix())
}

// window takes an absent end from hours, but never so that the window is
// reversed: an order that opens after the depot closes is late, not invalid.
func (f *fields) window(field string, spec WindowSpec, hours Window) Window {
	w := hours
	if spec[0] != "" {
		w.Open = f.notBefore(field, spec[0])
	}
	if spec[1] != "" {
		w.Close = Time(f.time(field, spec[1]).Unix())
	}
	switch {
	case w.Open <= w.Close:
	case spec[0] == "":
		w.Open = w.Close
	case spec[1] == "":
		w.Close = w.Open
	default:
		cause := "ends before it starts"
		if wallClock.MatchString(string(spec[1])) {
			cause += " (after midnight, 01:00 is written 25:00)"
		}
		f.fail(field, string(spec[0]+" to "+spec[1]), cause)
	}
	return w
}

// windows returns the union of the specs as sorted windows that do not overlap.
func (f *fields) windows(specs []WindowSpec, hours Window) []Window {
	if len(specs) == 0 {
		return []Window{hours}
	}
	if !f.few("windows", len(specs), MaxWindows) {
		return nil
	}
	all := make([]Window, len(specs))
	for i, spec := range specs {
		all[i] = f.window("windows", spec, hours)
	}
	slices.SortFunc(all, func(a, b Window) int { return cmp.Compare(a.Open, b.Open) })
	merged := all[:1]
	for _, w := range all[1:] {
		if last := &merged[len(merged)-1]; w.Open <= last.Close {
			last.Close = max(last.Close, w.Close)
		} else {
			merged = append(merged, w)
		}
	}
	return merged
}
