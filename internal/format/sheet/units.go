package sheet

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tripd/tripd/model"
)

// least is the smallest bare number that is taken for seconds or metres. Under tripd's own
// name for a field those units are documented, so it takes more to raise a doubt.
var least = map[field]struct{ ownName, otherName float64 }{
	fieldService:     {60, 120},
	fieldLoading:     {10, 30},
	fieldSetup:       {30, 60},
	fieldMaxLate:     {61, 121},
	fieldMaxRide:     {300, 600},
	fieldRideBack:    {300, 600},
	fieldMaxDuration: {shortestDay + 1, shortestDay + 1},
	fieldMaxDistance: {shortestRange + 1, 10_000},
}

var bareNumber = regexp.MustCompile(`^\d+([.,]\d+)?$`)

// bareNumbers returns, in order of size, the column's numbers above 0 that have no unit.
func (r *reader) bareNumbers(c *column) (numbers []float64) {
	for _, value := range r.values(c) {
		if text := fold(value.text); bareNumber.MatchString(text) {
			if x, err := r.number(value, text); err == nil && x > 0 {
				numbers = append(numbers, x)
			}
		}
	}
	slices.Sort(numbers)
	return numbers
}

// vetUnit questions a column whose usual value is too small for seconds or metres.
func (r *reader) vetUnit(c *column) {
	bounds, measured := least[c.field]
	if !measured || c.seconds != 0 || c.metres != 0 {
		return
	}
	bound := bounds.otherName
	if slices.Equal(words(c.title), words(string(c.field))) {
		bound = bounds.ownName
	}
	numbers := r.bareNumbers(c)
	if len(numbers) == 0 || numbers[(len(numbers)-1)/2] >= bound && !c.chosen {
		return
	}
	if unit, evidence := r.impliedUnit(c); unit != "" && !c.chosen {
		_ = c.setUnit(unit, nil) // it is one of the field's
		r.warn("%s is read in %s, %s; to say otherwise, use %s", c, unit, evidence, flag(c.title, string(c.field)+":UNIT"))
		return
	}
	doubt := "minutes, seconds or hours"
	if c.field == fieldMaxDistance {
		doubt = "kilometres, miles or metres"
	}
	c.question(fmt.Sprintf("is ambiguous: it has no unit, and %g may be %s", numbers[(len(numbers)-1)/2], doubt), withUnits(string(c.field), c.field.units())...)
}

// minuteTemplates are the import templates of other planners, by titles that mark them. Their
// manuals say that the first of these is in minutes.
var minuteTemplates = []struct {
	planner string
	titles  []string
}{
	{"OptimoRoute", []string{"duration", "twfrom", "twto"}},
	{"Onfleet", []string{"servicetime", "completeafter", "completebefore"}},
}

// impliedUnit returns the unit that the other titles show, and how they do.
func (h *header) impliedUnit(c *column) (unit, evidence string) {
	var titles, all []string
	for _, other := range h.columns {
		titles, all = append(titles, phrase(other.title)), append(all, words(other.title)...)
	}
	for _, t := range minuteTemplates {
		if phrase(c.title) == t.titles[0] && !slices.ContainsFunc(t.titles, func(title string) bool { return !slices.Contains(titles, title) }) {
			return "min", "as in the template of " + t.planner
		}
	}
	inMiles := slices.ContainsFunc(all, func(word string) bool { return word == "mi" || strings.HasPrefix(word, "mile") })
	if c.field == fieldMaxDistance && phrase(c.title) != "maxdistance" && slices.Contains(all, "km") && !inMiles {
		return "km", "like the sheet's other distances"
	}
	return "", ""
}

var wholeNumber = regexp.MustCompile(`^\d{1,6}$`)

// vetClocks questions times that are all bare numbers, unless they are plainly hours or HHMM.
// The unit that is chosen for one such column holds for the others.
func (r *reader) vetClocks() {
	var open []*column
	var texts []string
	var unit string
	for i := range r.columns {
		switch c := &r.columns[i]; {
		case !c.field.isTime():
		case c.unit != "":
			unit = c.unit
		default:
			before := len(texts)
			for _, value := range r.values(c) {
				texts = append(texts, value.text)
			}
			if len(texts) > before {
				open = append(open, c)
			}
		}
	}
	if slices.ContainsFunc(texts, func(text string) bool { return !wholeNumber.MatchString(text) }) {
		return
	}
	example, doubtful := doubtfulClock(texts)
	for _, c := range open {
		if c.unit = unit; unit != "" || !doubtful {
			continue
		}
		why, units := fmt.Sprintf("%d may be a clock time, or the minutes after midnight (%s)", example, wallClock(example*60)), []string{"hhmm", "min"}
		if example > 4800 {
			why, units = fmt.Sprintf("%d is no clock time, but may be the seconds after midnight (%s)", example, wallClock(example)), []string{"s"}
		}
		c.question("is ambiguous: "+why, withUnits(c.spell(r.subject), units)...)
	}
}

// doubtfulClock looks among whole numbers for one that is no HHMM, or that is a rounder
// time when all are counted as minutes: 1020 and 1140 are 17:00 and 19:00.
func doubtfulClock(texts []string) (example int, doubtful bool) {
	const quarter = 15
	roundAsMinutes := true
	for _, text := range texts {
		n, _ := strconv.Atoi(text) // the pattern has vouched for it
		if len(text) == 4 && strings.HasPrefix(text, "0") {
			return 0, false
		}
		if _, err := parseClock(text); err != nil {
			example, doubtful = n, true
		} else if !doubtful && len(text) == 4 && n%100%quarter != 0 {
			example = n
		}
		roundAsMinutes = roundAsMinutes && n%quarter == 0 && n <= 24*60
	}
	return example, doubtful || example > 0 && roundAsMinutes
}

// timeIn is [reader.time] in a column that may give bare numbers a unit.
func (r *reader) timeIn(col *column, c cell) (model.TimeSpec, error) {
	text := fold(c.text)
	switch {
	case col.unit == "" || !bareNumber.MatchString(text):
		return r.time(c)
	case col.unit == "hhmm":
		return r.time(cell{text: fmt.Sprintf("%04s", text)})
	}
	x, err := r.number(c, text)
	if x *= secondsIn[col.unit]; x > 2*secondsPerDay {
		return "", errNoTime
	}
	return wallClock(int(math.Round(x))), err
}
