package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tripd/tripd/model"
)

// record gathers one row. The fields that orders and vehicles share come first.
type record struct {
	row    row
	faults []*model.InputError
	id     string
	// These name a row that has no id. model is a vehicle's type.
	label, customer, model string
	kind                   kind
	// count is how many vehicles the row stands for, or 0 if it does not say.
	count   int
	skills  []string
	amounts map[string]float64
	// paired holds the windows that have a column for each end, by their number.
	paired    []model.WindowSpec
	spans     []model.WindowSpec
	withdrawn bool
	// stated holds the fields that have a cell.
	stated  []field
	order   model.OrderSpec
	vehicle model.VehicleSpec
}

func (r *reader) readCell(rec *record, col *column, c cell) (err error) {
	rec.stated = append(rec.stated, col.field)
	if col.field.isText() {
		rec.addText(col.field, c)
		return nil
	}
	if c.text == uncomputed {
		return errors.New("is a formula that was saved without its value; open the workbook and save it again")
	}
	if formulaError.MatchString(c.text) {
		return errors.New("is a formula that failed")
	}
	switch col.field {
	case fieldID:
		rec.id, err = c.identifier()
	case fieldDepot:
		if r.day.Depot != "" && c.text != r.day.Depot {
			err = fmt.Errorf("is not the depot %q", r.day.Depot)
		}
	case fieldSkills:
		rec.skills = append(rec.skills, r.day.spellSkills(list(c.text))...)
		if r.subject == vehicles {
			r.day.learnSkills(rec.skills)
		}
	case fieldLabel:
		if strings.HasSuffix(phrase(col.title), "type") {
			rec.model = c.text
		} else {
			rec.label = cmp.Or(rec.label, c.text)
		}
	case fieldCustomer:
		id, _ := c.identifier() // a mangled one still tells customers apart by their other cells
		rec.customer = cmp.Or(rec.customer, id)
	case fieldKind:
		rec.kind = kindOf(c.text)
	case fieldStatus:
		rec.withdrawn = rec.withdrawn || r.standing(col, c.text) == withdrawn
	case fieldCount:
		err = r.readCount(rec, c)
	case fieldAmount:
		err = r.amounts(rec.amounts, col, c)
	case fieldStart:
		rec.window(col.window)[0], err = r.timeIn(col, c)
	case fieldEnd:
		rec.window(col.window)[1], err = r.timeIn(col, c)
	case fieldSpan:
		var spans []model.WindowSpec
		spans, err = r.spans(c)
		rec.spans = append(rec.spans, spans...)
	case fieldCancelled, fieldActive:
		var off bool
		off, err = r.withdraws(col, c.text)
		rec.withdrawn = rec.withdrawn || off
	default:
		if r.subject == vehicles {
			return r.readVehicleCell(&rec.vehicle, col, c)
		}
		return r.readOrderCell(&rec.order, col, c)
	}
	return err
}

func (r *reader) readOrderCell(o *model.OrderSpec, col *column, c cell) (err error) {
	switch col.field {
	case fieldDate:
		err = r.checkDate(c)
	case fieldName:
		o.Name = c.text
	case fieldLocation:
		o.Location, err = c.identifier()
	case fieldLat:
		o.Lat, err = degrees(c)
	case fieldLon:
		o.Lon, err = degrees(c)
	case fieldPosition:
		o.Lat, o.Lon, err = position(c)
	case fieldService:
		o.Service, err = r.seconds(col, c)
	case fieldLoading:
		o.Loading, err = r.seconds(col, c)
	case fieldMaxRide:
		o.MaxRide = new(float64)
		*o.MaxRide, err = r.seconds(col, c)
	case fieldRelease:
		o.Release, err = r.timeIn(col, c)
	case fieldPriority:
		o.Priority, err = r.priority(c)
	default:
		err = r.readOrderRule(o, col, c)
	}
	return err
}

func (r *reader) readVehicleCell(v *model.VehicleSpec, col *column, c cell) (err error) {
	switch col.field {
	case fieldMaxTrips:
		v.MaxTrips, err = r.whole(c)
	case fieldFixedCost:
		v.FixedCost, err = r.money(c)
	case fieldPerKm:
		v.CostPerKm = new(float64)
		*v.CostPerKm, err = r.money(c)
	case fieldPerHour:
		v.CostPerHour, err = r.money(c)
	default:
		err = r.readVehicleRule(v, col, c)
	}
	return err
}

func (r *reader) readCount(rec *record, c cell) error {
	count, err := r.whole(c)
	if err == nil && (*count < 0 || *count > model.MaxVehicles) {
		return fmt.Errorf("must be from 0 to %d", model.MaxVehicles)
	}
	rec.count, rec.withdrawn = *count, rec.withdrawn || err == nil && *count == 0
	return err
}

// finish settles what depends on more than one cell.
func (r *reader) finish(rec *record) error {
	o := &rec.order
	o.Name = cmp.Or(o.Name, rec.label)
	if o.Priority == nil && r.wordedPriority {
		o.Priority = new(normalPriority)
	}
	if rec.kind != collection {
		return nil
	}
	for unit, x := range rec.amounts {
		if o.Pickup == nil {
			o.Pickup = map[string]float64{}
		}
		if x > 0 && o.Pickup[unit] > 0 {
			return fmt.Errorf("is a pickup, and gives %s a second time", unit)
		}
		o.Pickup[unit] += x
	}
	clear(rec.amounts)
	return nil
}

func (rec *record) window(number int) *model.WindowSpec {
	for len(rec.paired) <= number {
		rec.paired = append(rec.paired, model.WindowSpec{})
	}
	return &rec.paired[number]
}

func (rec *record) windows() []model.WindowSpec {
	return slices.DeleteFunc(slices.Concat(rec.paired, rec.spans), func(w model.WindowSpec) bool { return w == model.WindowSpec{} })
}

func (rec *record) load() map[string]float64 {
	if len(rec.amounts) == 0 {
		return nil
	}
	return rec.amounts
}

func (rec *record) orderSpec() model.OrderSpec {
	o := rec.order
	o.ID, o.Skills, o.Demand, o.Windows = rec.id, rec.skills, rec.load(), rec.windows()
	return o
}

func (rec *record) vehicleSpec() model.VehicleSpec {
	v := rec.vehicle
	v.ID, v.Skills, v.Capacity = rec.id, rec.skills, rec.load()
	if shifts := rec.windows(); len(shifts) > 0 {
		v.Shift = &shifts[0]
	}
	return v
}

func (rec *record) zeros() (names []string) {
	v := &rec.vehicle
	isZero := map[field]bool{fieldFixedCost: v.FixedCost == 0, fieldPerHour: v.CostPerHour == 0, fieldIdleCost: v.IdleCostPerHour == 0, fieldPreloaded: !v.Preloaded}
	for _, f := range rec.stated {
		if isZero[f] {
			names = append(names, string(f))
		}
	}
	return names
}

func (rec *record) validate(s subject, calendar *model.Calendar) error {
	if s == orders {
		return new(rec.orderSpec()).Validate(calendar)
	}
	if len(rec.windows()) > 1 {
		return &model.InputError{Field: "shift", Cause: "a vehicle has one shift; list it once for each, under ids of their own"}
	}
	return new(rec.vehicleSpec()).Validate(calendar)
}
