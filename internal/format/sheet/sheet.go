// Package sheet reads orders and vehicles from CSV and xlsx files as people save
// them. What can be read in two ways is refused, by row and column.
package sheet

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tripd/tripd/model"
)

// The limits on a sheet.
const (
	// MaxBytes is the size of the largest CSV file, or of a workbook once unpacked.
	MaxBytes   = 64 << 20
	MaxColumns = 500
	// maxRows leaves room for titles and comments around the orders.
	maxRows = model.MaxOrders + 1000
)

// Day is what is known of the day that a sheet is read for. Any field may be empty.
type Day struct {
	// A sheet's own depot and date columns must agree with Depot and Date.
	Depot, Date string
	// Timezone is that of a date and time with no offset.
	Timezone string
	// Units are names of capacity units, which a header may then use on their own.
	Units []string
	// Columns says what titles mean. It is laid over Kept, which earlier days have left.
	Columns, Kept Mapping
	// Fleet is set by [Day.WithFleet]. Orders are read in its words. FleetMayChange says
	// that more vehicles may come before the orders are planned.
	Fleet          []model.VehicleSpec
	FleetMayChange bool
	// FleetOnly passes over tables of orders.
	FleetOnly bool

	// skills and called hold the fleet's spellings of skills, and the ids of its vehicles
	// by id and by driver. Their keys are in lower case.
	skills, called map[string][]string
}

func (d Day) plain() Day {
	d.Columns, d.Kept = d.Columns.plain(), d.Kept.plain()
	return d.WithFleet(nil)
}

// Contents is what a file holds: orders, vehicles, or in a workbook both.
type Contents struct {
	// Orders include the bad rows, marked as rejected.
	Orders   []model.OrderSpec
	Vehicles []model.VehicleSpec
	// HasOrders and HasVehicles tell an empty list from an absent one.
	HasOrders, HasVehicles bool
	// Cancelled and Inactive are the ids of the orders and the vehicles that the
	// file withdraws. They are in neither list above.
	Cancelled, Inactive []string
	// Zeros lists, by vehicle, the fields that it states to be zero or false where
	// the vehicle cannot show that they are stated.
	Zeros    map[string][]string
	Warnings []string
	Columns  []Column

	faults []error
	// fatal is set by a fault that rejecting one order does not contain.
	fatal bool
}

// Err joins the faults of all the bad rows. It is nil if there are none.
func (c *Contents) Err() error { return errors.Join(c.faults...) }

// table is a CSV file or a worksheet, without its empty rows.
type table struct {
	name string
	// delimiter is 0 in a worksheet.
	delimiter byte
	rows      []row
}

type row struct {
	number int
	cells  []cell
}

func (r row) cell(index int) cell {
	if index < len(r.cells) {
		return r.cells[index]
	}
	return cell{}
}

// filledFrom reports whether any cell from the given index on has text.
func (r row) filledFrom(index int) bool {
	return slices.ContainsFunc(r.cells[min(index, len(r.cells)):], func(c cell) bool { return c.text != "" })
}

func (r row) filled() (cells int) {
	for _, c := range r.cells {
		if c.text != "" {
			cells++
		}
	}
	return cells
}

type cell struct {
	// text is what the user sees.
	text string
	// number is set where a workbook stores one, whatever text makes of it.
	number *float64
	// from1904 says that the workbook counts its dates from 1904, not 1900.
	from1904 bool
}

func (t *table) fault(r row, field, value, cause string) *model.InputError {
	return &model.InputError{Where: fmt.Sprintf("%s row %d", t.name, r.number), Field: field, Value: value, Cause: cause}
}

// add cleans a row's cells and keeps it unless it is empty.
func (t *table) add(r row) error {
	for i := range r.cells {
		r.cells[i].text = clean(r.cells[i].text)
	}
	for len(r.cells) > 0 && r.cells[len(r.cells)-1] == (cell{}) {
		r.cells = r.cells[:len(r.cells)-1]
	}
	switch {
	case len(r.cells) > MaxColumns:
		return t.fault(r, "", "", fmt.Sprintf("has too many columns; the limit is %d", MaxColumns))
	case len(t.rows) == maxRows:
		return t.fault(r, "", "", fmt.Sprintf("too many rows; the limit is %d orders or %d vehicles", model.MaxOrders, model.MaxVehicles))
	case len(r.cells) > 0:
		t.rows = append(t.rows, r)
	}
	return nil
}
