package input

import (
	"errors"
	"fmt"
	"maps"
	"slices"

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
	if err == nil && len(sheets) > 0 && len(spec.Vehicles) == 0 {
		err = &model.InputError{Where: sheets[0].Name, Cause: "no file lists a vehicle; name a sheet of vehicles as well"}
	}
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
	day := sheet.Day{Depot: spec.Depot.ID, Date: spec.Date, Timezone: spec.Timezone, Units: units(spec), Columns: columns}
	// A header such as "trays" is a demand only once the fleet is known to carry trays.
	fleet := &model.Spec{Vehicles: slices.Clone(spec.Vehicles)}
	for _, f := range files {
		if c, err := f.Sheet(day); err == nil {
			fleet.Vehicles = append(fleet.Vehicles, c.Vehicles...)
		}
	}
	day.Units = units(fleet)
	var faults []error
	var read []sheet.Column
	for _, f := range files {
		c, err := f.Sheet(day)
		if faults = append(faults, err); c != nil {
			spec.Orders, spec.Vehicles = append(spec.Orders, c.Orders...), append(spec.Vehicles, c.Vehicles...)
			warnings, read = append(warnings, c.Warnings...), append(read, c.Columns...)
		}
	}
	return warnings, errors.Join(append(faults, columns.Unmatched(read))...)
}

func units(spec *model.Spec) []string {
	names := map[string]float64{}
	for _, v := range spec.Vehicles {
		maps.Copy(names, v.Capacity)
	}
	return slices.Sorted(maps.Keys(names))
}
