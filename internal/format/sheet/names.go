package sheet

import "strings"

// Headers are compared without their case, accents, spaces and punctuation.
var commonNames = map[field]string{
	fieldID:     "id no nr number ref reference",
	fieldDepot:  "depot depot_id",
	fieldStart:  "start from start_time time_from earliest open opens von",
	fieldEnd:    "end to until end_time time_to latest close closes bis",
	fieldSkills: "skills skill tags",
	fieldStatus: "status",
	fieldActive: "active is_active enabled aktiv",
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
		fieldVehicles: "vehicles vehicle vehicle_id vehicle_name van truck driver driver_id driver_name assigned_to assigned_driver assigned_vehicle " +
			"assigned_to_driver assigned_to_vehicle fahrer fahrzeug",
		fieldAddress: "address address_line delivery_address shipping_address full_address street street_address house_number city town city_town " +
			"town_city state province state_province zip zip_code postcode postal_code country adresse anschrift lieferadresse strasse straße hausnummer plz ort",
		fieldPhone:     "phone phone_number telephone mobile recipient_phone customer_phone contact_phone telefon",
		fieldNotes:     "note notes comment comments remark remarks instructions delivery_instructions recipient_notes task_details bemerkung hinweis",
		fieldCustomer:  "customer_id customer_no customer_nr customer_number customer_code client_id account_number store_id kundennummer kunden_nr",
		fieldLabel:     "location_name recipient_name company company_name business_name stop_name alias title firma",
		fieldStart:     "tw_from time_window_from complete_after window_begin lieferzeit_von",
		fieldEnd:       "tw_to time_window_to complete_before lieferzeit_bis",
		fieldSpan:      "delivery_time delivery_times delivery_hours delivery_slot lieferzeit lieferfenster",
		fieldService:   "time_at_stop time_on_site stop_duration visit_duration standzeit servicezeit",
		fieldSkills:    "vehicle_features",
		fieldPosition:  "coordinates coords gps lat_lon lat_lng lat_long koordinaten",
		fieldKind:      "type types order_type stop_type task_type job_type kind activity is_pickup pickup_task typ art auftragsart",
		fieldStatus:    "order_status delivery_status",
		fieldCancelled: "is_cancelled is_canceled storniert storno",
	},
	vehicles: {
		fieldDriver: "driver driver_name fahrer",
		fieldLabel:  "name vehicle_name plate license_plate licence_plate number_plate registration reg kennzeichen driver_id type vehicle_type",
		fieldStart:  "tw_start tw_from window_start time_window_start work_start working_hours_from schichtbeginn arbeitsbeginn",
		fieldEnd:    "tw_end tw_to window_end time_window_end work_end working_hours_to schichtende arbeitsende",
		fieldSpan:   "time_window work_hours schicht arbeitszeit",
		fieldActive: "available is_available availability in_service verfugbar einsatzbereit",
		// For a vehicle, fieldCancelled is any yes that keeps it at home.
		fieldCancelled:   "inactive unavailable disabled out_of_service workshop maintenance",
		fieldStatus:      "vehicle_status",
		fieldCount:       "count vehicle_count number_of_vehicles num_vehicles no_of_vehicles fleet_size quantity qty anzahl",
		fieldPerKm:       "fuel_cost_per_km price_per_km rate_per_km distance_cost_per_km kosten_pro_km",
		fieldPerHour:     "price_per_hour rate_per_hour wage_per_hour hourly_wage stundensatz",
		fieldFixedCost:   "day_rate daily_rate price_per_day fixkosten",
		fieldMaxDistance: "max_range reichweite",
		fieldSkills:      "vehicle_features",
		fieldPlace: "lat latitude lon lng long longitude start_lat start_latitude start_lon start_lng start_longitude start_address start_location " +
			"end_lat end_latitude end_lon end_lng end_longitude end_address end_location",
	},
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
	"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1, "sek": 1, "sekunden": 1,
	"min": 60, "mins": 60, "minute": 60, "minutes": 60, "minuten": 60,
	"h": 3600, "hr": 3600, "hrs": 3600, "hour": 3600, "hours": 3600, "std": 3600, "stunden": 3600,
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
