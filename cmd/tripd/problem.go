package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/format/sheet"
	"github.com/tripd/tripd/internal/roads/geocode"
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/model"
)

// openFiles takes "-" for standard input.
func openFiles(paths []string, stdin io.Reader) ([]*input.File, error) {
	files, faults := make([]*input.File, len(paths)), make([]error, len(paths))
	for i, path := range paths {
		if path == "-" {
			files[i], faults[i] = input.Read("standard input", stdin)
		} else {
			files[i], faults[i] = input.Open(path)
		}
	}
	return files, errors.Join(faults...)
}

// problem reads the files as one problem. The context limits only the router and the geocoder.
func (f *problemFlags) problem(ctx context.Context, files []*input.File, cfg *config.Config) (*model.Problem, error) {
	if err := f.validate(); err != nil {
		return nil, err
	}
	if len(files) == 1 && files[0].Kind == input.Benchmark {
		opt, err := f.forBenchmark()
		if err != nil {
			return nil, err
		}
		return files[0].Benchmark(opt)
	}
	spec, warnings, err := f.day(files)
	if err != nil {
		return nil, err
	}
	finder := geocode.Finder{Settings: cfg.Geocoder.Settings()}
	if err := finder.PlaceOrReject(ctx, spec); err != nil {
		return nil, fmt.Errorf("looking up addresses, which counts towards the time limit: %w", err)
	}
	resolver := travel.Resolver{Settings: cfg.Roads.Settings()}
	p, err := resolver.Problem(ctx, spec, nil)
	if fault, ok := errors.AsType[*model.InputError](err); ok && len(files) == 1 {
		fault.Where = strings.TrimSuffix(files[0].Name+": "+fault.Where, ": ")
	}
	if err != nil {
		return nil, err
	}
	p.Warnings = append(warnings, p.Warnings...)
	return p, nil
}

func (f *problemFlags) day(files []*input.File) (*model.Spec, []string, error) {
	if err := f.refuse(benchmarkOnlyFlags, "applies only to a Solomon or VRPLIB file, given on its own"); err != nil {
		return nil, nil, err
	}
	spec, warnings, err := input.Day(files, sheet.Mapping(f.columns), f.settle)
	if err != nil {
		return nil, nil, err
	}
	if !slices.ContainsFunc(files, func(file *input.File) bool { return file.Kind == input.JSON }) {
		if err := f.requireDepot(); err != nil {
			return nil, nil, err
		}
		spec.Depot.ID = cmp.Or(spec.Depot.ID, "depot")
	}
	if f.benchmark.SingleTrip {
		for i, v := range spec.Vehicles {
			if v.MaxTrips == nil || *v.MaxTrips > 1 {
				spec.Vehicles[i].MaxTrips = new(1)
			}
		}
	}
	return spec, warnings, nil
}

// requireDepot names the flags that sheets alone cannot do without.
func (f *problemFlags) requireDepot() error {
	var missing []string
	for _, name := range []string{"date", "timezone", "depot-at", "open", "close"} {
		if !f.set.Changed(name) {
			missing = append(missing, "--"+name)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	return &model.InputError{Cause: "sheets do not describe the depot or the day: give " + strings.Join(missing, ", ") + ", or a problem JSON that does"}
}
