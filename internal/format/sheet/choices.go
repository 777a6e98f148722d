package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tripd/tripd/model"
)

// fieldsOf lists what a column can mean, the usual first.
var fieldsOf = map[subject][]field{
	orders: {
		fieldID, fieldName, fieldAddress, fieldLat, fieldLon, fieldLocation, fieldAmount, fieldPickup, fieldSpan, fieldStart, fieldEnd,
		fieldService, fieldPhone, fieldNotes, fieldSkills, fieldPriority, fieldVehicles, fieldKind, fieldStatus, fieldCancelled, fieldActive, fieldRelease, fieldLoading,
		fieldSetup, fieldMaxRide, fieldRideBack, fieldMaxLate, fieldLateCost, fieldPosition, fieldCustomer, fieldLabel, fieldDate, fieldDepot, fieldRemark,
	},
	vehicles: {
		fieldID, fieldAmount, fieldSpan, fieldStart, fieldEnd, fieldDriver, fieldSkills, fieldCount, fieldStatus, fieldActive, fieldCancelled, fieldFixedCost, fieldPerKm,
		fieldPerHour, fieldIdleCost, fieldMaxTrips, fieldMaxStops, fieldMaxDuration, fieldMaxDistance, fieldBreaks, fieldSpeed,
		fieldBase, fieldPreloaded, fieldReturns, fieldLabel, fieldDepot, fieldRemark,
	},
}

// ownWords name the fields that orders and vehicles share, yet call differently.
var ownWords = map[subject]map[field]string{
	orders:   {fieldAmount: "demand", fieldSpan: "windows", fieldStart: "window_start", fieldEnd: "window_end"},
	vehicles: {fieldAmount: "capacity", fieldSpan: "shift", fieldStart: "shift_start", fieldEnd: "shift_end", fieldCancelled: "inactive"},
}

// idWords mean the id, and also say what the rows are.
var idWords = map[subject]string{orders: "order_id", vehicles: "vehicle_id"}

func (s subject) word(f field) string { return cmp.Or(ownWords[s][f], string(f)) }

func (s subject) other() subject {
	if s == orders {
		return vehicles
	}
	return orders
}

// units returns those that may follow the field's word. An amount takes any.
func (f field) units() []string {
	switch {
	case f.isDuration():
		return []string{"min", "s", "h"}
	case f == fieldMaxDistance:
		return []string{"km", "mi", "m"}
	case f.isTime():
		return []string{"hhmm", "min", "s", "h"}
	}
	return nil
}

// Meanings lists the choices for a column of "orders" or of "vehicles". For any
// other subject it lists the two that settle which it is.
func Meanings(of string) []string {
	s := subject(of)
	if fieldsOf[s] == nil {
		return []string{idWords[orders], idWords[vehicles], string(fieldRemark)}
	}
	var all []string
	for _, f := range fieldsOf[s] {
		units := f.units()
		if f.isAmount() {
			units = []string{"kg", "crates", "boxes", "pallets", "parcels", "m3", "l"}
		}
		if units == nil || f.isAmount() || f.isTime() {
			all = append(all, s.word(f))
		}
		all = append(all, withUnits(s.word(f), units)...)
	}
	return all
}

func withUnits(word string, units []string) (meanings []string) {
	for _, unit := range units {
		meanings = append(meanings, word+":"+unit)
	}
	return meanings
}

// spell is the inverse of [parseMeaning].
func (m meaning) spell(s subject) string {
	word, unit := s.word(m.field), m.unit
	if m.window > 0 {
		word += "_" + strconv.Itoa(m.window+1)
	}
	for _, u := range m.field.units() {
		if m.field.isDuration() && secondsIn[u] == cmp.Or(m.seconds, 1) || m.field == fieldMaxDistance && metresIn[u] == cmp.Or(m.metres, 1) {
			unit = u
		}
	}
	return strings.TrimSuffix(word+":"+unit, ":")
}

// parseMeaning reads "windows", "service:min" or "demand:crates". Its field is empty if the
// subject has no such word. It also reports whether the meaning tells which the rows are.
func parseMeaning(text string, s subject, units []string) (m meaning, own bool, _ error) {
	word, unit, _ := strings.Cut(text, ":")
	word, unit = strings.ToLower(strings.TrimSpace(word)), strings.TrimSpace(unit)
	if parts := numbered.FindStringSubmatch(word); parts != nil && parts[3] == "" && strings.HasPrefix(word, "window") {
		if n, _ := strconv.Atoi(parts[2]); n >= 1 && n <= model.MaxWindows {
			word, m.window = strings.TrimSuffix(parts[1], "_"), n-1
		}
	}
	for _, f := range fieldsOf[s] {
		switch {
		case word == s.word(f):
			m.field, own = f, !slices.Contains(fieldsOf[s.other()], f)
		case word == ownWords[s.other()][f] && word != "":
			m.field = f // one choice serves a title that both sheets have
		case word == idWords[s] && f == fieldID:
			m.field, own = f, true
		}
	}
	if m.field == "" || unit == "" {
		return m, own, nil
	}
	return m, own, m.setUnit(unit, units)
}

func (m *meaning) setUnit(unit string, known []string) error {
	switch lower, f := strings.ToLower(unit), m.field; {
	case f.isAmount():
		m.unit, _ = findUnit(words(unit), known)
		m.unit = cmp.Or(m.unit, lower)
	case f == fieldStatus:
		m.unit = unit
	case f.isDuration() && secondsIn[lower] > 0:
		m.seconds = secondsIn[lower]
	case f == fieldMaxDistance && metresIn[lower] > 0:
		m.metres = metresIn[lower]
	case f.isTime() && slices.Contains(f.units(), lower):
		m.unit = lower
	case f.units() == nil:
		return errors.New("takes no unit")
	default:
		return fmt.Errorf("the unit must be one of %s", strings.Join(f.units(), ", "))
	}
	return nil
}
