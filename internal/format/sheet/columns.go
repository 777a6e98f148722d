package sheet

import (
	"slices"
	"strings"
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

	fieldPickup      field = "pickup"
	fieldRideBack    field = "max_ride_back"
	fieldSetup       field = "setup"
	fieldVehicles    field = "vehicles"
	fieldMaxLate     field = "max_late"
	fieldLateCost    field = "late_cost_per_hour"
	fieldBase        field = "base"
	fieldMaxStops    field = "max_stops"
	fieldSpeed       field = "speed_factor"
	fieldBreaks      field = "breaks"
	fieldIdleCost    field = "idle_cost_per_hour"
	fieldMaxDuration field = "max_duration"
	fieldMaxDistance field = "max_distance"
	fieldPreloaded   field = "preloaded"
	fieldReturns     field = "returns"

	fieldAddress field = "address"
	fieldPhone   field = "phone"
	fieldNotes   field = "notes"
	fieldDriver  field = "driver"
	// fieldRemark is text for people that is not kept.
	fieldRemark field = "ignore"
)

// isText reports whether the field is text for the driver, which several columns may add to.
func (f field) isText() bool {
	return f == fieldAddress || f == fieldPhone || f == fieldNotes || f == fieldDriver
}

func (f field) isAmount() bool { return f == fieldAmount || f == fieldPickup }

// isTime reports whether the field is one time of day.
func (f field) isTime() bool { return f == fieldStart || f == fieldEnd || f == fieldRelease }

func (f field) isDuration() bool {
	return slices.Contains([]field{fieldService, fieldLoading, fieldMaxRide, fieldRideBack, fieldSetup, fieldMaxLate, fieldMaxDuration}, f)
}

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
		fieldRideBack:  "max_ride_back max_ride_back_time ride_back_limit",
		fieldSetup:     "setup setup_time parking_time",
		fieldVehicles:  "allowed_vehicles only_vehicles",
		fieldMaxLate:   "max_late max_lateness",
		fieldLateCost:  "late_cost_per_hour lateness_cost_per_hour",
	},
	vehicles: {
		fieldID:          "vehicle vehicle_id vehicle_no vehicle_number van van_id truck truck_id fahrzeug",
		fieldStart:       "shift_start shift_from shift_begin available_from",
		fieldEnd:         "shift_end shift_to shift_until available_to available_until",
		fieldSpan:        "shift working_hours",
		fieldSkills:      "equipment features capabilities",
		fieldMaxTrips:    "max_trips trips maximum_trips",
		fieldFixedCost:   "fixed_cost fixed fixed_costs cost_per_day daily_cost",
		fieldPerKm:       "cost_per_km per_km cost_km km_cost km_rate cost_per_kilometre cost_per_kilometer",
		fieldPerHour:     "cost_per_hour per_hour cost_hour cost_h hourly_cost hourly_rate",
		fieldActive:      "active",
		fieldBase:        "base base_id home_base",
		fieldMaxStops:    "max_stops maximum_stops stops_per_trip",
		fieldSpeed:       "speed_factor",
		fieldBreaks:      "breaks break pause pausen",
		fieldIdleCost:    "idle_cost_per_hour idle_rate",
		fieldMaxDuration: "max_duration max_working_time max_work_time",
		fieldMaxDistance: "max_distance range",
		fieldPreloaded:   "preloaded",
		fieldReturns:     "returns return_to_depot returns_to_depot",
	},
}

// sharedNames mean something for one subject, yet say nothing about which it is.
var sharedNames = map[subject]map[field]string{
	orders: {
		fieldVehicles: "vehicles vehicle vehicle_id van",
		fieldAddress:  "address address_line delivery_address street house_number city town zip zip_code postcode postal_code country adresse plz ort",
		fieldPhone:    "phone phone_number telephone mobile telefon",
		fieldNotes:    "note notes comment comments remark remarks instructions bemerkung hinweis",
	},
	vehicles: {fieldDriver: "driver driver_name fahrer", fieldRemark: "name"},
}

// pickupWords mark a header as a pickup; its other words are the unit.
var pickupWords = []string{"pickup", "pickups", "collect", "empties", "leergut", "abholung"}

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
	for i, lists := range []map[field]string{commonNames, ownNames[s], sharedNames[s]} {
		for f, list := range lists {
			for spelling := range strings.FieldsSeq(list) {
				names[strings.ReplaceAll(spelling, "_", "")] = name{f, spelling, i == 1 && spelling != "name"}
			}
		}
	}
	return names
}
