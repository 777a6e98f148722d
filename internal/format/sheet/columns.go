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

// subject is what a table lists.
type subject string

const (
	orders   subject = "orders"
	vehicles subject = "vehicles"
)

// field is what a column means. The empty field is an unknown column.
type field string

const (
	fieldID    field = "id"
	fieldDepot field = "depot"
	fieldDate  field = "date"
	// fieldAmount is a demand or a capacity.
	fieldAmount field = "amount"
	// fieldStart and fieldEnd bound a window or a shift; fieldSpan holds both.
	fieldStart     field = "start"
	fieldEnd       field = "end"
	fieldSpan      field = "span"
	fieldSkills    field = "skills"
	fieldName      field = "name"
	fieldLat       field = "lat"
	fieldLon       field = "lon"
	fieldLocation  field = "location"
	fieldService   field = "service"
	fieldLoading   field = "loading"
	fieldMaxRide   field = "max_ride"
	fieldRelease   field = "release"
	fieldPriority  field = "priority"
	fieldCancelled field = "cancelled"
	fieldMaxTrips  field = "max_trips"
	fieldFixedCost field = "fixed_cost"
	fieldPerKm     field = "cost_per_km"
	fieldPerHour   field = "cost_per_hour"
	fieldActive    field = "active"
	// fieldRemark is text for people, which no rule depends on.
	fieldRemark field = "remark"
)

// Headers are compared without their case, accents, spaces and punctuation.
var commonNames = map[field]string{
	fieldID:     "id no nr number ref reference",
	fieldDepot:  "depot depot_id",
	fieldStart:  "start from start_time time_from earliest open opens von",
	fieldEnd:    "end to until end_time time_to latest close closes bis",
	fieldSkills: "skills skill tags",
	fieldRemark: "note notes comment comments remark remarks description address street city town zip zip_code postcode " +
		"postal_code country phone telephone mobile email contact instructions driver plate make model type",
}

var ownNames = map[subject]map[field]string{
	orders: {
		fieldID:   "order order_id order_no order_nr order_number order_ref delivery_id job job_id stop_id auftrag auftragsnummer",
		fieldDate: "date service_date delivery_date datum",
		fieldStart: "window_start window_from window_open window_opens time_window_start tw_start earliest_time earliest_delivery " +
			"earliest_arrival ready_time deliver_from delivery_from deliver_after not_before",
		fieldEnd: "window_end window_to window_until window_close window_closes time_window_end tw_end latest_time latest_delivery " +
			"latest_arrival due due_time deadline deliver_by deliver_to deliver_until delivery_to delivery_until deliver_before not_after",
		fieldSpan:      "windows window more_windows time_window time_windows delivery_window slot time_slot zeitfenster",
		fieldSkills:    "required_skills skills_required requires requirements needs",
		fieldName:      "name customer customer_name client client_name recipient kunde",
		fieldLat:       "lat latitude breite breitengrad",
		fieldLon:       "lon lng long longitude langengrad",
		fieldLocation:  "location location_id place site",
		fieldService:   "service service_time service_duration duration stop_time dwell dwell_time unloading unloading_time",
		fieldLoading:   "loading loading_time load_time loading_duration",
		fieldMaxRide:   "max_ride max_ride_time ride_limit max_time_aboard",
		fieldRelease:   "release release_at release_time released ready_at",
		fieldPriority:  "priority prio prioritat",
		fieldCancelled: "cancelled canceled",
	},
	vehicles: {
		fieldID:        "vehicle vehicle_id vehicle_no vehicle_number van van_id truck truck_id fahrzeug",
		fieldStart:     "shift_start shift_from shift_begin available_from",
		fieldEnd:       "shift_end shift_to shift_until available_to available_until",
		fieldSpan:      "shift working_hours",
		fieldSkills:    "equipment features capabilities",
		fieldMaxTrips:  "max_trips trips maximum_trips",
		fieldFixedCost: "fixed_cost fixed fixed_costs cost_per_day daily_cost",
		fieldPerKm:     "cost_per_km per_km cost_km km_cost km_rate cost_per_kilometre cost_per_kilometer",
		fieldPerHour:   "cost_per_hour per_hour cost_hour cost_h hourly_cost hourly_rate",
		fieldActive:    "active",
		fieldRemark:    "name",
	},
}

// amountWords mark a header as a demand or a capacity; its other words are the unit.
var amountWords = map[subject][]string{
	orders:   {"demand", "quantity", "qty", "load", "menge"},
	vehicles: {"capacity", "cap", "max", "payload", "load", "kapazitat"},
}

// commonUnits can be a header on their own.
var commonUnits = strings.Fields("kg lb lbs tonnes m3 l litres liters crates boxes cases pallets parcels packages pieces items units trays cages bags kegs")

// plainUnit is the unit of an amount that names none.
const plainUnit = "load"

var secondsIn = map[string]float64{
	"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1,
	"min": 60, "mins": 60, "minute": 60, "minutes": 60,
	"h": 3600, "hr": 3600, "hrs": 3600, "hour": 3600, "hours": 3600,
}

// meaning is all that a header says.
type meaning struct {
	field field
	// unit is an amount's, or empty if each cell names its own.
	unit string
	// window numbers an order's windows from 0.
	window int
	// seconds is the unit of a duration, or 0 if the header names none.
	seconds float64
}

// name is an entry of the dictionary.
type name struct {
	field    field
	spelling string
	// own is set if the name tells orders from vehicles.
	own bool
}

var dictionary = map[subject]map[string]name{orders: namesOf(orders), vehicles: namesOf(vehicles)}

func namesOf(s subject) map[string]name {
	names := map[string]name{}
	for i, lists := range []map[field]string{commonNames, ownNames[s]} {
		for f, list := range lists {
			for spelling := range strings.FieldsSeq(list) {
				names[strings.ReplaceAll(spelling, "_", "")] = name{f, spelling, i == 1 && spelling != "name"}
			}
		}
	}
	return names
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
	if len(w) > 1 && secondsIn[w[len(w)-1]] > 0 {
		if f := names[strings.Join(w[:len(w)-1], "")].field; f == fieldService || f == fieldLoading || f == fieldMaxRide {
			return meaning{field: f, seconds: secondsIn[w[len(w)-1]]}, true
		}
	}
	if parts := numbered.FindStringSubmatch(key); parts != nil && s == orders {
		number, _ := strconv.Atoi(parts[2])
		switch f := names[parts[1]+parts[3]].field; {
		case f == fieldRemark:
			return meaning{field: f}, false
		case (f == fieldStart || f == fieldEnd || f == fieldSpan) && number >= 1 && number <= model.MaxWindows:
			return meaning{field: f, window: number - 1}, true
		}
	}
	return interpretAmount(w, s, units)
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
		return m, false // neither max_km nor load_zone is an amount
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
