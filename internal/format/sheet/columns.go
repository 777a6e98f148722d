package sheet

import "slices"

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

	// fieldStatus and fieldKind hold words of a vocabulary.
	fieldStatus field = "status"
	fieldKind   field = "type"
	// fieldPosition holds both coordinates.
	fieldPosition field = "lat_lon"
	// fieldCustomer and fieldLabel go into the id of a row that has none.
	fieldCustomer field = "customer_id"
	fieldLabel    field = "label"
	// fieldCount makes several vehicles of one row.
	fieldCount field = "count"
	// fieldPlace is where a vehicle is, which a sheet cannot say.
	fieldPlace field = "place"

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

// mayRepeat reports whether several columns can have the field and not contradict each other.
func (f field) mayRepeat() bool {
	return f.isText() || slices.Contains([]field{fieldRemark, fieldCustomer, fieldLabel, fieldStatus, fieldCancelled, fieldActive, fieldSkills, fieldPlace}, f)
}

func (f field) isAmount() bool { return f == fieldAmount || f == fieldPickup }

// isTime reports whether the field is one time of day.
func (f field) isTime() bool { return f == fieldStart || f == fieldEnd || f == fieldRelease }

func (f field) isDuration() bool {
	return slices.Contains([]field{fieldService, fieldLoading, fieldMaxRide, fieldRideBack, fieldSetup, fieldMaxLate, fieldMaxDuration}, f)
}
