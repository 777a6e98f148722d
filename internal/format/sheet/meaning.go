package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/tripd/tripd/model"
)

// meaning is all that a header says.
type meaning struct {
	field field
	// unit is an amount's, or that of a time which is a bare number. It is empty if each
	// cell speaks for itself. For a status it lists further words that withdraw a row.
	unit string
	// window numbers an order's windows from 0.
	window int
	// seconds is the unit of a duration, or 0 if the header names none.
	seconds float64
	// metres is that of a distance.
	metres float64
}

var (
	camelHump = regexp.MustCompile(`(\p{Ll}{3})(\p{Lu})`)
	// decoration is what a header may add to a name without changing its meaning.
	decoration = []string{"hh", "mm", "ss", "eur", "usd", "gbp", "chf", "deg", "degrees", "optional", "in"}
)

func words(title string) []string {
	title = norm.NFKD.String(camelHump.ReplaceAllString(title, "$1 $2"))
	title = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, title)
	all := strings.FieldsFunc(title, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return slices.DeleteFunc(all, func(word string) bool { return slices.Contains(decoration, word) })
}

var numbered = regexp.MustCompile(`^(\D+)(\d{1,3})(\D*)$`)

// interpret reads a header for a subject. It also reports whether that header
// belongs to this subject alone.
func interpret(title string, s subject, units []string) (m meaning, own bool) {
	if len(title) > 200 || !strings.ContainsFunc(title, unicode.IsLetter) {
		return m, false
	}
	w, names := words(title), dictionary[s]
	key := strings.Join(w, "")
	if n, ok := names[key]; ok {
		return meaning{field: n.field}, n.own
	}
	if m, ok := interpretMeasure(w, s); ok {
		return m, true
	}
	if parts := numbered.FindStringSubmatch(key); parts != nil && s == orders {
		number, _ := strconv.Atoi(parts[2])
		switch f := names[parts[1]+parts[3]].field; {
		case f == fieldRemark, f.isText():
			return meaning{field: f}, false
		case (f == fieldStart || f == fieldEnd || f == fieldSpan) && number >= 1 && number <= model.MaxWindows:
			return meaning{field: f, window: number - 1}, true
		}
	}
	if m, ok := interpretPickup(w, units); ok && s == orders {
		return m, true
	}
	return interpretAmount(w, s, units)
}

// interpretMeasure reads the name of a duration or a distance that ends in its unit.
func interpretMeasure(w []string, s subject) (m meaning, ok bool) {
	if len(w) < 2 {
		return m, false
	}
	stem, unit := strings.Join(w[:len(w)-1], ""), w[len(w)-1]
	switch f, limit := dictionary[s][stem].field, stem == "max" && s == vehicles; {
	case secondsIn[unit] > 0 && f.isDuration():
		return meaning{field: f, seconds: secondsIn[unit]}, true
	case secondsIn[unit] > 0 && limit:
		return meaning{field: fieldMaxDuration, seconds: secondsIn[unit]}, true
	case metresIn[unit] > 0 && (f == fieldMaxDistance || limit && unit != "m"):
		return meaning{field: fieldMaxDistance, metres: metresIn[unit]}, true
	}
	return m, false
}

// interpretPickup takes neither pickup_address nor pickup_time for an amount.
func interpretPickup(w, units []string) (m meaning, ok bool) {
	rest := slices.DeleteFunc(slices.Clone(w), func(word string) bool { return slices.Contains(pickupWords, word) })
	if len(rest) == len(w) {
		return m, false
	}
	if _, known := findUnit(rest, units); !known && len(rest) > 0 {
		if _, taken := dictionary[orders][rest[0]]; taken || rest[0] == "time" || rest[0] == "point" {
			return m, false
		}
	}
	m, _ = interpretAmount(append(rest, "demand"), orders, units)
	return meaning{field: fieldPickup, unit: m.unit}, m.field != ""
}

func interpretAmount(w []string, s subject, units []string) (m meaning, own bool) {
	weight := func(word string) bool { return word == "weight" || word == "gewicht" }
	rest := slices.DeleteFunc(slices.Clone(w), func(word string) bool { return slices.Contains(amountWords[s], word) })
	marked := len(rest) < len(w)
	own = marked && !slices.Contains(w, "load")
	if unit, known := findUnit(rest, units); known {
		return meaning{field: fieldAmount, unit: unit}, own
	}
	switch {
	case len(rest) == 1 && weight(rest[0]):
		rest = []string{"kg"}
	case len(rest) > 0 && (weight(rest[0]) || rest[0] == "volume"):
		rest = rest[min(1, len(rest)-1):] // the unit, if one follows
	case !marked, w[0] == "max" && len(rest) == len(w)-1, !own && len(rest) > 0:
		return m, false // neither max_speed nor load_zone is an amount
	}
	unit, _ := findUnit(rest, units)
	return meaning{field: fieldAmount, unit: unit}, own
}

// findUnit spells a unit as the day already does, if it knows it.
func findUnit(w []string, units []string) (unit string, known bool) {
	for _, unit := range slices.Concat(units, commonUnits) {
		if len(w) > 0 && (slices.Equal(words(unit), w) || len(w) == 1 && unit == w[0]) {
			return unit, true
		}
	}
	return strings.Join(w, "_"), false
}
