package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// marks is the set of decimal marks that a table is seen to use.
type marks uint8

const (
	decimalPoint marks = 1 << iota
	decimalComma
)

var (
	// twoFaced is a fraction to some readers and a count of thousands to others.
	twoFaced = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	styles   = map[marks]*regexp.Regexp{
		decimalPoint: regexp.MustCompile(`^[-+]?((\d+|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?|\.\d+)(e[-+]?\d+)?$`),
		decimalComma: regexp.MustCompile(`^[-+]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?|,\d+)(e[-+]?\d+)?$`),
	}
	toPlain = map[marks]*strings.Replacer{
		decimalPoint: strings.NewReplacer(",", "", " ", "", "'", ""),
		decimalComma: strings.NewReplacer(".", "", " ", "", "'", "", ",", "."),
	}
)

// shownBy returns the decimal mark that text proves, or 0.
func shownBy(text string) marks {
	switch point, comma := styles[decimalPoint].MatchString(text), styles[decimalComma].MatchString(text); {
	case point && !comma:
		return decimalPoint
	case comma && !point:
		return decimalComma
	}
	return 0
}

// parse reads a folded number. It consults m only for the likes of 1,234.
func (m marks) parse(text string) (float64, error) {
	mark := shownBy(text)
	switch {
	case mark != 0:
	case !styles[decimalPoint].MatchString(text):
		return 0, errors.New("must be a number")
	case !twoFaced.MatchString(text):
		mark = decimalPoint
	case m == decimalPoint || m == decimalComma:
		mark = m
	default:
		return 0, fmt.Errorf("is ambiguous: write %s for the whole number, or %s0 for the fraction", strings.NewReplacer(".", "", ",", "").Replace(text), text)
	}
	x, err := strconv.ParseFloat(toPlain[mark].Replace(text), 64)
	if err != nil {
		return 0, errors.New("is too large")
	}
	return x, nil
}

// findMarks looks through the table's numbers for those that prove a decimal mark.
func (h *header) findMarks() marks {
	var seen marks
	for _, c := range h.columns {
		for _, r := range h.body() {
			cell := r.cell(c.index)
			if cell.number != nil || !strings.ContainsAny(cell.text, ".,") {
				continue
			}
			switch c.field {
			case fieldAmount, fieldService, fieldLoading, fieldMaxRide, fieldFixedCost, fieldPerKm, fieldPerHour,
				fieldPickup, fieldRideBack, fieldSetup, fieldMaxLate, fieldLateCost, fieldSpeed, fieldIdleCost, fieldMaxDuration, fieldMaxDistance:
				number, _ := cutUnit(fold(cell.text))
				seen |= shownBy(number)
			case fieldLat, fieldLon:
				// Coordinates pasted from a map keep their points even where
				// semicolons betray a land of decimal commas.
				if strings.Contains(cell.text, ",") {
					seen |= decimalComma
				} else if h.table.delimiter != ';' {
					seen |= decimalPoint
				}
			}
		}
	}
	return seen
}

// number reads a cell's text, which has been folded and relieved of any unit.
func (r *reader) number(c cell, text string) (float64, error) {
	switch {
	case c.number != nil:
		return *c.number, nil
	case r.marks == 0 && r.table.delimiter == ',' && !strings.Contains(text, ","):
		return decimalPoint.parse(text) // as any plain CSV file means it
	}
	return r.marks.parse(text)
}

var withUnit = regexp.MustCompile(`^(.*\d) ?(\pL[\pL_]*[23]?)\.?$`)

// cutUnit splits "12.5 kg". The e3 of 1e3 is no unit.
func cutUnit(text string) (number, unit string) {
	if parts := withUnit.FindStringSubmatch(text); parts != nil && !styles[decimalPoint].MatchString(text) && !styles[decimalComma].MatchString(text) {
		return parts[1], parts[2]
	}
	return text, ""
}

func (r *reader) whole(c cell) (*int, error) {
	x, err := r.number(c, fold(c.text))
	if err == nil && (x != math.Trunc(x) || math.Abs(x) > math.MaxInt32) {
		err = errors.New("must be a whole number")
	}
	return new(int(x)), err
}

