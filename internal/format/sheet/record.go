package sheet

import (
	"cmp"
	"fmt"
	"slices"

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
	count int
	// twinsBefore counts the orders or vehicles that were given the same id first.
	twinsBefore int
	skills      []string
	amounts     map[string]float64
	// paired holds the windows that have a column for each end, by their number.
	paired    []model.WindowSpec
	spans     []model.WindowSpec
	withdrawn bool
	// stated holds the fields that have a cell.
	stated  []field
	order   model.OrderSpec
	vehicle model.VehicleSpec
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
