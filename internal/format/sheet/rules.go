package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/model"
)

// readOrderRule reads the columns of an order that belong to the rules of a working day.
func (r *reader) readOrderRule(o *model.OrderSpec, col *column, c cell) (err error) {
	switch col.field {
	case fieldPickup:
		if o.Pickup == nil {
			o.Pickup = map[string]float64{}
		}
		err = r.amounts(o.Pickup, col, c)
	case fieldRideBack:
		o.MaxRideBack = new(float64)
		*o.MaxRideBack, err = r.seconds(col, c)
	case fieldSetup:
		o.Setup, err = r.seconds(col, c)
	case fieldMaxLate:
		o.MaxLate, err = r.seconds(col, c)
	case fieldLateCost:
		o.LateCostPerHour, err = r.money(c)
	case fieldVehicles:
		o.Vehicles = r.day.vehicleIDs(c.text)
	}
	return err
}

// readVehicleRule is readOrderRule for a vehicle.
func (r *reader) readVehicleRule(v *model.VehicleSpec, col *column, c cell) (err error) {
	switch col.field {
	case fieldBase:
		v.Base, err = c.identifier()
	case fieldMaxStops:
		v.MaxStops, err = r.whole(c)
	case fieldSpeed:
		v.SpeedFactor = new(float64)
		*v.SpeedFactor, err = r.share(c)
	case fieldIdleCost:
		v.IdleCostPerHour, err = r.money(c)
	case fieldMaxDuration:
		v.MaxDuration = new(float64)
		*v.MaxDuration, err = r.longSeconds(col, c, shortestDay)
	case fieldMaxDistance:
		v.MaxDistance = new(float64)
		*v.MaxDistance, err = r.metres(col, c)
	case fieldPreloaded:
		v.Preloaded, err = yesOrNo(c.text)
	case fieldReturns:
		v.Returns = new(bool)
		*v.Returns, err = yesOrNo(c.text)
	case fieldBreaks:
		v.Breaks, err = r.breaks(c)
	}
	return err
}

// addText joins a cell to the text of the columns before it, so that street, postcode
// and town make one address.
func (rec *record) addText(f field, c cell) {
	text, separator := &rec.vehicle.Driver, ", "
	switch f {
	case fieldAddress:
		text = &rec.order.Address
	case fieldPhone:
		text = &rec.order.Phone
	case fieldNotes:
		text, separator = &rec.order.Notes, "; "
	}
	if c.text == uncomputed {
		return
	}
	if *text != "" {
		*text += separator
	}
	if plain, err := c.identifier(); err == nil {
		c.text = plain
	}
	*text += c.text
}

// Below these, a number without a unit is more likely meant in a larger one.
const (
	shortestDay   = 1440 // seconds
	shortestBreak = 120  // seconds
	shortestRange = 2000 // metres
)

// longSeconds is seconds for a duration that is hardly ever below least.
func (r *reader) longSeconds(col *column, c cell, least float64) (float64, error) {
	x, err := r.seconds(col, c)
	if _, unit := cutUnit(fold(c.text)); err == nil && x > 0 && x <= least && unit == "" && col.seconds == 0 && !strings.Contains(c.text, ":") {
		return 0, fmt.Errorf("is ambiguous: write %[1]g s, %[1]g min or %[1]g h", x)
	}
	return x, err
}

var metresIn = map[string]float64{"m": 1, "metres": 1, "meters": 1, "km": 1000, "mi": 1609.344, "miles": 1609.344}

// metres reads a distance: a number in the header's unit or its own.
func (r *reader) metres(col *column, c cell) (float64, error) {
	number, unit := cutUnit(fold(c.text))
	if unit != "" && metresIn[unit] == 0 {
		return 0, errors.New("must be a number of metres, or end in m, km or mi")
	}
	x, err := r.number(c, number)
	if err == nil && x > 0 && x <= shortestRange && unit == "" && col.metres == 0 {
		return 0, fmt.Errorf("is ambiguous: write %[1]g m or %[1]g km", x)
	}
	return x * cmp.Or(metresIn[unit], col.metres, 1), err
}

// share reads 0.9 or 90%.
func (r *reader) share(c cell) (float64, error) {
	number, percent := strings.CutSuffix(fold(c.text), "%")
	x, err := r.number(c, strings.TrimSpace(number))
	if percent && c.number == nil {
		x /= 100
	}
	return x, err
}

var (
	breakPhrase    = regexp.MustCompile(`^(.+?) (at|after) (.+)$`)
	breakSeparator = regexp.MustCompile(`[;|\n]|, `)
	errNoBreak     = errors.New(`must be like "30 min at 11:30-13:00" or "45 min after 3 h-4.5 h", with semicolons between breaks`)
)

// breaks reads a list of phrases, or the JSON list that Postgres holds.
func (r *reader) breaks(c cell) (all []model.BreakSpec, _ error) {
	if strings.HasPrefix(c.text, "[") {
		err := strictjson.Decode("the cell", []byte(c.text), &all, nil)
		return all, err
	}
	for _, item := range breakSeparator.Split(fold(c.text), -1) {
		if item = strings.TrimSpace(item); item == "" {
			continue
		}
		parts := breakPhrase.FindStringSubmatch(item)
		if parts == nil {
			return nil, errNoBreak
		}
		duration, err := r.longSeconds(&column{}, cell{text: parts[1]}, shortestBreak)
		if err != nil {
			return nil, err
		}
		b := model.BreakSpec{Duration: duration}
		if parts[2] == "at" {
			b.Window, err = r.breakWindow(parts[3])
		} else {
			b.Worked, err = r.breakWorked(parts[3])
		}
		if err != nil {
			return nil, err
		}
		all = append(all, b)
	}
	return all, nil
}

// breakWindow reads a range of starts, or the one start.
func (r *reader) breakWindow(text string) (*model.WindowSpec, error) {
	if at, err := r.time(cell{text: text}); err == nil {
		return &model.WindowSpec{at, at}, nil
	}
	windows, err := r.spans(cell{text: text})
	if err != nil || len(windows) != 1 {
		return nil, cmp.Or(err, errNoBreak)
	}
	return &windows[0], nil
}

// breakWorked reads a range of durations, whose first end may borrow the unit of
// its last, as in "3-4.5 h".
func (r *reader) breakWorked(text string) (*[2]float64, error) {
	ends := strings.Split(rangeSeparator.ReplaceAllString(text, "-"), "-")
	if len(ends) > 2 {
		return nil, errNoBreak
	}
	first, last := strings.TrimSpace(ends[0]), strings.TrimSpace(ends[len(ends)-1])
	_, unit := cutUnit(last)
	col := &column{meaning: meaning{seconds: secondsIn[unit]}}
	earliest, firstErr := r.longSeconds(col, cell{text: first}, shortestDay)
	latest, lastErr := r.longSeconds(col, cell{text: last}, shortestDay)
	return &[2]float64{earliest, latest}, cmp.Or(firstErr, lastErr)
}
