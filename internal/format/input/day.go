package input

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tripd/tripd/internal/format/sheet"
	"github.com/tripd/tripd/model"
)

// Day gathers one day from at most one problem JSON, and from sheets whose rows
// are added to it. In between, settle may change or complete the date, the depot
// and the rules. It returns the sheets' warnings too.
func Day(files []*File, columns sheet.Mapping, settle func(*model.Spec) error) (*model.Spec, []string, error) {
	spec, sheets, err := base(files)
	if err != nil {
		return nil, nil, err
	}
	if err := settle(spec); err != nil {
		return nil, nil, err
	}
	warnings, err := addSheets(spec, sheets, columns)
	return spec, warnings, err
}

func base(files []*File) (spec *model.Spec, sheets []*File, err error) {
	for _, f := range files {
		switch {
		case f.Kind == Sheet:
			sheets = append(sheets, f)
		case f.Kind == Benchmark:
			return nil, nil, &model.InputError{Where: f.Name, Cause: fmt.Sprintf("a %s file cannot be combined with others", f.Kind)}
		case spec != nil:
			return nil, nil, &model.InputError{Where: f.Name, Cause: "is a second problem JSON; a day has one"}
		default:
			if spec, err = f.Spec(); err != nil {
				return nil, nil, err
			}
		}
	}
	if spec == nil {
		spec = &model.Spec{}
	}
	return spec, sheets, nil
}

func addSheets(spec *model.Spec, files []*File, columns sheet.Mapping) (warnings []string, _ error) {
	if err := columns.Validate(); err != nil {
		return nil, err
	}
	day := sheet.Day{Depot: spec.Depot.ID, Date: spec.Date, Timezone: spec.Timezone, Columns: columns, FleetOnly: true}.WithFleet(spec.Vehicles)
	// Orders are read in the fleet's words: "trays" is a demand only if a vehicle carries trays.
	for _, f := range files {
		if len(files) == 1 {
			break // a workbook sees to that itself
		}
		if c, err := f.Sheet(day); err == nil {
			day = day.WithFleet(c.Vehicles)
		}
	}
	day.FleetOnly = false
	var faults []error
	var inactive []string
	var read []sheet.Column
	for _, f := range files {
		c, err := f.Sheet(day)
		if faults = append(faults, err); c != nil {
			spec.Orders, spec.Vehicles = append(spec.Orders, c.Orders...), append(spec.Vehicles, c.Vehicles...)
			warnings, read, inactive = append(warnings, c.Warnings...), append(read, c.Columns...), append(inactive, c.Inactive...)
		}
	}
	err := errors.Join(append(faults, columns.Unmatched(read))...)
	if err == nil && len(files) > 0 && len(spec.Vehicles) == 0 {
		err = &model.InputError{Where: files[0].Name, Cause: "no file lists a vehicle; name a sheet of vehicles as well"}
		if len(inactive) > 0 {
			err = &model.InputError{Cause: fmt.Sprintf("no vehicle is available: the sheets withdraw %.200q", strings.Join(inactive, ", "))}
		}
	}
	return warnings, err
}