var currency = regexp.MustCompile(`^(\p{Sc}|eur|usd|gbp|chf) ?| ?(\p{Sc}|eur|usd|gbp|chf)$`)

func (r *reader) money(c cell) (float64, error) {
	return r.number(c, currency.ReplaceAllString(fold(c.text), ""))
}

// degrees are never in the thousands, so either mark is a decimal one.
func degrees(c cell) (*float64, error) {
	if c.number != nil {
		return c.number, nil
	}
	x, err := decimalPoint.parse(strings.Replace(strings.TrimSuffix(fold(c.text), "°"), ",", ".", 1))
	return &x, err
}

// coordinates are a latitude and then a longitude, as a map shows them.
var coordinates = regexp.MustCompile(`^\(?(-?\d+[.,]\d+)°? ?[,; ] ?(-?\d+[.,]\d+)°?\)?$`)

func position(c cell) (lat, lon *float64, _ error) {
	parts := coordinates.FindStringSubmatch(fold(c.text))
	if parts == nil {
		return nil, nil, errors.New("must be a latitude and a longitude, such as 52.52, 13.40")
	}
	lat, latErr := degrees(cell{text: parts[1]})
	lon, lonErr := degrees(cell{text: parts[2]})
	return lat, lon, cmp.Or(latErr, lonErr)
}

var namedAmount = regexp.MustCompile(`^"?([^":=]+?)"? ?[:=] ?(.+)$`)

// amountSeparator leaves alone a comma between two digits.
var amountSeparator = regexp.MustCompile(`[;|\n]|, |,"`)

// amounts adds a cell to a demand or a capacity. Under a header with no unit it
// may be a list: "12 kg; 3 crates", "kg=12; crates=3" or a JSON object.
func (r *reader) amounts(into map[string]float64, col *column, c cell) error {
	items := []string{fold(c.text)}
	if col.unit == "" && c.number == nil {
		items = amountSeparator.Split(strings.Trim(items[0], "{}"), -1)
	}
	for _, item := range items {
		if item = strings.TrimSpace(item); item == "" {
			continue
		}
		number, unit := cutUnit(item)
		if parts := namedAmount.FindStringSubmatch(item); parts != nil {
			number, unit = parts[2], parts[1]
		}
		if unit != "" {
			unit, _ = findUnit(words(unit), r.day.Units)
		}
		if unit != "" && col.unit != "" && unit != col.unit {
			return fmt.Errorf("must be a number of %s", col.unit)
		}
		x, err := r.number(c, number)
		if err != nil {
			return err
		}
		unit = cmp.Or(unit, col.unit, plainUnit)
		if _, twice := into[unit]; twice {
			return fmt.Errorf("gives %s a second time", unit)
		}
		if into[unit] = x; x < 0 {
			return errors.New("must not be negative")
		}
	}
	return nil
}

var elapsed = regexp.MustCompile(`^(\d{1,3}):([0-5]\d)(?::([0-5]\d))?$`)

// seconds reads a duration: a number in the header's unit or its own, or H:MM:SS.
func (r *reader) seconds(col *column, c cell) (float64, error) {
	text := fold(c.text)
	if c.number != nil && strings.Contains(text, ":") {
		return math.Round(*c.number * secondsPerDay), nil
	}
	if parts := elapsed.FindStringSubmatch(text); parts != nil {
		if parts[3] == "" {
			return 0, errors.New("is ambiguous between hours and minutes; write H:MM:SS, or a number of seconds")
		}
		return float64(clockSeconds(parts[1], parts[2], parts[3])), nil
	}
	number, unit := cutUnit(text)
	if unit != "" && secondsIn[unit] == 0 {
		return 0, errors.New("must be a number of seconds, or end in s, min or h")
	}
	x, err := r.number(c, number)
	// 4.1 minutes are 246 seconds, not a hair more or less.
	return math.Round(x*cmp.Or(secondsIn[unit], col.seconds, 1)*1e6) / 1e6, err
}
